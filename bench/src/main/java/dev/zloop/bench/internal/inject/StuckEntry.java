package dev.zloop.bench.internal.inject;

import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bench.internal.config.Value;
import dev.zloop.bench.internal.probe.Probe;
import dev.zloop.bus.Drive;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.PortMeaning;
import dev.zloop.bus.internal.Wire;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.chip.Pins;
import dev.zloop.ecu.internal.yaml.YamlNode;
import java.util.List;

/** An injection with {@code stuck}: a pin or a level at a level, or a number at a value. */
final class StuckEntry {
  private static final Key STUCK =
      Key.of("stuck", Schema.TEXT, "A pin, or a port such as ADC0.AN0.");
  private static final Key LEVEL = Key.of("level", Schema.TEXT, "Where it sticks: high or low.");
  private static final Key FOR = Request.FOR;

  static final List<Key> KEYS = List.of(STUCK, LEVEL, Request.VALUE, FOR);

  private StuckEntry() {}

  static Fault read(Chip chip, YamlNode node) {
    YamlNode subject = STUCK.in(node).orElseThrow();
    long duration = FOR.in(node).map(Value::period).orElse(Time.NEVER);
    if (!subject.text().contains(".")) {
      Pins.Pad pad = subject.as(chip.pins()::find);
      boolean high = isHigh(node, pad.name());
      return new Faults.Stuck(
          chip,
          atLevel(pad.name(), high),
          List.of(
              new Overrides.Value<>(pad.level(), high),
              new Overrides.Value<>(pad.drive(), Drive.of(high))),
          duration);
    }
    Wire<?> wire = subject.as(chip.pins()::wire);
    if (wire.meaning() != PortMeaning.PLAIN && !wire.isConnected()) {
      // A network signal sticks where it is sent, unless a wire takes it from the bus.
      wire = subject.as(chip.pins()::input);
    }
    if (!Probe.Signal.isNumeric(wire.type())) {
      throw subject.error(
          wire.name()
              + " is a port of type "
              + wire.type()
              + ", but only a level or a number can stick");
    }
    if (Probe.Signal.isLogic(wire.type())) {
      boolean high = isHigh(node, wire.name());
      return new Faults.Stuck(
          chip, atLevel(wire.name(), high), List.of(level(wire, high)), duration);
    }
    YamlNode value = required(node, wire.name(), Request.VALUE, LEVEL);
    return new Faults.Stuck(
        chip, wire.name() + " stuck at " + value.text(), List.of(number(wire, value)), duration);
  }

  private static YamlNode required(YamlNode node, String subject, Key wanted, Key other) {
    if (other.in(node).isPresent()) {
      throw node.error(
          subject + " sticks at a \"" + wanted.name() + "\", not at a \"" + other.name() + "\"");
    }
    return node.map().get(wanted.name());
  }

  private static boolean isHigh(YamlNode node, String subject) {
    YamlNode level = required(node, subject, LEVEL, Request.VALUE);
    if (!level.text().matches("(?i)high|low|0|1")) {
      throw level.isNot("high or low");
    }
    return level.text().matches("(?i)high|1");
  }

  private static String atLevel(String name, boolean high) {
    return name + " stuck " + (high ? "high" : "low");
  }

  private static Overrides.Value<?> level(Wire<?> wire, boolean high) {
    return wire.type().equals(PortType.LEVEL)
        ? new Overrides.Value<>(wire.as(PortType.LEVEL), high)
        : new Overrides.Value<>(wire.as(PortType.DRIVE), Drive.of(high));
  }

  private static Overrides.Value<?> number(Wire<?> wire, YamlNode value) {
    if (wire.type().equals(PortType.INTEGER)) {
      return new Overrides.Value<>(
          wire.as(PortType.INTEGER), (int) value.integer(Integer.MIN_VALUE, Integer.MAX_VALUE));
    }
    return new Overrides.Value<>(
        wire.as(PortType.number(wire.type().unit())),
        value.as(text -> Value.ofPort(text, wire, wire.name())));
  }
}
