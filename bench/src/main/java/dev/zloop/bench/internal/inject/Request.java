package dev.zloop.bench.internal.inject;

import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.ecu.internal.yaml.YamlNode;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalInt;

/**
 * An interrupt request, as a bench file or a schedule names it.
 *
 * @param value for the model, such as the byte that an SCI receives
 * @param lineOnly whether to hold the controller's input and leave the peripheral alone
 */
public record Request(String vector, OptionalInt value, boolean lineOnly) {
  public static final Key VECTOR =
      Key.of("request", Schema.TEXT, "A vector, such as tim0ch0 or xirq.");
  public static final Key VALUE =
      Key.of(
          "value",
          Schema.QUANTITY,
          "An SCI's or SPI's data, a CAN identifier, a port's pin or an ADC's flag number; or where a number sticks.");
  public static final Key LINE_ONLY =
      Key.of(
          "line-only", Schema.SWITCH, "Hold the request line until it is served, and set no flag.");
  private static final int GREATEST_VALUE = 0xFFFF;

  /** Reads a section that has {@link #VECTOR}, or a name alone. */
  public static Request read(YamlNode node) {
    return new Request(
        VECTOR.in(node).orElse(node).text(),
        VALUE
            .in(node)
            .map(given -> OptionalInt.of((int) given.integer(0, GREATEST_VALUE)))
            .orElse(OptionalInt.empty()),
        LINE_ONLY.in(node).map(YamlNode::flag).orElse(false));
  }

  /** What {@link #read} reads. */
  public Map<String, Object> entries() {
    Map<String, Object> entries = new LinkedHashMap<>();
    entries.put(VECTOR.name(), vector);
    value.ifPresent(given -> entries.put(VALUE.name(), given));
    if (lineOnly) {
      entries.put(LINE_ONLY.name(), true);
    }
    return entries;
  }
}
