package dev.zloop.bench.internal.database;

import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.text.InputFile;
import dev.zloop.bus.internal.text.Printable;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The words, quoted texts and punctuation of a DBC or LDF file, without its comments. */
final class Tokens {
  private static final int MAX_WORD_LENGTH = 256;
  private static final int MAX_EXPONENT = 400;
  private static final Pattern WORD =
      Pattern.compile(
          "[+-]?(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][+-]?\\d++)?+(?![\\w.])|\\d++\\.\\d++|[\\p{L}\\w]++");

  private final Path file;
  private final String text;
  private final Matcher words;
  private final @Nullable Matcher statement;
  private int position;
  private int line = 1;
  private int tokenLine = 1;
  private int previousLine;
  private String token = "";

  /**
   * @param statement what no quoted text can run into at the start of a line, since comments with a
   *     stray quote are common; null if texts have one line
   */
  Tokens(Path file, @Nullable Pattern statement) {
    this.file = file;
    text = InputFile.text(file, Database.LIMIT_MEBIBYTES);
    words = WORD.matcher(text);
    this.statement = statement == null ? null : statement.matcher(text);
    next();
    previousLine = 0;
  }

  /** The coming token, with its opening quote if it is a text; empty at the end. */
  String peek() {
    return token;
  }

  boolean atEnd() {
    return token.isEmpty();
  }

  boolean startsLine() {
    return tokenLine > previousLine;
  }

  boolean atText() {
    return token.startsWith("\"");
  }

  boolean atNumber() {
    return !atText() && token.matches("[+-]?\\.?\\d.*");
  }

  /** The line of the token that was taken last. */
  int line() {
    return Math.max(1, previousLine);
  }

  String next() {
    String taken = token;
    previousLine = line;
    skipSpace();
    tokenLine = line;
    int start = position;
    if (position == text.length()) {
      token = "";
    } else if (text.charAt(position) == '"') {
      token = readText();
    } else {
      position = words.region(position, text.length()).lookingAt() ? words.end() : position + 1;
      if (position - start > MAX_WORD_LENGTH) {
        throw error(line, "a word is longer than the limit of 256 characters");
      }
      token = text.substring(start, position);
    }
    return taken;
  }

  private void skipSpace() {
    while (position < text.length()) {
      if (text.startsWith("//", position)) {
        int end = text.indexOf('\n', position);
        position = end < 0 ? text.length() : end;
      } else if (text.startsWith("/*", position)) {
        int end = text.indexOf("*/", position + 2);
        if (end < 0) {
          throw error(line, "this comment is not closed");
        }
        line += (int) text.substring(position, end).chars().filter(next -> next == '\n').count();
        position = end + 2;
      } else if (text.charAt(position) <= ' ') {
        line += text.charAt(position++) == '\n' ? 1 : 0;
      } else {
        return;
      }
    }
  }

  private String readText() {
    int start = position;
    for (position++; position < text.length(); position++) {
      char next = text.charAt(position);
      if (next == '"') {
        return text.substring(start, position++).replace("\\\"", "\"");
      }
      if (next == '\n') {
        if (statement == null) {
          break;
        }
        if (statement.region(position + 1, text.length()).lookingAt()) {
          return text.substring(start, position);
        }
        line++;
      } else if (statement != null
          && text.startsWith("\\\"", position)
          && !text.startsWith(";", position + 2)) {
        position++;
      }
    }
    if (statement == null) {
      throw error(tokenLine, "this quote is not closed");
    }
    return text.substring(start);
  }

  boolean take(String wanted) {
    boolean isThere = token.equalsIgnoreCase(wanted);
    if (isThere) {
      next();
    }
    return isThere;
  }

  void expect(String wanted) {
    if (!take(wanted)) {
      throw isNot("\"" + wanted + "\"");
    }
  }

  String name() {
    if (atEnd()
        || !(Character.isLetterOrDigit(token.charAt(0)) || token.startsWith("_"))
        || token.contains(".")) {
      throw isNot("a name");
    }
    return next();
  }

  String text() {
    if (!atText()) {
      throw isNot("a text in quotes");
    }
    return next().substring(1);
  }

  BigDecimal number() {
    try {
      BigDecimal number =
          token.matches("0[xX]\\p{XDigit}+")
              ? new BigDecimal(new BigInteger(token.substring(2), 16))
              : new BigDecimal(token);
      if (Math.abs((long) number.scale()) <= MAX_EXPONENT) {
        next();
        return number;
      }
    } catch (NumberFormatException e) {
      // Refused below.
    }
    throw isNot("a number");
  }

  long integer(long least, long most, String what) {
    String typed = token;
    BigDecimal number = number();
    if (number.stripTrailingZeros().scale() > 0
        || number.compareTo(BigDecimal.valueOf(least)) < 0
        || number.compareTo(BigDecimal.valueOf(most)) > 0) {
      throw error(
          what + " must be a whole number from " + least + " to " + most + ", not " + typed);
    }
    return number.longValue();
  }

  InputException isNot(String wanted) {
    String found = Printable.of(token.substring(0, Math.min(token.length(), 40)));
    return error(
        tokenLine,
        "expected "
            + wanted
            + ", but "
            + (atEnd() ? "the file ends" : "found " + (atText() ? found : "\"" + found) + "\""));
  }

  InputException error(String cause) {
    return error(line(), cause);
  }

  InputException error(int at, String cause) {
    return InputException.at(file, at, cause);
  }
}
