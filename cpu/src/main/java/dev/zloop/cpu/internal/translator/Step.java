package dev.zloop.cpu.internal.translator;

import dev.zloop.cpu.internal.isa.Instruction;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An instruction in a region. One in a subroutine has a step for each call that is followed. */
final class Step {
  /** A way on from a step, with the ticks that going this way adds to its time. */
  static final class Edge {
    final int address;
    final int ticks;

    /** Null if the edge leaves the region. */
    @Nullable Step to;

    Edge(int address, int ticks) {
      this.address = address;
      this.ticks = ticks;
    }
  }

  final Instruction instruction;
  final Effects effects;

  /** For a branch, not taken and then taken. For a computed jump, the targets that are expected. */
  final List<Edge> edges = new ArrayList<>();

  int predecessors;
  boolean startsLoop;

  /** Whether the budget is tested before this instruction. */
  boolean isCheckpoint;

  /** Whether the burst can have been cut short just before, so that it may not start at all. */
  boolean followsCallOut;

  /** The latest that an instruction can start after this one does, up to the next checkpoint. */
  int ticksAhead;

  /** The flags that something may read before they are next written. */
  int liveBefore;

  int liveAfter;

  Step(Instruction instruction, Effects effects) {
    this.instruction = instruction;
    this.effects = effects;
  }

  /** Whether the instruction goes to an address that is not known while translating. */
  boolean isComputedJump() {
    return effects.flow() instanceof Flow.Jump jump && !(jump.target() instanceof Value.Constant);
  }
}
