package dev.zloop.bench.internal.run;

import dev.zloop.bench.internal.Cancellation;
import dev.zloop.bench.internal.ExitStatus;
import dev.zloop.bench.internal.Terminal;
import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.core.Environment;
import dev.zloop.bench.internal.core.RunningBench;
import dev.zloop.bench.internal.external.ExternalIo;
import dev.zloop.bench.internal.features.Features;
import dev.zloop.bench.internal.timeline.TimelineFeature;
import dev.zloop.ecu.internal.sim.RunTarget;

/** One run from start to end. Everything the user gave is checked before any output is touched. */
public final class Run {
  private Run() {}

  /**
   * @throws InputException for bad arguments or files, or an output that cannot be written
   * @throws BridgeException if a connection cannot be opened, or fails as it is closed
   */
  public static ExitStatus execute(Config config, Terminal terminal, Cancellation cancellation) {
    Config used =
        config.value(TimelineFeature.LIVE).isPresent() ? ExternalIo.pacedByDefault(config) : config;
    try (RunningBench bench = Features.assemble(used, Environment.of(terminal, cancellation))) {
      RunTarget request = bench.configuredRun();
      bench.open();
      return bench.finishCommand(bench.runUnattended(request));
    }
  }
}
