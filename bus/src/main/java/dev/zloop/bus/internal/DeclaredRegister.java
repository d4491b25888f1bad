package dev.zloop.bus.internal;

import dev.zloop.bus.Access;
import dev.zloop.bus.Field;
import dev.zloop.bus.Register;
import dev.zloop.bus.ResetCause;
import dev.zloop.bus.Time;
import java.util.Arrays;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import java.util.function.IntSupplier;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One register and its fields. A write has three steps, which its bank runs in turn for the whole
 * access.
 */
final class DeclaredRegister implements Register, Snapshot.Wiring {
  private static final Bits[] NO_FIELDS = {};
  private static final Lock[] NO_LOCKS = {};
  private static final IntConsumer[] NO_CONSUMERS = {};

  private final Slot owner;
  private final String name;
  private final int offset;
  private final int size;
  private Bits[] fields = NO_FIELDS;
  private Bits[] computedFields = NO_FIELDS;
  private Runnable[] readActions = Callbacks.NONE;
  private Runnable[] writeActions = Callbacks.NONE;
  private Lock[] locks = NO_LOCKS;

  // Fixed once the model is constructed, so snapshots need not copy them.

  private transient int resetValue;
  private transient boolean keptOnReset;
  private transient int declaredBits;
  private transient int readableBits;
  private transient int writableBits;
  private transient int clearedByOneBits;
  private transient int writeOnceBits;

  // The fields that a write must ask first, or tell afterwards. Most writes need visit none.
  private transient int conditionalBits;
  private transient int changeHeardBits;
  private transient int writeHeardBits;

  private transient FlagWatch[] watches = {};
  private transient @Nullable IgnoredWrites ignored;

  private @Nullable BooleanSupplier visible;
  private @Nullable LongSupplier steadyUntil;

  // The bank saves these.
  private transient int value;
  private transient int writtenOnceBits;

  // The write in progress.
  private transient boolean accepted;
  private transient int written;
  private transient int acceptedBits;
  private transient int changedBits;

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
  public Register onWrite(Runnable action) {
    writeActions = Callbacks.with(writeActions, action);
    return this;
  }

