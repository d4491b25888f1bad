package dev.zloop.bench.internal.sweep;

import dev.zloop.bench.internal.Cancellation;
import dev.zloop.bench.internal.Terminal;
import dev.zloop.bench.internal.coverage.BenchCoverage;
import dev.zloop.bus.Diagnostic;
import dev.zloop.bus.internal.text.Counts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Tries the schedules with one arrival, then those with two, and so on. Running one level counts
 * the next, so which schedules are tried follows from the bench and the budget alone.
 */
final class Search implements AutoCloseable {
  /** Schedules that others extend are kept in memory. */
  private static final long MAX_PARENTS = 1_000_000;

  private static final long LONGEST_CHUNK = 256;
  private static final long CHUNKS_EACH = 8;

  private record Parent(Schedule schedule, int children, long tooClose) {
    Parent(InjectionPoints points) {
      this(points.parent(), points.count(), points.tooClose());
    }
  }

  private final Supplier<ScheduleRunner> copies;
  private final long end;
  private final Shard shard;
  private final Terminal terminal;
  private final List<Worker> workers = new ArrayList<>();
  private final List<Level> levels = new ArrayList<>();
  private final Workers threads;

  /** The first thread uses {@code first}, and each other one of the {@code copies}. */
  Search(
      ScheduleRunner first,
      Supplier<ScheduleRunner> copies,
      long end,
      Sweep.Options options,
      Terminal terminal,
      Cancellation cancellation) {
    this.copies = copies;
    this.end = end;
    this.terminal = terminal;
    shard = options.shard();
    for (int i = 0; i < options.threads(); i++) {
      workers.add(new Worker());
    }
    workers.get(0).runner = first;
    if (shard.number() != 1) {
      first.coverage().clear();
    }
    threads = new Workers(options.threads(), cancellation);
  }

  /**
   * Tries up to {@code budget} schedules of up to {@code depth} arrivals, and the one with none.
   */
  void run(int depth, long budget) {
    Level level = new Level(0, 1, true, 1, 0);
    levels.add(level);
    Parent root = workers.get(0).explore(Schedule.EMPTY, shard.number() == 1);
    List<Parent> parents = root == null ? List.of() : List.of(root);
    long left = budget;
    for (int arrivals = 1; arrivals <= depth; arrivals++) {
      long size = parents.stream().mapToLong(Parent::children).sum();
      // A level that does not fit shares what is left with the deeper ones.
      long planned =
          size <= left ? size : left - left / (depth - arrivals + 1) * (depth - arrivals);
      level =
          new Level(
              arrivals,
              size,
              level.isExact() && parents.size() == level.size(),
              arrivals < depth ? Math.min(planned, MAX_PARENTS) : planned,
              parents.stream().mapToLong(Parent::tooClose).sum());
      levels.add(level);
      left -= level.planned();
      parents = new Pass(level, parents, arrivals < depth).run();
    }
  }

  List<Level> levels() {
    return List.copyOf(levels);
  }

  Results results() {
    var all = new Results();
    workers.forEach(worker -> all.add(worker.results));
    return all;
  }

  /**
   * Call this once. It counts each judged schedule, and in the first shard the run up to the
   * window, so it does not depend on the threads.
   */
  BenchCoverage coverage() {
    BenchCoverage all = workers.get(0).runner().coverage();
    workers.stream()
        .skip(1)
        .map(worker -> worker.runner)
        .filter(Objects::nonNull)
        .forEach(runner -> all.add(runner.coverage()));
    return all;
  }

  /** The benches' warnings, each once, however many threads met it. */
  Collection<Diagnostic> warnings() {
    Map<List<Object>, Diagnostic> distinct = new LinkedHashMap<>();
    for (Worker worker : workers) {
      for (Diagnostic each :
          worker.runner == null ? List.<Diagnostic>of() : worker.runner.bench().diagnostics()) {
        if (each.kind() == Diagnostic.Kind.WARNING) {
          distinct.putIfAbsent(List.of(each.ecu(), each.message()), each);
        }
      }
    }
    return distinct.values();
  }

