package dev.zloop.bench.internal.probe;

import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bus.Drive;
import dev.zloop.bus.InputException;
import dev.zloop.bus.PortType;
import dev.zloop.bus.internal.Wire;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.place.Place;
import dev.zloop.ecu.internal.yaml.YamlMap;
import dev.zloop.ecu.internal.yaml.YamlNode;
import java.math.BigDecimal;
import java.math.BigInteger;

/** A port or a variable, read as a number. A level is 0 or 1, and a floating drive is NaN. */
public sealed interface Probe {
  /** The keys that describe a variable. */
  Key VARIABLE = Key.of("variable", Schema.QUANTITY, "A symbol, a register or an address.");

  Key SIZE = Key.of("size", Schema.QUANTITY, "1 to 4 bytes; without it, the symbol's size.");
  Key SIGNED = Key.of("signed", Schema.SWITCH, "Read the variable as two's complement.");

  /** As the user typed it. */
  String name();

  double read();

  /** Empty if there is none. */
  String unit();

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
  }

  /** A big-endian whole number in memory or in a register, read with no side effect. */
  record Variable(String name, Chip chip, int address, int size, boolean signed) implements Probe {
    /** Reads a place alone, or a section with {@link #VARIABLE} and its extensions. */
    public static Variable find(Chip chip, YamlNode node) {
      YamlNode name = node instanceof YamlMap map ? map.get(VARIABLE.name()) : node;
      Place symbol = name.as(chip::place);
      int size =
          SIZE.in(node).map(given -> (int) given.integer(1, Integer.BYTES)).orElse(symbol.size());
      if (size < 1 || size > Integer.BYTES) {
        String has = size == 0 ? "no known size" : size + " bytes";
        throw name.error(
            name.text() + " has " + has + "; write {variable: " + name.text() + ", size: 1 to 4}");
      }
      boolean signed = SIGNED.in(node).map(YamlNode::flag).orElse(false);
      return name.as(
          typed -> {
            chip.requireMapped(symbol.address(), size);
            return new Variable(typed, chip, symbol.address(), size, signed);
          });
    }

    @Override
    public double read() {
      byte[] bytes = chip.peek(address, size);
      return (signed ? new BigInteger(bytes) : new BigInteger(1, bytes)).doubleValue();
    }

    @Override
    public String unit() {
      return "";
    }
  }
}
