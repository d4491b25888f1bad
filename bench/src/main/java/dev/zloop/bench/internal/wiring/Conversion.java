package dev.zloop.bench.internal.wiring;

import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bench.internal.config.Value;
import dev.zloop.bench.internal.probe.Probe;
import dev.zloop.bus.Drive;
import dev.zloop.bus.InputException;
import dev.zloop.bus.PortType;
import dev.zloop.bus.internal.Wire;
import dev.zloop.bus.internal.text.Units;
import dev.zloop.ecu.internal.chip.Pins;
import dev.zloop.ecu.internal.yaml.YamlNode;
import java.util.Optional;
import java.util.function.Function;

/**
 * What a wire does to a value: it takes it as a number, applies the scale and then the offset, and
 * gives the result to the input in that port's own type.
 */
public record Conversion(
    Optional<Double> scale, Optional<Double> offset, Optional<Double> threshold) {
  static final Key SCALE = Key.of("scale", Schema.QUANTITY, "Multiplies the value.");
  static final Key OFFSET = Key.of("offset", Schema.QUANTITY, "Is added after the scale.");
  static final Key THRESHOLD =
      Key.of("threshold", Schema.QUANTITY, "A level or a pin is high from this value up.");

  private static final double HALF = 0.5;

  public static Conversion read(YamlNode wire) {
    Function<Key, Optional<Double>> number = key -> key.in(wire).map(n -> n.as(Value::number));
    return new Conversion(number.apply(SCALE), number.apply(OFFSET), number.apply(THRESHOLD));
  }

  /** The input of this name. With no threshold, a number for an analog pad is its voltage. */
  public Wire<?> target(Wire<?> from, Pins pins, String name) {
    return threshold.isPresent() ? pins.input(name) : pins.inputFor(from.type(), pins.input(name));
  }

  /** Makes {@code from} drive {@code to}, which is returned. */
  public Wire<?> connect(Wire<?> from, Wire<?> to) {
    PortType<?> type = to.type();
    if (from.type().equals(type) && scale.isEmpty() && offset.isEmpty() && threshold.isEmpty()) {
      from.connect(to);
    } else if (!Probe.Signal.isNumeric(from.type()) || !Probe.Signal.isNumeric(type)) {
      throw new InputException(
          from.type().equals(type)
              ? "a " + type + " cannot have a scale, an offset or a threshold"
              : ends(from, to) + ", and nothing converts the one to the other");
    } else if (Probe.Signal.isLogic(type)) {
      connectLogic(from, to);
    } else {
      connectNumber(from, to);
    }
    return to;
  }

  private void connectLogic(Wire<?> from, Wire<?> to) {
    if (threshold.isEmpty() && from.type().equals(PortType.number(from.type().unit()))) {
      throw new InputException(ends(from, to) + "; give the wire a \"threshold\"");
    }
    double limit = threshold.orElse(HALF);
    if (to.type().equals(PortType.DRIVE)) {
      from.connect(
          to.as(PortType.DRIVE),
          value -> value == Drive.FLOATING ? Drive.FLOATING : Drive.of(apply(value) >= limit));
    } else {
      Wire<Boolean> level = to.as(PortType.LEVEL);
      boolean idle = level.get();
      from.connect(level, value -> value == Drive.FLOATING ? idle : apply(value) >= limit);
    }
  }

  private void connectNumber(Wire<?> from, Wire<?> to) {
    if (threshold.isPresent()) {
      throw new InputException("a threshold makes a level, but " + to.name() + " takes a number");
    }
    if (scale.isEmpty() && !Units.isSame(from.type().unit(), to.type().unit())) {
      throw new InputException(
          ends(from, to) + "; give the wire a \"scale\" that converts the unit, even if that is 1");
    }
    if (to.type().equals(PortType.INTEGER)) {
      from.connect(to.as(PortType.INTEGER), value -> (int) Math.rint(apply(value)));
    } else {
      from.connect(to.as(PortType.number(to.type().unit())), this::apply);
    }
  }

  private double apply(Object value) {
    double number = value == Drive.FLOATING ? 0 : Probe.Signal.number(value);
    return number * scale.orElse(1.0) + offset.orElse(0.0);
  }

  private static String ends(Wire<?> from, Wire<?> to) {
    return from.name() + " gives a " + from.type() + " but " + to.name() + " takes a " + to.type();
  }
}
