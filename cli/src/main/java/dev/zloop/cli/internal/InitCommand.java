package dev.zloop.cli.internal;

import dev.zloop.bench.internal.Cancellation;
import dev.zloop.bench.internal.ExitStatus;
import dev.zloop.bench.internal.Terminal;
import dev.zloop.bench.internal.init.CiService;
import dev.zloop.bench.internal.init.Init;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "init",
    description = "Write a bench file for firmware, a VS Code launch file and a CI job.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "",
      "A trial run shows what the firmware needs and does. No file is overwritten.",
      "Given a bench file instead, init writes only the launch file and the job.",
      "",
      "Exit status: 0 the files are written; 1 they are, but the firmware fails in the",
      "bench; 2 bad arguments or input, or the bench file exists; 130 Ctrl-C."
    })
final class InitCommand implements Zloop.Action {
  @Option(
      names = "--folder",
      paramLabel = "FOLDER",
      description = "Where the files go. Default: the current folder.")
  Path folder = Path.of("");

  @Option(
      names = "--name",
      paramLabel = "NAME",
      description = "Write NAME.bench.yaml instead of bench.yaml.")
  @Nullable String name;

  @Option(
      names = "--ci",
      paramLabel = "SERVICE",
      description = "github or gitlab. Default: gitlab if the project has .gitlab-ci.yml.")
  @Nullable String service;

  @Mixin ConfigOptions options = new ConfigOptions(key -> !Init.takes(key));

  @Override
  public ExitStatus perform(Terminal terminal, Cancellation cancellation) {
    var settings =
        new Init.Options(
            folder, name, service == null ? null : CiService.named(service), Zloop.version());
    return Init.execute(options.config(), settings, terminal, cancellation);
  }
}
