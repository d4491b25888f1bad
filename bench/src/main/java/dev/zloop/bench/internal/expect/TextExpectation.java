package dev.zloop.bench.internal.expect;

import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bus.InputException;
import dev.zloop.bus.PortType;
import dev.zloop.bus.UartFrame;
import dev.zloop.bus.internal.Board;
import dev.zloop.bus.internal.Scheduler;
import dev.zloop.bus.internal.Wire;
import dev.zloop.ecu.internal.yaml.YamlNode;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;

/** An expectation on the characters that a UART has finished sending, read as UTF-8. */
final class TextExpectation implements Expectation {
  static final Key CONTAINS = Key.of("contains", Schema.TEXT, "Text that the UART must send.");
  static final Key MATCHES =
      Key.of("matches", Schema.TEXT, "A regular expression to find in the UART's text.");

  private static final int MAX_BYTES = 16 << 20;
  private static final long MAX_MATCHING_STEPS = 200_000_000;
  private static final int LONGEST_SHOWN = 200;

  private final String uart;
  private final Key test;
  private final String wanted;
  private final transient Predicate<String> accepts;
  private final When when;
  private final Scheduler scheduler;
  private final Wire<UartFrame> line;

  /** One character for each byte. */
  private final StringBuilder bytes = new StringBuilder();

  private long lastFrameEnd;
  private long end;
  private boolean cutShort;

  TextExpectation(YamlNode node, String uart, Board board) {
    this.uart = uart;
    List<Key> tests =
        Stream.of(CONTAINS, Range.EQUALS, MATCHES).filter(key -> key.in(node).isPresent()).toList();
    if (tests.size() != 1) {
      throw node.error("give one of \"contains\", \"equals\" and \"matches\"");
    }
    test = tests.get(0);
    YamlNode text = test.in(node).orElseThrow();
    wanted = text.text();
    if (test.equals(Range.EQUALS)) {
      accepts = wanted::equals;
    } else if (wanted.isEmpty()) {
      throw text.error("every text " + test.name() + " the empty one, so this could never fail");
    } else {
      accepts = test.equals(MATCHES) ? finder(text) : sent -> sent.contains(text.text());
    }
    when = When.read(node);
    scheduler = board.scheduler();
    line = board.output(uart + ".tx").as(PortType.UART_FRAME);
  }

  private static Predicate<String> finder(YamlNode expression) {
    try {
      Pattern pattern = Pattern.compile(expression.text(), Pattern.MULTILINE);
      return sent -> pattern.matcher(new Rationed(sent)).find();
    } catch (PatternSyntaxException e) {
      throw expression.error("not a regular expression: " + e.getDescription());
    }
  }

  @Override
  public String expected() {
    return "the text of " + uart + " " + test.name() + " " + quoted(wanted) + " " + when;
  }

  @Override
  public void start() {
    line.watch(
        frame -> {
          long frameEnd = scheduler.now() + frame.duration();
          if (!frame.isBreak() && frameEnd <= when.to() && bytes.length() <= MAX_BYTES) {
            bytes.append((char) (frame.data() & 0xFF));
            lastFrameEnd = frameEnd;
          }
        });
  }

  @Override
  public void stop(boolean runCutShort) {
    cutShort = runCutShort;
    end = scheduler.now();
  }

  // Not judged in stop, since the transmitter may yet finish what a halted CPU gave it.
  @Override
  public Outcome outcome() {
    Optional<String> missed = when.missedBy(end, cutShort);
    if (missed.isPresent()) {
      return Outcome.notEvaluated(missed.get(), end);
    }
    if (bytes.length() > MAX_BYTES) {
      return Outcome.notEvaluated("the text passed the limit of 16 MiB", end);
    }
    String whole = bytes.substring(0, bytes.length() - (lastFrameEnd > scheduler.now() ? 1 : 0));
    var sent = new String(whole.getBytes(StandardCharsets.ISO_8859_1), StandardCharsets.UTF_8);
    try {
      return new Outcome(accepts.test(sent), quoted(sent), Math.min(end, when.to()));
    } catch (InputException | StackOverflowError e) {
      return Outcome.notEvaluated("the regular expression takes too many steps on this text", end);
    }
  }

  private static String quoted(String text) {
    int cut = Math.max(0, text.length() - LONGEST_SHOWN);
    String shown = text.substring(cut).replace("\r", "\\r").replace("\n", "\\n");
    return (cut > 0 ? "..." : "") + "\"" + shown + "\"";
  }

  /** Text that can be read only so often, which bounds an expression's backtracking. */
  private static final class Rationed implements CharSequence {
    private final String text;
    private long steps;

    Rationed(String text) {
      this.text = text;
    }

    @Override
    public char charAt(int index) {
      if (++steps > MAX_MATCHING_STEPS) {
        throw new InputException("too many steps");
      }
      return text.charAt(index);
    }

    @Override
    public int length() {
      return text.length();
    }

    @Override
    public CharSequence subSequence(int from, int to) {
      return text.subSequence(from, to);
    }

    @Override
    public String toString() {
      return text;
    }
  }
}
