package dev.zloop.bench.internal.inject;

import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bench.internal.config.Value;
import dev.zloop.bus.CanFrame;
import dev.zloop.bus.InterruptSource.Payload;
import dev.zloop.bus.Time;
import dev.zloop.ecu.internal.yaml.YamlNode;
import dev.zloop.ecu.internal.yaml.YamlScalar;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalInt;

/**
 * An interrupt request, the holding back of a vector's requests, or a power cut, as a bench file or
 * a schedule names it.
 *
 * @param payload for the model, such as the byte that an SCI receives
 * @param lineOnly whether to hold the controller's input and leave the peripheral alone
 * @param heldFor 0 unless it holds requests back; {@link Time#NEVER} to do so for ever. For a power
 *     cut, how long that lasts
 */
public record Request(String vector, Payload payload, boolean lineOnly, long heldFor) {
  public static final Key VECTOR =
      Key.of("request", Schema.TEXT, "A vector, such as tim0ch0 or xirq.");
  public static final Key VALUE =
      Key.of(
          "value",
          Schema.QUANTITY,
          "An SCI's or SPI's data, a CAN identifier, a port's pin or an ADC's flag number; or where a number sticks.");
  public static final Key FRAME =
      Key.of("frame", Schema.TEXT, "A whole CAN frame, such as 18DA87F1#023E00.");
  public static final Key LINE_ONLY =
      Key.of(
          "line-only", Schema.SWITCH, "Hold the request line until it is served, and set no flag.");
  static final Key HOLD = Key.of("hold", Schema.TEXT, "A vector whose requests are held back.");
  public static final Key POWER =
      Key.of("power", Schema.choice("cut"), "The chip loses its power, and starts again.");
  public static final Key FOR =
      Key.of("for", Schema.QUANTITY, "How long; default: for ever, or no time for a power cut.");

  /** No vector can have this name. */
  private static final String POWER_CUT = "a power cut";

  /** An extended CAN identifier has 29 bits. */
  private static final int MAX_VALUE = (1 << 29) - 1;

  public static Request held(String vector, long duration) {
    return new Request(vector, Payload.NONE, false, duration);
  }

  /** Reads a section that has {@link #VECTOR}, {@code hold} or {@link #POWER}, or a name alone. */
  public static Request read(YamlNode node) {
    if (POWER.in(node).isPresent()
        || (node instanceof YamlScalar name && name.text().equalsIgnoreCase(POWER.name()))) {
      return held(POWER_CUT, FOR.in(node).map(Value::period).orElse(0L));
    }
    if (HOLD.in(node).isPresent()) {
      return held(HOLD.in(node).get().text(), FOR.in(node).map(Value::period).orElse(Time.NEVER));
    }
    if (VALUE.in(node).isPresent() && FRAME.in(node).isPresent()) {
      throw node.error("\"frame\" holds the identifier, so it takes no \"value\"");
    }
    return new Request(
        VECTOR.in(node).orElse(node).text(),
        new Payload(
            VALUE
                .in(node)
                .map(given -> OptionalInt.of((int) given.integer(0, MAX_VALUE)))
                .orElse(OptionalInt.empty()),
            FRAME.in(node).map(frame -> frame.as(CanFrame::parse))),
        LINE_ONLY.in(node).map(YamlNode::flag).orElse(false),
        0);
  }

  public boolean isPowerCut() {
    return vector.equals(POWER_CUT);
  }

  /** What {@link #read} reads. */
  public Map<String, Object> entries() {
    Map<String, Object> entries = new LinkedHashMap<>();
    if (isPowerCut()) {
      entries.put(POWER.name(), "cut");
    } else {
      entries.put(heldFor == 0 ? VECTOR.name() : HOLD.name(), vector);
    }
    payload.value().ifPresent(given -> entries.put(VALUE.name(), given));
    payload.frame().ifPresent(frame -> entries.put(FRAME.name(), frame.toString()));
    if (lineOnly) {
      entries.put(LINE_ONLY.name(), true);
    }
    if (heldFor != 0 && heldFor != Time.NEVER) {
      entries.put(FOR.name(), ScheduleFile.exactly(heldFor));
    }
    return entries;
  }

  /** Such as {@code can0rx (123#11) at 5.000 ms}. */
  public String describeAt(long time) {
    if (heldFor == 0 || isPowerCut()) {
      String frame = payload.frame().map(each -> " (" + each + ")").orElse("");
      return vector + frame + " at " + Time.format(time);
    }
    return vector
        + " held back from "
        + Time.format(time)
        + (heldFor == Time.NEVER ? "" : " to " + Time.format(time + heldFor));
  }
}
