package dev.zloop.peripherals.internal.pmsm;

import dev.zloop.bus.InputException;
import dev.zloop.bus.Settings;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Reads settings, and refuses by name one that no motor could have. */
record SettingsReader(Settings settings) {
  double number(String key, double min, double max, String unit) {
    double value = settings.number(key);
    if (value < min || value > max) {
      throw refusal(key, ("from " + format(min) + " to " + format(max) + " " + unit).strip());
    }
    return value;
  }

  double number(String key, double min, double max, String unit, double otherwise) {
    return settings.has(key) ? number(key, min, max, unit) : otherwise;
  }

  /** One of the constants, in any letter case; the first if the key is absent. */
  <E extends Enum<E>> E choice(String key, E[] choices) {
    List<String> names = new ArrayList<>();
    for (E choice : choices) {
      String name = choice.name().toLowerCase(Locale.ROOT).replace('_', '-');
      if (!settings.has(key) || settings.text(key).strip().equalsIgnoreCase(name)) {
        return choice;
      }
      names.add(name);
    }
    throw refusal(key, "one of " + String.join(", ", names));
  }

  InputException refusal(String key, String wanted) {
    return new InputException(
        "the setting \"" + key + "\" must be " + wanted + ", not " + settings.text(key));
  }

  /** With three significant digits. */
  static String format(double value) {
    BigDecimal rounded = new BigDecimal(value, new MathContext(3)).stripTrailingZeros();
    return Math.abs(rounded.scale()) > 5
        ? rounded.toString().replace("E+", "e").replace('E', 'e')
        : rounded.toPlainString();
  }
}
