package dev.zloop.bench.internal.database;

import dev.zloop.bus.InputException;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.text.Quantities;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;

/**
 * One statement of an LDF file, {@code name: values;} or {@code name: values { entries }}. The
 * whole language has that shape, so it is read first and given its meaning afterwards.
 *
 * @param values the words and texts after the name; a list in braces among them is the {@code body}
 */
record LdfEntry(Path file, int line, String name, List<String> values, List<LdfEntry> body) {
  private static final int MAX_DEPTH = 8;
  private static final int MAX_WORDS = 500_000;
  private static final double MAX_MILLIS = 86_400_000;

  /** The whole file, as the body of one entry. */
  static LdfEntry read(Path file) {
    var tokens = new Tokens(file, null);
    if (!tokens.take("LIN_description_file")) {
      throw tokens.isNot("\"LIN_description_file\"");
    }
    var reader = new Reader(file, tokens);
    return new LdfEntry(file, 1, "the file", List.of(), reader.entries(0));
  }

  private static final class Reader {
    private final Path file;
    private final Tokens tokens;
    private int words;

    Reader(Path file, Tokens tokens) {
      this.file = file;
      this.tokens = tokens;
    }

    List<LdfEntry> entries(int depth) {
      if (depth > MAX_DEPTH) {
        throw tokens.error("braces nest deeper than the limit of " + MAX_DEPTH);
      }
      List<LdfEntry> entries = new ArrayList<>();
      while (depth == 0 ? !tokens.atEnd() : !tokens.take("}")) {
        if (tokens.atEnd()) {
          throw tokens.isNot("\"}\"");
        }
        if (!tokens.take(";")) {
          entries.add(entry(depth));
        }
      }
      return entries;
    }

    private LdfEntry entry(int depth) {
      String name = counted(tokens.name());
      int line = tokens.line();
      List<String> values = new ArrayList<>();
      List<LdfEntry> body = List.of();
      while (!tokens.take(";") && !tokens.peek().equals("}")) {
        if (tokens.take("{")) {
          body = entries(depth + 1);
          if (!tokens.peek().equals(",") && !tokens.peek().equalsIgnoreCase("delay")) {
            break;
          }
        } else if (tokens.atEnd() || (tokens.peek().matches("[:=]") && !values.isEmpty())) {
          throw tokens.error(line, "a semicolon is missing after " + name);
        } else if (!tokens.take(",") && !tokens.take(":") && !tokens.take("=")) {
          values.add(counted(tokens.atText() ? tokens.text() : tokens.next()));
        }
      }
      return new LdfEntry(file, line, name, values, body);
    }

    private String counted(String word) {
      if (++words > MAX_WORDS) {
        throw tokens.error("more than the limit of 500,000 words");
      }
      return word;
    }
  }

  boolean is(String keyword) {
    return name.equalsIgnoreCase(keyword);
  }

  Optional<LdfEntry> find(String keyword) {
    return body.stream().filter(entry -> entry.is(keyword)).findFirst();
  }

  LdfEntry get(String keyword) {
    return find(keyword).orElseThrow(() -> error(name + " has no " + keyword));
  }

  /** The entries of the sections of this name. */
  List<LdfEntry> section(String keyword) {
    return body.stream()
        .filter(entry -> entry.is(keyword))
        .flatMap(entry -> entry.body().stream())
        .toList();
  }

  /** A list in braces, such as a command's arguments, as the values of an entry. */
  LdfEntry list() {
    return new LdfEntry(
        file,
        line,
        name,
        body.stream()
            .flatMap(entry -> Stream.concat(Stream.of(entry.name()), entry.values().stream()))
            .toList(),
        List.of());
  }

  String word(int index) {
    if (index >= values.size()) {
      throw error(name + " has too few values");
    }
    return values.get(index);
  }

  /** A number may touch its unit, as in 10ms. */
  BigDecimal number(int index) {
    String word = word(index).replaceFirst("(?i)(ms|kbps)$", "");
    OptionalLong whole = Quantities.integer(word);
    return whole.isPresent()
        ? BigDecimal.valueOf(whole.getAsLong())
        : Quantities.decimal(word)
            .orElseThrow(() -> error("\"" + word + "\" in " + name + " is not a number"));
  }

  long integer(int index, long least, long most, String what) {
    long value = Quantities.integer(word(index)).orElse(least - 1);
    if (value < least || value > most) {
      throw error(
          what + " of " + name + " must be from " + least + " to " + most + ", not " + word(index));
    }
    return value;
  }

  /**
   * A number that is alone before its unit, so that a decimal comma cannot pass for a separator.
   */
  BigDecimal quantity(int index, String unit) {
    if (values.size() > index + 1
        && !(values.size() == index + 2 && word(index + 1).equalsIgnoreCase(unit))) {
      throw error(name + " needs one number with a decimal point, and then \"" + unit + ";\"");
    }
    return number(index);
  }

  /** In picoseconds. */
  long time(int index) {
    double millis = quantity(index, "ms").doubleValue();
    if (millis < 0 || millis > MAX_MILLIS) {
      throw error("the time of " + name + " must be from 0 to one day");
    }
    return Math.round(millis * Time.millis(1));
  }

  InputException error(String cause) {
    return InputException.at(file, line, cause);
  }
}
