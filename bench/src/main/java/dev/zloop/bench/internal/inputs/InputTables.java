package dev.zloop.bench.internal.inputs;

import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bench.internal.config.Value;
import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bench.internal.core.Hooks;
import dev.zloop.bus.Diagnostic;
import dev.zloop.bus.internal.Wire;
import dev.zloop.bus.internal.text.Quantities;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.yaml.YamlMap;
import dev.zloop.ecu.internal.yaml.YamlNode;
import dev.zloop.ecu.run.Stop;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;

/** Tables that drive pins and ports. */
public final class InputTables implements Hooks {
  private static final Key FILE = Key.of("file", Schema.TEXT, "The CSV file.").required();
  private static final Key TIME = Key.of("time", Schema.TEXT, "The heading of the time column.");
  private static final Key TIME_UNIT =
      Key.of("time-unit", Schema.TEXT, "The unit of its numbers, such as us.");
  private static final Key COLUMNS =
      Key.of(
          "columns",
          new Schema.Named(Schema.TEXT),
          "The pin or port for each heading. Other columns are ignored.");
  private static final Key START =
      Key.of("start", Schema.QUANTITY, "Shift all times so that the first row comes at this one.");
  private static final Key INPUTS =
      Key.of(
              "inputs",
              new Schema.ListOf(
                  new Schema.Either(
                      Schema.TEXT, Schema.section(FILE, TIME, TIME_UNIT, COLUMNS, START))),
              "Drive pins from a table: a time column, then a column per pin.")
          .flag("FILE.csv", "--inputs");

  public static final List<Key> KEYS = List.of(INPUTS);

  private final transient EcuNode ecu;
  private final transient List<InputTable> tables = new ArrayList<>();
  private final transient List<String> notes = new ArrayList<>();

  public InputTables(EcuNode ecu) {
    this.ecu = ecu;
    Config config = ecu.config();
    if (!config.arguments(INPUTS).isEmpty()) {
      config.values(INPUTS).forEach(file -> play(file, TableLayout.PLAIN));
    } else {
      config
          .items(INPUTS)
          .forEach(node -> play(Value.of(FILE.in(node).orElse(node)), layout(node)));
    }
  }

  private TableLayout layout(YamlNode node) {
    Map<String, String> columns = new LinkedHashMap<>();
    for (YamlMap.Entry column :
        COLUMNS.in(node).map(given -> given.map().entries()).orElse(List.of())) {
      // Here, so that a misspelt port is reported where it was typed.
      column.value().as(ecu.chip().pins()::input);
      columns.put(column.name(), column.value().text());
    }
    TIME_UNIT.in(node).ifPresent(unit -> unit.as(InputTable::requireTimeUnit));
    return new TableLayout(
        TIME.in(node).map(YamlNode::text).orElse(""),
        TIME_UNIT.in(node).map(YamlNode::text).orElse(""),
        columns,
        START
            .in(node)
            .map(time -> OptionalLong.of(time.as(Quantities::duration)))
            .orElse(OptionalLong.empty()));
  }

  private void play(Value file, TableLayout layout) {
    Chip chip = ecu.chip();
    tables.add(
        InputTable.play(
            ecu.bench().files().reads(file.inputPath()),
            layout,
            chip.pins(),
            chip.board().scheduler(),
            text -> ecu.report(Diagnostic.note(text))));
  }

  /** The inputs that the tables drive. */
  public List<Wire<?>> ports() {
    return tables.stream().flatMap(table -> table.ports().stream()).toList();
  }

  @Override
  public void finish(Stop stop) {
    notes.clear();
    tables.forEach(
        table -> table.unplayed(ecu.chip().board().scheduler().now()).ifPresent(notes::add));
  }

  @Override
  public List<String> notes() {
    return notes;
  }
}
