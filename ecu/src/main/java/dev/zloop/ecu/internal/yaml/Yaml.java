package dev.zloop.ecu.internal.yaml;

import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.text.Hex;
import dev.zloop.bus.internal.text.InputFile;
import dev.zloop.bus.internal.text.Spelling;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.common.Anchor;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.parser.Parser;
import org.snakeyaml.engine.v2.parser.ParserImpl;
import org.snakeyaml.engine.v2.scanner.StreamReader;

/**
 * Reads one YAML document. It builds the nodes from the parser's events, because the library's own
 * composer recurses with no limit on depth.
 */
public final class Yaml {
  static final int LIMIT_MEBIBYTES = 1;
  static final int DEEPEST = 32;

  /** An alias counts as all the values that it repeats. */
  static final int MOST_VALUES = 200_000;

  private static final Set<String> NULLS = Set.of("", "~", "null", "Null", "NULL");

  public static final String BACKSLASH_ADVICE =
      "; within double quotes \\ starts an escape, so write a path in single quotes or with /";

  private record Anchored(YamlNode node, int values, int height) {}

  private final String file;
  private final String text;
  private final Parser parser;
  private final Map<String, Anchored> anchors = new HashMap<>();
  private int values;
  private int deepestReached;
  private int lastLine = 1;

  private Yaml(String file, String text) {
    this.file = file;
    this.text = text;
    LoadSettings settings = LoadSettings.builder().setBufferSize(text.length() + 1).build();
    parser = new ParserImpl(settings, new StreamReader(settings, text));
  }

  public static YamlNode read(Path file) {
    return parse(file.toString(), InputFile.text(file, LIMIT_MEBIBYTES));
  }

  /** Parses {@code text}, which messages call {@code file}. */
  public static YamlNode parse(String file, String text) {
    requirePrintable(file, text);
    return new Yaml(file, text).document();
  }

  private static void requirePrintable(String file, String text) {
    int line = 1;
    for (int at = 0; at < text.length(); ) {
      int character = text.codePointAt(at);
      at += Character.charCount(character);
      if (character == '\n') {
        line++;
      } else if (!StreamReader.isPrintable(character)) {
        throw InputException.at(
            file, line, "character " + Hex.of(character, 4) + " cannot be in a YAML text file");
      }
    }
  }

  private YamlNode document() {
    try {
      next();
      if (next().getEventId() == Event.ID.StreamEnd) {
        throw InputException.in(file, "the file is empty");
      }
      YamlNode root = node("the file", 0, 1);
      next();
      while (next().getEventId() != Event.ID.StreamEnd) {
        YamlNode more = node("the file", 0, 1);
        if (!more.isNull()) {
          throw more.error("a second document starts here; remove the \"---\" above it");
        }
        next();
      }
      return root;
    } catch (MarkedYamlEngineException e) {
      throw syntaxError(e);
    } catch (YamlEngineException | IllegalArgumentException e) {
      throw InputException.at(file, lastLine, "not valid YAML: " + e.getMessage());
    }
  }

  private InputException syntaxError(MarkedYamlEngineException e) {
    int line = e.getProblemMark().map(Mark::getLine).orElse(lastLine - 1) + 1;
    String source = text.lines().skip(line - 1).findFirst().orElse("");
    if (source.substring(0, source.length() - source.stripLeading().length()).contains("\t")
        || e.getProblem().contains("TAB")) {
      return InputException.at(file, line, "YAML does not allow a tab here; use spaces");
    }
    int opened = e.getContextMark().map(Mark::getLine).orElse(line - 1) + 1;
    String context = opened == line ? "" : " (" + e.getContext() + " from line " + opened + ")";
    return InputException.at(
        file,
        line,
        "not valid YAML: "
            + e.getProblem()
            + context
            + (e.getProblem().contains("escape") ? BACKSLASH_ADVICE : ""));
  }

  private Event next() {
    Event event = parser.next();
    lastLine = event.getStartMark().orElseThrow().getLine() + 1;
    return event;
  }

  /** The next node. A map or list under a key takes that key's line, {@code keyLine}. */
  private YamlNode node(String label, int keyLine, int depth) {
    NodeEvent event = (NodeEvent) next();
    if (event instanceof AliasEvent alias) {
      return repeat(alias.getAlias().getValue(), depth);
    }
    int valuesBefore = values;
    int deepestBefore = deepestReached;
    deepestReached = 0;
    count(1, depth);
    int line = keyLine > 0 ? keyLine : lastLine;
    YamlNode node;
    if (event instanceof ScalarEvent scalar) {

      boolean isNull = scalar.isPlain() && NULLS.contains(scalar.getValue());
      node = new YamlScalar(file, isNull ? line : lastLine, label, scalar.getValue(), isNull);
    } else if (event.getEventId() == Event.ID.SequenceStart) {
      node = list(label, line, depth);
    } else {
      node = map(label, line, depth);
    }
    Optional<Anchor> anchor = event.getAnchor();
    if (anchor.isPresent()) {
      anchors.put(
          anchor.get().getValue(),
          new Anchored(node, values - valuesBefore, deepestReached - depth));
    }
    deepestReached = Math.max(deepestReached, deepestBefore);
    return node;
  }

  private YamlNode repeat(String name, int depth) {
    Anchored anchored = anchors.get(name);
    if (anchored == null) {
      String hint = Spelling.hint(name, new TreeSet<>(anchors.keySet()));
      throw InputException.at(
          file, lastLine, "the alias *" + name + " has no complete &" + name + " before it" + hint);
    }
    count(anchored.values(), depth + anchored.height());
    return anchored.node();
  }

  private void count(int more, int depth) {
    values += more;
    deepestReached = Math.max(deepestReached, depth);
    if (depth > DEEPEST) {
      throw InputException.at(
          file, lastLine, "nested deeper than the limit of " + DEEPEST + " levels");
    }
    if (values > MOST_VALUES) {
      throw InputException.at(
          file,
          lastLine,
          "more than the limit of " + MOST_VALUES + " values, with aliases expanded");
    }
  }

  private YamlList list(String label, int line, int depth) {
    List<YamlNode> items = new ArrayList<>();
    String itemLabel = "each item of " + label;
    while (!parser.checkEvent(Event.ID.SequenceEnd)) {
      items.add(node(itemLabel, 0, depth + 1));
    }
    next();
    return new YamlList(file, line, label, List.copyOf(items));
  }

  private YamlMap map(String label, int line, int depth) {
    Map<String, YamlMap.Entry> entries = new LinkedHashMap<>();
    while (!parser.checkEvent(Event.ID.MappingEnd)) {
      YamlNode first = node("a key", 0, depth + 1);
      if (!(first instanceof YamlScalar key) || key.value().isEmpty()) {
        throw first.isNot("a name");
      }
      if (key.value().equals("<<")) {
        throw key.error("YAML 1.2 has no \"<<\" merge key; write the keys out");
      }
      String place = YamlMap.fold(key.value());
      YamlMap.Entry earlier = entries.get(place);
      if (earlier != null
          && label.equalsIgnoreCase("\"settings\"")
          && !earlier.name().equals(key.value())) {
        // A model's settings are its own names, and an FMU may well have both k and K.
        place = "\n" + key.value();
        earlier = entries.get(place);
      }
      if (earlier != null) {
        throw key.error(key.quoted() + " is already given on line " + earlier.key().line());
      }
      YamlNode value = node(key.quoted(), key.line(), depth + 1);
      entries.put(place, new YamlMap.Entry(key, value));
    }
    next();
    return new YamlMap(file, line, label, entries);
  }
}
