package dev.zloop.bench.internal.sweep;

import dev.zloop.bench.internal.core.RunningBench;
import dev.zloop.ecu.run.Stop;
import java.nio.file.Path;
import java.util.List;

/** The run ended, or was interrupted, before there was anything to sweep. */
final class MissedWindow extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final transient List<Path> inputs;

  MissedWindow(String what, Stop stop, RunningBench bench) {
    super(what + "\n" + stop.description());
    inputs = bench.files().inputs();
  }

  /** The files that no output may replace. */
  List<Path> inputs() {
    return inputs;
  }
}
