package dev.zloop.bench.internal.report;

import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bench.internal.core.Hooks;
import dev.zloop.bench.internal.probe.RegisterFile;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.diagnosis.IncidentLog;
import dev.zloop.ecu.run.Stop;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The chip at the end of a run: its time, registers, incidents and chosen memory. */
public final class FinalState implements Hooks {
  private static final Key DUMP =
      Key.of(
              "outputs.dump",
              new Schema.ListOf(Schema.TEXT),
              "Show memory at the end, such as 0x1000:16 or table[3]; in the report, if there is one.")
          .flag("PLACE:LENGTH", "--dump");

  public static final List<Key> KEYS = List.of(DUMP);

  private final Chip chip;
  private final transient List<Dump> dumps;
  private final boolean hasReport;
  private final Map<String, Object> state = new LinkedHashMap<>();
  private final List<String> notes = new ArrayList<>();

  public FinalState(EcuNode ecu) {
    chip = ecu.chip();
    dumps =
        ecu.config().values(DUMP).stream()
            .map(dump -> dump.as(typed -> new Dump(typed, chip)))
            .toList();
    hasReport = ecu.bench().config().value(JsonReport.REPORT).isPresent();
  }

  @Override
  public void finish(Stop stop) {
    state.put("part", chip.part().name());
    state.put("time_ps", chip.now());
    state.put("instructions", chip.cpu().instructions());
    state.put("registers", RegisterFile.read(chip.cpu()));
    Map<String, String> memory = new LinkedHashMap<>();
    state.put("memory", memory);
    Map<String, Object> variables = new LinkedHashMap<>();
    state.put("variables", variables);
    IncidentLog log = chip.diagnosis().incidents();
    Map<String, Long> incidents = new LinkedHashMap<>();
    log.counts().forEach((kind, n) -> incidents.put(kind.name().toLowerCase(Locale.ROOT), n));
    state.put("incidents", incidents);
    if (!log.repeats().isEmpty()) {
      notes.add("in all: " + String.join(", ", log.repeats()));
    }
    // Last, since the registers of a remote model may be out of reach.
    for (Dump dump : dumps) {
      if (hasReport) {
        dump.report(memory, variables);
      } else {
        notes.add(dump.lines());
      }
    }
  }

  @Override
  public void report(Map<String, Object> report) {
    report.putAll(state);
  }

  @Override
  public List<String> notes() {
    return notes;
  }
}
