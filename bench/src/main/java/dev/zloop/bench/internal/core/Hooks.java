package dev.zloop.bench.internal.core;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * A feature's part in the life of one run. Making the hooks is the check: it refuses bad input and
 * touches no output. Then the methods are called in the order in which they stand here, each for
 * all features in the order of their registration.
 *
 * <p>A snapshot of a {@link EcuNode} takes in its hooks, so their I/O must be {@code transient}.
 */
public interface Hooks extends AutoCloseable {
  /** Opens files and connections. The chip has power, and no instruction has run. */
  default void open() {}

  /** Called between slices of the run, which last 1 ms unless the CPU sleeps. */
  default void afterSlice() {}

  /**
   * Takes what is needed of the final state. The UARTs come last, and may let time pass to finish
   * what they are sending.
   */
  default void finish(Ending ending) {}

  /** The verdict: a message for each check that failed. Any makes the exit status 1. */
  default List<String> failures() {
    return List.of();
  }

  /** Each expectation or check, passed or not. */
  default List<Judgement> judgements() {
    return List.of();
  }

  /**
   * Judges the run as if it ended now, for a sweep, and touches no output. The run can go on only
   * from a snapshot.
   */
  default List<Ruling> rulings(Ending ending) {
    return List.of();
  }

  /** Takes the judgements of all features, and the ending as it finally stands. */
  default void judged(Ending ending, List<Judgement> judgements) {}

  /** Adds entries to the JSON report: maps, lists, texts, numbers and truth values. */
  default void report(Map<String, Object> report) {}

  /** Offers the whole report, whether or not a file of it was asked for. */
  default void reported(Supplier<Map<String, Object>> report) {}

  /** What to tell the user at the end. */
  default List<String> notes() {
    return List.of();
  }

  /** Called however the run ended, even if it never opened. */
  @Override
  default void close() {}
}
