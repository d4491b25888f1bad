package dev.zloop.peripherals.internal.pmf;

import static dev.zloop.peripherals.internal.pmf.PmfRegisters.bit;

import dev.zloop.bus.Time;

/**
 * Two outputs, from the compare values to the end of dead-time insertion. It works out their edges
 * ahead of time. A <em>step</em> is a tick shifted left by two, with the levels from then on below.
 */
final class Pair {
  static final int TOP = 1;
  static final int BOTTOM = 2;
  static final int BOTH = TOP | BOTTOM;

  /** A reload comes after at most 32 slopes, each with three changes. */
  private static final int MAX_REQUESTS = 32 * 3 + 2;

  /** Longer ago than any dead time. */
  private static final long LONG_AGO = -0x1000;

  private final PmfRegisters registers;
  private final int number;

  /** What the pair would show without dead time. The first step may lie in the past. */
  private final long[] requests = new long[MAX_REQUESTS];

  private int requestCount;

  /** The result of {@link #project}, which ends with {@link Time#NEVER}. */
  private final transient long[] steps = new long[2 * MAX_REQUESTS + 1];

  private int even;
  private int odd;
  private boolean inverted;
  private boolean correctionPicksOdd;

  Pair(PmfRegisters registers, int number) {
    this.registers = registers;
    this.number = number;
  }

  static long tickOf(long step) {
    return step >> 2;
  }

  static int levelsOf(long step) {
    return (int) step & BOTH;
  }

  /** The outputs of the pairs whose bits are set. */
  static int outputsOf(int pairs) {
    return BOTH * (pairs & 1 | (pairs & 2) << 1 | (pairs & 4) << 2);
  }

  void reset() {
    load();
    correctionPicksOdd = false;
    requests[0] = LONG_AGO << 2 | BOTTOM;
    requestCount = 1;
  }

  void load() {
    even = (short) registers.val[2 * number].get();
    odd = (short) registers.val[2 * number + 1].get();
    inverted = bit(registers.pinv, number);
  }

  void correct(boolean picksOdd) {
    correctionPicksOdd = picksOdd;
  }

  boolean isIndependent() {
    return bit(registers.indep, number);
  }

  /** This pair's two bits of a six-bit value. */
  int share(int outputs) {
    return outputs >> 2 * number & BOTH;
  }

  /** The outputs that do not rest inactive, given the pair's bits of PMFOUTC and PMFOUTB. */
  int liveOutputs(Generator generator, int outctl, int out) {
    if (isIndependent()) {
      return generator.isRunning() ? BOTH : outctl;
    }
    if ((outctl & TOP) != 0) {
      return TOP | out & BOTTOM;
    }
    return generator.isRunning() ? BOTH : 0;
  }

  /**
   * The steps from {@code now} up to {@code horizon}, before which the generator must not reload.
   * The array is only good until the next call.
   */
  long[] project(Generator generator, long now, long horizon, int outctl, int out) {
    while (requestCount > 1 && tickOf(requests[requestCount - 1]) >= now) {
      requestCount--;
    }
    requests[0] = requests[requestCount - 1];
    requestCount = 1;
    if (!isIndependent() && ((outctl & TOP) != 0 || !generator.isRunning())) {
      request(now, (outctl & out & TOP) != 0 ? TOP : BOTTOM);
    } else if (generator.isRunning()) {
      compare(
          generator, now, horizon, truthTable(false, outctl, out), truthTable(true, outctl, out));
    } else {
      request(now, outctl & out);
    }
    insertDeadTime(now, horizon, isIndependent() ? 0 : generator.deadTime());
    return steps;
  }

