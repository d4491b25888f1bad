package dev.zloop.bench.internal.probe;

import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bus.Drive;
import dev.zloop.bus.InputException;
import dev.zloop.bus.PortType;
import dev.zloop.bus.internal.Wire;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.yaml.YamlMap;
import dev.zloop.ecu.internal.yaml.YamlNode;
import java.math.BigDecimal;

/** A port or a variable, read as a number. A level is 0 or 1, and a floating drive is NaN. */
public sealed interface Probe permits Probe.Signal, VariableProbe {
  /** The keys that describe a variable. */
  Key VARIABLE =
      Key.of("variable", Schema.QUANTITY, "A symbol, a C path, a register or an address.");

  Key SIZE = Key.of("size", Schema.QUANTITY, "1 to 4 bytes; default: the variable's own size.");
  Key SIGNED =
      Key.of("signed", Schema.SWITCH, "Read it as two's complement; default: as its type says.");

  /** As the user typed it. */
  String name();

  double read();

  /** Empty if there is none. */
  String unit();

  /** A value that was read, as messages give it. */
  default String describe(double value) {
    return withUnit(value);
  }

  default String withUnit(double value) {
    return format(value) + (unit().isEmpty() ? "" : " " + unit());
  }

  /** A value as a table gives it. */
  default String cell(double value) {
    return format(value);
  }

  /** A section is a variable. A name with a dot is a model's port if there is one of that name. */
  static Probe find(Chip chip, YamlNode node) {
    if (node instanceof YamlMap
        || (!chip.pins().resembles(node.text()) && !node.text().contains("."))) {
      return VariableProbe.find(chip, node);
    }
    try {
      return node.as(typed -> Signal.find(chip, typed));
    } catch (InputException noPort) {
      String first = node.text().split("\\.", 2)[0];
      boolean isModel =
          chip.board().slots().stream().anyMatch(slot -> slot.name().equalsIgnoreCase(first));
      try {
        return VariableProbe.find(chip, node);
      } catch (InputException noVariable) {
        throw isModel || (first.matches("[\\w-]+") && !isPlace(chip, first)) ? noPort : noVariable;
      }
    }
  }

  private static boolean isPlace(Chip chip, String name) {
    try {
      chip.place(name);
      return true;
    } catch (InputException unknown) {
      return false;
    }
  }

  /** The shortest text that reads back as {@code value}; {@code z} for a floating drive. */
  static String format(double value) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "z" : Double.toString(value);
    }
    BigDecimal number = BigDecimal.valueOf(value).stripTrailingZeros();
    return Math.abs(number.scale()) > 20 ? number.toString() : number.toPlainString();
  }

  /** A pin's level, or a port of the form {@code MODEL.port}. */
  record Signal(String name, Wire<?> wire) implements Probe {
    /** Where a model has an output and an input of one name, this is the output. */
    public static Signal find(Chip chip, String name) {
      Wire<?> wire = chip.pins().port(name);
      if (!isNumeric(wire.type())) {
        throw new InputException(
            name + " is a port of type " + wire.type() + ", which has no value as a number");
      }
      return new Signal(name, wire);
    }

    public static boolean isNumeric(PortType<?> type) {
      return isLogic(type)
          || type.equals(PortType.INTEGER)
          || type.equals(PortType.number(type.unit()));
    }

    public static boolean isLogic(PortType<?> type) {
      return type.equals(PortType.LEVEL) || type.equals(PortType.DRIVE);
    }

    /** A value of a {@linkplain #isNumeric numeric} port as a number. */
    public static double number(Object value) {
      if (value instanceof Number number) {
        return number.doubleValue();
      }
      if (value == Drive.FLOATING) {
        return Double.NaN;
      }
      return value == Drive.HIGH || value.equals(true) ? 1 : 0;
    }

    @Override
    public double read() {
      return number(wire.get());
    }

    @Override
    public String unit() {
      return wire.type().unit();
    }

    @Override
    public String describe(double value) {
      return withUnit(value)
          + wire.meaning().valueNames().entrySet().stream()
              .filter(each -> each.getValue() == value)
              .map(each -> " (" + each.getKey() + ")")
              .findFirst()
              .orElse("");
    }
  }
}
