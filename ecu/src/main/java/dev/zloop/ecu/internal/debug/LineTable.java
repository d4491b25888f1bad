package dev.zloop.ecu.internal.debug;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** Which source line each instruction comes from, and which instructions each line has. */
public final class LineTable {
  /**
   * Consecutive instructions of one line, from {@code start} up to {@code end}. The range is empty
   * where a line shares its address with the next, as the opening of a function with no prologue.
   *
   * @param stray whether the optimiser has lost the real line, and gives the function's closing
   *     brace instead. A step or a breakpoint should not stop there.
   */
  public record Row(int start, int end, SourceLine line, boolean stray) {}

  private final List<Row> rows;
  private final NavigableMap<Integer, Row> byAddress = new TreeMap<>();
  private final Map<SourceFile, NavigableMap<Integer, List<Row>>> byLine = new LinkedHashMap<>();

  public LineTable(List<Row> rows) {
    this.rows = rows.stream().sorted(Comparator.comparingInt(Row::start)).toList();
    for (Row row : this.rows) {
      if (row.end() > row.start()) {
        byAddress.put(row.start(), row);
      }
      if (!row.stray()) {
        byLine
            .computeIfAbsent(row.line().file(), file -> new TreeMap<>())
            .computeIfAbsent(row.line().number(), number -> new ArrayList<>(1))
            .add(row);
      }
    }
  }

  /** In order of address. */
  public List<Row> rows() {
    return rows;
  }

  /** The row that holds this address. */
  public Optional<Row> rowAt(int address) {
    Map.Entry<Integer, Row> row = byAddress.floorEntry(address);
    return row != null && address < row.getValue().end()
        ? Optional.of(row.getValue())
        : Optional.empty();
  }

  public Optional<SourceLine> lineAt(int address) {
    return rowAt(address).map(Row::line);
  }

  /** As {@link #lineAt}, but for a stray row the line of the last real one before it. */
  public Optional<SourceLine> nearestLine(int address) {
    Optional<Row> row = rowAt(address);
    while (row.filter(Row::stray).isPresent()) {
      row = rowAt(row.get().start() - 1);
    }
    return row.map(Row::line).or(() -> lineAt(address));
  }

  /** The files that have code. */
  public Set<SourceFile> files() {
    return Collections.unmodifiableSet(byLine.keySet());
  }

  /** Where each run of the line's instructions starts, in rising order. Empty if it has no code. */
  public List<Integer> addresses(SourceLine line) {
    return linesOf(line.file()).getOrDefault(line.number(), List.of()).stream()
        .map(Row::start)
        .distinct()
        .toList();
  }

  /** This line if it has code, or else the next in its file that has. */
  public Optional<SourceLine> atOrAfter(SourceLine line) {
    return Optional.ofNullable(linesOf(line.file()).ceilingKey(line.number()))
        .map(number -> new SourceLine(line.file(), number));
  }

  /** This line if it has code, or else the last before it in its file that has. */
  public Optional<SourceLine> atOrBefore(SourceLine line) {
    return Optional.ofNullable(linesOf(line.file()).floorKey(line.number()))
        .map(number -> new SourceLine(line.file(), number));
  }

  private NavigableMap<Integer, List<Row>> linesOf(SourceFile file) {
    return byLine.getOrDefault(file, Collections.emptyNavigableMap());
  }
}
