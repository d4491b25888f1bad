package dev.zloop.bench.internal.database;

import dev.zloop.bus.InputException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a CAN database. Comments, environment variables and most attributes are passed over. */
public final class DbcReader {
  private static final Pattern KEYWORD =
      Pattern.compile(
          "VERSION|FILTER|(?:NS|BS|BU|BO|SG|CM|BA|VAL|EV|SIG|CAT|ENVVAR|SGTYPE|SIGTYPE)_(?:[A-Z_]*_)?");
  private static final Pattern STATEMENT =
      Pattern.compile(
          "[ \\t]*+(?:(?:BO_|VAL_|SIG_VALTYPE_|SG_MUL_VAL_) +\\d|SG_ +\\w+ +[Mm:]|CM_ +[\"BS]|BA_\\w* +[\"BS])");
  private static final Pattern MULTIPLEXING = Pattern.compile("(?:m(\\d{1,18}))?([Mm])?");
  private static final long MAX_ID = 0xFFFFFFFFL;
  private static final int MAX_BIT = 65_535;

  private final Tokens tokens;
  private final Set<String> nodes = new LinkedHashSet<>();
  private final List<DbcMessage> messages = new ArrayList<>();
  private final Map<Long, DbcMessage> byId = new HashMap<>();
  private final Map<String, String> defaults = new HashMap<>();
  private final Map<String, Map<Long, String>> valueTables = new HashMap<>();
  private final List<String> frameFormats = new ArrayList<>();
  private int signals;

  private DbcReader(Path file) {
    tokens = new Tokens(file, STATEMENT);
  }

  public static Database read(Path file) {
    var reader = new DbcReader(file);
    while (!reader.tokens.atEnd()) {
      reader.statement();
    }
    if (reader.messages.isEmpty()) {
      throw InputException.in(file, "there is no message (BO_) in it");
    }
    Map<String, List<String>> leftOut = new LinkedHashMap<>();
    List<Message> usable = new ArrayList<>();
    for (DbcMessage message : reader.messages) {
      message
          .finish(
              reader.defaults,
              reader.frameFormats,
              (reason, name) ->
                  leftOut.computeIfAbsent(reason, first -> new ArrayList<>()).add(name))
          .ifPresent(usable::add);
      reader.nodes.addAll(message.senders);
    }
    return new Database(List.copyOf(reader.nodes), List.copyOf(usable), leftOut);
  }

  private void statement() {
    if (tokens.take(";")) {
      return;
    }
    if (!KEYWORD.matcher(tokens.peek()).matches()) {
      throw tokens.isNot("a keyword of a DBC file, such as BO_");
    }
    String keyword = tokens.next();
    // The list under NS_ has keywords with nothing after them.
    if (!continues()) {
      return;
    }
    switch (keyword) {
      case "BO_" -> message();
      case "SG_" -> signal();
      case "BU_" -> names(nodes);
      case "BO_TX_BU_" -> names(addressed().senders);
      case "VAL_TABLE_" -> valueTables.put(tokens.name(), values());
      case "VAL_" -> valueNames();
      case "SIG_VALTYPE_" -> valueType();
      case "SG_MUL_VAL_" -> selection();
      case "BA_DEF_" -> definition();
      case "BA_DEF_DEF_" -> defaults.put(attributeName(), value());
      case "BA_" -> attribute();
      default -> {
        // Nothing that decides a frame.
      }
    }
    boolean isOneLine = keyword.equals("BO_") || keyword.equals("SG_");
    while (continues() && !(isOneLine && (tokens.startsLine() || tokens.peek().equals("SG_")))) {
      tokens.next();
    }
  }

  /** Files that were edited by hand often lack a semicolon. */
  private boolean continues() {
    return !tokens.atEnd()
        && !tokens.peek().equals(";")
        && !(tokens.startsLine() && KEYWORD.matcher(tokens.peek()).matches());
  }

  private void names(Set<String> into) {
    while (continues()) {
      if (!tokens.take(":") && !tokens.take(",")) {
        into.add(tokens.next());
      }
    }
  }

  private void message() {
    long id = tokens.integer(0, MAX_ID, "an identifier");
    String name = tokens.name();
    tokens.expect(":");
    var message = new DbcMessage(id, name, (int) tokens.integer(0, MAX_BIT, "a length"));
    if (!tokens.atEnd() && !tokens.startsLine()) {
      message.senders.add(tokens.next());
    }
    messages.add(message);
    byId.put(id, message);
    Database.requireWithinLimits(messages.size(), signals, tokens::error);
  }

