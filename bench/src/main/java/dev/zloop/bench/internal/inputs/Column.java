package dev.zloop.bench.internal.inputs;

import dev.zloop.bus.Drive;
import dev.zloop.bus.InputException;
import dev.zloop.bus.PortType;
import dev.zloop.bus.internal.Wire;
import dev.zloop.bus.internal.text.Quantities;
import dev.zloop.peripherals.internal.pim.PimFactory;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One column of an input table: reads its cells as numbers, and gives those to its port. */
final class Column {
  // Levels are kept apart from numbers, since a later cell may show the column to be a voltage.
  private static final double FLOATING = Double.NaN;
  private static final double HIGH = Double.POSITIVE_INFINITY;
  private static final double LOW = Double.NEGATIVE_INFINITY;
  private static final double SUPPLY = 5;

  private final Wire<?> port;
  private final PortType<?> type;

  private final @Nullable Wire<Double> voltage;
  private boolean isVoltage;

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

  /** Reads a cell whose decimal mark is a point. */
  double read(String cell) {
    Optional<Double> number = Quantities.decimal(cell).map(BigDecimal::doubleValue);
    if (type.equals(PortType.INTEGER)) {
      return number
          .filter(value -> value == value.intValue())
          .orElseThrow(() -> isNot(cell, "a whole number"));
    }
    if (!isLogic()) {
      String bare =
          cell.endsWith(type.unit())
              ? cell.substring(0, cell.length() - type.unit().length())
              : cell;
      return Quantities.decimal(bare).orElseThrow(() -> isNot(cell, "a " + type)).doubleValue();
    }
    Optional<BigDecimal> volts = Quantities.decimal(cell.replaceFirst("[Vv]$", ""));
    if (voltage != null && volts.isPresent()) {
      double value = volts.get().doubleValue();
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
