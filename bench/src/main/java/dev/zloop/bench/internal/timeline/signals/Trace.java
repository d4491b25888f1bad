package dev.zloop.bench.internal.timeline.signals;

import dev.zloop.bench.internal.output.Varints;
import java.util.Arrays;
import java.util.function.Consumer;

/**
 * The changes of one value. When it is full, its latest quarter stays as it is, and of each
 * interval before that it keeps the first, the lowest, the highest and the last change. So no peak
 * is lost, and each keeps its time.
 */
final class Trace {
  private static final int FIRST_CAPACITY = 8;
  private static final int KEPT_OF_AN_INTERVAL = 4;

  /** Up to here, a browser adds differences exactly. */
  private static final double MAX_WHOLE = 1L << 50;

  private final int capacity;
  private final Consumer<Trace> beforeThinning;
  private long[] times = new long[FIRST_CAPACITY];
  private double[] values = new double[FIRST_CAPACITY];

  /** Whether changes between a point and the next were dropped. */
  private boolean[] thinned = new boolean[FIRST_CAPACITY];

  private int size;

  /** An interval lasts 2 to this power picoseconds. */
  private int shift;

  /** {@code capacity} is a power of two. */
  Trace(int capacity, Consumer<Trace> beforeThinning) {
    this.capacity = capacity;
    this.beforeThinning = beforeThinning;
  }

  /** Of several values at one time the last counts, as it does for an expectation. */
  void add(long time, double value) {
    if (size > 0 && (time <= times[size - 1] || Double.compare(value, values[size - 1]) == 0)) {
      values[size - 1] = value;
      return;
    }
    if (size == times.length) {
      makeRoom();
    }
    times[size] = time;
    values[size] = value;
    thinned[size++] = false;
  }

  boolean isEmpty() {
    return size == 0;
  }

  /** Of the latest change; -1 if there is none. */
  long lastTime() {
    return size == 0 ? -1 : times[size - 1];
  }

  private void makeRoom() {
    if (size < capacity) {
      times = Arrays.copyOf(times, 2 * size);
      values = Arrays.copyOf(values, 2 * size);
      thinned = Arrays.copyOf(thinned, 2 * size);
      return;
    }
    beforeThinning.accept(this);
    int older = size - size / 4;
    if (shift == 0) {
      // A first guess that is surely too fine saves most of the search.
      shift = Long.SIZE - Long.numberOfLeadingZeros(shortestStep(older));
    }
    while (countKept(older) > size / 2) {
      shift++;
    }
    int kept = 0;
    for (int first = 0, limit; first < older; first = limit) {
      limit = intervalEnd(first, older);
      kept = thin(first, limit, kept);
    }
    for (int point = older; point < size; point++) {
      move(point, kept++);
    }
    size = kept;
  }

  private long shortestStep(int limit) {
    long shortest = Long.MAX_VALUE;
    for (int point = 1; point < limit; point++) {
      shortest = Math.min(shortest, times[point] - times[point - 1]);
    }
    return shortest;
  }

  private int countKept(int older) {
    int kept = 0;
    for (int first = 0, limit; first < older; first = limit) {
      limit = intervalEnd(first, older);
      kept += Math.min(limit - first, KEPT_OF_AN_INTERVAL);
    }
    return kept;
  }

  private int intervalEnd(int first, int older) {
    int limit = first + 1;
    while (limit < older && times[limit] >> shift == times[first] >> shift) {
      limit++;
    }
    return limit;
  }

  /** Moves what is kept of one interval down to {@code target}, and returns the next free place. */
  private int thin(int first, int limit, int target) {
    int lowest = first;
    int highest = first;
    for (int point = first + 1; point < limit; point++) {
      lowest = values[point] < values[lowest] || Double.isNaN(values[lowest]) ? point : lowest;
      highest = values[point] > values[highest] || Double.isNaN(values[highest]) ? point : highest;
    }
    boolean drops = limit - first > KEPT_OF_AN_INTERVAL;
    int free = target;
    for (int point = first; point < limit; point++) {
      if (!drops || point == first || point == lowest || point == highest || point == limit - 1) {
        move(point, free);
        // All of the interval is marked, since only its extremes bound what was dropped.
        thinned[free++] |= drops && point < limit - 1;
      }
    }
    return free;
  }

  private void move(int from, int to) {
    times[to] = times[from];
    values[to] = values[from];
    thinned[to] = thinned[from];
  }

  /**
   * Writes the points from {@code time} on as {@code traces.js} reads them, in place of any that it
   * has from the first of them on. Values are whole numbers or else the bits of floats, and like
   * the times are given as differences. Returns how many there were.
   */
  int write(long time, Varints out) {
    int found = Arrays.binarySearch(times, 0, size, time);
    int first = found < 0 ? -found - 1 : found;
    while (first > 0 && thinned[first - 1]) {
      first--;
    }
    boolean whole = true;
    for (int point = first; point < size && whole; point++) {
      whole = values[point] == Math.rint(values[point]) && Math.abs(values[point]) < MAX_WHOLE;
    }
    out.add(size - first).add(whole ? 1 : 0);
    long timeBefore = 0;
    long codeBefore = 0;
    for (int point = first; point < size; point++) {
      long code = whole ? (long) values[point] : Float.floatToIntBits((float) values[point]);
      out.add(times[point] - timeBefore).add(thinned[point] ? 1 : 0).addSigned(code - codeBefore);
      timeBefore = times[point];
      codeBefore = code;
    }
    return size - first;
  }
}
