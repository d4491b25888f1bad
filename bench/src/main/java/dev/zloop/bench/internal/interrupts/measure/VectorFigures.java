package dev.zloop.bench.internal.interrupts.measure;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What has been measured of one vector. docs/reference/interrupts.md defines each figure. */
public final class VectorFigures {
  final Spread latency = new Spread();
  final Spread response = new Spread();
  final Spread own = new Spread();
  final Spread total = new Spread();
  final Histogram latencies = new Histogram();
  final Tally entries = new Tally();
  final Tally lost = new Tally();
  int level;
  long withdrawn;

  /** The own time of all runs that have ended, in whatever way. */
  long busy;

  /** The longest response so far of a run that a reset or a machine exception cut short. */
  Peak cutShort = Peak.NONE;

  private final int vector;

  /** By the victim's vector, up to the highest so far. */
  private @Nullable Tally[] preempted = {};

  VectorFigures(int vector) {
    this.vector = vector;
  }

  Tally preemptionsOf(int victim) {
    if (victim >= preempted.length) {
      preempted = Arrays.copyOf(preempted, victim + 1);
    }
    Tally tally = preempted[victim];
    if (tally == null) {
      tally = new Tally();
      preempted[victim] = tally;
    }
    return tally;
  }

  public int vector() {
    return vector;
  }

  public Tally entries() {
    return entries;
  }

  /** The IPL at its latest entry. */
  public int level() {
    return level;
  }

  public Spread latency() {
    return latency;
  }

  public Histogram latencies() {
    return latencies;
  }

  public Spread response() {
    return response;
  }

  public Spread own() {
    return own;
  }

  public Spread total() {
    return total;
  }

  /** Means nothing unless the source {@linkplain Requests#countsLost counts them}. */
  public Tally lost() {
    return lost;
  }

  /** The requests that fell before they were served. */
  public long withdrawn() {
    return withdrawn;
  }

  /** By vector, the handlers that were active, at any depth, when this one was entered. */
  public Map<Integer, Tally> preempted() {
    Map<Integer, Tally> byVictim = new TreeMap<>();
    for (int victim = 0; victim < preempted.length; victim++) {
      Tally tally = preempted[victim];
      if (tally != null) {
        byVictim.put(victim, tally);
      }
    }
    return byVictim;
  }
}
