package dev.zloop.bench.internal.wiring;

import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bench.internal.config.Value;
import dev.zloop.bridge.internal.sensor.LinePattern;
import dev.zloop.bridge.internal.sensor.SensorSpec;
import dev.zloop.bridge.internal.uart.UartTarget;
import dev.zloop.ecu.internal.yaml.YamlMap;
import dev.zloop.ecu.internal.yaml.YamlNode;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** The {@code sensor} key of a model. */
final class SensorEntry {
  private static final Key PORT =
      Key.of("port", Schema.TEXT, "The serial port, such as /dev/ttyACM0 or COM3.").required();
  private static final Key BAUD = Key.of("baud", Schema.QUANTITY, "Its rate, with 8N1.").required();
  private static final Key UNIT = Key.of("unit", Schema.QUANTITY, "Such as V or degC.");
  private static final Key INITIAL =
      Key.of("initial", Schema.QUANTITY, "The value until the first reading; default: 0.");
  private static final Key LABEL =
      Key.of(
          "label",
          Schema.TEXT,
          "What the sensor calls it, such as Heat index, air.temp or GGA.9; default: its name.");
  private static final Key PATTERN =
      Key.of(
          "pattern", Schema.TEXT, "A regular expression for a line, with a group for each field.");
  private static final Key FIELDS =
      Key.of(
              "fields",
              new Schema.Named(
                  new Schema.Either(Schema.TEXT, Schema.section(UNIT, INITIAL, LABEL))),
              "The name and unit of each value, in the order of an unlabelled line.")
          .required();
  private static final Key SILENCE =
      Key.of("silence", Schema.QUANTITY, "Report a field that is absent this long; default: 5s.");

  static final Key KEY =
      Key.of(
          "sensor",
          Schema.section(PORT, BAUD, FIELDS, SILENCE, PATTERN),
          "A sensor that prints lines of numbers on a serial port.");

  private static final Duration DEFAULT_SILENCE = Duration.ofSeconds(5);
  private static final int MAX_FIELDS = 64;

  private SensorEntry() {}

  /** Empty for any other kind of model. */
  static Optional<SensorSpec> read(ModelEntry entry) {
    return KEY.in(entry.node()).map(node -> read(entry, node));
  }

  private static SensorSpec read(ModelEntry entry, YamlNode node) {
    if (!entry.isAdded()) {
      throw node.error(entry.name() + " is a module of the part; give the sensor another name");
    }
    if (entry.node().map().entries().size() > 1) {
      throw entry.node().error("a model with \"sensor\" takes no other key beside it");
    }
    YamlNode fields = FIELDS.in(node).orElseThrow();
    List<YamlMap.Entry> named = fields.map().entries();
    if (named.isEmpty() || named.size() > MAX_FIELDS) {
      throw fields.error("a sensor has 1 to " + MAX_FIELDS + " fields, such as {temp: degC}");
    }
    List<SensorSpec.Field> all = named.stream().map(SensorEntry::field).toList();
    return new SensorSpec(
        device(PORT.in(node).orElseThrow()),
        (int)
            BAUD.in(node)
                .orElseThrow()
                .integer(UartTarget.Serial.LOWEST_BAUD, UartTarget.Serial.HIGHEST_BAUD),
        all,
        SILENCE.in(node).map(RemoteEntry::wallTime).orElse(DEFAULT_SILENCE),
        PATTERN.in(node).map(given -> given.as(text -> new LinePattern(text, all))).orElse(null));
  }

  private static String device(YamlNode port) {
    if (port.text().isBlank()) {
      throw port.isNot("a serial port, such as /dev/ttyACM0");
    }
    return device(Value.of(port));
  }

  /** A link beside the bench file counts as a path, and a name such as COM3 does not. */
  static String device(Value port) {
    return port.resolveDevice(port.text());
  }

  private static SensorSpec.Field field(YamlMap.Entry entry) {
    if (!entry.name().matches("[A-Za-z_][\\w-]*")) {
      throw entry.key().error("a field's name is a letter and then letters, digits, _ or -");
    }
    YamlNode node = entry.value();
    return new SensorSpec.Field(
        entry.name(),
        node instanceof YamlMap ? UNIT.in(node).map(YamlNode::text).orElse("") : node.text(),
        INITIAL.in(node).map(given -> given.as(Value::number)).orElse(0.0),
        LABEL.in(node).map(YamlNode::text).orElse(entry.name()));
  }
}
