package dev.zloop.bench.internal.inputs;

import dev.zloop.bus.Drive;
import dev.zloop.bus.InputException;
import dev.zloop.bus.PortType;
import dev.zloop.bus.internal.PortMeaning;
import dev.zloop.bus.internal.Wire;
import dev.zloop.bus.internal.text.Quantities;
import dev.zloop.bus.internal.text.Units;
import dev.zloop.peripherals.internal.pim.PimFactory;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One column of an input table: reads its cells as numbers, and gives those to its port. */
final class Column {
  // Levels are kept apart from numbers, since a later cell may show the column to be a voltage.
  private static final double FLOATING = Double.NaN;
  private static final double HIGH = Double.POSITIVE_INFINITY;
  private static final double LOW = Double.NEGATIVE_INFINITY;
  private static final double SUPPLY = 5;
  private static final Pattern IN_BRACKETS = Pattern.compile("[(\\[]([^()\\[\\]]++)[)\\]]$");
  private static final Pattern WITH_UNIT =
      Pattern.compile("([+-]?[\\d.]++(?:[eE][+-]?\\d++)?+)\\s*(.+)");

  private final Wire<?> port;
  private final PortType<?> type;

  private final @Nullable Wire<Double> voltage;
  private boolean isVoltage;

  /** The power of ten from the column's unit to the port's. */
  private int exponent;

  /** {@code voltage} is the other input of an analog pad. */
  Column(Wire<?> port, @Nullable Wire<Double> voltage) {
    this.port = port;
    this.voltage = voltage;
    type = port.type();
    if (!isLogic()
        && !type.equals(PortType.INTEGER)
        && !type.equals(PortType.number(type.unit()))) {
      throw new InputException(
          port.name() + " is a port of type " + type + ", which a table cannot drive");
    }
    requireFree(port);
  }

  private static void requireFree(Wire<?> input) {
    input
        .fixedSource()
        .ifPresent(
            source -> {
              throw new InputException(input.name() + " is already driven by " + source.name());
            });
  }

  Wire<?> port() {
    return port;
  }

  /** Once all cells are read: the port, or its pad's voltage if that is what they hold. */
  Wire<?> drivenPort() {
    return isVoltage && voltage != null ? voltage : port;
  }

  boolean isValueName(String cell) {
    return port.meaning() != PortMeaning.PLAIN
        && !cell.matches("[\\d.,eE+-]+")
        && port.meaning().valueOf(cell).isPresent();
  }

  /** Takes the unit in a heading such as {@code CH1 (mV)}. Brackets may hold anything else too. */
  void setUnitFrom(String heading) {
    Matcher brackets = IN_BRACKETS.matcher(heading);
    if (brackets.find()
        && Units.exponent(brackets.group(1), voltage != null ? "V" : type.unit()).isPresent()) {
      setUnit(brackets.group(1));
    }
  }

  /** Takes the unit that a row of units gives this column. */
  void setUnit(String unit) {
    OptionalInt toVolts = Units.exponent(unit, "V");
    if (voltage != null && toVolts.isPresent()) {
      requireFree(voltage);
      isVoltage = true;
      exponent = toVolts.getAsInt();
    } else if (!unit.isEmpty() && !isLogic() && !type.unit().isEmpty()) {
      exponent =
          Units.exponent(unit, type.unit())
              .orElseThrow(
                  () ->
                      new InputException(
                          "the column is in "
                              + unit
                              + ", but "
                              + port.name()
                              + " takes a "
                              + type));
    }
  }

  /** Reads a cell whose decimal mark is a point. */
  double read(String cell) {
    Optional<Double> number =
        Quantities.decimal(cell).map(value -> value.scaleByPowerOfTen(exponent).doubleValue());
    if (type.equals(PortType.INTEGER)) {
      return number
          .filter(value -> value == value.intValue())
          .orElseThrow(() -> isNot(cell, "a whole number"));
    }
    if (!isLogic()) {
      // As it stands first, since a unit such as "1" is also how a number can end.
      return number.orElseGet(() -> withUnit(cell));
    }
    Optional<BigDecimal> volts = Quantities.decimal(cell.replaceFirst("[Vv]$", ""));
    if (voltage != null && volts.isPresent()) {
      double value = number.orElse(volts.get().doubleValue());
      if (number.isEmpty() || (value != 0 && value != 1)) {
        requireFree(voltage);
        isVoltage = true;
      }
      return value;
    }
    boolean mayFloat = type.equals(PortType.DRIVE);
    String word = cell.toLowerCase(Locale.ROOT);
    return switch (word) {
      case "h", "high", "true", "on" -> HIGH;
      case "l", "low", "false", "off" -> LOW;
      default ->
          mayFloat && word.equals("z")
              ? FLOATING
              : number
                  .filter(value -> value == 0 || value == 1)
                  .orElseThrow(
                      () ->
                          isNot(
                              cell,
                              mayFloat ? "a pin level: 0, 1, or z to let go" : "a level: 0 or 1"));
    };
  }

  private double withUnit(String cell) {
    Matcher match = WITH_UNIT.matcher(cell);
    return Optional.of(match)
        .filter(Matcher::matches)
        .filter(found -> Units.isSame(found.group(2), type.unit()))
        .flatMap(found -> Quantities.decimal(found.group(1)))
        .map(BigDecimal::doubleValue)
        .or(() -> port.meaning().valueOf(cell))
        .orElseThrow(() -> isNot(cell, "a " + type + port.meaning().namesHint()));
  }

  void drive(double value) {
    if (isVoltage && voltage != null) {
      voltage.set(
          value == HIGH
              ? SUPPLY
              : value == LOW ? 0 : Double.isNaN(value) ? PimFactory.NO_VOLTAGE : value);
    } else if (type.equals(PortType.DRIVE)) {
      port.as(PortType.DRIVE).set(Double.isNaN(value) ? Drive.FLOATING : Drive.of(value > 0));
    } else if (type.equals(PortType.LEVEL)) {
      port.as(PortType.LEVEL).set(value > 0);
    } else if (type.equals(PortType.INTEGER)) {
      port.as(PortType.INTEGER).set((int) value);
    } else {
      port.as(PortType.number(type.unit())).set(value);
    }
  }

  private boolean isLogic() {
    return type.equals(PortType.DRIVE) || type.equals(PortType.LEVEL);
  }

  private static InputException isNot(String cell, String wanted) {
    return new InputException("\"" + cell + "\" is not " + wanted);
  }
}
