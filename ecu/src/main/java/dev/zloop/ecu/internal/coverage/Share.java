package dev.zloop.ecu.internal.coverage;

import java.util.Locale;

/** How many of some things have run. */
public record Share(long covered, long total) {
  static final Share NONE = new Share(0, 0);

  Share plus(Share other) {
    return new Share(covered + other.covered, total + other.total);
  }

  /** From 0 to 1. Where there is nothing to cover, nothing is missed. */
  public double rate() {
    return total == 0 ? 1 : (double) covered / total;
  }

  /** Such as {@code 3 of 4 lines (75.0%)}. It is rounded down, so that 100% means all. */
  public String describe(String things) {
    String counts = covered + " of " + total + " " + things;
    return total == 0
        ? counts
        : String.format(Locale.ROOT, "%s (%.1f%%)", counts, covered * 1000 / total / 10.0);
  }
}
