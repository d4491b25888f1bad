package dev.zloop.bench.internal.trace;

import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bench.internal.config.Value;
import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bench.internal.core.Hooks;
import dev.zloop.bench.internal.output.OutputFile;
import dev.zloop.bench.internal.output.RunFiles;
import dev.zloop.bench.internal.probe.Probe;
import dev.zloop.bench.internal.probe.VariableProbe;
import dev.zloop.bus.Timer;
import dev.zloop.bus.internal.Scheduler;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.yaml.YamlNode;
import dev.zloop.ecu.run.Stop;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.commons.csv.CSVFormat;
import org.jspecify.annotations.Nullable;

/** A CSV of chosen ports and variables. A row holds the values after every event at its time. */
public final class SignalTable implements Hooks {
  private static final Key FILE = Key.of("file", Schema.TEXT, "The CSV file to write.").required();
  private static final Key COLUMNS =
      Key.of(
              "columns",
              new Schema.ListOf(
                  new Schema.Either(
                      Schema.TEXT,
                      Schema.section(
                          Probe.VARIABLE.required(),
                          Probe.SIZE,
                          Probe.SIGNED,
                          VariableProbe.NAMES))),
              "Pins, ports and variables.")
          .required();
  private static final Key EVERY =
      Key.of("every", Schema.QUANTITY, "The time between rows; default: a row at each change.");
  private static final Key SIGNALS =
      Key.of("outputs.signals", Schema.section(FILE, COLUMNS, EVERY), "Write values as a table.");

  public static final List<Key> KEYS = List.of(SIGNALS);

  private static final int SECOND_DIGITS = 12;
  private static final long NO_ROW = -1;

  private final transient RunFiles files;
  private final transient Path name;
  private final Scheduler scheduler;
  private final List<Probe> columns = new ArrayList<>();
  private final double[] values;
  private final long period;
  private final Timer sampler;
  private transient @Nullable OutputFile file;
  private long rowTime = NO_ROW;

  public static Hooks create(EcuNode ecu) {
    Optional<YamlNode> node = ecu.config().node(SIGNALS);
    return node.isPresent() ? new SignalTable(ecu, node.get()) : new Hooks() {};
  }

  private SignalTable(EcuNode ecu, YamlNode node) {
    Chip chip = ecu.chip();
    files = ecu.bench().files();
    name = files.writes(Value.of(FILE.in(node).orElseThrow()));
    scheduler = chip.board().scheduler();
    period = EVERY.in(node).map(Value::period).orElse(0L);
    for (YamlNode column : Schema.items(COLUMNS.in(node).orElseThrow())) {
      Probe probe = Probe.find(chip, column);
      if (probe instanceof VariableProbe && period == 0) {
        throw column.error(
            "a variable is sampled, so the table needs a line such as \"every: 1ms\"");
      }
      columns.add(probe);
    }
    if (columns.isEmpty()) {
      throw node.error("the table has no columns");
    }
    values = new double[columns.size()];
    sampler = scheduler.timer(this::sample);
  }

  public List<Probe> columns() {
    return List.copyOf(columns);
  }

  @Override
  public void open() {
    file = files.open(name);
    List<String> headings = new ArrayList<>(List.of("time_s"));
    for (int i = 0; i < values.length; i++) {
      int index = i;
      // A spreadsheet would take such a heading for a formula.
      headings.add(columns.get(i).name().replaceFirst("^\\s*[=+@-]", "'$0"));
      if (columns.get(i) instanceof Probe.Signal signal) {
        signal.wire().watch(value -> changed(index, Probe.Signal.number(value)));
      }
    }
    file.write(CSVFormat.RFC4180.format(headings.toArray()) + "\n");
    sample();
  }

  private void changed(int column, double value) {
    if (rowTime < scheduler.now()) {
      writeRow();
    }
    values[column] = value;
    if (period == 0) {
      rowTime = scheduler.now();
    }
  }

  private void sample() {
    writeRow();
    for (int i = 0; i < values.length; i++) {
      values[i] = columns.get(i).read();
    }
    rowTime = scheduler.now();
    if (period != 0) {
      sampler.after(period);
    }
  }

  private void writeRow() {
    if (rowTime != NO_ROW && file != null) {
      var row =
          new StringBuilder(
              BigDecimal.valueOf(rowTime, SECOND_DIGITS).stripTrailingZeros().toPlainString());
      for (int i = 0; i < values.length; i++) {
        row.append(',').append(columns.get(i).cell(values[i]));
      }
      file.write(row.append('\n'));
    }
    rowTime = NO_ROW;
  }

  @Override
  public void finish(Stop stop) {
    writeRow();
    sampler.cancel();
    file = null;
  }
}
