package dev.zloop.bench.internal.interrupts.finding;

import dev.zloop.ecu.run.CheckResult;
import java.util.Locale;

/**
 * One thing that is wrong.
 *
 * @param identity the same in every run and schedule that shows this fault, such as {@code
 *     lost-update:counter:main:tim0ch0}. It holds no time and no measured value.
 * @param time the moment that shows it best, in picoseconds
 * @param message complete and ready to show
 */
public record Finding(Kind kind, String identity, long time, String message) {
  public static Finding of(CheckResult failed) {
    return new Finding(Kind.CHECK, failed.id(), failed.time(), failed.toString());
  }

  /** How much is known. */
  public enum Kind {
    /** A check has failed. */
    CHECK,
    /** A classic mistake, which fails no run unless a check says so. */
    WARNING,
    /** A handler did come between two accesses that belong together. */
    OBSERVED_RACE,
    /** The masks and levels let a handler come between them, but it did not in this run. */
    POSSIBLE_RACE,
    /** An experiment has given an outcome that neither order gives. */
    CONFIRMED,
    /** No experiment has. */
    NOT_REPRODUCED;

    /** Whether the run itself has found it, and so tells of it. */
    public boolean isOfTheRun() {
      return this != CHECK && this != CONFIRMED && this != NOT_REPRODUCED;
    }

    /** Such as {@code possible race}. */
    public String words() {
      return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
  }
}