  private void signal() {
    if (messages.isEmpty()) {
      throw tokens.error("this signal comes before any message");
    }
    var signal = new DbcMessage.Draft(tokens.name());
    if (!tokens.take(":")) {
      Matcher role = MULTIPLEXING.matcher(tokens.peek());
      if (!role.matches()) {
        throw tokens.isNot("\":\", M, or m and a number");
      }
      signal.isMultiplexer = role.group(2) != null;
      if (role.group(1) != null) {
        long value = Long.parseLong(role.group(1));
        signal.ranges = List.of(new Signal.Range(value, value));
      }
      tokens.next();
      tokens.expect(":");
    }
    int start = (int) tokens.integer(0, MAX_BIT, "a start bit");
    tokens.expect("|");
    int size = (int) tokens.integer(0, MAX_BIT, "a size");
    tokens.expect("@");
    boolean isBigEndian = tokens.integer(0, 1, "the byte order") == 0;
    // A big-endian signal gives its top bit, numbered from the bottom of its byte.
    signal.place = new Signal.Place(isBigEndian ? start ^ 7 : start, size, isBigEndian);
    if (tokens.take("-")) {
      signal.kind = Encoding.Kind.SIGNED;
    } else {
      tokens.expect("+");
    }
    tokens.expect("(");
    BigDecimal factor = tokens.number();
    tokens.expect(",");
    signal.scale = Encoding.Scale.of(factor, tokens.number());
    tokens.expect(")");
    while (continues() && !tokens.atText() && !tokens.startsLine()) {
      tokens.next();
    }
    signal.unit = tokens.text().strip();
    messages.get(messages.size() - 1).add(signal);
    Database.requireWithinLimits(messages.size(), ++signals, tokens::error);
  }

  /** What is said of a message that is not there goes to one that nobody sees. */
  private DbcMessage addressed() {
    long id = tokens.number().longValue();
    return byId.getOrDefault(id, new DbcMessage(id, "", 0));
  }

  private DbcMessage.Draft addressedSignal() {
    return addressed().signal(tokens.name());
  }

  private void valueNames() {
    if (tokens.atNumber()) {
      DbcMessage.Draft signal = addressedSignal();
      signal.names =
          continues() && !tokens.atNumber()
              ? valueTables.getOrDefault(tokens.next(), Map.of())
              : values();
    }
  }

  private Map<Long, String> values() {
    Map<Long, String> names = new LinkedHashMap<>();
    while (tokens.atNumber()) {
      names.put(tokens.number().longValue(), tokens.text());
    }
    return names;
  }

  private void valueType() {
    DbcMessage.Draft signal = addressedSignal();
    tokens.take(":");
    if (tokens.integer(0, 3, "a signal's type") != 0) {
      signal.kind = Encoding.Kind.FLOAT;
    }
  }

  private void selection() {
    DbcMessage.Draft signal = addressedSignal();
    String multiplexer = tokens.name();
    List<Signal.Range> ranges =
        new ArrayList<>(multiplexer.equals(signal.multiplexer) ? signal.ranges : List.of());
    do {
      long first = tokens.integer(0, Long.MAX_VALUE, "a multiplexer's value");
      // The dash of 3-5 reads as a sign.
      tokens.take("-");
      ranges.add(new Signal.Range(first, tokens.number().abs().longValue()));
    } while (tokens.take(","));
    signal.multiplexer = multiplexer;
    signal.ranges = ranges;
  }

  private void definition() {
    if (tokens.take("BO_")
        && attributeName().equals(DbcMessage.FRAME_FORMAT)
        && tokens.take("ENUM")) {
      frameFormats.clear();
      while (tokens.atText()) {
        frameFormats.add(tokens.text());
        tokens.take(",");
      }
    }
  }

  private void attribute() {
    String name = attributeName();
    if (tokens.take("BO_")) {
      addressed().attributes.put(name, value());
    } else if (tokens.take("SG_")) {
      addressedSignal().attributes.put(name, value());
    }
  }

  private String attributeName() {
    return tokens.atText() ? tokens.text() : tokens.name();
  }

  private String value() {
    return tokens.atText() ? tokens.text() : tokens.atNumber() ? tokens.number().toString() : "";
  }
}
