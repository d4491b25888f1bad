package dev.zloop.bench.internal.coverage;

import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bench.internal.config.Value;
import dev.zloop.bench.internal.output.OutputFile;
import dev.zloop.bench.internal.output.RunFiles;
import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.text.Counts;
import dev.zloop.ecu.internal.coverage.Coverage;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The coverage files that a run or a sweep is asked for. */
public final class CoverageFiles {
  public static final Key COVERAGE =
      Key.of(
              "outputs.coverage",
              new Schema.ListOf(Schema.TEXT),
              "Write the coverage of lines, functions and branches: .info is lcov, .xml Cobertura.")
          .flag("FILE", "--coverage");

  private static final int MAX_SOURCES_NAMED = 3;

  private final RunFiles files;
  private final List<Path> paths = new ArrayList<>();
  private final Map<Path, OutputFile> opened = new LinkedHashMap<>();

  /** Declares the files, and refuses a wrong name or firmware that has no lines. */
  public CoverageFiles(Config config, RunFiles files, BenchCoverage counted) {
    this.files = files;
    for (Value name : config.values(COVERAGE)) {
      name.as(typed -> Coverage.Format.of(name.path()));
      if (!counted.hasLines()) {
        throw InputException.in(
            name.origin(),
            "the firmware has no source lines to cover; give its ELF file with debug information,"
                + " or assembly source");
      }
      paths.add(files.writesAtEnd(name));
    }
  }

  public static boolean areWanted(Config config) {
    return !config.values(COVERAGE).isEmpty();
  }

  public void open() {
    paths.forEach(path -> opened.put(path, files.open(path)));
  }

  /** Writes the files, which still need their commit, and returns what to tell the user. */
  public List<String> write(BenchCoverage counted) {
    if (paths.isEmpty()) {
      return List.of();
    }
    Coverage all = counted.read();
    Coverage viewable = all.viewable();
    opened.forEach((path, file) -> file.write(viewable.text(Coverage.Format.of(path))));
    String summary = "coverage: " + viewable.summary();
    return all.missingSources().isEmpty()
        ? List.of(summary)
        : List.of(summary, missing(all.missingSources(), viewable.missingSources().isEmpty()));
  }

  private static String missing(List<String> sources, boolean leftOut) {
    List<String> names =
        sources.stream()
            .limit(MAX_SOURCES_NAMED)
            .map(path -> path.substring(path.lastIndexOf('/') + 1))
            .toList();
    return "  %s not found and %s: %s%s; --sources FOLDER says where to look"
        .formatted(
            Counts.of(sources.size(), "source file"),
            leftOut ? "left out" : "named as the build knew them",
            String.join(", ", names),
            sources.size() > names.size() ? ", ..." : "");
  }
}
