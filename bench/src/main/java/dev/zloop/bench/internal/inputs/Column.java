package dev.zloop.bench.internal.inputs;

import dev.zloop.bus.Drive;
import dev.zloop.bus.InputException;
import dev.zloop.bus.PortType;
import dev.zloop.bus.internal.Wire;
import dev.zloop.bus.internal.text.Quantities;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.Optional;

/** One column of an input table: reads its cells as numbers, and gives those to its port. */
final class Column {
  private static final double FLOATING = -1;

  private final Wire<?> port;
  private final PortType<?> type;

  Column(Wire<?> port) {
    this.port = port;
    type = port.type();
    if (!isLogic()
        && !type.equals(PortType.INTEGER)
        && !type.equals(PortType.number(type.unit()))) {
      throw new InputException(
          port.name() + " is a port of type " + type + ", which a table cannot drive");
    }
    port.fixedSource()
        .ifPresent(
            source -> {
              throw new InputException(port.name() + " is already driven by " + source.name());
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
    boolean mayFloat = type.equals(PortType.DRIVE);
    String word = cell.toLowerCase(Locale.ROOT);
    return switch (word) {
      case "h", "high", "true", "on" -> 1;
      case "l", "low", "false", "off" -> 0;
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
    if (type.equals(PortType.DRIVE)) {
      port.as(PortType.DRIVE).set(value == FLOATING ? Drive.FLOATING : Drive.of(value != 0));
    } else if (type.equals(PortType.LEVEL)) {
      port.as(PortType.LEVEL).set(value != 0);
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
