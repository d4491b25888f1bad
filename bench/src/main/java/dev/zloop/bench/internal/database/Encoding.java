package dev.zloop.bench.internal.database;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/**
 * How raw values stand for physical ones. The arithmetic is decimal, so that 119 times 0.1 is 11.9.
 *
 * @param scales at least one
 * @param names by raw value
 */
public record Encoding(Kind kind, List<Scale> scales, String unit, Map<Long, String> names) {
  static final Encoding PLAIN =
      new Encoding(Kind.UNSIGNED, List.of(Scale.of(BigDecimal.ONE, BigDecimal.ZERO)), "", Map.of());

  /** What the bits are. */
  public enum Kind {
    UNSIGNED,
    SIGNED,
    FLOAT
  }

  /**
   * A factor and an offset for some raw values. A value outside all ranges takes the nearest one's.
   */
  public record Scale(long first, long last, BigDecimal factor, BigDecimal offset) {
    static Scale of(BigDecimal factor, BigDecimal offset) {
      return new Scale(0, 0, factor, offset);
    }

    private double distance(long raw) {
      return Math.max(0, Math.max((double) first - raw, (double) raw - last));
    }

    private BigDecimal unscaled(double physical) {
      return factor.signum() == 0
          ? BigDecimal.valueOf(first)
          : BigDecimal.valueOf(physical).subtract(offset).divide(factor, MathContext.DECIMAL128);
    }
  }

  double physical(long raw, int size) {
    BigDecimal number;
    if (kind == Kind.FLOAT) {
      double value =
          size == Float.SIZE ? Float.intBitsToFloat((int) raw) : Double.longBitsToDouble(raw);
      if (!Double.isFinite(value)) {
        return value;
      }
      number =
          new BigDecimal(
              size == Float.SIZE ? Float.toString((float) value) : Double.toString(value));
    } else if (kind == Kind.SIGNED) {
      number = BigDecimal.valueOf(raw << Long.SIZE - size >> Long.SIZE - size);
    } else {
      number = raw >= 0 ? BigDecimal.valueOf(raw) : new BigDecimal(Long.toUnsignedString(raw));
    }
    Scale scale = Collections.min(scales, Comparator.comparingDouble(each -> each.distance(raw)));
    return number.multiply(scale.factor()).add(scale.offset()).doubleValue();
  }

  long raw(double physical, int size) {
    if (!Double.isFinite(physical)) {
      return 0;
    }
    if (kind == Kind.FLOAT) {
      return floatBits(scales.get(0).unscaled(physical).doubleValue(), size);
    }
    long best = 0;
    double leastError = Double.POSITIVE_INFINITY;
    for (Scale scale : scales) {
      long raw = limited(whole(scale, physical), size).longValue();
      double error = scales.size() == 1 ? 0 : Math.abs(physical(raw, size) - physical);
      if (error < leastError) {
        best = raw;
        leastError = error;
      }
    }
    return best;
  }

  static long floatBits(double value, int size) {
    return size == Float.SIZE
        ? Integer.toUnsignedLong(Float.floatToIntBits((float) value))
        : Double.doubleToLongBits(value);
  }

  boolean holds(double physical, int size) {
    return Double.isFinite(physical)
        && (kind == Kind.FLOAT
            ? Double.isFinite(physical(raw(physical, size), size))
            : scales.stream()
                .map(scale -> whole(scale, physical))
                .anyMatch(raw -> limited(raw, size).equals(raw)));
  }

  private static BigInteger whole(Scale scale, double physical) {
    return scale.unscaled(physical).setScale(0, RoundingMode.HALF_UP).toBigInteger();
  }

  private BigInteger limited(BigInteger raw, int size) {
    BigInteger end = BigInteger.ONE.shiftLeft(kind == Kind.SIGNED ? size - 1 : size);
    return raw.min(end.subtract(BigInteger.ONE))
        .max(kind == Kind.SIGNED ? end.negate() : BigInteger.ZERO);
  }
}
