package dev.zloop.bench.internal.report;

import dev.zloop.bench.internal.ExitStatus;
import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bench.internal.core.Ending;
import dev.zloop.bench.internal.core.Hooks;
import dev.zloop.bench.internal.core.Judgement;
import dev.zloop.bench.internal.core.RunningBench;
import dev.zloop.bench.internal.output.JunitXml;
import dev.zloop.bench.internal.output.OutputFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Writes how the run ended, and each expectation and check, as the cases of a JUnit XML file. */
public final class JunitReport implements Hooks {
  public static final Key JUNIT =
      Key.of("outputs.junit", Schema.TEXT, "Write the expectations and checks as JUnit XML.")
          .flag("FILE.xml", "--junit");

  public static final List<Key> KEYS = List.of(JUNIT);

  private final RunningBench bench;
  private final Optional<Path> path;
  private @Nullable OutputFile file;

  public JunitReport(RunningBench bench) {
    this.bench = bench;
    path = bench.config().value(JUNIT).map(bench.files()::writes);
  }

  @Override
  public void open() {
    file = path.map(bench.files()::open).orElse(null);
  }

  @Override
  public void judged(Ending ending, List<Judgement> judgements) {
    if (file != null) {
      List<Judgement> cases = new ArrayList<>();
      boolean asAsked = ending.status() == ExitStatus.AS_ASKED;
      cases.add(new Judgement("run", "the run ends as asked", "", asAsked, ending.explanation()));
      cases.addAll(judgements);
      String suite =
          bench
              .config()
              .benchFile()
              .map(name -> String.valueOf(name.getFileName()).replaceFirst("\\.[^.]*$", ""))
              .orElse("zloop");
      file.write(JunitXml.of(suite, cases, bench.messages()));
    }
  }
}
