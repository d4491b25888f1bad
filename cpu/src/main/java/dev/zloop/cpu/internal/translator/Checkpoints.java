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

  private Checkpoints() {}

  static void place(List<Step> steps) {
    for (Step step : steps) {
      if (step.startsLoop) {
        cheapestAfter(step).isCheckpoint = true;
      }
      for (Step.Edge edge : step.edges) {
        if (step.effects.callsOut() && edge.to != null) {
          edge.to.isCheckpoint = true;
        }
      }
    }
    var measured = new HashSet<Step>();
    for (Step step : steps) {
      measure(step, measured);
    }
  }

  /**
   * A checkpoint needs the flags. Just after they have all been written it does not keep those of
   * the previous iteration alive.
   */
  private static Step cheapestAfter(Step loopStart) {
    Step step = loopStart;
    int written = 0;
    while (written != Flags.ALL) {
      Step next = step.effects.flow() == Flow.NEXT ? step.edges.get(0).to : null;
      if (next == null || next.predecessors > 1 || step.effects.mayHandOver()) {
        return loopStart;
      }
      written |= step.effects.flagsWritten();
      step = next;
    }
    return step;
  }

  /** Every loop has a checkpoint, so this ends. */
  private static void measure(Step step, Set<Step> measured) {
    if (!measured.add(step)) {
      return;
    }
    for (Step.Edge edge : step.edges) {
      Step next = edge.to;
      if (next == null) {
        continue;
      }
      if (!next.isCheckpoint) {
        measure(next, measured);
        next.isCheckpoint = next.ticksAhead > MAX_GAP_TICKS;
      }
      int toNext = step.effects.ticks() + step.effects.splitTicks() + edge.ticks;
      step.ticksAhead =
          Math.max(step.ticksAhead, toNext + (next.isCheckpoint ? 0 : next.ticksAhead));
    }
  }
}
