package dev.zloop.bench.internal.report;

import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bench.internal.core.Hooks;
import dev.zloop.bench.internal.core.RunningBench;
import dev.zloop.bench.internal.output.Json;
import dev.zloop.bench.internal.output.OutputFile;
import dev.zloop.bench.internal.output.RunFiles;
import dev.zloop.ecu.run.RunResult;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Writes the JSON report. */
public final class JsonReport implements Hooks {
  public static final Key REPORT =
      Key.of("outputs.report", Schema.TEXT, "Write the state at the end.")
          .flag("FILE.json", "--report");
  public static final List<Key> KEYS = List.of(REPORT);

  private final transient RunFiles files;
  private final Optional<Path> path;
  private transient @Nullable OutputFile file;

  public JsonReport(RunningBench bench) {
    files = bench.files();
    path = bench.config().value(REPORT).map(files::writesAtEnd);
  }

  @Override
  public void open() {
    file = path.map(files::openReport).orElse(null);
  }

  @Override
  public void publish(RunResult result, Supplier<Map<String, Object>> report) {
    if (file != null) {
      file.write(Json.of(report.get()));
      files.commit(file);
    }
  }
}
