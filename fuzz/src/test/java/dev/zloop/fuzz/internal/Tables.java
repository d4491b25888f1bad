package dev.zloop.fuzz.internal;

import dev.zloop.bench.internal.inputs.InputTable;
import dev.zloop.bench.internal.inputs.TableLayout;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.Scheduler;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.part.Part;
import dev.zloop.ecu.internal.part.Parts;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.OptionalLong;

/** Input tables, read against the ports of a real chip. */
final class Tables {
  private final Scratch scratch;
  private final Chip.Options fitting = new Chip.Options(0, false);
  private final Part part = Parts.find("zvl32");

  Tables(Scratch scratch) {
    this.scratch = scratch;
  }

  void play(byte[] input) {
    var chip = new Chip(part, fitting, message -> {});
    Scheduler scheduler = chip.board().scheduler();
    TableLayout layout =
        new String(input, StandardCharsets.ISO_8859_1).contains("CH1")
            ? new TableLayout("Second", "", Map.of("CH1", "ADC0.AN0"), OptionalLong.of(0))
            : TableLayout.PLAIN;
    InputTable.play(
        scratch.write("input.csv", input), layout, chip.pins(), scheduler, notice -> {});
    scheduler.advanceTo(Time.millis(10));
  }
}
