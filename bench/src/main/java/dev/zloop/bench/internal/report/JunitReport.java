package dev.zloop.bench.internal.report;

import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bench.internal.core.Hooks;
import dev.zloop.bench.internal.core.RunningBench;
import dev.zloop.bench.internal.output.JunitXml;
import dev.zloop.bench.internal.output.OutputFile;
import dev.zloop.bus.Diagnostic;
import dev.zloop.ecu.run.RunResult;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Writes how the run ended, and each expectation and check, as the cases of a JUnit XML file. */
public final class JunitReport implements Hooks {
  public static final Key JUNIT =
      Key.of("outputs.junit", Schema.TEXT, "Write the expectations and checks as JUnit XML.")
          .flag("FILE.xml", "--junit");

  public static final List<Key> KEYS = List.of(JUNIT);

  private final transient RunningBench bench;
  private final Optional<Path> path;
  private transient @Nullable OutputFile file;

  public JunitReport(RunningBench bench) {
    this.bench = bench;
    path = bench.config().value(JUNIT).map(bench.files()::writesAtEnd);
  }

  @Override
  public void open() {
    file = path.map(bench.files()::openReport).orElse(null);
  }

  @Override
  public void publish(RunResult result, Supplier<Map<String, Object>> report) {
    if (file != null) {
      String suite =
          bench
              .config()
              .benchFile()
              .map(name -> String.valueOf(name.getFileName()).replaceFirst("\\.[^.]*$", ""))
              .orElse("zloop");
      file.write(
          JunitXml.of(
              suite,
              result.checks(),
              result.diagnostics().stream().map(Diagnostic::text).toList()));
      bench.files().commit(file);
    }
  }
}
