package dev.zloop.bus.internal.text;

import dev.zloop.bus.InputException;
import dev.zloop.bus.Time;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Numbers, durations and frequencies as users type them. */
public final class Quantities {
  private static final int MAX_NUMBER_LENGTH = 60;
  private static final String NUMBER = "[+-]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d{1,2})?";
  private static final Pattern DECIMAL = Pattern.compile(NUMBER);
  private static final Pattern WITH_UNIT = Pattern.compile("(" + NUMBER + ")\\s*(\\p{L}*)");
  private static final Pattern INTEGER =
      Pattern.compile("([+-]?)(?:(?:0[xX]|\\$)(\\p{XDigit}{1,15})|(\\d{1,18}))");

  private Quantities() {}

  /** A decimal, {@code 0x} or {@code $} whole number. A leading zero does not mean octal. */
  public static OptionalLong integer(String text) {
    Matcher match = INTEGER.matcher(text.strip());
    if (!match.matches()) {
      return OptionalLong.empty();
    }
    long size =
        match.group(2) != null
            ? Long.parseLong(match.group(2), 16)
            : Long.parseLong(match.group(3));
    return OptionalLong.of(match.group(1).equals("-") ? -size : size);
  }

  /** A finite number with an optional decimal point and exponent. */
  public static Optional<BigDecimal> decimal(String text) {
    String number = text.strip();
    return number.length() <= MAX_NUMBER_LENGTH && DECIMAL.matcher(number).matches()
        ? Optional.of(new BigDecimal(number))
        : Optional.empty();
  }

  /** The picoseconds in one {@code unit} of time, such as {@code ms}. */
  public static OptionalLong timeUnit(String unit) {
    return switch (unit.toLowerCase(Locale.ROOT)) {
      case "ps" -> OptionalLong.of(1);
      case "ns" -> OptionalLong.of(Time.nanos(1));
      case "us", "µs", "μs" -> OptionalLong.of(Time.micros(1));
      case "ms" -> OptionalLong.of(Time.millis(1));
      case "s", "sec" -> OptionalLong.of(Time.seconds(1));
      case "min" -> OptionalLong.of(Time.seconds(60));
      case "h" -> OptionalLong.of(Time.seconds(3600));
      default -> OptionalLong.empty();
    };
  }

  /** Such as {@code 250ms} or {@code 1.5 s}, to the nearest picosecond. Only 0 needs no unit. */
  public static long duration(String text) {
    String form =
        "a time; give a number and a unit (ps, ns, us, ms, s, min, h), such as 250ms or 1.5s";
    Matcher match = withUnit(text, form);
    BigDecimal count = new BigDecimal(match.group(1));
    if (count.signum() == 0 && match.group(2).isEmpty()) {
      return 0;
    }
    long unit = timeUnit(match.group(2)).orElseThrow(() -> isNot(text, form));
    BigDecimal time = count.multiply(BigDecimal.valueOf(unit)).setScale(0, RoundingMode.HALF_UP);
    if (count.signum() < 0 || time.compareTo(BigDecimal.valueOf(Time.seconds(100 * 86_400))) > 0) {
      throw isNot(text, "a time from 0 to 100 days");
    }
    return time.longValueExact();
  }

  /** Such as {@code 4MHz}, {@code 32.768 kHz} or {@code 4000000}, in hertz. */
  public static long frequency(String text) {
    String form = "a frequency; give a number and a unit (Hz, kHz, MHz), such as 4MHz";
    Matcher match = withUnit(text, form);
    int exponent =
        switch (match.group(2).toLowerCase(Locale.ROOT)) {
          case "", "hz" -> 0;
          case "khz" -> 3;
          case "mhz" -> 6;
          default -> throw isNot(text, form);
        };
    BigDecimal hertz =
        new BigDecimal(match.group(1)).scaleByPowerOfTen(exponent).stripTrailingZeros();
    if (hertz.scale() > 0 || hertz.signum() <= 0 || hertz.compareTo(BigDecimal.TEN.pow(9)) > 0) {
      throw isNot(text, "a whole number of hertz from 1 Hz to 1000 MHz");
    }
    return hertz.longValueExact();
  }

  private static Matcher withUnit(String text, String form) {
    Matcher match = WITH_UNIT.matcher(text.strip());
    if (text.length() > MAX_NUMBER_LENGTH || !match.matches()) {
      throw isNot(text, form);
    }
    return match;
  }

  private static InputException isNot(String text, String wanted) {
    return new InputException("\"" + text + "\" is not " + wanted);
  }

  /** A time for a log, in seconds to the microsecond, such as {@code 0.010250}. */
  public static String seconds(long picoseconds) {
    return BigDecimal.valueOf(picoseconds, 12).setScale(6, RoundingMode.HALF_UP).toPlainString();
  }
}
