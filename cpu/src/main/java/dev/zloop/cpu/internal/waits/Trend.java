package dev.zloop.cpu.internal.waits;

/**
 * How a value at one point of a loop differs in later iterations.
 *
 * @param step what each iteration adds
 * @param up the most that it can rise for each count by which a peripheral's counter does
 * @param down the same for falling
 */
record Trend(long step, int up, int down) {
  static final Trend CONSTANT = new Trend(0, 0, 0);
  static final Trend COUNTER = new Trend(0, 1, 0);

  /** Keeps sums far from overflow, even in a loop that doubles a value again and again. */
  private static final long MAX_FACTOR = 1 << 20;

  boolean isConstant() {
    return step == 0 && up == 0 && down == 0;
  }

  boolean isTooSteep() {
    return Math.abs(step) > MAX_FACTOR || up > MAX_FACTOR || down > MAX_FACTOR;
  }

  Trend plus(Trend other) {
    return new Trend(step + other.step, up + other.up, down + other.down);
  }

  Trend minus(Trend other) {
    return new Trend(step - other.step, up + other.down, down + other.up);
  }
}
