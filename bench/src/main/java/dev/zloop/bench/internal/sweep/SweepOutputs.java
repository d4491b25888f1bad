package dev.zloop.bench.internal.sweep;

import dev.zloop.bench.internal.ExitStatus;
import dev.zloop.bench.internal.Terminal;
import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.coverage.BenchCoverage;
import dev.zloop.bench.internal.coverage.CoverageFiles;
import dev.zloop.bench.internal.inject.ScheduleFile;
import dev.zloop.bench.internal.output.JunitXml;
import dev.zloop.bench.internal.output.OutputFile;
import dev.zloop.bench.internal.output.RunFiles;
import dev.zloop.bench.internal.report.JsonReport;
import dev.zloop.bench.internal.report.JunitReport;
import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.text.InputFile;
import dev.zloop.ecu.run.CheckResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** The outputs of a sweep. They are opened before it starts, so that a bad name costs no time. */
public final class SweepOutputs implements AutoCloseable {
  private static final int LONGEST_NAME = 80;
  private static final int LONGEST_SCHEDULE_MEBIBYTES = 1;

  private final RunFiles files = new RunFiles();
  private final Optional<OutputFile> report;
  private final Optional<OutputFile> junit;
  private final CoverageFiles coverage;
  private final Path folder;
  private final String command;

  public SweepOutputs(
      Config config, List<Path> inputs, BenchCoverage counted, Path folder, String command) {
    this.folder = folder;
    this.command = command;
    inputs.forEach(files::reads);
    Optional<Path> reportName = config.value(JsonReport.REPORT).map(files::writes);
    Optional<Path> junitName = config.value(JunitReport.JUNIT).map(files::writes);
    coverage = new CoverageFiles(config, files, counted);
    files.refuseClashes();
    try {
      if (Files.exists(folder) && !Files.isDirectory(folder)) {
        throw InputException.in(folder, "the schedules need a folder, and this is a file");
      }
      Files.createDirectories(folder);
      new OutputFile(folder.resolve("schedule.yaml")).close();
      coverage.open();
      report = reportName.map(files::open);
      junit = junitName.map(files::open);
    } catch (IOException e) {
      throw InputException.in(folder, "cannot make this folder: " + InputFile.reason(e));
    } catch (InputException e) {
      files.close();
      throw e;
    }
  }

  /** Returns what to tell the user. */
  List<String> writeCoverage(BenchCoverage counted) {
    return coverage.write(counted);
  }

  public ExitStatus publish(
      SweepResult result, Function<Summary, Wording> wording, Terminal terminal) {
    Map<String, Path> schedules = new HashMap<>();
    Results.sorted(result.results().cases)
        .forEach(
            (key, each) -> {
              // What a check's undisturbed run has shown needs no schedule.
              boolean isPlain = result.learned() != null && each.schedule().end() == 0;
              if (!isPlain
                  && (each.status() == CheckResult.Status.FAILED
                      || each.status() == CheckResult.Status.WARNING)) {
                schedules.put(
                    key,
                    write(result, key, each.result().name(), each.schedule(), schedules.values()));
              }
            });
    Results.sorted(result.results().worst)
        .forEach(
            (figure, each) ->
                schedules.put(
                    figure,
                    write(
                        result,
                        "worst " + figure,
                        "The worst " + figure,
                        each.schedule(),
                        schedules.values())));
    Wording summary = wording.apply(new Summary(result, schedules, command));
    report.ifPresent(file -> file.write(SweepReport.write(result, schedules)));
    junit.ifPresent(
        file ->
            file.write(
                JunitXml.of(result.subject().name(), summary.checks(), summary.figures(folder))));
    files.commitAll();
    summary.figures(folder).forEach(terminal::log);
    summary.findings().forEach(terminal::log);
    terminal.log(summary.conclusion());
    return withFailedOutputs(result.status(), terminal);
  }

  /** Tells of a sweep that could not start, so that no earlier report passes for its result. */
  ExitStatus publish(SweepResult empty, CheckResult failure, Terminal terminal) {
    empty.results().add(failure, Schedule.EMPTY);
    report.ifPresent(file -> file.write(SweepReport.write(empty, Map.of())));
    junit.ifPresent(
        file -> file.write(JunitXml.of(empty.subject().name(), List.of(failure), List.of())));
    files.commitAll();
    terminal.log(failure.toString());
    return withFailedOutputs(empty.status(), terminal);
  }

  private ExitStatus withFailedOutputs(ExitStatus status, Terminal terminal) {
    files.failures().forEach(terminal::log);
    return files.failures().isEmpty() || status == ExitStatus.INTERRUPTED
        ? status
        : ExitStatus.BAD_INPUT;
  }

  private Path write(
      SweepResult result, String key, String title, Schedule schedule, Collection<Path> taken) {
    Shard shard = result.shard();
    String stem = slug(key) + (shard.count() == 1 ? "" : ".shard-" + shard.number());
    Path path = folder.resolve(stem + ".yaml");
    for (int number = 2; taken.contains(path) || isSomeoneElses(path); number++) {
      path = folder.resolve(stem + "." + number + ".yaml");
    }
    SweepResult.Subject subject = result.subject();
    try (var file = new OutputFile(path)) {
      file.write(
          schedule.end() == 0
              ? ScheduleFile.head(
                  title, subject.firmware(), subject.ecu(), subject.end(), subject.until())
              : ScheduleFile.head(
                  title,
                  schedule.ecu().equals(subject.ecu()) ? subject.firmware() : "",
                  schedule.ecu(),
                  schedule.end(),
                  ""));
      for (Schedule.Arrival arrival : schedule.arrivals()) {
        file.write(ScheduleFile.line(arrival.time(), arrival.request(), arrival.remark()));
      }
      file.commit();
    }
    return path;
  }

  private static boolean isSomeoneElses(Path path) {
    try {
      return Files.exists(path)
          && !(Files.isRegularFile(path)
              && InputFile.text(path, LONGEST_SCHEDULE_MEBIBYTES).startsWith(ScheduleFile.HEADING));
    } catch (InputException e) {
      return true;
    }
  }

  /** A harmless file name. */
  public static String slug(String text) {
    String name =
        text.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9_]+", "-").replaceFirst("^-", "");
    return name.substring(0, Math.min(name.length(), LONGEST_NAME));
  }

  @Override
  public void close() {
    files.close();
  }
}
