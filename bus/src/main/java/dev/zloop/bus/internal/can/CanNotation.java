package dev.zloop.bus.internal.can;

import dev.zloop.bus.CanFrame;
import dev.zloop.bus.Time;
import java.math.BigDecimal;
import java.math.RoundingMode;

/** Identifiers and rates as messages and adapters write them. */
public final class CanNotation {
  private CanNotation() {}

  /** Three hexadecimal digits, or eight if it is extended. */
  public static String identifier(CanFrame frame) {
    String text = frame.toString();
    return text.substring(0, text.indexOf('#'));
  }

  /** Such as {@code 250 kbit/s}. */
  public static String rate(long bitTime) {
    BigDecimal rate =
        BigDecimal.valueOf(Time.millis(1))
            .divide(BigDecimal.valueOf(bitTime), 1, RoundingMode.HALF_UP);
    return rate.stripTrailingZeros().toPlainString() + " kbit/s";
  }
}
