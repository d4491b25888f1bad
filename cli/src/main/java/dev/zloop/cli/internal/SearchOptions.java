package dev.zloop.cli.internal;

import dev.zloop.bench.internal.sweep.Shard;
import dev.zloop.bench.internal.sweep.Sweep;
import dev.zloop.bus.InputException;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of a command that runs many schedules. */
final class SearchOptions {
  @Option(names = "--threads", paramLabel = "N", description = "Default: one for each core.")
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
      description = "Where schedules go. Default: NAME.${COMMAND-NAME} for NAME.yaml.")
  @Nullable Path folder;

  /** {@code schedules} is a budget of them, and {@code hasBudget} whether any was given. */
  Sweep.Options options(Optional<Long> schedules, boolean hasBudget) {
    if (merge && (shard != null || hasBudget)) {
      throw new InputException("--merge runs nothing, so it takes neither --shard nor --budget");
    }
    return new Sweep.Options(
        threads,
        shard == null ? Shard.WHOLE : Shard.parse(shard),
        schedules,
        Optional.ofNullable(folder),
        System.getProperty("zloop.command", "zloop"));
  }
}