  /** The request for each result of the two comparisons, in four fields of two bits. */
  private int truthTable(boolean down, int outctl, int out) {
    boolean picksOdd = bit(registers.icc, number) ? down : correctionPicksOdd;
    int needed = bit(registers.pec, number) ? BOTH : picksOdd ? BOTTOM : TOP;
    int cinv = share(registers.cinv.get());
    boolean independent = isIndependent();
    int table = 0;
    for (int below = 0; below <= BOTH; below++) {
      int compared = below ^ cinv;
      int complementary = (compared & needed) == needed != inverted ? TOP : BOTTOM;
      table |= (independent ? compared & ~outctl | out & outctl : complementary) << 2 * below;
    }
    return table;
  }

  private void compare(Generator generator, long now, long horizon, int upTable, int downTable) {
    int modulus = generator.modulus();
    int shift = generator.shift();
    long start = generator.start();
    boolean down = generator.isCountingDown();
    do {
      int first = down ? modulus - Math.max(even, odd) : Math.min(even, odd);
      int second = down ? modulus - Math.min(even, odd) : Math.max(even, odd);
      int along = (int) Math.min(modulus - 1, Math.max(0, now - start) >> shift);
      long tick = Math.max(now, start);
      do {
        int below = below(down ? modulus - 1 - along : along, even, odd);
        request(tick, (down ? downTable : upTable) >> 2 * below & BOTH);
        along = along < first ? first : along < second ? second : modulus;
        tick = start + ((long) along << shift);
      } while (along < modulus && tick < horizon);
      start += generator.length();
      down = generator.isCentred() && !down;
    } while (start < horizon);
  }

  private static int below(int count, int evenValue, int oddValue) {
    return (count < evenValue ? TOP : 0) | (count < oddValue ? BOTTOM : 0);
  }

  private void request(long tick, int levels) {
    if (levels != levelsOf(requests[requestCount - 1])) {
      requests[requestCount++] = tick << 2 | levels;
    }
  }

  private void insertDeadTime(long now, long horizon, int deadTime) {
    int size = 0;
    for (int i = 0; i < requestCount; i++) {
      long from = Math.max(now, tickOf(requests[i]));
      long until = i + 1 < requestCount ? tickOf(requests[i + 1]) : Math.max(horizon, now + 1);
      long on = Math.max(from, tickOf(requests[i]) + deadTime);
      if (on > from && until > from) {
        steps[size++] = from << 2;
      }
      if (on < until) {
        steps[size++] = on << 2 | levelsOf(requests[i]);
      }
    }
    steps[size] = Time.NEVER;
  }

  /**
   * The step that holds the last tick of the next dead time from {@code tick} on, and the output
   * that waits for it; or {@link Time#NEVER}.
   */
  long nextEndOfDeadTime(long tick, int deadTime) {
    for (int i = 0; i < requestCount && deadTime > 0 && !isIndependent(); i++) {
      long last = tickOf(requests[i]) + deadTime - 1;
      if (last >= tick && (i + 1 == requestCount || last < tickOf(requests[i + 1]))) {
        return last << 2 | levelsOf(requests[i]);
      }
    }
    return Time.NEVER;
  }

  /** A bit for each of the four states that the pair can take once its registers are loaded. */
  int possibleLevels(Generator generator, int outctl, int out) {
    int live = liveOutputs(generator, outctl, out);
    if (!isIndependent()) {
      int states = (outctl & TOP) == 0 ? 1 << (TOP & live) | 1 << (BOTTOM & live) : 0;
      int chosen = (outctl & TOP) == 0 ? 0 : (out & TOP) != 0 ? TOP : BOTTOM & live;
      return states | ((outctl & TOP) != 0 || generator.deadTime() > 0 ? 1 << chosen : 0);
    }
    int evenValue = (short) registers.val[2 * number].get();
    int oddValue = (short) registers.val[2 * number + 1].get();
    int table = truthTable(false, outctl, out);
    int states = 0;
    for (int i = 0; i < 3; i++) {
      int count = i == 0 ? 0 : i == 1 ? evenValue : oddValue;
      if (i == 0 || (count > 0 && count < generator.bufferedModulus())) {
        states |= 1 << (table >> 2 * below(count, evenValue, oddValue) & live);
      }
    }
    return states;
  }
}
