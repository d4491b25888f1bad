package dev.zloop.bridge.internal.launch;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * How long some processes have been ready to run and had no processor, in nanoseconds. Each call
 * adds the longest wait of any one thread since the last. Only Linux tells, so elsewhere it is 0.
 */
final class ProcessorWaits implements LongSupplier {
  private final Supplier<List<Path>> processes;
  private Map<Path, Long> earlier = Map.of();
  private long total;

  /** {@code processes} gives their folders, such as {@code /proc/1234}. */
  ProcessorWaits(Supplier<List<Path>> processes) {
    this.processes = processes;
  }

  @Override
  public long getAsLong() {
    Map<Path, Long> waits = new HashMap<>();
    for (Path process : processes.get()) {
      try (Stream<Path> threads = Files.list(process.resolve("task"))) {
        threads.forEach(thread -> read(thread).ifPresent(wait -> waits.put(thread, wait)));
      } catch (IOException | UncheckedIOException goneOrNotLinux) {
        // Nothing is excused.
      }
    }
    long longest = 0;
    for (Map.Entry<Path, Long> wait : waits.entrySet()) {
      longest = Math.max(longest, wait.getValue() - earlier.getOrDefault(wait.getKey(), 0L));
    }
    earlier = waits;
    total += longest;
    return total;
  }

  /** The file has the time on a processor, the time in a run queue, and the number of turns. */
  private static OptionalLong read(Path thread) {
    try {
      String[] fields = Files.readString(thread.resolve("schedstat")).split(" ");
      return fields.length > 1 ? OptionalLong.of(Long.parseLong(fields[1])) : OptionalLong.empty();
    } catch (IOException | NumberFormatException gone) {
      return OptionalLong.empty();
    }
  }
}
