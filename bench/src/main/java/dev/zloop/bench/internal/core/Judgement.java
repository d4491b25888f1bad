package dev.zloop.bench.internal.core;

import dev.zloop.bus.Time;

/**
 * How one expectation or check came out, as a test report lists it.
 *
 * @param group such as {@code expectations}
 * @param origin {@code file:line}, or empty
 */
public record Judgement(String group, String name, String origin, boolean passed, String detail) {
  Judgement inGroup(String other) {
    return new Judgement(other, name, origin, passed, detail);
  }

  /** The lines that say what was expected and what was seen. */
  public static String comparison(String expected, String actual, long time) {
    return "  expected  " + expected + "\n  actual    " + actual + ", at " + Time.format(time);
  }
}
