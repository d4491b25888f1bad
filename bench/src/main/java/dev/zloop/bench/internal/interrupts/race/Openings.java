package dev.zloop.bench.internal.interrupts.race;

import dev.zloop.cpu.internal.datapath.Ccw;
import java.util.Arrays;

/**
 * At which instruction boundaries the masks last let each level in. Boundary n ends instruction n.
 */
final class Openings {
  /** XIRQ counts as the level above all others. */
  static final int XIRQ_LEVEL = 8;

  private static final long CLOSED = Long.MAX_VALUE;

  private final long[] openFrom = new long[XIRQ_LEVEL + 1];
  private final long[] lastOpen = new long[XIRQ_LEVEL + 1];
  private boolean masked = true;

  /**
   * The levels that are open now, and the instruction from which on that is all there is to say.
   */
  private int open;

  private long steadyFrom;

  Openings(int ccw, long instructions) {
    Arrays.fill(openFrom, CLOSED);
    masksChanged(ccw, instructions);
  }

  void masksChanged(int ccw, long instructions) {
    open = 0;
    steadyFrom = instructions + 2;
    boolean wasMasked = masked;
    masked = (ccw & Ccw.I) != 0;
    int ipl = (ccw & Ccw.IPL) >> Ccw.IPL_SHIFT;
    for (int level = 1; level <= XIRQ_LEVEL; level++) {
      boolean isOpen = level == XIRQ_LEVEL ? (ccw & Ccw.X) == 0 : !masked && level > ipl;
      open |= isOpen ? 1 << level : 0;
      if (isOpen && openFrom[level] == CLOSED) {
        // The instruction after a CLI still runs first.
        openFrom[level] = wasMasked && level != XIRQ_LEVEL ? instructions + 1 : instructions;
      } else if (!isOpen && openFrom[level] != CLOSED) {
        if (openFrom[level] < instructions) {
          lastOpen[level] = instructions - 1;
        }
        openFrom[level] = CLOSED;
      }
    }
  }

  /** A bit for each level that could come in between an earlier instruction and the present one. */
  int between(long earlier, long present) {
    if (earlier >= steadyFrom) {
      return open;
    }
    int levels = 0;
    for (int level = 1; level <= XIRQ_LEVEL; level++) {
      if (openFrom[level] < present || lastOpen[level] >= earlier) {
        levels |= 1 << level;
      }
    }
    return levels;
  }
}
