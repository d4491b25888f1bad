package dev.zloop.bus.internal;

import dev.zloop.bus.Access;
import dev.zloop.bus.Field;
import dev.zloop.bus.Register;
import dev.zloop.bus.ResetCause;
import dev.zloop.bus.Time;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.IntSupplier;
import java.util.function.LongBinaryOperator;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One register and its fields. A write has three steps, which its bank runs in turn for the whole
 * access.
 */
final class DeclaredRegister implements Register, Snapshot.Wiring {
  private static final DeclaredField[] NO_FIELDS = {};
  private static final Lock[] NO_LOCKS = {};

  final Slot owner;
  final String name;
  private final int offset;
  private final int size;
  private DeclaredField[] fields = NO_FIELDS;
  DeclaredField[] computedFields = NO_FIELDS;
  private Runnable[] readActions = Callbacks.NONE;
  private Runnable[] writeActions = Callbacks.NONE;
  private Lock[] locks = NO_LOCKS;

  // Fixed once the model is constructed, so snapshots need not copy them.

  transient int resetValue;
  private transient boolean keptOnReset;
  private transient int declaredBits;
  private transient int readableBits;
  private transient int writableBits;
  private transient int clearedByOneBits;
  private transient int writeOnceBits;

  // The fields that a write must ask first, or tell afterwards. Most writes need visit none.
  transient int conditionalBits;
  transient int changeHeardBits;
  transient int writeHeardBits;

  private transient FlagWatch[] watches = {};
  private transient @Nullable IgnoredWrites ignored;

  private @Nullable BooleanSupplier visible;
  private @Nullable LongSupplier steadyUntil;
  private @Nullable LongBinaryOperator withinUntil;
  private @Nullable BooleanSupplier repeatable;

  // The bank saves these.
  transient int value;
  transient int writtenOnceBits;

  // The write in progress.
  private transient boolean accepted;
  transient int written;
  transient int acceptedBits;
  transient int changedBits;

  DeclaredRegister(Slot owner, String name, int offset, int size) {
    this.owner = owner;
    this.name = name;
    this.offset = offset;
    this.size = size;
  }

  RegisterPlace place() {
    return new RegisterPlace(name, offset, size);
  }

  int offset() {
    return offset;
  }

  int size() {
    return size;
  }

  @Override
  public Register resetTo(int initial) {
    resetValue = initial;
    value = initial;
    return this;
  }

  @Override
  public Register keptOnReset() {
    keptOnReset = true;
    return this;
  }

  @Override
  public Register visibleWhen(BooleanSupplier condition) {
    visible = condition;
    return this;
  }

  @Override
  public Register writableWhen(BooleanSupplier allowed) {
    locks = Callbacks.with(locks, new Lock(allowed, null));
    return this;
  }

  @Override
  public Register writableWhen(BooleanSupplier allowed, String reason) {
    locks = Callbacks.with(locks, new Lock(allowed, reason));
    return this;
  }

  @Override
  public Register onRead(Runnable action) {
    readActions = Callbacks.with(readActions, action);
    return this;
  }

  @Override
  public Register steadyUntil(LongSupplier time) {
    steadyUntil = time;
    return this;
  }

  @Override
  public Register withinUntil(LongBinaryOperator time) {
    withinUntil = time;
    return this;
  }

  @Override
  public Register repeatableWhen(BooleanSupplier condition) {
    repeatable = condition;
    return this;
  }

  @Override
  public Register onWrite(Runnable action) {
    writeActions = Callbacks.with(writeActions, action);
    return this;
  }

