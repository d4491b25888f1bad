package dev.zloop.bench.internal;

import dev.zloop.ecu.run.CheckResult;
import dev.zloop.ecu.run.Stop;
import java.util.List;

/** What the process tells its caller. */
public enum ExitStatus {
  AS_ASKED(0),
  FIRMWARE_FAILED(1),
  BAD_INPUT(2),
  BRIDGE_FAILED(3),
  /** A defect in zloop or in a model, as {@code sysexits.h} numbers it. */
  INTERNAL_ERROR(70),
  /** What a shell reports for a process that Ctrl-C ended. */
  INTERRUPTED(130);

  /** The group of the checks that say that an output could not be written. */
  public static final String OUTPUTS = "outputs";

  private final int code;

  ExitStatus(int code) {
    this.code = code;
  }

  /** The status of a run. The first of {@code checks} is that of its stop. */
  public static ExitStatus of(Stop stop, List<CheckResult> checks) {
    if (checks.stream().allMatch(CheckResult::passed)) {
      return AS_ASKED;
    }
    if (stop.reason() == Stop.Reason.INTERRUPTED) {
      return INTERRUPTED;
    }
    if (checks.stream().anyMatch(check -> !check.passed() && check.group().equals(OUTPUTS))) {
      return BAD_INPUT;
    }
    return stop.reason() == Stop.Reason.BRIDGE ? BRIDGE_FAILED : FIRMWARE_FAILED;
  }

  public int code() {
    return code;
  }
}
