package dev.zloop.bench.internal.sweep;

import dev.zloop.bench.internal.Cancellation;
import dev.zloop.bench.internal.ExitStatus;
import dev.zloop.bench.internal.Terminal;
import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Limits;
import dev.zloop.bench.internal.config.Value;
import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bench.internal.core.RunningBench;
import dev.zloop.bench.internal.coverage.BenchCoverage;
import dev.zloop.bench.internal.coverage.CoverageFiles;
import dev.zloop.bench.internal.features.Features;
import dev.zloop.bench.internal.inject.ScheduleFile;
import dev.zloop.bench.internal.report.JsonReport;
import dev.zloop.bench.internal.report.JunitReport;
import dev.zloop.bench.internal.sweep.config.SweepConfig;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.text.InputFile;
import dev.zloop.ecu.internal.image.Sha256;
import dev.zloop.ecu.run.CheckResult;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** The command {@code zloop sweep}, from its configuration to its outputs. */
public final class Sweep {
  private static final int MAX_THREADS = 1024;
  private static final int LARGEST_INPUT_MEBIBYTES = 1024;

  /**
   * What only the command line says.
   *
   * @param budget in place of the bench file's
   * @param folder for the schedules, in place of the bench file's
   * @param command how the user starts zloop, for the lines that replay
   */
  public record Options(
      int threads, Shard shard, Optional<Long> budget, Optional<Path> folder, String command) {
    public Options {
      if (threads < 1 || threads > MAX_THREADS) {
        throw InputException.in("--threads " + threads, "give a number from 1 to " + MAX_THREADS);
      }
      if (budget.filter(given -> given < 1 || given > SweepConfig.GREATEST_BUDGET).isPresent()) {
        throw InputException.in(
            "--budget " + budget.get(), "give a number from 1 to " + SweepConfig.GREATEST_BUDGET);
      }
    }

    public void requireReportForShard(Config config) {
      if (shard.count() > 1 && config.arguments(JsonReport.REPORT).isEmpty()) {
        throw new InputException("--shard needs --report FILE.json, which is what --merge reads");
      }
    }
  }

  private Sweep() {}

  /** Whether the key's flag means anything to a sweep. */
  public static boolean takes(Key key) {
    return key.equals(JsonReport.REPORT)
        || key.equals(JunitReport.JUNIT)
        || key.equals(CoverageFiles.COVERAGE)
        || !Restorable.isLeftOut(key);
  }

  /**
   * @throws InputException for bad arguments or files, or a bench that cannot be restored
   */
  public static ExitStatus execute(
      Config given, Options options, Terminal terminal, Cancellation cancellation) {
    SweepConfig sweep = SweepConfig.read(given);
    Restorable.require(given, "swept");
    options.requireReportForShard(given);
    if (sweep.follow().isEmpty() && Limits.endTime(given) == Time.NEVER) {
      throw InputException.in(
          sweep.origin(), "\"follow: end\" needs a duration, such as \"stop: {for: 10ms}\"");
    }
    Config config =
        given.without(
            key ->
                Restorable.isLeftOut(key)
                    || (key.equals(Limits.UNTIL) && sweep.follow().isPresent()));
    try {
      long from = ScheduleRunner.opening(config, sweep, cancellation);
      Supplier<ScheduleRunner> copies =
          () ->
              ScheduleRunner.at(from, config, sweep, CoverageFiles.areWanted(given), cancellation);
      try (ScheduleRunner first = copies.get()) {
        SweepResult.Subject subject = subject(config, sweep, options, first, from);
        List<Path> inputs = first.bench().files().inputs();
        try (var outputs =
                new SweepOutputs(
                    given,
                    inputs,
                    first.coverage(),
                    options.folder().orElse(sweep.folder()),
                    options.command());
            var search =
                new Search(first, copies, subject.end(), options, terminal, cancellation)) {
          search.run(sweep.depth(), subject.budget());
          search.warnings().forEach(warning -> terminal.log(warning.text()));
          outputs.writeCoverage(search.coverage()).forEach(terminal::log);
          return outputs.publish(
              new SweepResult(
                  subject,
                  options.shard(),
                  cancellation.isRequested(),
                  search.levels(),
                  search.results(),
                  null),
              summary -> summary,
              terminal);
        }
      }
    } catch (MissedWindow e) {
      String name = SweepConfig.stem(config.benchFile().orElseThrow());
      var nothing = new SweepResult.Subject(name, "", "", List.of(), "", 0, 0, 0, "", 0);
      try (var outputs =
          new SweepOutputs(
              given.without(CoverageFiles.COVERAGE::equals),
              e.inputs(),
              BenchCoverage.OFF,
              options.folder().orElse(sweep.folder()),
              options.command())) {
        return outputs.publish(
            new SweepResult(
                nothing,
                options.shard(),
                cancellation.isRequested(),
                List.of(),
                new Results(),
                null),
            CheckResult.of(false, "", String.valueOf(e.getMessage()), 0)
                .named("window", "sweep", "the window opens and closes")
                .from(sweep.origin(), ""),
            terminal);
      }
    }
  }

  private static SweepResult.Subject subject(
      Config config, SweepConfig sweep, Options options, ScheduleRunner first, long from) {
    long to = first.coverage().excluding(first::closing);
    long end =
        sweep
            .follow()
            .map(follow -> Time.after(to, follow))
            .orElseGet(() -> Limits.endTime(config));
    if (end <= to) {
      throw InputException.in(
          sweep.origin(), "the run stops before the window closes at " + Time.format(to));
    }
    long budget = options.budget().orElse(sweep.budget());
    return subject(config, first.bench(), first.ecu(), from, to, end, budget);
  }

  /** Names and fingerprints a bench, which need not have a file. */
  public static SweepResult.Subject subject(
      Config config, RunningBench bench, EcuNode ecu, long from, long to, long end, long budget) {
    List<String> replay = new ArrayList<>(config.benchFile().map(Path::toString).stream().toList());
    int firstFlag = replay.size();
    Features.keys().stream()
        .filter(key -> !Limits.KEYS.contains(key))
        .forEach(key -> replay.addAll(config.arguments(key)));
    String until = config.value(Limits.UNTIL).map(Value::text).orElse("");
    List<byte[]> pieces = new ArrayList<>();
    List<Object> settings =
        new ArrayList<>(List.of(replay.subList(firstFlag, replay.size()), budget, end, until));
    bench.ecus().forEach(each -> settings.add(ScheduleFile.checksum(each.chip())));
    pieces.add(settings.toString().getBytes(StandardCharsets.UTF_8));
    bench.files().inputs().stream()
        .filter(Files::isRegularFile)
        .forEach(input -> pieces.add(InputFile.bytes(input, LARGEST_INPUT_MEBIBYTES)));
    return new SweepResult.Subject(
        SweepConfig.stem(
            config.benchFile().orElseGet(() -> config.values(Config.FIRMWARE).get(0).path())),
        Sha256.of(pieces),
        ScheduleFile.checksum(ecu.chip()),
        List.copyOf(replay),
        ecu.name(),
        from,
        to,
        end,
        until,
        budget);
  }
}
