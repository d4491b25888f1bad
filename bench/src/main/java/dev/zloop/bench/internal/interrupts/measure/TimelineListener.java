package dev.zloop.bench.internal.interrupts.measure;

import dev.zloop.bench.internal.interrupts.finding.Finding;

/**
 * Hears of a run's interrupts as they happen. Times are picoseconds, and the {@code time} of each
 * call is no earlier than that of the one before. Every {@link #entered} is matched by a {@link
 * #left}, innermost first, unless the run ends.
 */
public interface TimelineListener {
  /** A request line has risen or fallen. */
  default void requested(long time, int vector, boolean raised) {}

  /** A request that had waited from {@code since} has fallen before it was served. */
  default void withdrawn(long time, int vector, long since) {}

  /** Events have found their flag still set, at or before this time. */
  default void lost(long time, int vector, long events) {}

  /** The handler's first instruction is next. {@code handler} is valid only during the call. */
  default void entered(long time, Activation handler) {}

  /**
   * The handler has ended; if not {@code completed}, by a reset or a machine exception with no way
   * back.
   */
  default void left(long time, Activation handler, boolean completed) {}

  /** I, X or the IPL has changed, to what {@code ccw} holds, at this address. */
  default void masksChanged(long time, int ccw, int address) {}

  /** The CPU has left reset. */
  default void reset(long time) {}

  /** Something is found. Its own time may lie in the past. */
  default void found(Finding finding) {}
}
