package dev.zloop.bench.internal.expect;

import dev.zloop.ecu.run.CheckResult;

/** One item under {@code expect}, which watches a run and then judges it. */
interface Expectation {
  /** Such as {@code PP0 is 1 at 5.000 ms}. */
  String expected();

  /** Starts watching. The chip has power. */
  void start();

  /** Ends the watch. {@code cutShort} says that the run did not end as it was asked to. */
  CheckResult stop(boolean cutShort);

  default CheckResult result(boolean passed, String actual, long time) {
    return CheckResult.of(passed, expected(), actual, time);
  }

  default CheckResult notEvaluated(String reason, long time) {
    return CheckResult.notEvaluated(expected(), reason, time);
  }
}
