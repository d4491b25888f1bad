package dev.zloop.bench.internal.master;

import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bench.internal.core.Hooks;
import dev.zloop.bench.internal.output.ResultJson;
import dev.zloop.bus.internal.text.Counts;
import dev.zloop.bus.internal.text.Hex;
import dev.zloop.bus.internal.text.Quantities;
import dev.zloop.ecu.run.CheckResult;
import dev.zloop.ecu.run.Stop;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Checks and logs what a scripted master's transfers come to. */
final class Transfers implements Hooks {

  private final transient EcuNode ecu;
  private final transient String bus;
  private final transient Script script;
  private final transient Optional<Path> logPath;
  private final transient List<CheckResult> results = new ArrayList<>();
  private transient Consumer<String> log = line -> {};

  /** For each entry its first failure, or else its latest outcome. */
  private final ScriptedMaster.@Nullable Outcome[] outcomes;

  private long count;

  Transfers(EcuNode ecu, ScriptReader keys, ScriptedMaster master) {
    this.ecu = ecu;
    bus = keys.bus();
    script = master.script;
    outcomes = new ScriptedMaster.Outcome[script.entries().size()];
    logPath = ecu.config().value(keys.log).map(ecu.bench().files()::writes);
    master.onOutcome(this::heard);
  }

  @Override
  public void open() {
    logPath.map(ecu.bench().files()::open).ifPresent(file -> log = file::write);
    log.accept("start_s,end_s,address,sent,received,status\n");
  }

  private Script.Transfer transfer(int entry) {
    return (Script.Transfer) script.entries().get(entry);
  }

  private void heard(ScriptedMaster.Outcome outcome) {
    count++;
    ScriptedMaster.Outcome earlier = outcomes[outcome.entry()];
    if (earlier == null || passed(earlier)) {
      outcomes[outcome.entry()] = outcome;
    }
    if (logPath.isPresent()) {
      Script.Transfer transfer = transfer(outcome.entry());
      log.accept(
          String.join(
              ",",
              Quantities.seconds(outcome.start()),
              Quantities.seconds(outcome.end()),
              bus.equals("i2c") ? Hex.of(transfer.address(), 2) : "",
              Script.spell(transfer.sent()),
              Script.spell(outcome.received()),
              outcome.status().name().toLowerCase(Locale.ROOT) + "\n"));
    }
  }

  private boolean passed(ScriptedMaster.Outcome outcome) {
    Script.Transfer transfer = transfer(outcome.entry());
    return transfer.answered()
        ? outcome.status() == ScriptedMaster.Status.OK && transfer.accepts(outcome.received())
        : outcome.status() == ScriptedMaster.Status.REFUSED;
  }

  @Override
  public void conclude(Stop stop) {
    results.clear();
    for (int entry = 0; entry < outcomes.length; entry++) {
      if (script.entries().get(entry) instanceof Script.Transfer transfer) {
        String name = bus.toUpperCase(Locale.ROOT) + " " + transfer.name();
        results.add(
            result(transfer, outcomes[entry], stop)
                .named(bus + "-" + (entry + 1), bus, name)
                .from(transfer.origin(), "transfer failed: " + name));
      }
    }
  }

  private CheckResult result(
      Script.Transfer transfer, ScriptedMaster.@Nullable Outcome outcome, Stop stop) {
    String expected =
        !transfer.answered()
            ? "no acknowledge"
            : transfer.expected().isEmpty()
                ? "the slave takes part"
                : Script.spell(transfer.expected());
    if (outcome == null) {
      return CheckResult.notEvaluated(
          expected, "the run ended before the transfer did", stop.time());
    }
    String bytes =
        outcome.received().isEmpty() ? "all was acknowledged" : Script.spell(outcome.received());
    return CheckResult.of(
        passed(outcome),
        expected,
        outcome.detail().isEmpty() ? bytes : outcome.detail(),
        outcome.end());
  }

  @Override
  public List<CheckResult> results() {
    return results;
  }

  @Override
  public void report(Map<String, Object> report) {
    report.put(
        bus, results.stream().map(result -> ResultJson.item(result, result.name())).toList());
  }

  @Override
  public List<String> notes() {
    long passed = results.stream().filter(CheckResult::passed).count();
    return List.of(
        bus.toUpperCase(Locale.ROOT)
            + ": "
            + Counts.of(count, "transfer")
            + "; "
            + passed
            + " of "
            + results.size()
            + " entries passed");
  }
}
