package dev.zloop.bench.internal.core;

import dev.zloop.bench.internal.Cancellation;
import dev.zloop.bench.internal.Terminal;
import dev.zloop.bench.internal.wiring.JavaPlant;
import dev.zloop.bus.Diagnostic;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * What a front end gives a bench besides its configuration.
 *
 * @param diagnostics takes each one as it arises
 * @param plants those that are written in Java, by the name of their ECU
 */
public record Environment(
    Terminal terminal,
    Cancellation cancellation,
    Consumer<Diagnostic> diagnostics,
    Map<String, List<JavaPlant>> plants) {
  /** For a command, whose diagnostics go to its terminal. */
  public static Environment of(Terminal terminal, Cancellation cancellation) {
    return new Environment(terminal, cancellation, each -> terminal.log(each.text()), Map.of());
  }

  /** For an analysis, which tells of its runs in its own way. */
  public static Environment silent(Cancellation cancellation) {
    return new Environment(Terminal.silent(), cancellation, each -> {}, Map.of());
  }
}
