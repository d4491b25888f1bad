package dev.zloop.cli.internal;

import dev.zloop.bench.internal.Cancellation;
import dev.zloop.bench.internal.ExitStatus;
import dev.zloop.bench.internal.Terminal;
import dev.zloop.bench.internal.sweep.Merge;
import dev.zloop.bench.internal.sweep.Sweep;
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

  @Mixin SearchOptions search = new SearchOptions();

  @Mixin ConfigOptions options = new ConfigOptions(key -> !Sweep.takes(key));

  @Override
  public ExitStatus perform(Terminal terminal, Cancellation cancellation) {
    Sweep.Options settings = search.options(Optional.ofNullable(budget), budget != null);
    return search.merge
        ? Merge.execute(options.files, options.flagsAlone(), settings, terminal)
        : Sweep.execute(options.config(), settings, terminal, cancellation);
  }
}
