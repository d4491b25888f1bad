package dev.zloop.bridge.internal.sensor;

import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.text.Counts;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** The user's regular expression for a line, with a group for each field. */
public final class LinePattern {
  private static final int MAX_STEPS = 1_000_000;
  private static final Pattern GROUP_NAME = Pattern.compile("\\(\\?<(\\p{Alpha}\\p{Alnum}*)>");

  private final Pattern pattern;
  private final List<SensorSpec.Field> fields;

  /** Empty if the groups are in the order of the fields. */
  private final List<String> names = new ArrayList<>();

  public LinePattern(String text, List<SensorSpec.Field> fields) {
    this.fields = fields;
    String expression = text.replace("(?P<", "(?<");
    try {
      pattern = Pattern.compile(expression);
    } catch (PatternSyntaxException e) {
      throw new InputException("this is not a regular expression: " + e.getDescription());
    }
    List<String> groups =
        GROUP_NAME.matcher(expression).results().map(name -> name.group(1)).toList();
    int count = pattern.matcher("").groupCount();
    if (groups.isEmpty() && count != fields.size()) {
      throw new InputException(
          "the pattern has "
              + Counts.of(count, "group")
              + " for "
              + Counts.of(fields.size(), "field"));
    }
    for (SensorSpec.Field field : groups.isEmpty() ? List.<SensorSpec.Field>of() : fields) {
      String name = field.name().replaceAll("[_-]", "");
      names.add(
          groups.stream()
              .filter(name::equalsIgnoreCase)
              .findFirst()
              .orElseThrow(
                  () -> new InputException("the pattern has no group (?<" + name + ">...)")));
    }
  }

  /** Cells by the position of their field. A group that took no part leaves its field out. */
  Map<Integer, Cell> split(String line) {
    Matcher match = pattern.matcher(new Counted(line));
    Map<Integer, Cell> cells = new LinkedHashMap<>();
    try {
      if (!match.find()) {
        throw new Unreadable(Skip.OTHER_TEXT, "the pattern is not in it", false);
      }
      for (int i = 0; i < fields.size(); i++) {
        String text = names.isEmpty() ? match.group(i + 1) : match.group(names.get(i));
        if (text != null) {
          cells.put(i, new Cell(fields.get(i).label(), text, ""));
        }
      }
    } catch (StackOverflowError | IllegalArgumentException e) {
      throw new Unreadable(Skip.OTHER_TEXT, "the pattern cannot be applied to it", true);
    }
    return cells;
  }

  /** Ends a search that backtracks without end, which would hang the run. */
  private static final class Counted implements CharSequence {
    private final String text;
    private int steps;

    Counted(String text) {
      this.text = text;
    }

    @Override
    public char charAt(int index) {
      if (++steps > MAX_STEPS) {
        throw new Unreadable(
            Skip.OTHER_TEXT, "the pattern takes more than 1,000,000 steps on it", true);
      }
      return text.charAt(index);
    }

    @Override
    public int length() {
      return text.length();
    }

    @Override
    public CharSequence subSequence(int start, int end) {
      return text.substring(start, end);
    }

    @Override
    public String toString() {
      return text;
    }
  }
}
