package dev.zloop.cli.internal;

import dev.zloop.bench.internal.Cancellation;
import dev.zloop.bench.internal.ExitStatus;
import dev.zloop.bench.internal.Terminal;
import dev.zloop.bench.internal.config.Limits;
import dev.zloop.bench.internal.serve.ControlService;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "serve",
    description = "Let an outside program run firmware or a bench, over gRPC.",
    sortOptions = false,
    abbreviateSynopsis = true)
final class ServeCommand implements Zloop.Action {
  @Mixin ListenOptions listen = new ListenOptions();

  @Mixin ConfigOptions options = new ConfigOptions(Limits.KEYS::contains);

  @Override
  public ExitStatus perform(Terminal terminal, Cancellation cancellation) {
    return ControlService.serve(options.config(), listen.listener(), terminal, cancellation);
  }
}
