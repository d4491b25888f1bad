package dev.zloop.bench.internal.core;

import dev.zloop.ecu.run.CheckResult;
import dev.zloop.ecu.run.RunResult;
import dev.zloop.ecu.run.Stop;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * A feature's part in the life of one run. Making the hooks refuses bad input and touches no
 * output. Then the methods are called in the order in which they stand here, each for all features
 * in the order of their registration.
 *
 * <p>A snapshot of the bench takes in its hooks, so their I/O must be {@code transient}.
 */
public interface Hooks extends AutoCloseable {
  /** Opens files and connections. The chip has power, and no instruction has run. */
  default void open() {}

  /** Called between slices of the run, which last 1 ms unless the CPU sleeps. */
  default void afterSlice() {}

  /** See {@link RunningBench#setRepeating}. */
  default void setRepeating(boolean repeating) {}

  /**
   * Stops watching, and touches no output. A sweep calls this and {@link #results} after each
   * schedule, and then restores a snapshot.
   */
  default void conclude(Stop stop) {}

  /** Takes what is needed of the final state, writes the last output and disconnects. */
  default void finish(Stop stop) {}

  /** Each check, passed or not. Only through these can a feature fail a run. */
  default List<CheckResult> results() {
    return List.of();
  }

  /** Adds entries to the JSON report: maps, lists, texts, numbers and truth values. */
  default void report(Map<String, Object> report) {}

  /**
   * Writes an output that tells of the whole run. {@code report} is made only if it is asked for.
   */
  default void publish(RunResult result, Supplier<Map<String, Object>> report) {}

  /** What to tell the user at the end. */
  default List<String> notes() {
    return List.of();
  }

  /** Called however the run ended, even if it never opened. */
  @Override
  default void close() {}
}
