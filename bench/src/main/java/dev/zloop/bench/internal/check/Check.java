package dev.zloop.bench.internal.check;

import dev.zloop.bench.internal.Cancellation;
import dev.zloop.bench.internal.ExitStatus;
import dev.zloop.bench.internal.Terminal;
import dev.zloop.bench.internal.check.learn.Learner;
import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Limits;
import dev.zloop.bench.internal.config.Value;
import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bench.internal.core.Environment;
import dev.zloop.bench.internal.core.RunningBench;
import dev.zloop.bench.internal.coverage.BenchCoverage;
import dev.zloop.bench.internal.expect.Expectations;
import dev.zloop.bench.internal.external.ExternalIo;
import dev.zloop.bench.internal.features.Features;
import dev.zloop.bench.internal.interrupts.InterruptMonitor;
import dev.zloop.bench.internal.interrupts.check.Checks;
import dev.zloop.bench.internal.interrupts.feature.InterruptFeature;
import dev.zloop.bench.internal.interrupts.finding.Finding;
import dev.zloop.bench.internal.report.JsonReport;
import dev.zloop.bench.internal.report.JunitReport;
import dev.zloop.bench.internal.sweep.Merge;
import dev.zloop.bench.internal.sweep.Restorable;
import dev.zloop.bench.internal.sweep.Results;
import dev.zloop.bench.internal.sweep.Schedule;
import dev.zloop.bench.internal.sweep.Sweep;
import dev.zloop.bench.internal.sweep.SweepOutputs;
import dev.zloop.bench.internal.sweep.SweepResult;
import dev.zloop.bench.internal.sweep.Workers;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.text.Quantities;
import dev.zloop.ecu.internal.sim.RunTarget;
import dev.zloop.ecu.run.CheckResult;
import dev.zloop.ecu.run.RunResult;
import dev.zloop.ecu.run.Stop;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The command {@code zloop check}: one run to learn from, then experiments, then the outputs. */
public final class Check {
  public static final String DEFAULT_BUDGET = "120s";

  private static final String DEFAULT_DURATION = "1s";
  private static final String FOLDER_ENDING = ".check";

  /**
   * One ECU, and what the undisturbed run has shown of it.
   *
   * @param hasChecks whether the bench has checks or expectations of its own
   */
  record Subject(String ecu, Learner learned, boolean hasChecks) {}

  private final Config given;
  private final Config config;
  private final Sweep.Options options;
  private final Terminal terminal;
  private final Cancellation cancellation;

  private Check(Config given, Sweep.Options options, Terminal terminal, Cancellation cancellation) {
    this.given = given;
    this.options = options;
    this.terminal = terminal;
    this.cancellation = cancellation;
    boolean isEndless = Limits.endTime(given) == Time.NEVER && given.value(Limits.UNTIL).isEmpty();
    config =
        isEndless && !ExternalIo.isReplay(given)
            ? given.withDefault(Limits.FOR, DEFAULT_DURATION)
            : given;
  }

  /**
   * @param budget the wall-clock time for experiments
   * @throws InputException for bad arguments or files, or a bench that cannot be restored
   */
  public static ExitStatus execute(
      Config given,
      Sweep.Options options,
      Duration budget,
      Terminal terminal,
      Cancellation cancellation) {
    Restorable.require(given, "checked");
    options.requireReportForShard(given);
    return new Check(given, options, terminal, cancellation).run(budget);
  }

  /** Reads the value of {@code --budget}. */
  public static Duration budget(String text) {
    long time = Value.from("--budget " + text, () -> Quantities.duration(text));
    return Duration.ofNanos(time / Time.nanos(1));
  }

  /** Puts the reports of a check's shards together. */
  public static ExitStatus merge(
      List<Path> reports, Config flags, Sweep.Options options, Terminal terminal) {
    SweepResult merged = Merge.read(reports, true);
    try (var outputs =
        Merge.outputs(reports, flags, folder(options, merged.subject().name()), options)) {
      return outputs.publish(merged, summary -> new CheckSummary(summary, true), terminal);
    }
  }

  private static Path folder(Sweep.Options options, String name) {
    return options.folder().orElse(Path.of(SweepOutputs.slug(name) + FOLDER_ENDING));
  }

  /** Those of the bench's own checks and expectations that have failed by now. */
  static List<CheckResult> failedChecks(RunningBench bench, Stop stop) {
    return bench.evaluate(stop).stream()
        .filter(check -> check.statusInSweep() == CheckResult.Status.FAILED)
        .filter(
            check -> check.group().equals(Checks.GROUP) || check.group().equals(Expectations.GROUP))
        .toList();
  }

  private static boolean isOwnOutput(Key key) {
    return key.equals(JsonReport.REPORT) || key.equals(JunitReport.JUNIT);
  }

