package dev.zloop.bench.internal.check.learn;

import dev.zloop.bench.internal.inject.Request;
import dev.zloop.bus.Time;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** A vector whose handler has run, and its real events. */
public final class Source {
  /** After this many changes of payload, the last stands for all that follow. */
  private static final int MAX_PAYLOADS = 100_000;

  private final int vector;
  final Footprint footprint = new Footprint();
  final Set<Integer> handlers = new TreeSet<>();
  final Set<Integer> levels = new TreeSet<>();
  int level;
  long events;
  long firstEvent = Time.NEVER;
  long lastEvent = Time.NEVER;
  long longestRun;
  int mostStack = -1;
  long hungriestEvent;
  long firstOpenToItself = Time.NEVER;

  /** A bit for each level that its handler has let in. */
  int opensTo;

  private long shortestInterval = Time.NEVER;

  /** By the time of the last of a run of equal events; empty for one that cannot be raised. */
  private final NavigableMap<Long, Optional<Request>> payloads = new TreeMap<>();

  Source(int vector) {
    this.vector = vector;
  }

  void happened(long time, Optional<Request> request) {
    if (events++ > 0) {
      shortestInterval = Math.min(shortestInterval, time - lastEvent);
    }
    firstEvent = Math.min(firstEvent, time);
    lastEvent = time;
    Map.Entry<Long, Optional<Request>> last = payloads.lastEntry();
    if (last != null && (last.getValue().equals(request) || payloads.size() == MAX_PAYLOADS)) {
      payloads.pollLastEntry();
    }
    payloads.put(time, request);
  }

  public int vector() {
    return vector;
  }

  /** At its latest entry. */
  public int level() {
    return level;
  }

  public Set<Integer> levels() {
    return levels;
  }

  /** The addresses at which it has been entered. */
  public Set<Integer> handlers() {
    return handlers;
  }

  public Footprint footprint() {
    return footprint;
  }

  public long events() {
    return events;
  }

  public long firstEvent() {
    return firstEvent;
  }

  /** Between two requests; {@link Time#NEVER} if there was only one. */
  public long shortestInterval() {
    return shortestInterval;
  }

  /** In instructions. */
  public long longestRun() {
    return longestRun;
  }

  /** Whether its handler has let in a request of this level. */
  public boolean opensTo(int otherLevel) {
    return (opensTo >> otherLevel & 1) != 0;
  }

  /** What raises the real event whose handler has used most stack. */
  public Optional<Request> hungriestEvent() {
    return eventAfter(hungriestEvent);
  }

  /** An arrival that would enter its handler inside itself, or {@link Time#NEVER}. */
  public long firstOpenToItself() {
    return firstOpenToItself;
  }

  /** What raises the first real event after this time, or else the last. */
  public Optional<Request> eventAfter(long time) {
    Map.Entry<Long, Optional<Request>> next = payloads.ceilingEntry(time);
    return (next == null ? payloads.lastEntry() : next).getValue();
  }
}
