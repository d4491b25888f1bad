package dev.zloop.cpu.internal.waits;

import dev.zloop.cpu.internal.alu.Width;

/**
 * How far a loop can go before a value that varies leaves its <em>zone</em>: zero, the positive
 * numbers or the negative ones. While the operands and the result of a sum or difference all stay
 * in their zones, it stays linear and its flags stay the same, and so the loop takes the same way.
 */
final class Horizon {
  private long iterations = Long.MAX_VALUE;
  private long counts = Integer.MAX_VALUE;

  /** The further iterations. */
  long iterations() {
    return iterations;
  }

  /** By how much the peripheral's counter may rise. */
  long counts() {
    return counts;
  }

  /** Keeps the low {@code bits} of {@code value} in their zone. */
  void limit(int value, int bits, Trend trend) {
    if (trend.isConstant()) {
      return;
    }
    long number = Width.signExtend(value, bits);
    long half = 1L << bits - 1;
    long highest = number > 0 ? half - 1 : Long.signum(number);
    long lowest = number < 0 ? -half : Long.signum(number);
    if (trend.isTooSteep()) {
      iterations = 0;
    }
    share(highest - number, Math.max(0, trend.step()), trend.up());
    share(number - lowest, Math.max(0, -trend.step()), trend.down());
  }

  private void share(long room, long perIteration, int perCount) {
    long each = perIteration > 0 && perCount > 0 ? room / 2 : room;
    if (perIteration > 0) {
      iterations = Math.min(iterations, each / perIteration);
    }
    if (perCount > 0) {
      counts = Math.min(counts, each / perCount);
    }
  }
}
