package dev.zloop.bus.internal;

import dev.zloop.bus.Access;
import dev.zloop.bus.Field;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/** One field of a {@link DeclaredRegister}, which holds its value. */
final class DeclaredField implements Field, Snapshot.Wiring {
  final DeclaredRegister register;
  private final String fieldName;
  final int shift;
  final int mask;
  private final Access access;
  Runnable[] changeActions = Callbacks.NONE;
  IntConsumer[] fieldWriteActions = {};
  Lock[] fieldLocks = {};
  private transient boolean specialModeOnly;
  private transient int maskingBits;
  @Nullable IntSupplier computed;

  DeclaredField(DeclaredRegister register, String fieldName, int shift, int mask, Access access) {
    this.register = register;
    this.fieldName = fieldName;
    this.shift = shift;
    this.mask = mask;
    this.access = access;
  }

  /** Whether anything but locks decides if it takes a write. */
  boolean hasWriteRules() {
    return specialModeOnly || maskingBits != 0 || access == Access.WRITE_ONCE;
  }

  /** Whether anything hears of writes to it. */
  boolean isHeard() {
    return changeActions.length + fieldWriteActions.length > 0;
  }

  boolean takesWrites() {
    int bits = register.acceptedBits & mask;
    if ((register.written & maskingBits) != 0 || !register.areOpen(fieldLocks, fieldName, bits)) {
      return false;
    }
    if (!specialModeOnly && (register.writtenOnceBits & mask) == 0) {
      return true;
    }
    if (register.wouldChange(bits)) {
      if (specialModeOnly) {
        register.ignored().specialModeOnly(fieldName, register.written);
      } else {
        register.ignored().writtenAgain(fieldName, register.written);
      }
    }
    return register.owner.specialMode();
  }

  int computeInto(int rest) {
    return computed == null ? rest : rest & ~mask | computed.getAsInt() << shift & mask;
  }

  void announceWrite() {
    if ((register.changedBits & mask) != 0) {
      announceChange();
    }
    // In a byte that was not register.written, a write-1-to-clear field was given no ones.
    int given =
        access == Access.WRITE_1_TO_CLEAR
            ? register.written & register.acceptedBits
            : register.written;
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
    return (register.value & mask) >>> shift;
  }

  @Override
  public boolean isSet() {
    return (register.value & mask) != 0;
  }

  @Override
  public void set(int next) {
    int difference = (register.value ^ next << shift) & mask;
    if (difference != 0) {
      register.value ^= difference;
      announceChange();
    }
  }

  @Override
  public void set(boolean next) {
    set(next ? 1 : 0);
  }

  @Override
  public Field onChange(Runnable action) {
    register.changeHeardBits |= mask;
    changeActions = Callbacks.with(changeActions, action);
    return this;
  }

  @Override
  public Field onWrite(IntConsumer action) {
    register.writeHeardBits |= mask;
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
    register.conditionalBits |= mask;
    fieldLocks = Callbacks.with(fieldLocks, lock);
    return this;
  }

  @Override
  public Field writableInSpecialMode() {
    register.conditionalBits |= mask;
    specialModeOnly = true;
    return this;
  }

  @Override
  public Field maskedBy(Field other) {
    if (!(other instanceof DeclaredField bits) || bits.register != register) {
      throw new IllegalArgumentException(
          "the mask of " + fieldName + " is not in " + register.name);
    }
    register.conditionalBits |= mask;
    maskingBits |= bits.mask;
    return this;
  }

  @Override
  public Field readsAs(IntSupplier source) {
    computed = source;
    register.computedFields = Callbacks.with(register.computedFields, this);
    return this;
  }

  @Override
  public Field notModelled() {
    return onWrite(
        given -> {
          if (given != (register.resetValue & mask) >>> shift) {
            String where =
                fieldName.equals(register.name) ? register.name : register.name + "." + fieldName;
            register.owner.warn(
                register.name,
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