  @Override
  public Field field(String fieldName, int lowestBit, int bits, Access access) {
    if (bits < 1 || lowestBit < 0 || lowestBit + bits > Byte.SIZE * size) {
      throw new IllegalArgumentException(fieldName + " does not fit in " + name);
    }
    var field =
        new DeclaredField(
            this, fieldName, lowestBit, (int) ((1L << bits) - 1) << lowestBit, access);
    if ((declaredBits & field.mask) != 0) {
      throw new IllegalArgumentException(fieldName + " overlaps another field of " + name);
    }
    declaredBits |= field.mask;
    readableBits |= access == Access.WRITE_ONLY ? 0 : field.mask;
    writableBits |= access == Access.READ_ONLY ? 0 : field.mask;
    clearedByOneBits |= access == Access.WRITE_1_TO_CLEAR ? field.mask : 0;
    writeOnceBits |= access == Access.WRITE_ONCE ? field.mask : 0;
    conditionalBits |= writeOnceBits;
    fields = Callbacks.with(fields, field);
    return field;
  }

  void reset(ResetCause cause) {
    if (!keptOnReset || cause == ResetCause.POWER_ON) {
      value = resetValue;
      writtenOnceBits = 0;
    }
  }

  /** All that changes in a run. */
  long state() {
    return (long) writtenOnceBits << Integer.SIZE | Integer.toUnsignedLong(value);
  }

  void restore(long state) {
    value = (int) state;
    writtenOnceBits = (int) (state >>> Integer.SIZE);
  }

  boolean isVisible() {
    return visible == null || visible.getAsBoolean();
  }

  int busValue() {
    int result = value & readableBits;
    for (DeclaredField field : computedFields) {
      result = field.computeInto(result);
    }
    return result;
  }

  /** The model's promise or, without one, what follows from the declaration. */
  long steadyUntil(boolean modelIsLazy) {
    if (steadyUntil != null) {
      return steadyUntil.getAsLong();
    }
    boolean plain = readActions.length == 0 && computedFields.length == 0 && visible == null;
    return plain && !modelIsLazy ? Time.NEVER : 0;
  }

  long withinUntil(long lowest, long highest) {
    return withinUntil == null ? 0 : withinUntil.applyAsLong(lowest, highest);
  }

  /** As {@link #steadyUntil(boolean)}, for the write just made. */
  boolean isWriteRepeatable(boolean modelIsLazy) {
    if ((changedBits & readableBits) != 0) {
      return false;
    }
    return repeatable != null
        ? repeatable.getAsBoolean()
        : !modelIsLazy
            && writeActions.length == 0
            && (changeHeardBits & changedBits | writeHeardBits) == 0;
  }

  /** A handle on the whole register, which leaves all but the usual cases to {@code general}. */
  RegisterHandle handle(RegisterHandle general, @Nullable Runnable catchUp) {
    return new DirectRegister(general, this, catchUp, visible, reading(), writing());
  }

  private DirectRegister.@Nullable Reading reading() {
    Runnable after = watches.length > 0 ? this::announceRead : Callbacks.inOrder(readActions);
    if (computedFields.length == 0) {
      return new DirectRegister.Reading(readableBits, null, 0, 0, after);
    }
    DeclaredField field = computedFields[0];
    return computedFields.length > 1
        ? null
        : new DirectRegister.Reading(
            readableBits & ~field.mask, field.computed, field.shift, field.mask, after);
  }

  private DirectRegister.@Nullable Writing writing() {
    List<Lock> allLocks = new ArrayList<>(List.of(locks));
    DeclaredField heard = null;
    for (DeclaredField field : fields) {
      if ((field.mask & writableBits) != 0) {
        if (field.hasWriteRules() || (field.isHeard() && heard != null)) {
          return null;
        }
        allLocks.addAll(List.of(field.fieldLocks));
        heard = field.isHeard() ? field : heard;
      }
    }
    if (watches.length > 0
        || allLocks.size() > 1
        || (heard != null && heard.fieldWriteActions.length > 1)) {
      return null;
    }
    return new DirectRegister.Writing(
        allLocks.isEmpty() ? null : allLocks.get(0).open(),
        heard == null
            ? null
            : new DirectRegister.Heard(
                heard.shift,
                heard.mask,
                Callbacks.inOrder(heard.changeActions),
                heard.fieldWriteActions.length == 0 ? null : heard.fieldWriteActions[0]),
        Callbacks.inOrder(writeActions));
  }

