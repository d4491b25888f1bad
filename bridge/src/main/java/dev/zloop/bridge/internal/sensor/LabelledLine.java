package dev.zloop.bridge.internal.sensor;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Cuts a line such as {@code Humidity: 51 % | Heat index: 21 C} into its labels and values. */
final class LabelledLine {
  /** A colon between digits is part of a time, unless the digits end a label such as A0. */
  private static final Pattern MARK =
      Pattern.compile("(?<!(?:^|[\\s,;|:=\\[])\\d{1,2}):|:(?!\\d\\d)|=");

  private static final Pattern SEPARATOR =
      Pattern.compile("[;|\\t]|(?<!\\d),|,(?!\\d)|\\s[-/&]+\\s(?=\\s*\\p{L})");
  private static final Pattern WORD = Pattern.compile("\\S+");
  private static final Pattern NUMBER =
      Pattern.compile("[(/]?[+-]?\\.?\\d[\\d.,]*+(?:[eE][+-]?\\d++)?(.*)");
  private static final Pattern UNIT_IN_LABEL =
      Pattern.compile("(.*\\S)\\s*[(\\[]([^()\\[\\]]+)[)\\]]");

  /** What tells a unit after one value from the first word of the next label. */
  private static final Pattern UNIT =
      Pattern.compile(
          "[%°º*℃℉].*|.+[/^²³].*|deg[CF]?|[CFK]|[kMhcmuµμn]?(?:V|A|W|Wh|Ah|Pa|bar|Hz|m|g|s|l|L|N|Nm|T|Ω|[Oo]hms?)"
              + "|(?i:rpm|ppm|ppb|lux|lx|psi|dBm?|dps|rad|mph|kph|kn|knots|ft|atm|mmHg|inHg|bpm|sec|volts?|amps?|degrees|celsius|fahrenheit|percent)");

  private LabelledLine() {}

  /** Empty if the line has no label. */
  static List<Cell> split(String line, List<SensorSpec.Field> fields) {
    String[] parts = MARK.split(line, -1);
    List<Cell> cells = new ArrayList<>();
    String label = parts[0].replaceFirst("^[>|\\s]+", "");
    for (int i = 1; i < parts.length; i++) {
      String part = parts[i];
      int next = i + 1 < parts.length ? labelStart(part, fields) : part.length();
      String text = part.substring(0, next).replaceFirst("(?:\\s[-/&]+|[\\s,;|])++$", "");
      Matcher withUnit = UNIT_IN_LABEL.matcher(label.strip());
      boolean isLiteral = fields.stream().anyMatch(hasLabel(label));
      cells.add(
          !isLiteral && withUnit.matches()
              ? new Cell(withUnit.group(1), text, withUnit.group(2))
              : new Cell(label.strip(), text, ""));
      label = part.substring(next);
    }
    return cells;
  }

  private static Predicate<SensorSpec.Field> hasLabel(String label) {
    return field -> field.isCalled(label);
  }

  /** Where the value ends and the next label starts, in the text between two colons. */
  private static int labelStart(String part, List<SensorSpec.Field> fields) {
    int valueStart = part.length() - part.stripLeading().length();
    int from =
        SEPARATOR
            .matcher(part.stripTrailing())
            .results()
            .mapToInt(MatchResult::end)
            .filter(end -> end > valueStart)
            .max()
            .orElse(0);
    List<MatchResult> words = WORD.matcher(part).region(from, part.length()).results().toList();
    boolean awaitsUnit = false;
    for (int i = 0; i < words.size() - 1; i++) {
      String word = words.get(i).group();
      Matcher number = NUMBER.matcher(word);
      if (number.matches()) {
        awaitsUnit = number.group(1).isEmpty();
      } else if (awaitsUnit && isUnit(word.replaceFirst("\\)$", ""), fields)) {
        awaitsUnit = word.matches("deg|°|degrees");
      } else if (!word.equals("/") && (i > 0 || from > 0)) {
        // Only the first word can be a value that is no number, such as "idle".
        return words.get(i).start();
      }
    }
    return words.isEmpty() ? part.length() : words.get(words.size() - 1).start();
  }

  private static boolean isUnit(String word, List<SensorSpec.Field> fields) {
    return UNIT.matcher(word).matches()
        || fields.stream().anyMatch(field -> field.unit().equals(word));
  }
}
