package dev.zloop.bridge.internal.sensor;

import dev.zloop.bus.internal.text.Units;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * The text that a line has for one label.
 *
 * @param unit the one that the label or the format gives; else empty
 */
record Cell(String label, String text, String unit) {
  private static final String NUMBER = "[+-]?(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][+-]?\\d++)?";

  private static final Pattern VALUE =
      Pattern.compile(
          "\\G[\\s(/]*+(" + NUMBER + ") *+((?:[^\\s\\d()/.+-][^\\s()]*+(?: [CF]\\b)?)?)[\\s)]*+");

  /** The Arduino library prints "ovf" for a number too large for it. */
  private static final Pattern NO_VALUE = Pattern.compile("(?i)[+-]?(nan|inf|infinity|ovf|null).*");

  private static final Pattern THOUSANDS = Pattern.compile("[+-]?[1-9]\\d{0,2},\\d{3}(?!\\d).*");

  /**
   * The number in the field's unit. A cell may give its value in several, as 21.5°C 70.7°F does.
   */
  double read(SensorSpec.Field field) {
    String cell = text.strip();
    if (NO_VALUE.matcher(cell).matches()) {
      throw stop(Skip.NOT_A_NUMBER, field, "is no number");
    }
    if (THOUSANDS.matcher(cell).matches()) {
      throw stop(Skip.OTHER_TEXT, field, "has a comma that may mark decimals or thousands");
    }
    List<MatchResult> values = VALUE.matcher(cell.replace(',', '.')).results().toList();
    if (values.isEmpty()
        || values.get(values.size() - 1).end() < cell.length()
        || (values.size() > 1 && values.stream().anyMatch(value -> value.group(2).isEmpty()))) {
      throw stop(Skip.OTHER_TEXT, field, "is not one number");
    }
    List<MatchResult> fitting =
        values.stream()
            .filter(value -> fits(value.group(2).isEmpty() ? unit : value.group(2), field.unit()))
            .toList();
    if (fitting.size() != 1) {
      throw stop(
          Skip.OTHER_TEXT,
          field,
          !fitting.isEmpty()
              ? "is not one number"
              : field.unit().isEmpty()
                  ? "has a unit, and the field has none"
                  : "is not in " + field.unit());
    }
    double number = Double.parseDouble(fitting.get(0).group(1));
    if (!Double.isFinite(number)) {
      throw stop(Skip.NOT_A_NUMBER, field, "is too large");
    }
    return number;
  }

  private Unreadable stop(Skip cause, SensorSpec.Field field, String reason) {
    String quote = (text.strip() + " " + unit).strip();
    return new Unreadable(
        cause,
        "reading stopped at \"" + quote + "\" for " + field.name() + ", which " + reason,
        !label.isEmpty());
  }

  static boolean fits(String printed, String wanted) {
    return printed.isEmpty() || Units.isSame(spelledOut(printed), spelledOut(wanted));
  }

  /** No sketch means coulombs or farads. */
  private static String spelledOut(String unit) {
    return unit.matches("[CF]") ? "deg" + unit : unit.equalsIgnoreCase("%RH") ? "%" : unit;
  }
}
