package dev.zloop.bench.internal.inputs;

import dev.zloop.bus.InputException;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Time;
import dev.zloop.bus.Timer;
import dev.zloop.bus.internal.Scheduler;
import dev.zloop.bus.internal.Wire;
import dev.zloop.bus.internal.text.Counts;
import dev.zloop.bus.internal.text.Quantities;
import dev.zloop.ecu.internal.chip.Pins;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A table of times and values, read and checked as a whole before the run starts. */
public final class InputTable {
  private static final int MAX_CHANGES = 2_000_000;
  private static final long MAX_TIME = Time.seconds(100 * 86_400);
  private static final Pattern TIME_HEADING =
      Pattern.compile(
          "(?i)(?:time|t|x-axis)(?![a-z])[\\s_/]*(?:in\\s+)?[(\\[]?\\s*(\\p{L}*)\\s*[)\\]]?");
  private static final Pattern VOLTS_HEADING =
      Pattern.compile("(?i)(PAD\\d+)[\\s_]*[(\\[]?V(?:olts)?[)\\]]?");
  private static final String HEADING_FORM =
      "the table needs one that starts with the time, such as \"time_ms,PP0,IRQ\"; for another, give \"time\" and \"columns\" under \"inputs\" in a bench file";

  /** The words that instruments use for a unit of time. */
  private static final Map<String, String> UNIT_WORDS =
      Map.of("second", "s", "millisecond", "ms", "microsecond", "us", "nanosecond", "ns");

  private static final Pattern UNIT_IN_HEADING =
      Pattern.compile("[(\\[_/ ]\\s*(\\p{L}+)\\s*[)\\]]?$");

  private final Path file;
  private final TableLayout layout;
  private final Sheet sheet;
  private final List<Column> columns = new ArrayList<>();

  /** Where in a row the cell of each column is. */
  private final List<Integer> positions = new ArrayList<>();

  private int timePosition;
  private boolean hasRows;
  private long shift;
  private String unit = "";
  private boolean assumedSeconds;
  private long lastTime;

  // One entry for each cell that changes its column's value.
  private long[] times = new long[64];
  private int[] changedColumns = new int[64];
  private double[] values = new double[64];
  private int changes;

  private InputTable(Path file, TableLayout layout) {
    this.file = file;
    this.layout = layout;
    sheet =
        new Sheet(
            file,
            cells -> findTime(cells) >= 0,
            layout.time().isEmpty() ? HEADING_FORM : "none has a column \"" + layout.time() + "\"");
  }

  private int findTime(List<String> cells) {
    if (!layout.time().isEmpty()) {
      return indexOf(cells, layout.time());
    }
    // With a map, only a row that has the mapped columns is the heading.
    int searched =
        layout.columns().isEmpty()
            ? 1
            : layout.columns().keySet().stream().anyMatch(name -> indexOf(cells, name) >= 0)
                ? cells.size()
                : 0;
    return IntStream.range(0, searched)
        .filter(i -> TIME_HEADING.matcher(cells.get(i)).matches())
        .findFirst()
        .orElse(-1);
  }

  private static int indexOf(List<String> cells, String heading) {
    return IntStream.range(0, cells.size())
        .filter(i -> cells.get(i).equalsIgnoreCase(heading.strip()))
        .findFirst()
        .orElse(-1);
  }

  /** Reads {@code file} and schedules its changes. */
  public static InputTable play(
      Path file, TableLayout layout, Pins pins, Scheduler scheduler, Consumer<String> notices) {
    var table = new InputTable(file, layout);
    Sheet sheet = table.sheet;
    onLine(file, sheet.heading(), row -> table.readHeading(row, pins));
    var latest = new Double[table.columns.size()];
    sheet.forEachRow(row -> onLine(file, row, cells -> table.readRow(cells, latest)));
    if (table.changes == 0) {
      throw InputException.at(
          file, sheet.heading().line(), "there are no values below the heading");
    }
    if (table.shift != 0 && layout.start().isEmpty()) {
      notices.accept(
          file
              + ": the first time is negative, so every row comes "
              + Time.format(table.shift)
              + " later");
    }
    if (table.assumedSeconds) {
      notices.accept(
          file
              + ": times with no unit are read as seconds; a heading such as time_ms says otherwise");
    }
    new Player(scheduler, table);
    return table;
  }