  @Override
  public Field field(String fieldName, int lowestBit, int bits, Access access) {
    if (bits < 1 || lowestBit < 0 || lowestBit + bits > Byte.SIZE * size) {
      throw new IllegalArgumentException(fieldName + " does not fit in " + name);
    }
    var field = new Bits(fieldName, lowestBit, (int) ((1L << bits) - 1) << lowestBit, access);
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
    for (Bits field : computedFields) {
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

  /** Tells {@code observer} of reads of the register that holds {@code flags}, and of clearing. */
  static void watch(Field flags, IntSupplier enabled, DeclaredSource.Observer observer) {
    if (flags instanceof Bits bits) {
      bits.watch(enabled, observer);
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
      for (Bits field : fields) {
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
    int replaced = acceptedBits & ~clearedByOneBits;
    int cleared = acceptedBits & clearedByOneBits & written;
    value = before & ~(replaced | cleared) | written & replaced;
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
      for (Bits field : fields) {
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
  private boolean areOpen(Lock[] guards, @Nullable String field, int bits) {
    for (Lock lock : guards) {
      if (!lock.open.getAsBoolean()) {
        if (lock.reason != null && wouldChange(bits)) {
          ignored().locked(field, written, lock.reason);
        }
        return false;
      }
    }
    return true;
  }

  /** Setting one bit rewrites its neighbours, so a write of what is there is no loss. */
  private boolean wouldChange(int bits) {
    int present = busValue();
    int changed = (written ^ present) & ~clearedByOneBits | written & present & clearedByOneBits;
    return (changed & bits) != 0;
  }

  private IgnoredWrites ignored() {
    if (ignored == null) {
      ignored = new IgnoredWrites(owner, name, size);
    }
    return ignored;
  }

  private record Lock(BooleanSupplier open, @Nullable String reason) implements Snapshot.Wiring {}

  private record FlagWatch(
      int mask, int shift, IntSupplier enabled, DeclaredSource.Observer observer) {}

  private final class Bits implements Field, Snapshot.Wiring {
    private final String fieldName;
    private final int shift;
    private final int mask;
    private final Access access;
    private Runnable[] changeActions = Callbacks.NONE;
    private IntConsumer[] fieldWriteActions = NO_CONSUMERS;
    private Lock[] fieldLocks = NO_LOCKS;
    private transient boolean specialModeOnly;
    private transient int maskingBits;
    private @Nullable IntSupplier computed;

    Bits(String fieldName, int shift, int mask, Access access) {
      this.fieldName = fieldName;
      this.shift = shift;
      this.mask = mask;
      this.access = access;
    }

    void watch(IntSupplier enabled, DeclaredSource.Observer observer) {
      watches = Callbacks.with(watches, new FlagWatch(mask, shift, enabled, observer));
    }

    boolean takesWrites() {
      int bits = acceptedBits & mask;
      if ((written & maskingBits) != 0 || !areOpen(fieldLocks, fieldName, bits)) {
        return false;
      }
      if (!specialModeOnly && (writtenOnceBits & mask) == 0) {
        return true;
      }
      if (wouldChange(bits)) {
        if (specialModeOnly) {
          ignored().specialModeOnly(fieldName, written);
        } else {
          ignored().writtenAgain(fieldName, written);
        }
      }
      return owner.specialMode();
    }

    int computeInto(int register) {
      return computed == null ? register : register & ~mask | computed.getAsInt() << shift & mask;
    }

    void announceWrite() {
      if ((changedBits & mask) != 0) {
        announceChange();
      }
      // In a byte that was not written, a write-1-to-clear field was given no ones.
      int given = access == Access.WRITE_1_TO_CLEAR ? written & acceptedBits : written;
      for (IntConsumer action : fieldWriteActions) {
        action.accept((given & mask) >>> shift);
      }
    }

    private void announceChange() {
      for (Runnable action : changeActions) {
        action.run();
      }
    }

    @Override
    public int get() {
      return (value & mask) >>> shift;
    }

    @Override
    public boolean isSet() {
      return (value & mask) != 0;
    }

    @Override
    public void set(int next) {
      int difference = (value ^ next << shift) & mask;
      if (difference != 0) {
        value ^= difference;
        announceChange();
      }
    }

    @Override
    public void set(boolean next) {
      set(next ? 1 : 0);
    }

    @Override
    public Field onChange(Runnable action) {
      changeHeardBits |= mask;
      changeActions = Callbacks.with(changeActions, action);
      return this;
    }

    @Override
    public Field onWrite(IntConsumer action) {
      writeHeardBits |= mask;
      fieldWriteActions = Callbacks.with(fieldWriteActions, action);
      return this;
    }

    @Override
    public Field writableWhen(BooleanSupplier allowed) {
      return lockedBy(new Lock(allowed, null));
    }

    @Override
    public Field writableWhen(BooleanSupplier allowed, String reason) {
      return lockedBy(new Lock(allowed, reason));
    }

    private Field lockedBy(Lock lock) {
      conditionalBits |= mask;
      fieldLocks = Callbacks.with(fieldLocks, lock);
      return this;
    }

    @Override
    public Field writableInSpecialMode() {
      conditionalBits |= mask;
      specialModeOnly = true;
      return this;
    }

    @Override
    public Field maskedBy(Field other) {
      if (!(other instanceof Bits bits) || !Arrays.asList(fields).contains(bits)) {
        throw new IllegalArgumentException("the mask of " + fieldName + " is not in " + name);
      }
      conditionalBits |= mask;
      maskingBits |= bits.mask;
      return this;
    }

    @Override
    public Field readsAs(IntSupplier source) {
      computed = source;
      computedFields = Callbacks.with(computedFields, this);
      return this;
    }

    @Override
    public Field notModelled() {
      return onWrite(
          given -> {
            if (given != (resetValue & mask) >>> shift) {
              String where = fieldName.equals(name) ? name : name + "." + fieldName;
              owner.warn(
                  name,
                  where
                      + " is not modelled: writing "
                      + given
                      + " to it has no effect"
                      + (InterruptEnables.isOne(fieldName)
                          ? ", and its interrupt will never come"
                          : ""));
            }
          });
    }
  }
}
