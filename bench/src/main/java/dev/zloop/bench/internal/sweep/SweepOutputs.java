package dev.zloop.bench.internal.sweep;

import dev.zloop.bench.internal.ExitStatus;
import dev.zloop.bench.internal.Terminal;
import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.core.Ruling;
import dev.zloop.bench.internal.core.RunningBench;
import dev.zloop.bench.internal.inject.ScheduleFile;
import dev.zloop.bench.internal.output.JunitXml;
import dev.zloop.bench.internal.output.OutputFile;
import dev.zloop.bench.internal.output.RunFiles;
import dev.zloop.bench.internal.report.JunitReport;
import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.text.InputFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** The outputs of a sweep. They are opened before it starts, so that a bad name costs no time. */
final class SweepOutputs implements AutoCloseable {
  private static final int LONGEST_NAME = 80;
  private static final int LONGEST_SCHEDULE_MEBIBYTES = 1;

  private final RunFiles files = new RunFiles();
  private final Optional<OutputFile> report;
  private final Optional<OutputFile> junit;
  private final Path folder;
  private final String command;

  SweepOutputs(Config config, List<Path> inputs, Path folder, String command) {
    this.folder = folder;
    this.command = command;
    inputs.forEach(files::reads);
    Optional<Path> reportName = config.value(RunningBench.REPORT).map(files::writes);
    Optional<Path> junitName = config.value(JunitReport.JUNIT).map(files::writes);
    files.refuseClashes();
    try {
      if (Files.exists(folder) && !Files.isDirectory(folder)) {
        throw InputException.in(folder, "the schedules need a folder, and this is a file");
      }
      Files.createDirectories(folder);
      new OutputFile(folder.resolve("schedule.yaml")).close();
      report = reportName.map(files::open);
      junit = junitName.map(files::open);
    } catch (IOException e) {
      throw InputException.in(folder, "cannot make this folder: " + InputFile.reason(e));
    } catch (InputException e) {
      files.close();
      throw e;
    }
  }

  ExitStatus publish(SweepResult result, Terminal terminal) {
    Map<String, Path> schedules = new HashMap<>();
    Results.sorted(result.results().cases)
        .forEach(
            (key, each) -> {
              if (each.kind() == Ruling.Kind.FAILED || each.kind() == Ruling.Kind.NOTED) {
                schedules.put(
                    key,
                    write(
                        result,
                        key,
                        each.description().name(),
                        each.schedule(),
                        schedules.values()));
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
    var summary = new Summary(result, schedules, command);
    report.ifPresent(file -> file.write(SweepReport.write(result, schedules)));
    junit.ifPresent(
        file ->
            file.write(
                JunitXml.of(
                    result.subject().name(), summary.judgements(), summary.figures(folder))));
    files.commit();
    summary.figures(folder).forEach(terminal::log);
    summary.findings().forEach(terminal::log);
    terminal.log(summary.verdict());
    return result.status();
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
          ScheduleFile.head(
              title, subject.firmware(), subject.ecu(), subject.end(), subject.until()));
      for (Schedule.Arrival arrival : schedule.arrivals()) {
        file.write(
            ScheduleFile.line(arrival.time(), arrival.request(), "during " + arrival.during()));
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
  static String slug(String text) {
    String name =
        text.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9_]+", "-").replaceFirst("^-", "");
    return name.substring(0, Math.min(name.length(), LONGEST_NAME));
  }

  @Override
  public void close() {
    files.close();
  }
}
