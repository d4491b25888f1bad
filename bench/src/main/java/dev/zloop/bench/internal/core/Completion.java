package dev.zloop.bench.internal.core;

import dev.zloop.bench.internal.ExitStatus;
import dev.zloop.bench.internal.output.ResultJson;
import dev.zloop.bench.internal.wiring.Peers;
import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bus.Diagnostic;
import dev.zloop.bus.internal.PlantStepper;
import dev.zloop.ecu.run.CheckResult;
import dev.zloop.ecu.run.RunResult;
import dev.zloop.ecu.run.Stop;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The end of one run: its results, and the exit status and outputs that are made from them. */
final class Completion {
  private static final int REPORT_VERSION = 1;

  private final RunningBench bench;
  private final List<CheckResult> ofFeatures = new ArrayList<>();
  private Stop stop;

  Completion(RunningBench bench, Stop stop) {
    this.bench = bench;
    this.stop = stop;
  }

  /** See {@link RunningBench#evaluate}. */
  List<CheckResult> evaluate() {
    stop = bench.externalIo().conclude(stop, bench.simulation());
    for (EcuNode ecu : bench.ecus()) {
      ecu.chip().board().plants().all().forEach(PlantStepper::finish);
    }
    for (RunningBench.Attached each : bench.features()) {
      each.hooks().conclude(stop);
    }
    collect();
    return checks();
  }

  RunResult finish() {
    stop = bench.externalIo().conclude(stop, bench.simulation());
    bench.externalIo().recordEnd(stop);
    List<Peers> peers = bench.ecus().stream().map(each -> each.models().peers()).toList();
    peers.forEach(each -> each.plantEndings().forEach(this::attempt));
    bench.features().forEach(each -> attempt(() -> each.hooks().conclude(stop)));
    bench.features().forEach(each -> attempt(() -> each.hooks().finish(stop)));
    // No drain follows the last slice, or the closing of a link.
    attempt(bench.inbox()::throwUnreportedFailure);
    peers.forEach(each -> each.peripheralEndings().forEach(this::attempt));
    collect();

    bench.files().commitAll();
    RunResult result = result();
    for (RunningBench.Attached each : bench.features()) {
      RunResult soFar = result;
      int blocked = bench.files().failures().size();
      each.hooks().publish(soFar, () -> report(soFar));
      result = bench.files().failures().size() == blocked ? result : result();
    }

    return result;
  }

  /** A bridge that fails at the very end changes how the run ended, and costs no output. */
  private void attempt(Runnable step) {
    try {
      step.run();
    } catch (BridgeException e) {
      if (stop.reason() != Stop.Reason.BRIDGE && stop.reason() != Stop.Reason.INTERRUPTED) {
        stop =
            Stop.of(
                Stop.Reason.BRIDGE, false, stop.time(), e.getMessage() + "\n" + stop.description());
      }
    }
  }

  private void collect() {
    for (RunningBench.Attached each : bench.features()) {
      for (CheckResult result : each.hooks().results()) {
        ofFeatures.add(each.ecu().isEmpty() ? result : result.ofEcu(each.ecu()));
      }
    }
    ofFeatures.addAll(bench.externalIo().results());
  }

  private List<CheckResult> checks() {
    // A client that was told of a crash and then shut down has judged it for itself.
    CheckResult.Status ending =
        stop.cause().isPresent() ? CheckResult.Status.WARNING : CheckResult.Status.PASSED;
    List<CheckResult> all = new ArrayList<>();
    all.add(
        CheckResult.of(
                stop.isAsAsked() ? ending : CheckResult.Status.FAILED,
                "",
                stop.description(),
                stop.time())
            .named("run", "run", "the run ends as asked"));
    all.addAll(ofFeatures);
    for (String failure : bench.files().failures()) {
      all.add(
          CheckResult.of(false, "", failure, stop.time())
              .named("output-" + all.size(), ExitStatus.OUTPUTS, "an output is written"));
    }
    return all;
  }

  private RunResult result() {
    List<CheckResult> checks = checks();
    return new RunResult(stop, checks, bench.diagnostics(), ExitStatus.of(stop, checks).code());
  }

  private Map<String, Object> report(RunResult result) {
    Map<String, Object> entries = new LinkedHashMap<>();
    entries.put("version", REPORT_VERSION);
    entries.put("stop", ResultJson.word(stop.reason()));
    entries.put("explanation", stop.description());
    stop.cause().ifPresent(cause -> entries.put("cause", ResultJson.of(cause)));
    entries.put("exit_status", result.exitStatus());
    Map<String, Map<String, Object>> ecus = new LinkedHashMap<>();
    if (bench.hasNamedEcus()) {
      entries.put("time_ps", bench.simulation().now());
      entries.put("ecus", ecus);
    }
    for (RunningBench.Attached each : bench.features()) {
      each.hooks()
          .report(
              each.ecu().isEmpty()
                  ? entries
                  : ecus.computeIfAbsent(each.ecu(), name -> new LinkedHashMap<>()));
    }
    bench.externalIo().report(entries);
    entries.put("results", result.checks().stream().map(ResultJson::of).toList());
    entries.put("messages", result.diagnostics().stream().map(Diagnostic::text).toList());
    entries.put("diagnostics", result.diagnostics().stream().map(ResultJson::of).toList());
    return entries;
  }
}
