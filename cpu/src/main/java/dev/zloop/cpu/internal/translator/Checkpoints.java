package dev.zloop.cpu.internal.translator;

import dev.zloop.cpu.internal.alu.Flags;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Places the tests of the budget. Each asks whether every instruction up to and including the next
 * checkpoint starts in time, so translated code never runs past the end of a burst and the
 * interpreter finds the exact boundary.
 */
final class Checkpoints {
  /** Bounds what is left to the interpreter at the end of a burst. */
  private static final int MAX_GAP_TICKS = 64;

  private static final int MAX_CALM_GAP_TICKS = 256;

  private Checkpoints() {}

  static void place(List<Step> steps, boolean calm) {
    for (Step step : steps) {
      if (step.startsLoop) {
        cheapestFrom(step).isCheckpoint = true;
      }
      for (Step.Edge edge : step.edges) {
        if (step.effects.callsOut() && edge.to != null) {
          edge.to.isCheckpoint = true;
          edge.to.followsCallOut = true;
        }
      }
    }
    var measured = new HashSet<Step>();
    for (Step step : steps) {
      measure(step, calm ? MAX_CALM_GAP_TICKS : MAX_GAP_TICKS, measured);
    }
  }

  /** A checkpoint needs the flags that its own instruction does not write. */
  private static Step cheapestFrom(Step loopStart) {
    Step best = loopStart;
    for (Step step = loopStart; step.effects.flow() == Flow.NEXT; ) {
      Step next = step.edges.get(0).to;
      if (next == null || next.predecessors > 1) {
        break;
      }
      step = next;
      best = flagsNeeded(step) < flagsNeeded(best) ? step : best;
    }
    return best;
  }

  private static int flagsNeeded(Step step) {
    return Integer.bitCount(step.effects.flagsRead() | Flags.ALL & ~step.effects.flagsWritten());
  }

  /** Every loop has a checkpoint, so this ends. */
  private static void measure(Step step, int maxGap, Set<Step> measured) {
    if (!measured.add(step)) {
      return;
    }
    for (Step.Edge edge : step.edges) {
      Step next = edge.to;
      if (next == null) {
        continue;
      }
      if (!next.isCheckpoint) {
        measure(next, maxGap, measured);
        next.isCheckpoint = next.ticksAhead > maxGap;
      }
      int toNext = step.effects.ticks() + step.effects.splitTicks() + edge.ticks;
      step.ticksAhead =
          Math.max(step.ticksAhead, toNext + (next.isCheckpoint ? 0 : next.ticksAhead));
    }
  }
}
