package dev.zloop.bus.internal.text;

import java.util.Locale;
import java.util.Map;
import java.util.OptionalInt;

/** The ways in which one unit is spelt. */
public final class Units {
  private static final Map<String, Integer> PREFIXES =
      Map.of("k", 3, "m", -3, "u", -6, "µ", -6, "μ", -6);

  private Units() {}

  /** Whether these are one unit, as {@code degC} and {@code °C} are. */
  public static boolean isSame(String one, String other) {
    return usual(one).equals(usual(other));
  }

  /** The power of ten that converts a value, such as -3 from mV to V; empty if none does. */
  public static OptionalInt exponent(String from, String to) {
    if (isSame(from, to)) {
      return OptionalInt.of(0);
    }
    Integer power = from.length() < 2 ? null : PREFIXES.get(from.substring(0, 1));
    return power != null && isSame(from.substring(1), to)
        ? OptionalInt.of(power)
        : OptionalInt.empty();
  }

  private static String usual(String unit) {
    // Modelica and FMI write the unit of a pure number as 1.
    return switch (unit.strip().toLowerCase(Locale.ROOT)) {
      case "degc", "deg c", "°c", "° c", "ºc", "*c", "℃", "celsius" -> "degC";
      case "degf", "deg f", "°f", "° f", "ºf", "*f", "℉", "fahrenheit" -> "degF";
      case "deg", "°", "degrees" -> "deg";
      case "volt", "volts" -> "V";
      case "amp", "amps", "ampere" -> "A";
      case "ohm", "ω" -> "Ohm";
      case "rpm" -> "rpm";
      case "percent" -> "%";
      case "1" -> "";
      default -> unit.strip().replace('µ', 'u').replace('μ', 'u');
    };
  }
}
