package dev.zloop.bench.internal.debug;

import dev.zloop.bus.InputException;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.text.Counts;
import dev.zloop.bus.internal.text.Quantities;
import dev.zloop.ecu.internal.chip.Chip;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.lsp4j.debug.EvaluateResponse;
import org.jspecify.annotations.Nullable;

/** What can be typed in the debug console besides an expression. */
final class ConsoleCommands {
  private static final Pattern GOTO = Pattern.compile("goto\\s+(.+)");
  private static final Pattern SEND = Pattern.compile("send\\s+(\\S+)\\s+\"(.*)\"");
  private static final Pattern ASSIGNMENT = Pattern.compile("(?:->|[^=!<>'])++=(?!=)");
  private static final Pattern ESCAPE = Pattern.compile("\\\\(x\\p{XDigit}{2}|.?)");
  private static final Map<String, String> ESCAPES =
      Map.of("n", "\n", "r", "\r", "t", "\t", "0", "\0", "\\", "\\", "\"", "\"");
  private static final int MAX_LENGTH = 10_000;

  private final Session session;
  private final VariableRequests variables;

  ConsoleCommands(Session session, VariableRequests variables) {
    this.session = session;
    this.variables = variables;
  }

  /** Empty if the text is no command. */
  Optional<EvaluateResponse> perform(String typed, @Nullable Integer frameId) {
    String text = typed.strip();
    if (text.length() > MAX_LENGTH) {
      throw new InputException(
          "a command is longer than the limit of " + MAX_LENGTH + " characters");
    }
    Matcher jump = GOTO.matcher(text);
    if (jump.matches()) {
      long time = Quantities.duration(jump.group(1));
      session.plan(debugger -> debugger.goTo(time));
      session.announceMovement();
      return Optional.of(answer("going to " + Time.format(time)));
    }
    if (text.matches("send\\s+\\w.*")) {
      return Optional.of(
          send(SEND.matcher(text), variables.frameOrInnermost(frameId).ecu().chip()));
    }
    Matcher assignment = ASSIGNMENT.matcher(text);
    if (assignment.lookingAt()) {
      Handles.Owned target = variables.find(null, text.substring(0, assignment.end() - 1), frameId);
      variables.assign(target, text.substring(assignment.end()));
      return Optional.of(variables.describe(target, null));
    }
    return Optional.empty();
  }

  private EvaluateResponse send(Matcher command, Chip chip) {
    if (!command.matches()) {
      throw new InputException("give a UART and a text in quotes, such as: send SCI0 \"help\\r\"");
    }
    String uart = chip.board().uart(command.group(1));
    // One character for each byte, so that an escape can give any byte.
    var encoded =
        new String(command.group(2).getBytes(StandardCharsets.UTF_8), StandardCharsets.ISO_8859_1);
    byte[] bytes =
        ESCAPE
            .matcher(encoded)
            .replaceAll(escape -> Matcher.quoteReplacement(unescape(escape.group(1))))
            .getBytes(StandardCharsets.ISO_8859_1);
    session.edit(() -> chip.board().uartSender(uart).send(bytes));
    return answer(Counts.of(bytes.length, "byte") + " for " + uart);
  }

  private static String unescape(String code) {
    if (code.length() > 1) {
      return Character.toString(HexFormat.fromHexDigits(code.substring(1)));
    }
    String character = ESCAPES.get(code);
    if (character == null) {
      throw new InputException(
          "unknown escape \\" + code + "; there are \\n \\r \\t \\0 \\\\ \\\" and \\xHH");
    }
    return character;
  }

  private static EvaluateResponse answer(String text) {
    var response = new EvaluateResponse();
    response.setResult(text);
    return response;
  }
}