  /**
   * Takes a write of the whole register that no lock or rule stops, and returns the bits changed.
   */
  int store(int data) {
    int before = value;
    value = afterWrite(data, writableBits);
    changedBits = before ^ value;
    return changedBits;
  }

  private int afterWrite(int data, int bits) {
    int replaced = bits & ~clearedByOneBits;
    int cleared = bits & clearedByOneBits & data;
    return value & ~(replaced | cleared) | data & replaced;
  }

  /** Tells {@code observer} of reads of the register that holds {@code flags}, and of clearing. */
  static void watch(Field flags, IntSupplier enabled, DeclaredSource.Observer observer) {
    if (flags instanceof DeclaredField bits) {
      DeclaredRegister register = bits.register;
      var watch = new FlagWatch(bits.mask, bits.shift, enabled, observer);
      register.watches = Callbacks.with(register.watches, watch);
      register.owner.board().space().announceHandlesStale();
    }
  }

  void announceRead() {
    for (FlagWatch watch : watches) {
      watch.observer().flagsRead(name);
    }
    for (Runnable action : readActions) {
      action.run();
    }
  }

  /**
   * Decides which bits take the write, from the state before it. {@code lanes} marks the bytes
   * written.
   */
  void prepareWrite(int data, int lanes) {
    written = data;
    accepted = areOpen(locks, null, writableBits & lanes);
    acceptedBits = accepted ? writableBits & lanes : 0;
    if ((acceptedBits & conditionalBits) != 0) {
      for (DeclaredField field : fields) {
        if ((field.mask & acceptedBits) != 0 && !field.takesWrites()) {
          acceptedBits &= ~field.mask;
        }
      }
      if ((acceptedBits & writeOnceBits) != 0 && writtenOnceBits == 0) {
        ignored().noteFirstWrite();
      }
    }
  }

  void commitWrite() {
    int before = value;
    value = afterWrite(written, acceptedBits);
    writtenOnceBits |= acceptedBits & writeOnceBits;
    changedBits = before ^ value;
    written = written & acceptedBits | before & ~acceptedBits;
  }

  void announceWrite() {
    for (FlagWatch watch : watches) {
      int changed = changedBits & watch.mask();
      int cleared = changed == 0 ? 0 : changed & watch.enabled().getAsInt() << watch.shift();
      if (cleared != 0) {
        watch.observer().flagsCleared(name, cleared);
      }
    }
    if ((changedBits & changeHeardBits | acceptedBits & writeHeardBits) != 0) {
      for (DeclaredField field : fields) {
        if ((field.mask & acceptedBits) != 0) {
          field.announceWrite();
        }
      }
    }
    if (accepted) {
      for (Runnable action : writeActions) {
        action.run();
      }
    }
  }

  /** Whether the write in progress passes these locks, which guard {@code bits}. */
  boolean areOpen(Lock[] guards, @Nullable String field, int bits) {
    for (Lock lock : guards) {
      if (!lock.open().getAsBoolean()) {
        if (lock.reason() != null && wouldChange(bits)) {
          ignored().locked(field, written, lock.reason());
        }
        return false;
      }
    }
    return true;
  }

  /** Setting one bit rewrites its neighbours, so a write of what is there is no loss. */
  boolean wouldChange(int bits) {
    int present = busValue();
    int changed = (written ^ present) & ~clearedByOneBits | written & present & clearedByOneBits;
    return (changed & bits) != 0;
  }

  IgnoredWrites ignored() {
    if (ignored == null) {
      ignored = new IgnoredWrites(owner, name, size);
    }
    return ignored;
  }

  private record FlagWatch(
      int mask, int shift, IntSupplier enabled, DeclaredSource.Observer observer) {}
}
