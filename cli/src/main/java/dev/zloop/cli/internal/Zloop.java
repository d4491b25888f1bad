package dev.zloop.cli.internal;

import dev.zloop.bench.internal.Cancellation;
import dev.zloop.bench.internal.ExitStatus;
import dev.zloop.bench.internal.Terminal;
import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bus.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.InvalidPathException;
import java.util.List;
import java.util.ServiceConfigurationError;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The top-level command, which chooses a subcommand and turns its failures into messages. */
@Command(
    name = "zloop",
    description = "Runs S12Z firmware on a virtual ECU.",
    synopsisSubcommandLabel = "COMMAND")
final class Zloop {
  private static final int MEBIBYTE = 1 << 20;

  /** What a subcommand does once its arguments are in place. */
  interface Action {
    ExitStatus perform(Terminal terminal, Cancellation cancellation);
  }

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      description = "Show the version.")
  boolean version;

  private Zloop() {}

  static int execute(String[] arguments, Terminal terminal, Cancellation cancellation) {
    try {
      return dispatch(arguments, terminal, cancellation).code();
    } catch (ParameterException e) {
      var advice = new StringWriter();
      UnmatchedArgumentException.printSuggestions(e, new PrintWriter(advice));
      terminal.log(
          e.getMessage()
              + "\n"
              + advice
              + "see "
              + e.getCommandLine().getCommandSpec().qualifiedName()
              + " --help");
      return ExitStatus.BAD_INPUT.code();
    } catch (InputException | InvalidPathException e) {
      terminal.log(String.valueOf(e.getMessage()));
      return ExitStatus.BAD_INPUT.code();
    } catch (BridgeException e) {
      if (cancellation.isRequested()) {
        terminal.log("interrupted");
        return ExitStatus.INTERRUPTED.code();
      }
      terminal.log(String.valueOf(e.getMessage()));
      return ExitStatus.BRIDGE_FAILED.code();
    } catch (ServiceConfigurationError e) {
      terminal.log(
          "a model on ZLOOP_CLASSPATH cannot be loaded: "
              + e.getMessage()
              + (e.getCause() == null ? "" : " (" + e.getCause() + ")")
              + "\nMETA-INF/services must give the full name of a public class with a public"
              + " constructor that takes nothing");
      return ExitStatus.BAD_INPUT.code();
    } catch (RuntimeException | Error e) {
      // Left to the JVM, an Error would give status 1, which means that the firmware failed.
      return explain(e, terminal).code();
    }
  }

  /** Tells of a failure that nothing expected, on any thread. */
  static ExitStatus explain(Throwable failure, Terminal terminal) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof OutOfMemoryError) {
        terminal.log(
            "out of memory ("
                + cause.getMessage()
                + "); the heap holds about "
                + Runtime.getRuntime().maxMemory() / MEBIBYTE
                + " MiB, and an option such as ZLOOP_JAVA_OPTS=-Xmx2g gives it more");
        return ExitStatus.BAD_INPUT;
      }
    }
    var trace = new StringWriter();
    failure.printStackTrace(new PrintWriter(trace));
    terminal.log("internal error, in zloop or in a model that was added to it:\n" + trace);
    return ExitStatus.INTERNAL_ERROR;
  }

  /** Only the subcommand that is named, if one is: building each one's options slows start-up. */
  private static List<Action> subcommandsFor(String[] arguments) {
    List<Action> all =
        List.of(
            new InitCommand(),
            new RunCommand(),
            new CheckCommand(),
            new SweepCommand(),
            new DebugCommand(),
            new AsmCommand(),
            new DisasmCommand(),
            new PartsCommand(),
            new HostCommand(),
            new ServeCommand(),
            new CompletionCommand());
    for (Action subcommand : all) {
      String name = subcommand.getClass().getAnnotation(Command.class).name();
      if (arguments.length > 0 && arguments[0].equals(name)) {
        return List.of(subcommand);
      }
    }
    return all;
  }

  /** The commands that can take these arguments; with none, every command. */
  static CommandLine commands(String... arguments) {
    var commands = new CommandLine(new Zloop());
    for (Action subcommand : subcommandsFor(arguments)) {
      commands.addSubcommand(subcommand);
    }
    return commands.setExpandAtFiles(false);
  }

  static String version() {
    try (InputStream text = Zloop.class.getResourceAsStream("version.txt")) {
      return new String(text.readAllBytes(), StandardCharsets.UTF_8).strip();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static ExitStatus dispatch(
      String[] arguments, Terminal terminal, Cancellation cancellation) {
    CommandLine commands = commands(arguments);
    List<CommandLine> given = commands.parseArgs(arguments).asCommandLineList();
    CommandLine chosen = given.get(given.size() - 1);
    // A lambda that names a class of picocli's would keep that class out of the class archive.
    for (CommandLine each : given) {
      if (each.isUsageHelpRequested()) {
        terminal.print(chosen.getUsageMessage(CommandLine.Help.Ansi.OFF));
        return ExitStatus.AS_ASKED;
      }
    }
    if (commands.isVersionHelpRequested()) {
      terminal.print("zloop " + version() + "\n");
      return ExitStatus.AS_ASKED;
    }
    if (chosen.getCommand() instanceof Action action) {
      return action.perform(terminal, cancellation);
    }
    terminal.log(chosen.getUsageMessage(CommandLine.Help.Ansi.OFF).stripTrailing());
    return ExitStatus.BAD_INPUT;
  }
}
