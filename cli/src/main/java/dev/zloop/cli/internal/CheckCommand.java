package dev.zloop.cli.internal;

import dev.zloop.bench.internal.Cancellation;
import dev.zloop.bench.internal.ExitStatus;
import dev.zloop.bench.internal.Terminal;
import dev.zloop.bench.internal.check.Check;
import dev.zloop.bench.internal.sweep.Sweep;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "check",
    description = "Find interrupt bugs in firmware or a bench, and prove each by experiment.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "",
      "Exit status: 0 nothing was confirmed; 1 a finding was, or a check failed; 2 bad",
      "arguments or input; 3 a connection failed; 130 Ctrl-C."
    })
final class CheckCommand implements Zloop.Action {
  @Option(
      names = "--budget",
      paramLabel = "TIME",
      description = "Wall-clock time for the experiments. Default: " + Check.DEFAULT_BUDGET + ".")
  @Nullable String budget;

  @Mixin SearchOptions search = new SearchOptions();

  @Mixin ConfigOptions options = new ConfigOptions(key -> false);

  @Override
  public ExitStatus perform(Terminal terminal, Cancellation cancellation) {
    Sweep.Options settings = search.options(Optional.empty(), budget != null);
    return search.merge
        ? Check.merge(options.files, options.flagsAlone(), settings, terminal)
        : Check.execute(
            options.config(),
            settings,
            Check.budget(budget == null ? Check.DEFAULT_BUDGET : budget),
            terminal,
            cancellation);
  }
}
