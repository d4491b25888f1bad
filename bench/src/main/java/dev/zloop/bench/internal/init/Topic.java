package dev.zloop.bench.internal.init;

import java.util.List;

/** One side of what firmware does. It is made before a trial run, and watches that. */
interface Topic {
  /** Called about a hundred times in the run. */
  default void sample() {}

  /** Adds its lines, while the chip is still as the run left it. */
  void write(BenchText text);

  /** The rates of its buses, which are a clue to the crystal. */
  default List<Double> bitRates() {
    return List.of();
  }
}
