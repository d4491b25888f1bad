package dev.zloop.cli.internal;

import dev.zloop.bench.internal.Cancellation;
import dev.zloop.bench.internal.ExitStatus;
import dev.zloop.bench.internal.Terminal;
import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.debug.DebugServer;
import dev.zloop.bench.internal.timeline.TimelineFeature;
import dev.zloop.bus.InputException;
import java.io.PrintStream;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;

@Command(
    name = "debug",
    description =
        "Be an editor's debugger, by the Debug Adapter Protocol on standard input and output.",
    footer = {"", "The editor launches with {\"args\": [what would follow zloop run]}."})
final class DebugCommand implements Zloop.Action {
  @Override
  public ExitStatus perform(Terminal terminal, Cancellation cancellation) {
    // What a user's model prints must not get into the protocol.
    PrintStream out = System.out;
    System.setOut(System.err);
    try {
      return DebugServer.serve(DebugCommand::parse, terminal, cancellation);
    } finally {
      System.setOut(out);
    }
  }

  private static Config parse(List<String> arguments) {
    var run = new RunCommand();
    try {
      new CommandLine(run).setExpandAtFiles(false).parseArgs(arguments.toArray(String[]::new));
    } catch (ParameterException e) {
      throw new InputException("\"args\": " + e.getMessage() + "\nsee zloop run --help");
    }
    Config config = run.options.config();
    if (config.value(TimelineFeature.LIVE).isPresent()) {
      throw new InputException("\"args\": --live is only for zloop run; leave it out");
    }
    return config;
  }
}
