package dev.zloop.bench.internal.expect;

import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bench.internal.config.Value;
import dev.zloop.bus.CanFrame;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.can.CanBus;
import dev.zloop.bus.internal.text.Counts;
import dev.zloop.bus.internal.text.Quantities;
import dev.zloop.ecu.internal.yaml.YamlNode;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What must hold of the CAN or LIN frames with one identifier that end within a window. */
final class FrameExpectation implements Expectation {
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

  private static final int HIGHEST_STANDARD = 0x7FF;
  private static final int DEFAULT_TOLERANCE_DIVISOR = 20;

  private final FrameSource source;
  private final When when;
  private final boolean hasStart;
  private final String data;
  private final transient Pattern dataPattern;
  private final long least;
  private final long most;
  private final long period;
  private final long tolerance;

  private long count;
  private long latest;
  private @Nullable Outcome outcome;

  FrameExpectation(YamlNode node, CanBus bus, Predicate<CanBus.Passage> isFromSender) {
    this(
        node,
        new FrameSource.OnCan(
            FRAME.in(node).orElseThrow().as(FrameExpectation::identifier), bus, isFromSender));
  }

  FrameExpectation(YamlNode node, FrameSource source) {
    this.source = source;
    When given = When.read(node);
    when = given.kind() == When.Kind.AT_END ? new When(When.Kind.THROUGHOUT, 0, Time.NEVER) : given;
    hasStart = When.FROM.in(node).isPresent();
    latest = when.from();
    data = DATA.in(node).map(value -> value.as(FrameExpectation::bytes)).orElse("*");
    dataPattern =
        Pattern.compile(data.equals("R") ? data : data.replace("?", "[^R]").replace("*", ".*"));
    Function<Key, Optional<Long>> number =
        key -> key.in(node).map(n -> n.integer(0, Integer.MAX_VALUE));
    Optional<Long> exactly = number.apply(COUNT);
    Optional<Long> min = number.apply(Range.MIN);
    Optional<Long> max = number.apply(Range.MAX);
    if (exactly.isPresent() && (min.isPresent() || max.isPresent())) {
      throw node.error("give either \"count\", or \"min\", \"max\" or both");
    }
    period = PERIOD.in(node).map(Value::period).orElse(0L);
    if (period == 0 && Range.TOLERANCE.in(node).isPresent()) {
      throw node.error("for a frame, \"tolerance\" goes with \"period\"");
    }
    tolerance =
        Range.TOLERANCE
            .in(node)
            .map(time -> time.as(Quantities::duration))
            .orElse(period / DEFAULT_TOLERANCE_DIVISOR);
    least = Math.max(exactly.or(() -> min).orElse(max.isPresent() ? 0L : 1L), period == 0 ? 0 : 2);
    most = exactly.or(() -> max).orElse(Long.MAX_VALUE);
    if (least > most) {
      throw node.error("no number of frames is at least " + least + " and at most " + most);
    }
  }

  private static CanFrame identifier(String text) {
    String digits = text.strip().replaceFirst("^(0[xX]|\\$)", "");
    if (!digits.matches("\\p{XDigit}{1,8}")) {
      throw new InputException("\"" + text + "\" is not a CAN identifier such as 0x123");
    }
    int id = Integer.parseUnsignedInt(digits, 16);
    return CanFrame.of(id, digits.length() == Long.BYTES || id > HIGHEST_STANDARD);
  }

  private static String bytes(String text) {
    String digits = text.replaceAll("[\\s.]", "").toUpperCase(Locale.ROOT);
    if (!digits.matches("R|([0-9A-F?]{2}){0,8}")) {
      throw new InputException("\"" + text + "\" is not up to 8 bytes such as \"01 A2 ??\", or R");
    }
    return digits;
  }

  @Override
  public String expected() {
    String number =
        least == most
            ? "exactly " + least
            : most == Long.MAX_VALUE ? "at least " + least : least + " to " + most;
    String contents =
        when.kind() == When.Kind.EVENTUALLY ? " with the data " : ", all with the data ";
    return number
        + " of "
        + source.name()
        + (data.equals("*") ? "" : contents + (data.isEmpty() ? "empty" : data))
        + (period == 0 ? "" : ", every " + Time.format(period) + " +/- " + Time.format(tolerance))
        + ", from "
        + Time.format(when.from())
        + " to "
        + (when.to() == Time.NEVER ? "the end" : Time.format(when.to()));
  }

  @Override
  public void start() {
    source.observe(this::see);
  }

  private void see(FrameSource.Sighting frame) {
    long time = frame.time();
    if (outcome != null || time < when.from() || time > when.to()) {
      return;
    }
    if (!frame.isWanted() || !dataPattern.matcher(frame.data()).matches()) {
      outcome =
          when.kind() == When.Kind.EVENTUALLY ? null : new Outcome(false, frame.text().get(), time);
      return;
    }
    long gap = time - latest;
    if (isTooLong(gap) || (count > 0 && gap < period - tolerance)) {
      outcome = new Outcome(false, "a gap of " + Time.format(gap), time);
    }
    count++;
    latest = time;
  }

  /** The wait for the first frame counts only in a window that was given a start. */
  private boolean isTooLong(long gap) {
    return period > 0 && (count > 0 || hasStart) && gap - tolerance > period;
  }

  @Override
  public void stop(boolean cutShort) {
    long now = source.now();
    long end = Math.min(now, when.to());
    if (outcome != null) {
      return;
    }
    Optional<String> missed = when.missedBy(now, cutShort);
    if (missed.isPresent()) {
      outcome = Outcome.notEvaluated(missed.get(), now);
    } else if (count > 0 && isTooLong(end - latest)) {
      outcome = new Outcome(false, "no frame since " + Time.format(latest), end);
    } else {
      outcome = new Outcome(count >= least && count <= most, Counts.of(count, "frame"), end);
    }
  }

  @Override
  public Outcome outcome() {
    return Objects.requireNonNull(outcome);
  }
}
