package dev.zloop.bus;

import dev.zloop.bus.internal.api.Internal;
import java.util.function.Supplier;

/** A port that its model drives. */
public interface Output<T> extends Port<T> {
  /**
   * Changes a signal or sends a message. Whatever is wired to the port has it before this returns.
   */
  void set(T value);

  /**
   * Runs {@code start} once, as soon as anything may look at this port. A model can leave a costly
   * output undriven until then. A snapshot does not undo it.
   */
  default void whenObserved(Runnable start) {
    start.run();
  }

  /**
   * As {@link #whenObserved}, but until then a read of the signal gives {@code present}, which must
   * have no side effect.
   */
  @Internal
  default void computeUntilObserved(Supplier<T> present, Runnable start) {
    start.run();
  }
}
