package dev.zloop.bench.internal.sweep;

import dev.zloop.bench.internal.sweep.config.SweepConfig;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * The moments of one run at which a further request could arrive: 1 ps into each instruction, each
 * sleep, and the rest of each entry after its vector fetch. That is the earliest arrival which the
 * next boundary is the first to see, and so the one with the longest latency.
 */
final class InjectionPoints {
  /** What the CPU has just begun. */
  enum Activity {
    INSTRUCTION,
    ENTRY,
    SLEEP
  }

  /** {@code subject} is an address or, for an entry, a vector. */
  record Point(long time, Activity activity, int subject) {}

  private final SweepConfig sweep;
  private final Schedule parent;
  private final List<Point> moments = new ArrayList<>();
  private final List<TreeSet<Long>> requests = new ArrayList<>();
  private int[] choices = {};
  private long tooClose;

  /** {@code earlier} has each source's last request before the window, if there was one. */
  InjectionPoints(SweepConfig sweep, Schedule parent, Map<Integer, Long> earlier) {
    this.sweep = sweep;
    this.parent = parent;
    sweep.sources().forEach(source -> requests.add(new TreeSet<>()));
    earlier.forEach(this::requested);
    parent.arrivals().forEach(arrival -> requested(arrival.source(), arrival.time()));
  }

  void add(Point opening) {
    boolean repeats =
        !moments.isEmpty() && moments.get(moments.size() - 1).time() == opening.time();
    if (opening.time() >= parent.last() && !repeats) {
      moments.add(opening);
    }
  }

  int moments() {
    return moments.size();
  }

  void requested(int source, long time) {
    if (sweep.sources().get(source).gap() > 0) {
      requests.get(source).add(time);
    }
  }

  /** Pairs the moments with the sources that may arrive at them. Call it when the run is over. */
  void close() {
    int[] left = sweep.sources().stream().mapToInt(SweepConfig.Source::times).toArray();
    int lastSource = -1;
    for (Schedule.Arrival arrival : parent.arrivals()) {
      left[arrival.source()]--;
      lastSource = arrival.source();
    }
    IntStream.Builder chosen = IntStream.builder();
    for (int i = 0; i < moments.size(); i++) {
      long time = moments.get(i).time();
      // Arrivals at one moment have no order, so each set of them is tried once.
      for (int source = time == parent.last() ? lastSource + 1 : 0;
          source < left.length;
          source++) {
        if (left[source] > 0 && keepsGaps(source, time)) {
          chosen.add(i * SweepConfig.MAX_SOURCES + source);
        } else if (left[source] > 0) {
          tooClose++;
        }
      }
    }
    choices = chosen.build().toArray();
  }

  private boolean keepsGaps(int source, long time) {
    long gap = sweep.sources().get(source).gap();
    Long nearest = requests.get(source).higher(time - gap);
    return (nearest == null || nearest >= time + gap)
        && (parent.arrivals().isEmpty() || time - parent.last() >= sweep.gap());
  }

  Schedule parent() {
    return parent;
  }

  /** How many schedules have one arrival more than the parent. */
  int count() {
    return choices.length;
  }

  /** How many more there would be without the gaps. */
  long tooClose() {
    return tooClose;
  }

  Schedule child(int index, Function<Point, String> description) {
    Point opening = moments.get(choices[index] / SweepConfig.MAX_SOURCES);
    int source = choices[index] % SweepConfig.MAX_SOURCES;
    return parent.with(
        new Schedule.Arrival(
            opening.time(),
            source,
            sweep.sources().get(source).request(),
            description.apply(opening)));
  }
}
