package dev.zloop.cli.internal;

import dev.zloop.bench.internal.Cancellation;
import dev.zloop.bench.internal.ExitStatus;
import dev.zloop.bench.internal.Terminal;
import dev.zloop.bench.internal.run.Run;
import dev.zloop.bench.internal.timeline.TimelineFeature;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "run",
    description = "Run firmware, or a bench file.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "",
      "Exit status: 0 the run ended as asked; 1 an expectation failed, the firmware",
      "crashed, or --until was not reached; 2 bad arguments or input; 3 a connection",
      "failed; 130 Ctrl-C."
    })
final class RunCommand implements Zloop.Action {
  @Mixin ConfigOptions options = new ConfigOptions(key -> false, TimelineFeature.LIVE);

  @Override
  public ExitStatus perform(Terminal terminal, Cancellation cancellation) {
    return Run.execute(options.config(), terminal, cancellation);
  }
}
