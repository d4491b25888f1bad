package dev.zloop.bus.internal;

import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A handle that names each of its register's callbacks. HotSpot takes the components of a record as
 * constants, so code that holds one calls the model directly. The loops over callbacks that all
 * registers share cost an unpredictable jump for each.
 *
 * @param reading null if reads are too involved for this, and likewise {@code writing}
 */
record DirectRegister(
    RegisterHandle general,
    DeclaredRegister register,
    @Nullable Runnable catchUp,
    @Nullable BooleanSupplier visible,
    @Nullable Reading reading,
    @Nullable Writing writing)
    implements RegisterHandle {

  /** The bits that read as stored, and the one field that {@code computed} gives. */
  record Reading(
      int storedBits,
      @Nullable IntSupplier computed,
      int shift,
      int mask,
      @Nullable Runnable after) {}

  record Writing(@Nullable BooleanSupplier open, @Nullable Heard heard, @Nullable Runnable after) {}

  /** The one field whose writes something hears of. */
  record Heard(int shift, int mask, @Nullable Runnable onChange, @Nullable IntConsumer onWrite) {}

  @Override
  public int read() {
    if (catchUp != null) {
      catchUp.run();
    }
    if (reading == null || (visible != null && !visible.getAsBoolean())) {
      return general.read();
    }
    int value = register.value & reading.storedBits;
    if (reading.computed != null) {
      value |= reading.computed.getAsInt() << reading.shift & reading.mask;
    }
    if (reading.after != null) {
      reading.after.run();
    }
    return value;
  }

  @Override
  public void write(int value) {
    if (catchUp != null) {
      catchUp.run();
    }
    if (writing == null
        || (visible != null && !visible.getAsBoolean())
        || (writing.open != null && !writing.open.getAsBoolean())) {
      general.write(value);
      return;
    }
    int changed = register.store(value);
    Heard heard = writing.heard;
    if (heard != null && heard.onChange != null && (changed & heard.mask) != 0) {
      heard.onChange.run();
    }
    if (heard != null && heard.onWrite != null) {
      heard.onWrite.accept((value & heard.mask) >>> heard.shift);
    }
    if (writing.after != null) {
      writing.after.run();
    }
  }

  @Override
  public boolean isPlainToRead() {
    return catchUp == null
        && visible == null
        && reading != null
        && reading.computed == null
        && reading.after == null;
  }

  @Override
  public boolean isPlainToWrite() {
    return catchUp == null
        && visible == null
        && writing != null
        && writing.open == null
        && writing.heard == null
        && writing.after == null;
  }
}
