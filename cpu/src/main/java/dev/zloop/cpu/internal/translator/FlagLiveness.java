package dev.zloop.cpu.internal.translator;

import dev.zloop.cpu.internal.alu.Flags;
import java.util.List;

/** Finds the flags that must be computed. Wherever a burst can end, all four must be right. */
final class FlagLiveness {
  private FlagLiveness() {}

  static void analyse(List<Step> steps) {
    boolean changed = true;
    while (changed) {
      changed = false;
      for (int i = steps.size() - 1; i >= 0; i--) {
        changed |= update(steps.get(i));
      }
    }
  }

  private static boolean update(Step step) {
    step.liveAfter = step.isComputedJump() || step.edges.isEmpty() ? Flags.ALL : 0;
    for (Step.Edge edge : step.edges) {
      step.liveAfter |= edge.to == null ? Flags.ALL : edge.to.liveBefore;
    }
    Effects effects = step.effects;
    // After a handover or at a checkpoint the interpreter executes the instruction, flags and all.
    int needed = effects.mayHandOver() || step.isCheckpoint ? Flags.ALL : step.liveAfter;
    int before = step.liveBefore;
    step.liveBefore =
        step.followsCallOut ? Flags.ALL : effects.flagsRead() | needed & ~effects.flagsWritten();
    return step.liveBefore != before;
  }
}
