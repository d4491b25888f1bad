package dev.zloop.ecu.run;

import dev.zloop.bus.Time;
import dev.zloop.bus.internal.api.Internal;
import java.util.function.Supplier;

/**
 * How one check came out: an expectation, a check of interrupts, an injection, a replay, or the way
 * in which the run ended. The exit status and every report are made from these.
 */
public final class CheckResult {
  /** In rising order of precedence, when the schedules of a sweep differ. */
  public enum Status {
    /** The run gave nothing to judge, which is no pass. */
    NOT_EVALUATED,
    PASSED,
    /** Worth a look, but it fails nothing. */
    WARNING,
    FAILED
  }

  private final Status status;
  private final String expected;
  private final transient Supplier<String> actual;
  private final long time;
  private String id = "";
  private String group = "";
  private String name;
  private String headline = "";
  private String origin = "";
  private String ecu = "";
  private boolean onceIsEnough;

  private CheckResult(Status status, String expected, Supplier<String> actual, long time) {
    this.status = status;
    this.expected = expected;
    this.actual = actual;
    this.time = time;
    name = expected;
  }

  /** With nothing {@code expected}, {@code actual} says it all. */
  @Internal
  public static CheckResult of(Status status, String expected, String actual, long time) {
    return new CheckResult(status, expected, () -> actual, time);
  }

  /** For words that cost time, of which a sweep needs few. They must not depend on later state. */
  @Internal
  public static CheckResult of(
      boolean passed, String expected, Supplier<String> actual, long time) {
    return new CheckResult(passed ? Status.PASSED : Status.FAILED, expected, actual, time);
  }

  @Internal
  public static CheckResult of(boolean passed, String expected, String actual, long time) {
    return of(passed ? Status.PASSED : Status.FAILED, expected, actual, time);
  }

  @Internal
  public static CheckResult notEvaluated(String expected, String reason, long time) {
    return of(Status.NOT_EVALUATED, expected, "not evaluated: " + reason, time);
  }

  @Internal
  public CheckResult named(String newId, String newGroup, String newName) {
    CheckResult copy = copy();
    copy.id = newId;
    copy.group = newGroup;
    copy.name = newName;
    return copy;
  }

  /** {@code ifFailed} heads the message, such as {@code expectation failed}; it may be empty. */
  @Internal
  public CheckResult from(String where, String ifFailed) {
    CheckResult copy = copy();
    copy.origin = where;
    copy.headline = ifFailed;
    return copy;
  }

  @Internal
  public CheckResult ofEcu(String ecuName) {
    CheckResult copy = copy();
    copy.ecu = ecuName;
    copy.id = ecuName + "." + id;
    return copy;
  }

  /** Marks something that must happen at least once, and so in only one schedule of a sweep. */
  @Internal
  public CheckResult onceIsEnough() {
    CheckResult copy = copy();
    copy.onceIsEnough = true;
    return copy;
  }

  /** The status as one schedule among many has it. */
  @Internal
  public Status statusInSweep() {
    return onceIsEnough && status == Status.FAILED ? Status.NOT_EVALUATED : status;
  }

  /** The same in every run of a bench, such as {@code expectation-2} or {@code gateway.check-1}. */
  public String id() {
    return id;
  }

  /**
   * Such as {@code run}, {@code expectations}, {@code checks}, {@code injections} or {@code
   * replay}.
   */
  public String group() {
    return group;
  }

  /** What a list of tests calls it. */
  public String name() {
    return name;
  }

  /** Where it was written, as {@code file:line}; or empty. */
  public String origin() {
    return origin;
  }

  /** The ECU that it is about; empty for the bench as a whole, or if that has only one. */
  public String ecu() {
    return ecu;
  }

  public Status status() {
    return status;
  }

  /** False if it has failed or was not evaluated. */
  public boolean passed() {
    return status == Status.PASSED || status == Status.WARNING;
  }

  /** Empty where the name says it. */
  public String expected() {
    return expected;
  }

  public String actual() {
    return actual.get();
  }

  /** The moment of the first offence, of the worst case, or of the end; in picoseconds. */
  public long time() {
    return time;
  }

  /** What was expected and what was seen. */
  @Internal
  public String detail() {
    return expected.isEmpty()
        ? actual()
        : "expected  " + expected + "\nactual    " + actual() + ", at " + Time.format(time);
  }

  /** The message for people. */
  @Override
  public String toString() {
    String head = passed() ? name : headline;
    return (ecu.isEmpty() ? "" : ecu + ": ")
        + (origin.isEmpty() ? "" : origin + ": ")
        + (head.isEmpty() ? detail() : head + "\n  " + detail().replace("\n", "\n  "));
  }

  private CheckResult copy() {
    var copy = new CheckResult(status, expected, actual, time);
    copy.id = id;
    copy.group = group;
    copy.name = name;
    copy.headline = headline;
    copy.origin = origin;
    copy.ecu = ecu;
    copy.onceIsEnough = onceIsEnough;
    return copy;
  }
}
