package dev.zloop.bench.internal.init;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.ToLongFunction;

/** Chooses among guesses. */
final class Ranking {
  private Ranking() {}

  /** All that have the fewest faults, in their order. Each is judged once. */
  static <T> List<T> best(List<T> candidates, ToLongFunction<T> faults) {
    NavigableMap<Long, List<T>> byFaults = new TreeMap<>();
    for (T each : candidates) {
      byFaults.computeIfAbsent(faults.applyAsLong(each), key -> new ArrayList<>()).add(each);
    }
    return byFaults.firstEntry().getValue();
  }
}
