package dev.zloop.bench.internal.core;

import java.util.function.Supplier;

/**
 * How one check, expectation or finding came out in one schedule of a sweep.
 *
 * @param key the same in every schedule, and on every machine
 * @param description asked for only if this schedule is the one to report
 */
public record Ruling(String key, Kind kind, Supplier<Judgement> description) {
  /** In rising order of precedence, when the schedules of a sweep differ. */
  public enum Kind {
    /** This schedule gave nothing to judge. That is a failure only if every schedule did. */
    UNDECIDED,
    PASSED,
    /** A warning or a race, which fails nothing by itself. */
    NOTED,
    FAILED;

    /** {@code actual} is what the check says it saw. */
    public static Kind of(boolean passed, String actual) {
      if (passed) {
        return PASSED;
      }
      return actual.startsWith("not evaluated") ? UNDECIDED : FAILED;
    }
  }

  Ruling of(EcuNode owner) {
    return new Ruling(
        owner.prefix() + key,
        kind,
        () -> {
          Judgement judgement = description.get();
          return judgement.inGroup(owner.label(judgement.group()));
        });
  }
}
