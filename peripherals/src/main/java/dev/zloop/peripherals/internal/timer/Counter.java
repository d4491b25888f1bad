package dev.zloop.peripherals.internal.timer;

/** TCNT with its prescaler, as arithmetic on clock ticks. */
final class Counter {
  static final long NEVER = Long.MAX_VALUE;
  static final int NO_LIMIT = -1;

  static final int MAX_COUNT = 0xFFFF;
  private static final int RANGE = MAX_COUNT + 1;

  private int count;
  private int prescaler = 1;
  private int limit = NO_LIMIT;
  private long untilStep = 1;

  /** The count has reached the limit, where it stays for one tick rather than one count. */
  private boolean restarting;

  int count() {
    return count;
  }

  void load(int value) {
    count = value;
    restarting = false;
  }

  /**
   * Takes effect from the next count.
   *
   * @param newLimit the count after which the counter restarts, or {@link #NO_LIMIT}
   */
  void configure(int newPrescaler, int newLimit) {
    prescaler = newPrescaler;
    limit = newLimit;
  }

  void clearPrescaler() {
    untilStep = restarting ? 1 : prescaler;
  }

  /** Ticks until the counter next steps to {@code value}, or {@link #NEVER}. */
  long ticksUntil(int value) {
    if (isHeld()) {
      return NEVER;
    }
    if (!restarting && value > count && (limit <= count || value <= limit)) {
      return ticksUpTo(value);
    }
    if (limit != NO_LIMIT && value > limit) {
      return NEVER;
    }
    long toZero = restarting ? untilStep : limit > count ? ticksUpTo(limit) + 1 : ticksUpTo(RANGE);
    return toZero + (long) value * prescaler;
  }

  long ticksUntilStep() {
    return isHeld() ? NEVER : untilStep;
  }

  /** A restart is no overflow, even from 0xFFFF. */
  long ticksUntilOverflow() {
    return isHeld() || restarting || limit > count ? NEVER : ticksUpTo(RANGE);
  }

  /** Lets time pass, at most until the counter next steps to 0 or to its limit. */
  void advance(long ticks) {
    if (isHeld()) {
      return;
    }
    if (ticks < untilStep) {
      untilStep -= ticks;
      return;
    }
    long beyond = ticks - untilStep;
    // Most prescalers are powers of two, which need no division.
    long steps =
        Integer.bitCount(prescaler) == 1
            ? beyond >> Integer.numberOfTrailingZeros(prescaler)
            : beyond / prescaler;
    count = restarting ? 0 : (int) (count + 1 + steps) & MAX_COUNT;
    restarting = count == limit && limit != 0;
    untilStep = restarting ? 1 : (steps + 1) * prescaler - beyond;
  }

  private boolean isHeld() {
    return limit == 0 && count == 0;
  }

  private long ticksUpTo(int value) {
    return untilStep + (long) (value - count - 1) * prescaler;
  }
}
