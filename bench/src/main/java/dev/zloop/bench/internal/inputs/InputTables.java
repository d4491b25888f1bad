package dev.zloop.bench.internal.inputs;

import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bench.internal.config.Value;
import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bench.internal.core.Hooks;
import dev.zloop.bench.internal.core.RunningBench;
import dev.zloop.bus.Diagnostic;
import dev.zloop.ecu.internal.chip.Chip;
import java.nio.file.Path;
import java.util.List;

/** Tables that drive pins and ports. */
public final class InputTables implements Hooks {
  private static final Key INPUTS =
      Key.of(
              "inputs",
              new Schema.ListOf(Schema.TEXT),
              "Drive pins from a table: a time column, then a column per pin.")
          .flag("FILE.csv", "--inputs");

  public static final List<Key> KEYS = List.of(INPUTS);

  public InputTables(EcuNode ecu) {
    Chip chip = ecu.chip();
    RunningBench bench = ecu.bench();
    for (Value table : ecu.config().values(INPUTS)) {
      Path file = bench.files().reads(table.inputPath());
      InputTable.play(
          file, chip.pins(), chip.board().scheduler(), text -> ecu.report(Diagnostic.note(text)));
    }
  }
}
