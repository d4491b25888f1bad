package dev.zloop.bench.internal.inputs;

import dev.zloop.bus.InputException;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Time;
import dev.zloop.bus.Timer;
import dev.zloop.bus.internal.Scheduler;
import dev.zloop.bus.internal.Wire;
import dev.zloop.bus.internal.text.Quantities;
import dev.zloop.ecu.internal.chip.Pins;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A table of times and values, read and checked as a whole before the run starts. */
public final class InputTable {
  private static final int MAX_CHANGES = 2_000_000;
  private static final Pattern TIME_HEADING =
      Pattern.compile("(?i)(?:time|t)(?![a-z])[\\s_/]*(?:in\\s+)?[(\\[]?\\s*(\\p{L}*)\\s*[)\\]]?");
  private static final Pattern VOLTS_HEADING =
      Pattern.compile("(?i)(PAD\\d+)[\\s_]*[(\\[]?V(?:olts)?[)\\]]?");
  private static final String HEADING_FORM =
      "the table needs one that starts with the time, such as \"time_ms,PP0,IRQ\"";

  private final Sheet sheet;
  private final List<Column> columns = new ArrayList<>();
  private String unit = "";
  private boolean assumedSeconds;
  private long lastTime;

  // One entry for each cell that changes its column's value.
  private long[] times = new long[64];
  private int[] changedColumns = new int[64];
  private double[] values = new double[64];
  private int changes;

  private InputTable(Sheet sheet) {
    this.sheet = sheet;
  }

  /** Reads {@code file} and schedules its changes. */
  public static void play(Path file, Pins pins, Scheduler scheduler, Consumer<String> notices) {
    var sheet =
        new Sheet(file, cells -> TIME_HEADING.matcher(cells.get(0)).matches(), HEADING_FORM);
    var table = new InputTable(sheet);
    onLine(file, sheet.heading(), row -> table.readHeading(row, pins));
    var latest = new Double[table.columns.size()];
    sheet.forEachRow(row -> onLine(file, row, cells -> table.readRow(cells, latest)));
    if (table.changes == 0) {
      throw InputException.at(
          file, sheet.heading().line(), "there are no values below the heading");
    }
    if (table.assumedSeconds) {
      notices.accept(
          file
              + ": times with no unit are read as seconds; a heading such as time_ms says otherwise");
    }
    new Player(scheduler, table);
  }

  private static void onLine(Path file, Sheet.Row row, Consumer<List<String>> reader) {
    try {
      reader.accept(row.cells());
    } catch (InputException e) {
      throw InputException.at(file, row.line(), String.valueOf(e.getMessage()));
    }
  }

  private void readHeading(List<String> cells, Pins pins) {
    unit = TIME_HEADING.matcher(cells.get(0)).replaceFirst("$1");
    if (!unit.isEmpty() && Quantities.timeUnit(unit).isEmpty()) {
      throw new InputException(
          "\"" + unit + "\" is not a unit of time; use ps, ns, us, ms, s, min or h");
    }
    for (String name : cells.subList(1, cells.size())) {
      if (name.isEmpty()) {
        throw new InputException("column " + (columns.size() + 2) + " has no heading");
      }
      Matcher volts = VOLTS_HEADING.matcher(name);
      Wire<?> port =
          volts.matches()
              ? pins.inputFor(PortType.number("V"), pins.input(volts.group(1)))
              : pins.input(name);
      var column = new Column(port, pins.voltage(port).orElse(null));
      for (int i = 0; i < columns.size(); i++) {
        if (columns.get(i).port() == column.port()) {
          throw new InputException(
              "the columns " + cells.get(i + 1) + " and " + name + " drive the same input");
        }
      }
      columns.add(column);
    }
  }

  private void readRow(List<String> cells, @Nullable Double[] latest) {
    if (cells.size() > columns.size() + 1) {
      throw new InputException(
          "the row has "
              + cells.size()
              + " cells but the heading has "
              + (columns.size() + 1)
              + "; with decimal commas, separate the cells with semicolons");
    }
    long time = readTime(sheet.withDecimalPoint(cells.get(0)));
    if (time < lastTime) {
      throw new InputException(
          "time goes back from " + Time.format(lastTime) + " to " + Time.format(time));
    }
    lastTime = time;
    for (int i = 0; i < cells.size() - 1; i++) {
      String cell = cells.get(i + 1);
      if (!cell.isEmpty()) {
        double value = columns.get(i).read(sheet.withDecimalPoint(cell));
        if (!Double.valueOf(value).equals(latest[i])) {
          latest[i] = value;
          add(time, i, value);
        }
      }
    }
  }

  private long readTime(String cell) {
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
