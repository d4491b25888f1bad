package dev.zloop.bench.internal.debug.view;

import dev.zloop.bus.InputException;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.text.Hex;
import dev.zloop.bus.internal.text.Quantities;
import dev.zloop.ecu.internal.debug.Type;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A C expression without calls, casts or side effects. Whole numbers have 64 bits, and a time such
 * as {@code 10ms} is in seconds. Names are looked up each time that it is evaluated.
 */
public final class Expression {
  private static final int MAX_LENGTH = 500;

  /** The binary operators, from those that bind least. */
  private static final List<Pattern> LEVELS =
      Stream.of(
              "\\|\\|",
              "&&",
              "\\|(?!\\|)",
              "\\^",
              "&(?!&)",
              "[=!]=",
              "<=|>=|<(?!<)|>(?!>)",
              "<<|>>",
              "[-+]",
              "[*/%]")
          .map(Pattern::compile)
          .toList();

  private static final Pattern UNARY = Pattern.compile("[-+!~&]");
  private static final Pattern OPEN = Pattern.compile("\\(");
  private static final Pattern CLOSE = Pattern.compile("\\)");
  private static final Pattern TIME = Pattern.compile("[\\d.]+ ?(?:[pnum]?s|min|h)\\b");
  private static final Pattern NUMBER =
      Pattern.compile("0[xX]\\w+|'[ -~]'|\\.?\\d(?:[eE][-+]|[\\w.])*+");
  private static final Pattern PATH =
      Pattern.compile(
          "\\**+(?:\\(\\*[^()]+\\)(?=\\.|\\[|->)|[A-Za-z_$][\\w$]*+)"
              + "(?:(?:\\.|->|::?)[A-Za-z_][\\w$]*+|\\[(?:[^\\[\\]]|\\[[^\\[\\]]*])*+])*+");

  /** {@code other} is the operand on the other side, whose enum may give a name its value. */
  private interface Term {
    Node evaluate(FrameView frame, @Nullable Node other);
  }

  private final String text;
  private final Term root;
  private int at;

  private Expression(String text) {
    this.text = text;
    root = binary(0);
    if (!text.substring(at).isBlank()) {
      throw expected("an operator");
    }
  }

  /**
   * @throws InputException that says where the text goes wrong
   */
  public static Expression parse(String text) {
    if (text.length() > MAX_LENGTH) {
      throw new InputException(
          "an expression is longer than the limit of " + MAX_LENGTH + " characters");
    }
    return new Expression(text.strip());
  }

  public Node evaluate(FrameView frame) {
    return root.evaluate(frame, null);
  }

  public boolean isTrue(FrameView frame) {
    return Arithmetic.isTrue(evaluate(frame).number());
  }

  @Override
  public String toString() {
    return text;
  }

  private Term binary(int level) {
    if (level == LEVELS.size()) {
      return unary();
    }
    Term term = binary(level + 1);
    for (String operator = accept(LEVELS.get(level));
        operator != null;
        operator = accept(LEVELS.get(level))) {
      term = combine(term, operator, binary(level + 1));
    }
    return term;
  }

  private static Term combine(Term left, String operator, Term right) {
    if (operator.equals("&&") || operator.equals("||")) {
      return (frame, other) -> {
        boolean first = Arithmetic.isTrue(left.evaluate(frame, null).number());
        boolean decides = first == operator.equals("||");
        return result(
            Arithmetic.truth(
                decides ? first : Arithmetic.isTrue(right.evaluate(frame, null).number())));
      };
    }
    return (frame, other) -> {
      Node first;
      try {
        first = left.evaluate(frame, null);
      } catch (InputException mayBeAConstant) {
        first = left.evaluate(frame, orFail(right, frame, mayBeAConstant));
      }
      Node second = right.evaluate(frame, first);
      if (operator.matches("[-+]") && (isPointer(first) || isPointer(second))) {
        throw new InputException("there is no arithmetic on pointers; write an index, as in p[1]");
      }
      return result(Arithmetic.apply(first.number(), operator, second.number()));
    };
  }

  private static Node orFail(Term term, FrameView frame, InputException failure) {
    try {
      return term.evaluate(frame, null);
    } catch (InputException e) {
      throw failure;
    }
  }

  private static boolean isPointer(Node node) {
    return node.variable().filter(variable -> variable.type() instanceof Type.Pointer).isPresent();
  }

  private Term unary() {
    String operator = accept(UNARY);
    if (operator == null) {
      return primary();
    }
    Term operand = unary();
    return (frame, other) -> {
      Node node = operand.evaluate(frame, null);
      return operator.equals("&")
          ? addressOf(node)
          : result(Arithmetic.apply(operator, node.number()));
    };
  }

  private static Node addressOf(Node node) {
    int address =
        node.variable()
            .orElseThrow(() -> new InputException("only a variable has an address"))
            .address();
    return new Node.Reading("", (long) address, Hex.address(address));
  }

  private Term primary() {
    String path = accept(PATH);
    if (path != null) {
      return (frame, other) -> constant(path, other).orElseGet(() -> frame.find(path));
    }
    if (accept(OPEN) != null) {
      Term inner = binary(0);
      if (accept(CLOSE) == null) {
        throw expected("\")\"");
      }
      return inner;
    }
    Node literal = result(literal());
    return (frame, other) -> literal;
  }

  private static Optional<Node> constant(String name, @Nullable Node other) {
    return Optional.ofNullable(other)
        .flatMap(Node::variable)
        .map(variable -> variable.format().constant(name))
        .filter(OptionalLong::isPresent)
        .map(value -> result(value.getAsLong()));
  }

  private Number literal() {
    String time = accept(TIME);
    if (time != null) {
      return (double) Quantities.duration(time) / Time.seconds(1);
    }
    String number = accept(NUMBER);
    if (number == null) {
      throw expected("a name or a number");
    }
    return Arithmetic.parse(number);
  }

  private static Node result(Number number) {
    return Node.Reading.of("", number);
  }

  private @Nullable String accept(Pattern token) {
    while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
      at++;
    }
    Matcher match = token.matcher(text).region(at, text.length());
    if (!match.lookingAt()) {
      return null;
    }
    at = match.end();
    return match.group();
  }

  private InputException expected(String what) {
    String where = at == 0 ? "" : " after \"" + text.substring(0, at).strip() + "\"";
    String hint = text.startsWith("=", at) ? "; to compare, write ==" : "";
    return new InputException("\"" + text + "\" is no expression: expected " + what + where + hint);
  }
}
