package dev.zloop.bench.internal.init;

import dev.zloop.bus.Time;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.OptionalInt;

/** Measured values, rounded as a person would type them. */
final class Amounts {
  private static final MathContext DIGITS = new MathContext(3);

  /** As far off as a UART's rate may be and still work. */
  private static final double BAUD_TOLERANCE = 0.025;

  private static final List<Integer> BAUD_RATES =
      List.of(
          1200, 2400, 4800, 9600, 10_417, 19_200, 38_400, 57_600, 115_200, 230_400, 460_800,
          921_600);

  private Amounts() {}

  /** Such as {@code 1.25ms}. */
  static String time(long picoseconds) {
    return scaled(picoseconds / 1e3, List.of("ns", "us", "ms", "s"));
  }

  /** Such as {@code 250k}, for a unit to follow. */
  static String rate(double perSecond) {
    return scaled(perSecond, List.of("", "k", "M"));
  }

  static double perSecond(long period) {
    return (double) Time.seconds(1) / period;
  }

  static OptionalInt standardBaud(double rate) {
    return BAUD_RATES.stream()
        .filter(standard -> Math.abs(rate / standard - 1) <= BAUD_TOLERANCE)
        .mapToInt(Integer::intValue)
        .findFirst();
  }

  /** The standard rate that this bit time stands for, or else its own. */
  static int baud(long bitTime) {
    return standardBaud(perSecond(bitTime)).orElse((int) Math.round(perSecond(bitTime)));
  }

  /** A limit that leaves room: the first of 1, 2, 5, 10 and so on that is twice the value. */
  static long withMargin(long value) {
    for (long decade = 1; ; decade *= 10) {
      for (long limit : new long[] {decade, 2 * decade, 5 * decade}) {
        if (limit >= 2 * value) {
          return limit;
        }
      }
    }
  }

  private static String scaled(double value, List<String> units) {
    BigDecimal rounded = new BigDecimal(value).round(DIGITS);
    int unit = 0;
    for (; unit < units.size() - 1 && rounded.doubleValue() >= 1000; unit++) {
      rounded = rounded.movePointLeft(3);
    }
    return rounded.stripTrailingZeros().toPlainString() + units.get(unit);
  }
}
