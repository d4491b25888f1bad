package dev.zloop.bus;

import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import java.util.function.IntSupplier;

/** Some neighbouring bits of a {@link Register}. Values are shifted down to bit 0. */
public interface Field {
  int get();

  /** Whether any bit is 1. */
  boolean isSet();

  /** Changes the field as the hardware would, whatever its access rule. */
  void set(int value);

  void set(boolean value);

  /** Runs after each change, whether by firmware or by {@link #set}, but not at a reset. */
  Field onChange(Runnable action);

  /** Runs after each accepted write, even of the same value, with the value that was written. */
  Field onWrite(IntConsumer action);

  /** Ignores writes unless {@code allowed} was true just before the access. */
  Field writableWhen(BooleanSupplier allowed);

  /**
   * The same, and warns once of a write that is lost and would have changed something.
   *
   * @param reason what holds while writes are ignored, such as {@code "WP is set"}
   */
  Field writableWhen(BooleanSupplier allowed, String reason);

  /** Takes writes only as with a debugger attached. Firmware that relies on that is warned. */
  Field writableInSpecialMode();

  /**
   * Leaves the field out of any write that sets {@code mask}, a field of the same register. Such a
   * write does not use up the one write of {@link Access#WRITE_ONCE}.
   */
  Field maskedBy(Field mask);

  /** Makes reads give {@code value}, which must have no side effect. {@link #get} is unaffected. */
  Field readsAs(IntSupplier value);

  /** Keeps what is written, but warns the user once if that is not the reset value. */
  Field notModelled();
}
