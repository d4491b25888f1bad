package dev.zloop.bench.internal.coverage;

import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.core.Hooks;
import dev.zloop.bench.internal.core.RunningBench;
import dev.zloop.ecu.run.Stop;
import java.util.List;

/** Writes the coverage of one run, however it ends. */
public final class CoverageFeature implements Hooks {
  public static final List<Key> KEYS = List.of(CoverageFiles.COVERAGE);

  private final transient BenchCoverage counted;
  private final transient CoverageFiles files;
  private transient List<String> notes = List.of();

  private CoverageFeature(RunningBench bench) {
    counted = BenchCoverage.start(bench);
    files = new CoverageFiles(bench.config(), bench.files(), counted);
  }

  public static Hooks create(RunningBench bench) {
    return CoverageFiles.areWanted(bench.config()) ? new CoverageFeature(bench) : new Hooks() {};
  }

  @Override
  public void open() {
    files.open();
  }

  @Override
  public void finish(Stop stop) {
    notes = files.write(counted);
  }

  @Override
  public List<String> notes() {
    return notes;
  }
}
