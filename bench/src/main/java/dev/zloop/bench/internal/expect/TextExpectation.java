package dev.zloop.bench.internal.expect;

import dev.zloop.bus.InputException;
import dev.zloop.bus.Time;
import dev.zloop.bus.UartFrame;
import dev.zloop.bus.internal.Board;
import dev.zloop.bus.internal.UartReceiver;
import dev.zloop.ecu.run.CheckResult;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;

/** An expectation on the characters that a UART has finished sending, read as UTF-8. */
final class TextExpectation implements Expectation {
  /** How the text is compared. */
  enum Test {
    CONTAINS,
    EQUALS,
    MATCHES
  }

  private static final int MAX_BYTES = 16 << 20;
  private static final long MAX_MATCHING_STEPS = 200_000_000;
  private static final int LONGEST_SHOWN = 200;

  private final String uart;
  private final String expected;
  private final transient Predicate<String> accepts;
  private final When when;
  private final Board board;
  private final transient BooleanSupplier isHalted;

  /** One character for each byte. */
  private final StringBuilder bytes = new StringBuilder();

  private @Nullable UartReceiver line;

  /**
   * @param isHalted whether what the transmitter still holds counts as sent
   * @throws InputException if {@code wanted} is no regular expression, or could never fail
   */
  TextExpectation(
      Board board, String uart, Test test, String wanted, When when, BooleanSupplier isHalted) {
    this.board = board;
    this.uart = uart;
    this.when = when;
    this.isHalted = isHalted;
    String verb = test.name().toLowerCase(Locale.ROOT);
    if (wanted.isEmpty() && test != Test.EQUALS) {
      throw new InputException("every text " + verb + " the empty one, so this could never fail");
    }
    accepts =
        switch (test) {
          case CONTAINS -> sent -> sent.contains(wanted);
          case EQUALS -> wanted::equals;
          case MATCHES -> finder(wanted);
        };
    expected = "the text of " + uart + " " + verb + " " + quoted(wanted) + " " + when;
  }

  private static Predicate<String> finder(String expression) {
    try {
      Pattern pattern = Pattern.compile(expression, Pattern.MULTILINE);
      return sent -> pattern.matcher(new Rationed(sent)).find();
    } catch (PatternSyntaxException e) {
      throw new InputException("not a regular expression: " + e.getDescription());
    }
  }

  @Override
  public String expected() {
    return expected;
  }

  @Override
  public void start() {
    line = new UartReceiver(board, uart, this::take);
  }

  private void take(UartFrame frame) {
    if (!frame.isBreak() && board.scheduler().now() <= when.to() && bytes.length() <= MAX_BYTES) {
      bytes.append((char) (frame.data() & 0xFF));
    }
  }

  @Override
  public CheckResult stop(boolean cutShort) {
    long end = board.scheduler().now();
    Optional<String> missed = when.missedBy(end, cutShort);
    if (missed.isPresent()) {
      return notEvaluated(missed.get(), end);
    }
    if (line != null && when.to() == Time.NEVER && isHalted.getAsBoolean()) {
      line.flush();
    }
    if (bytes.length() > MAX_BYTES) {
      return notEvaluated("the text passed the limit of 16 MiB", end);
    }
    var sent =
        new String(bytes.toString().getBytes(StandardCharsets.ISO_8859_1), StandardCharsets.UTF_8);
    try {
      return result(accepts.test(sent), quoted(sent), Math.min(end, when.to()));
    } catch (InputException | StackOverflowError e) {
      return notEvaluated("the regular expression takes too many steps on this text", end);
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
