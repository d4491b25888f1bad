package dev.zloop.bench.internal.init;

import dev.zloop.bench.internal.Cancellation;
import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.config.Limits;
import dev.zloop.bench.internal.core.Environment;
import dev.zloop.bench.internal.core.RunningBench;
import dev.zloop.bench.internal.features.Features;
import dev.zloop.ecu.internal.sim.RunTarget;
import dev.zloop.ecu.internal.yaml.Yaml;
import dev.zloop.ecu.run.CheckResult;
import dev.zloop.ecu.run.RunResult;
import java.util.OptionalInt;
import java.util.function.Consumer;

/** A further run with a partner on a bus, for firmware that says nothing until it is asked. */
record Inquiry(Config config, Cancellation cancellation) {
  /** This inquiry, ending at another time. */
  Inquiry endingAt(long time) {
    return new Inquiry(
        config.with(Limits.FOR, time + "ps").without(Limits.UNTIL::equals), cancellation);
  }

  /** Runs with these further keys of a bench file. {@code watcher} gets the bench beforehand. */
  RunResult run(String yaml, Consumer<RunningBench> watcher) {
    return run(config.within(Yaml.parse("init", yaml).map(), key -> false), cancellation, watcher);
  }

  static RunResult run(Config config, Cancellation cancellation, Consumer<RunningBench> watcher) {
    try (RunningBench bench = Features.assemble(config, Environment.silent(cancellation))) {
      watcher.accept(bench);
      RunTarget target = bench.configuredRun();
      bench.open();
      return bench.finish(bench.runUnattended(target));
    }
  }

  /** The line of the bench file that a result is about, counted from 0. */
  static OptionalInt lineOf(CheckResult result) {
    String number = result.origin().substring(result.origin().lastIndexOf(':') + 1);
    return number.matches("\\d+")
        ? OptionalInt.of(Integer.parseInt(number) - 1)
        : OptionalInt.empty();
  }
}
