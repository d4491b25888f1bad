package dev.zloop.ecu.internal.place;

import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.text.Quantities;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a C path such as {@code table[3].next->state} or {@code (*rows)[1]}. */
final class PathParser {
  private static final int MAX_LENGTH = 500;
  private static final Pattern MEMBER = Pattern.compile("[A-Za-z_$][\\w$]*+");

  /** A name, after any {@code image:}, {@code file::} and {@code function::}. */
  private static final Pattern ROOT = Pattern.compile("(?:[^\\[\\]()*]*:)?" + MEMBER);

  private final String text;
  private final Function<String, Variable> roots;
  private final boolean takesVariableIndexes;
  private int at;

  private PathParser(String text, Function<String, Variable> roots, boolean takesVariableIndexes) {
    this.text = text;
    this.roots = roots;
    this.takesVariableIndexes = takesVariableIndexes;
  }

  /** With {@code takesVariableIndexes}, an index may be a variable, which is read at once. */
  static Variable parse(
      String text, Function<String, Variable> roots, boolean takesVariableIndexes) {
    if (text.length() > MAX_LENGTH) {
      throw new InputException("a place is longer than the limit of " + MAX_LENGTH + " characters");
    }
    var parser = new PathParser(text, roots, takesVariableIndexes);
    Variable variable = parser.path();
    if (!parser.rest().isEmpty()) {
      throw parser.expected("\".\", \"->\", \"[\" or \"+\"");
    }
    return variable;
  }

  private Variable path() {
    if (accept("*")) {
      return path().target();
    }
    Variable variable;
    if (accept("(")) {
      variable = path();
      require(")");
    } else {
      variable = roots.apply(next(ROOT, "a symbol, a register, an address or FILE:LINE"));
    }
    while (true) {
      if (accept(".")) {
        variable = variable.member(next(MEMBER, "a member's name"));
      } else if (accept("->")) {
        variable = variable.target().member(next(MEMBER, "a member's name"));
      } else if (accept("[")) {
        variable = variable.element(index());
        require("]");
      } else {
        return variable;
      }
    }
  }

  private long index() {
    int close = text.indexOf(']', at);
    OptionalLong number = Quantities.integer(text.substring(at, close < 0 ? text.length() : close));
    if (number.isPresent()) {
      at = close < 0 ? text.length() : close;
      return number.getAsLong();
    }
    if (!takesVariableIndexes) {
      throw expected("a whole number");
    }
    return path().integer();
  }

  private String next(Pattern pattern, String what) {
    Matcher match = pattern.matcher(rest());
    if (!match.lookingAt()) {
      throw expected(what);
    }
    at += match.end();
    return match.group();
  }

  private boolean accept(String token) {
    boolean found = rest().startsWith(token);
    at += found ? token.length() : 0;
    return found;
  }

  private void require(String token) {
    if (!accept(token)) {
      throw expected("\"" + token + "\"");
    }
  }

  private String rest() {
    while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
      at++;
    }
    return text.substring(at);
  }

  private InputException expected(String what) {
    String where = at == 0 ? "" : " after \"" + text.substring(0, at).strip() + "\"";
    return new InputException("\"" + text + "\" is no place: expected " + what + where);
  }
}
