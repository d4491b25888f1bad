package dev.zloop.bench.internal.check;

import dev.zloop.bench.internal.Terminal;
import dev.zloop.bench.internal.check.learn.Episode;
import dev.zloop.bench.internal.check.learn.Learner;
import dev.zloop.bench.internal.check.learn.Source;
import dev.zloop.bench.internal.sweep.Results;
import dev.zloop.bench.internal.sweep.Shard;
import dev.zloop.bench.internal.sweep.Workers;
import dev.zloop.bus.Time;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * The experiments of a check. Every instruction is tried once before any is tried again, so a time
 * budget cuts off only repeats for as long as it can. Within a round they go in order of time.
 */
final class Agenda {
  /** The episodes below this rank make the second round, and the rest the third. */
  private static final int LATE_RANK = 4;

  private record Task(int round, long time, BiConsumer<Laboratory, Results> work) {}

  private final List<Task> tasks = new ArrayList<>();

  Agenda(List<Check.Subject> subjects) {
    subjects.forEach(this::plan);
    tasks.sort(Comparator.comparingInt(Task::round).thenComparingLong(Task::time));
  }

  private void plan(Check.Subject subject) {
    Learner learned = subject.learned();
    for (Episode episode : learned.episodes()) {
      tasks.add(
          new Task(
              episode.rank() == 0 ? 0 : episode.rank() < LATE_RANK ? 1 : 2,
              EpisodeRunner.time(episode),
              (lab, results) -> EpisodeRunner.run(lab, subject, episode, results)));
    }
    if (!learned.sources().isEmpty() && learned.deepestArrival() != Time.NEVER) {
      provoke(subject, learned.deepestArrival(), provocation -> provocation.deepestNesting());
    }
    for (Source source : learned.sources()) {
      long blocked = learned.blocking().worstArrival(source.level());
      if (learned.blocking().hasBlocked(source.level()) && source.hungriestEvent().isPresent()) {
        provoke(subject, blocked, provocation -> provocation.longestWait(source));
      }
      long open = source.firstOpenToItself();
      if (open != Time.NEVER && source.hungriestEvent().isPresent()) {
        provoke(subject, open, provocation -> provocation.reEntry(source));
      }
    }
  }

  private void provoke(Check.Subject subject, long time, Consumer<Provocation> work) {
    tasks.add(
        new Task(
            0, time, (lab, results) -> work.accept(new Provocation(lab, subject, time, results))));
  }

  int size() {
    return tasks.size();
  }

  /** Starts no experiment once the budget is spent. */
  Results run(
      Workers workers, Supplier<Laboratory> labs, Shard shard, Duration budget, Terminal terminal) {
    List<Task> own =
        IntStream.range(0, tasks.size())
            .filter(index -> shard.owns(index, tasks.size()))
            .mapToObj(tasks::get)
            .toList();
    long deadline = System.nanoTime() + budget.toNanos();
    var next = new AtomicInteger();
    var done = new AtomicInteger();
    var all = new Results();
    workers.run(
        number -> {
          if (number >= own.size()) {
            return;
          }
          try (Laboratory lab = labs.get()) {
            for (int index = next.getAndIncrement();
                index < own.size() && !workers.isStopping() && System.nanoTime() - deadline < 0;
                index = next.getAndIncrement()) {
              var results = new Results();
              own.get(index).work().accept(lab, results);
              results.experimentDone();
              synchronized (all) {
                all.add(results);
              }
              done.incrementAndGet();
            }
          } catch (Laboratory.Interruption e) {
            workers.stop();
          }
        },
        () ->
            terminal.progress(
                String.format(
                    Locale.ROOT,
                    "experiments: %,d of %,d (%d%%)",
                    done.get(),
                    own.size(),
                    100 * done.get() / Math.max(1, own.size()))));
    return all;
  }
}
