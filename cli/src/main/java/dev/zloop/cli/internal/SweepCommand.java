package dev.zloop.cli.internal;

import dev.zloop.bench.internal.Cancellation;
import dev.zloop.bench.internal.ExitStatus;
import dev.zloop.bench.internal.Terminal;
import dev.zloop.bench.internal.sweep.Merge;
import dev.zloop.bench.internal.sweep.Shard;
import dev.zloop.bench.internal.sweep.Sweep;
import dev.zloop.bus.InputException;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "sweep",
    description = "Search for the arrival times of interrupts that break a bench's checks.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "",
      "Exit status: 0 no schedule failed; 1 one did; 2 bad arguments or input;",
      "130 Ctrl-C."
    })
final class SweepCommand implements Zloop.Action {
  @Option(names = "--budget", paramLabel = "N", description = "Try at most this many schedules.")
  @Nullable Long budget;

  @Option(names = "--threads", paramLabel = "N", description = "Without it, one for each core.")
  int threads = Runtime.getRuntime().availableProcessors();

  @Option(names = "--shard", paramLabel = "K/N", description = "Run part K of N; needs --report.")
  @Nullable String shard;

  @Option(
      names = "--merge",
      description = "Take the files as the reports of all shards, and join them.")
  boolean merge;

  @Option(
      names = "--schedules",
      paramLabel = "FOLDER",
      description = "Where schedules go; without it, NAME.sweep for NAME.yaml.")
  @Nullable Path folder;

  @Mixin ConfigOptions options = new ConfigOptions(key -> !Sweep.takes(key));

  @Override
  public ExitStatus perform(Terminal terminal, Cancellation cancellation) {
    var settings =
        new Sweep.Options(
            threads,
            shard == null ? Shard.WHOLE : Shard.parse(shard),
            Optional.ofNullable(budget),
            Optional.ofNullable(folder),
            System.getProperty("zloop.command", "zloop"));
    if (!merge) {
      return Sweep.execute(options.config(), settings, terminal, cancellation);
    }
    if (shard != null || budget != null) {
      throw new InputException("--merge runs nothing, so it takes neither --shard nor --budget");
    }
    return Merge.execute(options.files, options.flagsAlone(), settings, terminal);
  }
}
