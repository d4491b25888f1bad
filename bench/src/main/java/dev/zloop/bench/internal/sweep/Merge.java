package dev.zloop.bench.internal.sweep;

import dev.zloop.bench.internal.ExitStatus;
import dev.zloop.bench.internal.Terminal;
import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.coverage.BenchCoverage;
import dev.zloop.bench.internal.coverage.CoverageFiles;
import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.text.Counts;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Puts the reports of a sweep's shards together. */
public final class Merge {
  private static final int MAX_NAMED = 20;

  private Merge() {}

  /**
   * @throws InputException unless the files are all of the shards of one sweep, each whole and once
   */
  public static ExitStatus execute(
      List<Path> reports, Config flags, Sweep.Options options, Terminal terminal) {
    SweepResult merged = read(reports, false);
    Path folder =
        options.folder().orElse(Path.of(SweepOutputs.slug(merged.subject().name()) + ".sweep"));
    try (var outputs = outputs(reports, flags, folder, options)) {
      return outputs.publish(merged, summary -> summary, terminal);
    }
  }

  public static SweepOutputs outputs(
      List<Path> reports, Config flags, Path folder, Sweep.Options options) {
    if (CoverageFiles.areWanted(flags)) {
      throw new InputException(
          "--merge runs nothing, so it has no coverage; give each shard its own --coverage, and add the files with lcov -a");
    }
    return new SweepOutputs(flags, reports, BenchCoverage.OFF, folder, options.command());
  }

  /** The reports are those of a check, or else of a sweep. */
  public static SweepResult read(List<Path> reports, boolean ofCheck) {
    SweepResult first = SweepReport.read(reports.get(0), ofCheck);
    Map<Integer, Path> seen = new HashMap<>();
    var results = new Results();
    for (Path file : reports) {
      SweepResult each = SweepReport.read(file, ofCheck);
      if (each.interrupted()) {
        throw InputException.in(file, "shard " + each.shard() + " was interrupted; run it again");
      }
      if (!each.subject().fingerprint().equals(first.subject().fingerprint())
          || !each.levels().equals(first.levels())
          || !Objects.equals(each.learned(), first.learned())) {
        throw InputException.in(
            file,
            "this is another "
                + (ofCheck ? "check" : "sweep")
                + " than "
                + reports.get(0)
                + ": the bench, firmware, flags, budget or zloop differ");
      }
      if (each.shard().count() != first.shard().count()) {
        throw InputException.in(
            file,
            "this is shard " + each.shard() + ", but " + reports.get(0) + " is " + first.shard());
      }
      Path other = seen.put(each.shard().number(), file);
      if (other != null) {
        throw InputException.in(
            file, "shard " + each.shard() + " is given twice, also as " + other);
      }
      results.add(each.results());
    }
    int count = first.shard().count();
    if (seen.size() < count) {
      throw new InputException(
          "missing "
              + Counts.of(count - seen.size(), "shard")
              + ": "
              + IntStream.rangeClosed(1, count)
                  .filter(number -> !seen.containsKey(number))
                  .limit(MAX_NAMED)
                  .mapToObj(number -> number + "/" + count)
                  .collect(Collectors.joining(", ")));
    }
    var merged =
        new SweepResult(
            first.subject(), Shard.WHOLE, false, first.levels(), results, first.learned());
    if (merged.levels().stream().anyMatch(level -> merged.covered(level) != level.planned())) {
      throw new InputException("the shards do not add up to the schedules that they planned");
    }
    return merged;
  }
}
