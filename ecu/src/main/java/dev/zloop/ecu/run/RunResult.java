package dev.zloop.ecu.run;

import dev.zloop.bus.Diagnostic;
import dev.zloop.bus.internal.api.Internal;
import java.util.List;
import java.util.stream.Collectors;

/** All that a finished run came to. */
public final class RunResult {
  private final Stop stop;
  private final List<CheckResult> checks;
  private final List<Diagnostic> diagnostics;
  private final int exitStatus;

  @Internal
  public RunResult(
      Stop stop, List<CheckResult> checks, List<Diagnostic> diagnostics, int exitStatus) {
    this.stop = stop;
    this.checks = List.copyOf(checks);
    this.diagnostics = List.copyOf(diagnostics);
    this.exitStatus = exitStatus;
  }

  public Stop stop() {
    return stop;
  }

  /** The first one, {@code run}, says whether the run ended as asked. */
  public List<CheckResult> checks() {
    return checks;
  }

  /** The checks that failed or were not evaluated. */
  public List<CheckResult> failures() {
    return checks.stream().filter(check -> !check.passed()).toList();
  }

  /** The warnings and notes, in order. */
  public List<Diagnostic> diagnostics() {
    return diagnostics;
  }

  /** What {@code zloop run} would exit with. It is 0 exactly if there are no failures. */
  public int exitStatus() {
    return exitStatus;
  }

  /**
   * @throws AssertionError with every failure, if there is one
   */
  public void assertPassed() {
    if (!failures().isEmpty()) {
      throw new AssertionError(
          failures().stream().map(CheckResult::toString).collect(Collectors.joining("\n")));
    }
  }
}
