package dev.zloop.bench.internal.debug.control;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Ends a movement before its goal: a breakpoint has come first, or the user, or the run's end. */
final class Preempted extends RuntimeException {
  private final transient @Nullable Trigger trigger;

  /** {@code trigger} is null at the end of the run. */
  Preempted(@Nullable Trigger trigger) {
    super(null, null, false, false);
    this.trigger = trigger;
  }

  Optional<Trigger> trigger() {
    return Optional.ofNullable(trigger);
  }
}
