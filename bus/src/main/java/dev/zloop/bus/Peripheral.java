package dev.zloop.bus;

/**
 * A model of some hardware. Its constructor declares registers, ports and timers on a {@link
 * PeripheralContext}; after that it only reacts. It holds no lock, starts no thread and never sees
 * the CPU or another model.
 *
 * <p>Its state is saved and restored with no code of its own, provided that it lives in fields,
 * arrays and the {@code java.util} collections. Fields marked {@code transient} are left alone.
 */
public interface Peripheral {
  /**
   * Called at power-on and at every later reset, once the model's registers have their reset values
   * and its timers are cancelled. It resets the model's own fields and drives its outputs.
   */
  default void reset(ResetCause cause) {}

  /**
   * False for a model with state that a snapshot would miss, such as in a static field, a file or a
   * native library. A bench with such a model refuses to be saved or swept, and names the model.
   */
  default boolean canBeSaved() {
    return true;
  }
}
