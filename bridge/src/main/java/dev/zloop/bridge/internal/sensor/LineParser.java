package dev.zloop.bridge.internal.sensor;

import dev.zloop.bus.internal.text.Counts;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the values in one whole line. A line counts entirely or not at all. */
final class LineParser {
  private static final int MAX_LABELS_KEPT = 12;

  private final transient List<SensorSpec.Field> fields;
  private final transient @Nullable LinePattern pattern;
  private final Set<String> otherLabels = new LinkedHashSet<>();
  private boolean labelled;

  LineParser(List<SensorSpec.Field> fields, @Nullable LinePattern pattern) {
    this.fields = fields;
    this.pattern = pattern;
  }

  /**
   * The values by the position of their field.
   *
   * @throws Unreadable if there are none
   */
  Map<Integer, Double> parse(String text) {
    Map<Integer, Double> values = new LinkedHashMap<>();
    cells(text.strip())
        .forEach((position, cell) -> values.put(position, cell.read(fields.get(position))));
    if (values.isEmpty()) {
      throw new Unreadable(Skip.OTHER_TEXT, "it has none of the fields", false);
    }
    return values;
  }

  /** The first labels that were no field's. */
  Set<String> otherLabels() {
    return otherLabels;
  }

  private Map<Integer, Cell> cells(String line) {
    if (pattern != null) {
      return pattern.split(line);
    }
    if (NmeaLine.isOne(line)) {
      return byLabel(NmeaLine.split(line));
    }
    List<Cell> cells =
        line.startsWith("{") ? JsonLine.split(line) : LabelledLine.split(line, fields);
    if (!cells.isEmpty()) {
      return byLabel(cells);
    }
    // From a sensor that labels its values, a bare number is the tail of something else.
    if (labelled) {
      throw new Unreadable(Skip.OTHER_TEXT, "it has no label, and earlier lines had", false);
    }
    return byPosition(line.replaceFirst("^\\[(.*)]$", "$1"));
  }

  private Map<Integer, Cell> byLabel(List<Cell> cells) {
    Map<Integer, Cell> found = new LinkedHashMap<>();
    for (Cell cell : cells) {
      boolean isKnown = false;
      for (int i = 0; i < fields.size(); i++) {
        if (fields.get(i).isCalled(cell.label())) {
          isKnown = true;
          Cell earlier = found.putIfAbsent(i, cell);
          if (earlier != null && earlier.unit().equals(cell.unit())) {
            throw new Unreadable(
                Skip.OTHER_TEXT, "reading stopped at the second \"" + cell.label() + "\"", true);
          }
          // Such as "Temp (C): 21 Temp (F): 70".
          if (earlier != null && Cell.fits(cell.unit(), fields.get(i).unit())) {
            found.put(i, cell);
          }
        }
      }
      if (!isKnown && otherLabels.size() < MAX_LABELS_KEPT) {
        otherLabels.add(cell.label());
      }
    }
    labelled |= !found.isEmpty();
    return found;
  }

  private Map<Integer, Cell> byPosition(String line) {
    String separator =
        Stream.of("|", ";", "\t", ",")
            .filter(line::contains)
            .findFirst()
            .map(Pattern::quote)
            .orElse(" +");
    String[] parts = line.replaceAll("^\\||[,;|]$", "").split(separator, -1);
    if (fields.size() == 1 && separator.equals(" +")) {
      parts = new String[] {line};
    }
    if (parts.length != fields.size()) {
      throw new Unreadable(
          Skip.OTHER_TEXT,
          "it has no label, and "
              + Counts.of(parts.length, "value")
              + " for "
              + Counts.of(fields.size(), "field"),
          false);
    }
    Map<Integer, Cell> cells = new LinkedHashMap<>();
    for (String part : parts) {
      cells.put(cells.size(), new Cell("", part, ""));
    }
    return cells;
  }
}
