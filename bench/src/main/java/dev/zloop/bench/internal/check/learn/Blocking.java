package dev.zloop.bench.internal.check.learn;

import dev.zloop.bus.Time;
import java.util.Arrays;

/** For each level, the longest time for which code of a lower level has kept it out. */
public final class Blocking {
  private static final int LEVELS = Masks.XIRQ_LEVEL + 1;

  private final long[] longest = new long[LEVELS];
  private final long[] longestFrom = new long[LEVELS];
  private final long[] current = new long[LEVELS];
  private final long[] currentFrom = new long[LEVELS];
  private int open;
  private int running;
  private long since;
  private long longestInstruction;

  Blocking() {
    reset();
  }

  /** The stretch that begins at a reset is left out. */
  void reset() {
    Arrays.fill(currentFrom, Time.NEVER);
    open = 0;
  }

  /** From {@code time} on, these levels are open and code of level {@code nowRunning} runs. */
  void changed(long time, int nowOpen, int nowRunning) {
    for (int level = 1; level < LEVELS; level++) {
      if ((open >> level & 1) != 0) {
        current[level] = 0;
        currentFrom[level] = time;
      } else if (running < level && currentFrom[level] != Time.NEVER) {
        current[level] += time - since;
        if (current[level] > longest[level]) {
          longest[level] = current[level];
          longestFrom[level] = currentFrom[level];
        }
      }
    }
    open = nowOpen;
    running = nowRunning;
    since = time;
  }

  void executed(long duration) {
    longestInstruction = Math.max(longestInstruction, duration);
  }

  /** With the longest instruction, since a request has to wait for the end of one. */
  public long longest(int level) {
    return longest[level] + longestInstruction;
  }

  public boolean hasBlocked(int level) {
    return longest[level] > 0;
  }

  /** The earliest arrival that has to wait through all of that stretch. */
  public long worstArrival(int level) {
    return longestFrom[level] + 1;
  }
}