  /** What to tell the user if a run that ended at {@code end} has not reached every change. */
  Optional<String> unplayed(long end) {
    long left = Arrays.stream(times, 0, changes).filter(time -> time > end).count();
    return left == 0
        ? Optional.empty()
        : Optional.of(
            file
                + ": the run ended before "
                + left
                + " of its "
                + Counts.of(changes, "change")
                + "; the last is at "
                + Time.format(times[changes - 1]));
  }

  private static void onLine(Path file, Sheet.Row row, Consumer<List<String>> reader) {
    try {
      reader.accept(row.cells());
    } catch (InputException e) {
      throw InputException.at(file, row.line(), String.valueOf(e.getMessage()));
    }
  }

  static String requireTimeUnit(String word) {
    return timeUnit(word)
        .orElseThrow(
            () ->
                new InputException(
                    "\"" + word + "\" is not a unit of time; use ps, ns, us, ms, s, min or h"));
  }

  private static Optional<String> timeUnit(String word) {
    String brief =
        UNIT_WORDS.getOrDefault(word.toLowerCase(Locale.ROOT).replaceFirst("s$", ""), word);
    return Optional.of(brief).filter(unit -> Quantities.timeUnit(unit).isPresent());
  }

  private void readHeading(List<String> cells, Pins pins) {
    timePosition = findTime(cells);
    Matcher usual = TIME_HEADING.matcher(cells.get(timePosition));
    Matcher other = UNIT_IN_HEADING.matcher(cells.get(timePosition));
    if (!layout.timeUnit().isEmpty()) {
      unit = requireTimeUnit(layout.timeUnit());
    } else if (usual.matches()) {
      unit = usual.group(1).isEmpty() ? "" : requireTimeUnit(usual.group(1));
    } else {
      unit = timeUnit(other.find() ? other.group(1) : cells.get(timePosition)).orElse("");
    }
    layout
        .columns()
        .forEach(
            (heading, port) -> {
              int position = indexOf(cells, heading);
              if (position < 0) {
                throw new InputException(
                    "there is no column \""
                        + heading
                        + "\"; there are "
                        + String.join(", ", cells));
              }
              if (indexOf(cells.subList(position + 1, cells.size()), heading) >= 0) {
                throw new InputException("two columns are called \"" + heading + "\"");
              }
              addColumn(cells, position, port, pins);
              columns.get(columns.size() - 1).setUnitFrom(heading);
            });
    for (int i = 0; layout.columns().isEmpty() && i < cells.size(); i++) {
      if (cells.get(i).isEmpty()) {
        throw new InputException("column " + (i + 1) + " has no heading");
      }
      if (i != timePosition) {
        addColumn(cells, i, cells.get(i), pins);
      }
    }
  }

  List<Wire<?>> ports() {
    return columns.stream().<Wire<?>>map(Column::drivenPort).toList();
  }

  private void addColumn(List<String> headings, int position, String name, Pins pins) {
    Matcher volts = VOLTS_HEADING.matcher(name);
    Wire<?> port =
        volts.matches()
            ? pins.inputFor(PortType.number("V"), pins.input(volts.group(1)))
            : pins.input(name);
    for (int i = 0; i < columns.size(); i++) {
      if (columns.get(i).port() == port) {
        throw new InputException(
            "the columns "
                + headings.get(positions.get(i))
                + " and "
                + headings.get(position)
                + " drive the same input");
      }
    }
    columns.add(new Column(port, pins.voltage(port).orElse(null)));
    positions.add(position);
  }

