package dev.zloop.bench.internal.sweep;

import java.util.SplittableRandom;

/**
 * The schedules with a given number of arrivals.
 *
 * @param size how many there are or, unless {@code isExact}, how many extend those that were tried
 * @param planned how many of them the budget allows, in all shards together
 * @param tooClose how many more the gaps ruled out
 */
public record Level(int arrivals, long size, boolean isExact, long planned, long tooClose) {
  /**
   * Which of the schedules is the planned one at {@code index}: one from each of equal stretches.
   */
  long pick(long index) {
    long start = edge(index);
    // An even stride could fall in step with the list of sources, and always pick the same one.
    return planned == size
        ? index
        : start + new SplittableRandom(index).nextLong(edge(index + 1) - start);
  }

  private long edge(long index) {
    return index * (size / planned) + index * (size % planned) / planned;
  }
}