  private ExitStatus run(Duration budget) {
    Config first =
        config.without(Check::isOwnOutput).withDefault(InterruptFeature.ALL_TABLES, "true");
    Config others = config.without(Restorable::isLeftOut);
    try (RunningBench bench = Features.assemble(first, Environment.of(terminal, cancellation))) {
      SweepResult.Subject subject =
          Sweep.subject(others, bench, bench.ecu(), 0, 0, Limits.endTime(config), 0);
      Path folder = folder(options, subject.name());
      Stream.of(JsonReport.REPORT, JunitReport.JUNIT)
          .forEach(key -> given.value(key).ifPresent(bench.files()::writesAtEnd));
      bench.files().refuseClashes();
      try (var outputs =
              new SweepOutputs(
                  given.without(key -> !isOwnOutput(key)),
                  bench.files().inputs(),
                  BenchCoverage.OFF,
                  folder,
                  options.command());
          var workers = new Workers(options.threads(), cancellation)) {
        List<Subject> subjects = new ArrayList<>();
        for (EcuNode ecu : bench.ecus()) {
          subjects.add(new Subject(ecu.name(), new Learner(ecu.chip()), hasChecks(bench)));
        }
        RunTarget target = bench.configuredRun();
        bench.open();
        Stop stop = bench.runUnattended(target);
        subjects.forEach(each -> each.learned().conclude());
        var agenda = new Agenda(subjects);
        SweepResult.Learned learned = survey(bench, subjects, agenda.size());
        Results results =
            stop.reason() == Stop.Reason.INTERRUPTED || stop.reason() == Stop.Reason.BRIDGE
                ? new Results()
                : agenda.run(
                    workers,
                    () -> new Laboratory(others, cancellation),
                    options.shard(),
                    budget,
                    terminal);
        ExitStatus own = bench.tell(finish(bench, subjects, stop, results));
        ExitStatus status =
            outputs.publish(
                new SweepResult(
                    subject,
                    options.shard(),
                    cancellation.isRequested(),
                    List.of(),
                    results,
                    learned),
                summary -> new CheckSummary(summary, false),
                terminal);
        // A failed connection or output has a status of its own.
        return own.code() > Math.max(ExitStatus.FIRMWARE_FAILED.code(), status.code())
            ? own
            : status;
      }
    }
  }

  private static boolean hasChecks(RunningBench bench) {
    return bench.ecus().stream().map(EcuNode::config).anyMatch(Check::hasChecks)
        || hasChecks(bench.config());
  }

  private static boolean hasChecks(Config part) {
    return Features.keys().stream()
        .filter(key -> key.name().equals("checks") || key.name().equals("expect"))
        .anyMatch(key -> !part.items(key).isEmpty());
  }

  private static SweepResult.Learned survey(RunningBench bench, List<Subject> subjects, int count) {
    List<String> lines = new ArrayList<>();
    Map<String, Object> ecus = new LinkedHashMap<>();
    Map<String, Object> facts = Map.of("ecus", ecus);
    for (Subject subject : subjects) {
      var survey = new Survey(bench.ecu(subject.ecu()).chip(), subject.learned());
      if (bench.hasNamedEcus()) {
        lines.add(subject.ecu() + ":");
        survey.lines.forEach(line -> lines.add("  " + line));
        ecus.put(subject.ecu(), survey.facts);
      } else {
        lines.addAll(survey.lines);
        facts = survey.facts;
      }
    }
    return new SweepResult.Learned(count, lines, facts);
  }

  /** Ends the undisturbed run, whose page shows the findings, and takes in its results. */
  private RunResult finish(RunningBench bench, List<Subject> subjects, Stop stop, Results results) {
    boolean isFirstShard = options.shard().number() == 1;
    for (Subject subject : isFirstShard ? subjects : List.<Subject>of()) {
      EcuNode ecu = bench.ecu(subject.ecu());
      var undisturbed = new Schedule(List.of(), ecu.name(), stop.time());
      results.measure(InterruptMonitor.of(ecu.chip()), ecu.name(), undisturbed);
      Provocation.stackOverflow(ecu, subject.learned(), undisturbed, results);
    }
    results.sortedCases().forEach((key, each) -> show(bench, key, each.result(), results));
    RunResult result = bench.finish(stop);
    if (isFirstShard) {
      result.checks().forEach(check -> results.addAsItIs(check, Schedule.EMPTY));
    }
    return result;
  }

  private static void show(RunningBench bench, String key, CheckResult result, Results results) {
    boolean isConfirmed = result.group().equals(Explanation.CONFIRMED);
    if (!isConfirmed && !result.group().startsWith(Explanation.NOT_REPRODUCED)) {
      return;
    }
    String identity = Explanation.identity(result);
    boolean isSuppressed =
        InterruptMonitor.of(bench.ecu(result.ecu()).chip())
            .findings()
            .addTried(
                isConfirmed ? Finding.Kind.CONFIRMED : Finding.Kind.NOT_REPRODUCED,
                identity,
                result.time(),
                result.name() + "\n" + result.detail().indent(2).stripTrailing());
    if (isSuppressed) {
      results.remove(key);
    }
  }
}