  /** Takes the row of units that some instruments put below the heading, if this is one. */
  private boolean readUnits(List<String> cells) {
    List<String> words =
        cells.stream().map(cell -> cell.replaceAll("^[(\\[]|[)\\]]$", "")).toList();
    Optional<String> ofTime = timeUnit(cell(words, timePosition));
    if (ofTime.isEmpty()) {
      return false;
    }
    if (layout.timeUnit().isEmpty()) {
      if (!unit.isEmpty() && !Quantities.timeUnit(unit).equals(Quantities.timeUnit(ofTime.get()))) {
        throw new InputException(
            "the heading gives times in " + unit + ", and this row in " + ofTime.get());
      }
      unit = ofTime.get();
    }
    for (int i = 0; i < columns.size(); i++) {
      columns.get(i).setUnit(cell(words, positions.get(i)));
    }
    return true;
  }

  private static String cell(List<String> cells, int position) {
    return position < cells.size() ? cells.get(position) : "";
  }

  private void readRow(List<String> cells, @Nullable Double[] latest) {
    int width = sheet.heading().cells().size();
    if (cells.size() > width) {
      throw new InputException(
          "the row has "
              + cells.size()
              + " cells but the heading has "
              + width
              + "; with decimal commas, separate the cells with semicolons");
    }
    if (!hasRows && readUnits(cells)) {
      return;
    }
    long time = readTime(sheet.withDecimalPoint(cell(cells, timePosition)));
    if (!hasRows && (time < 0 || layout.start().isPresent())) {
      shift = layout.start().orElse(0) - time;
    }
    hasRows = true;
    if ((double) time + shift > MAX_TIME) {
      throw new InputException("this time is more than 100 days into the run");
    }
    time += shift;
    if (time < lastTime) {
      throw new InputException(
          "time goes back from "
              + Time.format(lastTime)
              + " to "
              + (time < 0 ? "before the first row" : Time.format(time)));
    }
    lastTime = time;
    for (int i = 0; i < columns.size(); i++) {
      String cell = cell(cells, positions.get(i));
      if (!cell.isEmpty()) {
        double value =
            columns
                .get(i)
                .read(columns.get(i).isValueName(cell) ? cell : sheet.withDecimalPoint(cell));
        if (!Double.valueOf(value).equals(latest[i])) {
          latest[i] = value;
          add(time, i, value);
        }
      }
    }
  }

  /** An instrument counts from its trigger, so a time may be negative. */
  private long readTime(String cell) {
    if (cell.startsWith("-") && !cell.startsWith("--")) {
      return -readTime(cell.substring(1));
    }
    Optional<BigDecimal> bare = Quantities.decimal(cell);
    if (bare.isEmpty()) {
      return Quantities.duration(cell);
    }
    assumedSeconds |= unit.isEmpty() && bare.get().signum() != 0;
    return Quantities.duration(cell + (unit.isEmpty() ? "s" : unit));
  }

  private void add(long time, int column, double value) {
    if (changes == MAX_CHANGES) {
      throw new InputException("the table has more than the limit of 2,000,000 changes");
    }
    if (changes == times.length) {
      times = Arrays.copyOf(times, 2 * changes);
      changedColumns = Arrays.copyOf(changedColumns, 2 * changes);
      values = Arrays.copyOf(values, 2 * changes);
    }
    times[changes] = time;
    changedColumns[changes] = column;
    values[changes++] = value;
  }

  /** Its place in the table is simulation state; the table itself never changes. */
  private static final class Player {
    private final transient InputTable table;
    private final Timer timer;
    private int next;

    Player(Scheduler scheduler, InputTable table) {
      this.table = table;
      timer = scheduler.timer(this::driveWhatIsDue);
      if (table.times[0] == scheduler.now()) {
        // At once, so that a plant's first step sees these values.
        driveWhatIsDue();
      } else {
        timer.at(table.times[0]);
      }
    }

    private void driveWhatIsDue() {
      long now = table.times[next];
      for (; next < table.changes && table.times[next] == now; next++) {
        table.columns.get(table.changedColumns[next]).drive(table.values[next]);
      }
      if (next < table.changes) {
        timer.at(table.times[next]);
      }
    }
  }
}