  @Override
  public void close() {
    threads.close();
    workers.stream()
        .skip(1)
        .map(worker -> worker.runner)
        .filter(Objects::nonNull)
        .forEach(ScheduleRunner::close);
  }

  /** The run through one level. */
  private final class Pass {
    private final Level level;
    private final List<Parent> parents;
    private final long[] firstChild;
    private final boolean isExtended;
    private final @Nullable Parent[] found;
    private final long chunk;
    private final AtomicLong next = new AtomicLong();
    private final AtomicLong done = new AtomicLong();

    Pass(Level level, List<Parent> all, boolean isExtended) {
      this.level = level;
      this.isExtended = isExtended;
      parents = all.stream().filter(parent -> parent.children() > 0).toList();
      firstChild = new long[parents.size()];
      for (int i = 1; i < firstChild.length; i++) {
        firstChild[i] = firstChild[i - 1] + parents.get(i - 1).children();
      }
      found = new Parent[isExtended ? (int) level.planned() : 0];
      chunk =
          Math.max(1, Math.min(LONGEST_CHUNK, level.planned() / (workers.size() * CHUNKS_EACH)));
    }

    /** Returns the schedules that were run, if another level follows. */
    List<Parent> run() {
      threads.run(number -> work(workers.get(number)), this::showProgress);
      return Arrays.stream(found).filter(Objects::nonNull).toList();
    }

    private void showProgress() {
      terminal.progress(
          String.format(
              Locale.ROOT,
              "schedules of %s: %,d of %,d (%d%%)",
              Counts.of(level.arrivals(), "arrival"),
              done.get(),
              level.planned(),
              100 * done.get() / Math.max(1, level.planned())));
    }

    private void work(Worker worker) {
      for (long start = next.getAndAdd(chunk);
          start < level.planned() && !threads.isStopping();
          start = next.getAndAdd(chunk)) {
        long stop = Math.min(start + chunk, level.planned());
        for (long index = start; index < stop && !threads.isStopping(); index++) {
          tryOne(worker, index);
        }
        done.addAndGet(stop - start);
      }
    }

    /** Every shard runs all that are extended, since it must count the next level. */
    private void tryOne(Worker worker, long index) {
      boolean owned = shard.owns(index, level.planned());
      if (!owned && !isExtended) {
        return;
      }
      long picked = level.pick(index);
      int at = Arrays.binarySearch(firstChild, picked);
      at = at >= 0 ? at : -at - 2;
      Schedule schedule = worker.child(parents.get(at), (int) (picked - firstChild[at]));
      if (schedule != null && isExtended) {
        found[(int) index] = worker.explore(schedule, owned);
      } else if (schedule != null) {
        worker.run(schedule);
      }
    }
  }

  /** One thread's simulation and results. Its methods give null once the sweep is interrupted. */
  private final class Worker {
    private final Results results = new Results();
    private @Nullable ScheduleRunner runner;
    private @Nullable InjectionPoints latest;

    private ScheduleRunner runner() {
      if (runner == null) {
        runner = copies.get();
        runner.coverage().clear();
      }
      return runner;
    }

    @Nullable Schedule child(Parent parent, int index) {
      if (latest == null || !latest.parent().equals(parent.schedule())) {
        latest = exploreUncounted(parent.schedule());
        if (runner().wasInterrupted()) {
          latest = null;
          return null;
        }
        if (latest.count() != parent.children()) {
          throw new IllegalStateException(
              "one schedule ran in two ways, so some model has state that a snapshot does not restore");
        }
      }
      return latest.child(index, runner()::describe);
    }

    @Nullable Parent explore(Schedule schedule, boolean owned) {
      InjectionPoints points = owned ? runner().explore(schedule, end) : exploreUncounted(schedule);
      if (runner().wasInterrupted()) {
        return null;
      }
      if (owned) {
        runner().judge(schedule, results);
      }
      return new Parent(points);
    }

    private InjectionPoints exploreUncounted(Schedule schedule) {
      return runner().coverage().excluding(() -> runner().explore(schedule, end));
    }

    void run(Schedule schedule) {
      runner().run(schedule, end);
      if (!runner().wasInterrupted()) {
        runner().judge(schedule, results);
      }
    }
  }
}
