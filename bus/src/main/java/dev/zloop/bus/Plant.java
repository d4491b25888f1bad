package dev.zloop.bus;

/**
 * A model of what the firmware controls. It has ports and no registers, and advances in steps. Its
 * constructor declares the ports on a {@link PlantContext}. One thread makes every call, and a
 * reset of the chip does not reach it.
 *
 * <p>Its state is saved and restored as that of a {@link Peripheral} is, with no code of its own.
 */
public interface Plant extends AutoCloseable {
  /**
   * Takes the initial state at {@code time} and sets the outputs. The inputs hold their values at
   * that time. It is called before the first step.
   */
  default void reset(long time) {}

  /**
   * Advances from {@code start} to {@code end}, in picoseconds, and sets the outputs.
   *
   * @return the time reached: {@code end}, or an earlier one after {@link PlantContext#returnEarly}
   */
  long step(long start, long end);

  /** As {@link Peripheral#canBeSaved}. */
  default boolean canBeSaved() {
    return true;
  }

  /** Called once, however the run ends. */
  @Override
  default void close() {}
}
