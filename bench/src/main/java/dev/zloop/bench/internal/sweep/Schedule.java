package dev.zloop.bench.internal.sweep;

import dev.zloop.bench.internal.inject.Request;
import java.util.ArrayList;
import java.util.List;

/**
 * The arrivals of one run, in order of time. A smaller schedule has fewer, or else earlier ones.
 *
 * @param end when it stops; 0 for a sweep's, which all have the sweep's ECU and end
 */
public record Schedule(List<Arrival> arrivals, String ecu, long end)
    implements Comparable<Schedule> {
  public static final Schedule EMPTY = new Schedule(List.of(), "", 0);

  /**
   * @param source its index in the sweep's list
   * @param during what the CPU is then doing
   */
  public record Arrival(long time, int source, Request request, String during) {
    String description() {
      return request.describeAt(time) + (during.isEmpty() ? "" : ", " + remark());
    }

    String remark() {
      return during.isEmpty() ? "keeps it out of the experiment" : "during " + during;
    }
  }

  Schedule with(Arrival next) {
    List<Arrival> more = new ArrayList<>(arrivals);
    more.add(next);
    return new Schedule(List.copyOf(more), ecu, end);
  }

  /** The time of the last arrival, or 0. */
  long last() {
    return arrivals.isEmpty() ? 0 : arrivals.get(arrivals.size() - 1).time();
  }

  @Override
  public int compareTo(Schedule other) {
    int order = Integer.compare(arrivals.size(), other.arrivals.size());
    for (int i = 0; order == 0 && i < arrivals.size(); i++) {
      Arrival mine = arrivals.get(i);
      Arrival theirs = other.arrivals.get(i);
      order = Long.compare(mine.time(), theirs.time());
      order = order != 0 ? order : Integer.compare(mine.source(), theirs.source());
    }
    // A check's schedules can agree so far, and which is kept must not depend on the threads.
    return order != 0 || end == 0 ? order : toString().compareTo(other.toString());
  }
}
