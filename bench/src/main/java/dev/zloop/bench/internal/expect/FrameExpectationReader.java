package dev.zloop.bench.internal.expect;

import dev.zloop.bench.internal.can.CanIdentifier;
import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bench.internal.config.Value;
import dev.zloop.bus.CanFrame;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.can.CanBus;
import dev.zloop.bus.internal.text.Quantities;
import dev.zloop.ecu.internal.yaml.YamlNode;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;

/** Reads an expectation on CAN or LIN frames. */
final class FrameExpectationReader {
  static final Key FRAME =
      Key.of(
          "frame",
          Schema.QUANTITY,
          "A CAN identifier in hexadecimal; extended if above 7FF or of eight digits.");
  static final Key DATA =
      Key.of("data", Schema.TEXT, "A frame's bytes, with ? for any digit; R for a remote frame.");
  static final Key COUNT =
      Key.of("count", Schema.QUANTITY, "How many frames; or give min, max or both.");
  static final Key PERIOD =
      Key.of(
          "period", Schema.QUANTITY, "The time between frames, within the tolerance or else 5%.");

  private static final int DEFAULT_TOLERANCE_DIVISOR = 20;

  private FrameExpectationReader() {}

  static Expectation readCan(YamlNode node, CanBus bus, Predicate<CanBus.Passage> isFromSender) {
    CanFrame wanted = FRAME.in(node).orElseThrow().as(CanIdentifier::parse);
    return read(node, new FrameSource.OnCan(wanted, bus, isFromSender));
  }

  static Expectation read(YamlNode node, FrameSource source) {
    When given = When.read(node);
    When when =
        given.kind() == When.Kind.AT_END ? new When(When.Kind.THROUGHOUT, 0, Time.NEVER) : given;
    String data =
        DATA.in(node)
            .map(value -> value.as(FrameExpectationReader::bytes))
            .orElse(FrameExpectation.ANY_DATA);
    Function<Key, Optional<Long>> number =
        key -> key.in(node).map(n -> n.integer(0, Integer.MAX_VALUE));
    Optional<Long> exactly = number.apply(COUNT);
    Optional<Long> min = number.apply(ComparisonReader.MIN);
    Optional<Long> max = number.apply(ComparisonReader.MAX);
    if (exactly.isPresent() && (min.isPresent() || max.isPresent())) {
      throw node.error("give either \"count\", or \"min\", \"max\" or both");
    }
    long period = PERIOD.in(node).map(Value::period).orElse(0L);
    if (period == 0 && ComparisonReader.TOLERANCE.in(node).isPresent()) {
      throw node.error("for a frame, \"tolerance\" goes with \"period\"");
    }
    long tolerance =
        ComparisonReader.TOLERANCE
            .in(node)
            .map(time -> time.as(Quantities::duration))
            .orElse(period / DEFAULT_TOLERANCE_DIVISOR);
    long least =
        Math.max(exactly.or(() -> min).orElse(max.isPresent() ? 0L : 1L), period == 0 ? 0 : 2);
    long most = exactly.or(() -> max).orElse(Long.MAX_VALUE);
    if (least > most) {
      throw node.error("no number of frames is at least " + least + " and at most " + most);
    }

    var timing = new FrameExpectation.Timing(period, tolerance, When.FROM.in(node).isPresent());
    return new FrameExpectation(source, when, data, least, most, timing);
  }

  private static String bytes(String text) {
    String digits = text.replaceAll("[\\s.]", "").toUpperCase(Locale.ROOT);
    if (!digits.matches("R|([0-9A-F?]{2}){0,8}")) {
      throw new InputException("\"" + text + "\" is not up to 8 bytes such as \"01 A2 ??\", or R");
    }
    return digits;
  }
}
