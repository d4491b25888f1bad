package dev.zloop.bus.internal;

import dev.zloop.bus.Register;
import dev.zloop.bus.Registers;
import dev.zloop.bus.ResetCause;
import dev.zloop.bus.Time;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The declared registers of one model, and the accesses that may span several of them. */
final class RegisterBank implements Registers, RegisterWindow, Snapshot.Wiring, Snapshot.Custom {
  private static final int MAX_WINDOW = 0x10000;

  private final Slot owner;
  private final List<DeclaredRegister> registers = new ArrayList<>();
  private Runnable[] catchUps = Callbacks.NONE;

  /** For each offset, the registers that may answer there. */
  private transient DeclaredRegister[][] byOffset = new DeclaredRegister[0][];

  /** The registers that the access in progress has reached. */
  private final transient DeclaredRegister[] reached = new DeclaredRegister[Integer.BYTES];

  private transient int reachedCount;

  RegisterBank(Slot owner) {
    this.owner = owner;
  }

  @Override
  public Register add(String name, int offset, int size) {
    if (size < 1 || size > Integer.BYTES || offset < 0 || offset > MAX_WINDOW - size) {
      throw new IllegalArgumentException(
          name
              + ": a register has 1 to 4 bytes within 64 KiB of its base, not "
              + size
              + " at offset "
              + offset);
    }
    var register = new DeclaredRegister(owner, name, offset, size);
    registers.add(register);
    if (byOffset.length < offset + size) {
      int known = byOffset.length;
      byOffset = Arrays.copyOf(byOffset, offset + size);
      Arrays.fill(byOffset, known, offset + size, new DeclaredRegister[0]);
    }
    for (int at = offset; at < offset + size; at++) {
      byOffset[at] = Callbacks.with(byOffset[at], register);
    }
    return register;
  }

  @Override
  public void beforeAccess(Runnable catchUp) {
    catchUps = Callbacks.with(catchUps, catchUp);
  }

  List<RegisterPlace> places() {
    return registers.stream().map(DeclaredRegister::place).toList();
  }

  /** The offsets at which a register is declared. */
  BitSet offsets() {
    var offsets = new BitSet();
    for (DeclaredRegister register : registers) {
      offsets.set(register.offset(), register.offset() + register.size());
    }
    return offsets;
  }

  void reset(ResetCause cause) {
    for (DeclaredRegister register : registers) {
      register.reset(cause);
    }
  }

  /** By hand, since a sweep restores hundreds of registers for each schedule. */
  @Override
  public Runnable save() {
    DeclaredRegister[] all = registers.toArray(DeclaredRegister[]::new);
    long[] states = Arrays.stream(all).mapToLong(DeclaredRegister::state).toArray();
    return () -> {
      for (int i = 0; i < all.length; i++) {
        all[i].restore(states[i]);
      }
    };
  }

  @Override
  public int peek(int offset, int size) {
    catchUp();
    return gather(offset, size);
  }

  private int gather(int offset, int size) {
    reach(offset, size);
    long value = 0;
    for (int i = 0; i < reachedCount; i++) {
      value |=
          shifted(
              Integer.toUnsignedLong(reached[i].busValue()), bytesAfter(reached[i], offset + size));
    }
    return (int) (value & ones(size));
  }

  @Override
  public int read(int offset, int size) {
    catchUp();
    DeclaredRegister whole = exactlyAt(offset, size);
    if (whole == null) {
      return readParts(offset, size);
    }
    int value = whole.busValue();
    whole.announceRead();
    return value;
  }

  private int readParts(int offset, int size) {
    int value = gather(offset, size);
    for (int i = 0; i < reachedCount; i++) {
      reached[i].announceRead();
    }
    return value;
  }

  @Override
  public long steadyUntil(int offset, int size) {
    long until = Time.NEVER;
    for (int at = offset; at < offset + size; at++) {
      for (DeclaredRegister register : byOffset[at]) {
        until = Math.min(until, register.steadyUntil(catchUps.length > 0));
      }
    }
    return until;
  }

  @Override
  public long withinUntil(int offset, int size, long lowest, long highest) {
    DeclaredRegister whole = exactlyAt(offset, size);
    return whole == null ? 0 : whole.withinUntil(lowest, highest);
  }

  @Override
  public boolean isWriteRepeatable(int offset, int size) {
    reach(offset, size);
    boolean repeatable = reachedCount > 0;
    for (int i = 0; i < reachedCount; i++) {
      repeatable &= reached[i].isWriteRepeatable(catchUps.length > 0);
    }
    return repeatable;
  }

  @Override
  public RegisterHandle handle(int offset, int size, RegisterHandle general) {
    DeclaredRegister first = byOffset[offset][0];
    return first.offset() == offset && first.size() == size
        ? first.handle(general, Callbacks.inOrder(catchUps))
        : general;
  }

  @Override
  public void write(int offset, int size, int value) {
    catchUp();
    DeclaredRegister whole = exactlyAt(offset, size);
    if (whole == null) {
      writeParts(offset, size, value);
      return;
    }
    whole.prepareWrite(value, (int) ones(size));
    whole.commitWrite();
    whole.announceWrite();
  }

  private void writeParts(int offset, int size, int value) {
    reach(offset, size);
    for (int i = 0; i < reachedCount; i++) {
      int shift = -bytesAfter(reached[i], offset + size);
      reached[i].prepareWrite(
          (int) shifted(value & ones(size), shift), (int) shifted(ones(size), shift));
    }
    for (int i = 0; i < reachedCount; i++) {
      reached[i].commitWrite();
    }
    for (int i = 0; i < reachedCount; i++) {
      reached[i].announceWrite();
    }
  }

  void catchUp() {
    for (Runnable action : catchUps) {
      action.run();
    }
  }

  private @Nullable DeclaredRegister exactlyAt(int offset, int size) {
    DeclaredRegister register = offset < byOffset.length ? visibleAt(offset) : null;
    return register != null && register.offset() == offset && register.size() == size
        ? register
        : null;
  }

  private @Nullable DeclaredRegister visibleAt(int offset) {
    for (DeclaredRegister register : byOffset[offset]) {
      if (register.isVisible()) {
        return register;
      }
    }
    return null;
  }

  private void reach(int offset, int size) {
    reachedCount = 0;
    int at = offset;
    while (at < offset + size && at < byOffset.length) {
      DeclaredRegister register = visibleAt(at++);
      if (register != null) {
        reached[reachedCount++] = register;
        at = register.offset() + register.size();
      }
    }
  }

  /** How far an access reaches past the end of a register; negative if it stops short. */
  private static int bytesAfter(DeclaredRegister register, int accessEnd) {
    return accessEnd - register.offset() - register.size();
  }

  private static long shifted(long value, int bytesLeft) {
    return bytesLeft >= 0 ? value << Byte.SIZE * bytesLeft : value >>> Byte.SIZE * -bytesLeft;
  }

  private static long ones(int size) {
    return (1L << Byte.SIZE * size) - 1;
  }
}
