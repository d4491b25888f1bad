package dev.zloop.bench.internal.interrupts.check;

import dev.zloop.bench.internal.core.Judgement;
import dev.zloop.bench.internal.interrupts.finding.Finding;

/**
 * How one check came out. One that could not be evaluated has not passed.
 *
 * @param identity the same in every run, such as {@code latency:tim0ch0}
 * @param time the moment of the worst case, or of the first offence
 */
public record Verdict(String identity, boolean passed, String expected, String actual, long time) {
  /** The lines that say what was expected and what was seen. */
  public String comparison() {
    return Judgement.comparison(expected, actual, time);
  }

  public Finding asFinding() {
    return new Finding(Finding.Kind.CHECK, identity, time, "check failed\n" + comparison());
  }
}
