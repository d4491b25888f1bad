package dev.zloop.cpu.internal.translator;

import dev.zloop.cpu.internal.isa.Instruction;

/**
 * One way out of a {@link Translation}.
 *
 * @param pc where execution goes on, or {@link #COMPUTED}
 * @param last the instruction that was executed last or, if the interpreter takes over, is next
 * @param lastAddress its address, which each run needs
 * @param ticks spent on the way here and not yet taken from the budget
 * @param instructions executed on the way here and not yet counted
 * @param path the number of those instructions' path, if executions are counted
 */
record Exit(
    Reason reason,
    int pc,
    Instruction last,
    int lastAddress,
    int ticks,
    int instructions,
    int path) {
  static final int COMPUTED = -1;

  enum Reason {
    /** The next instruction is not in the region. */
    EDGE,
    /** The next instruction needs more than its code can do, and nothing of it has been done. */
    HANDOVER,
    /**
     * The same, of an instruction that had reached no peripheral register when it was translated.
     */
    HANDOVER_FROM_MEMORY,
    /** The last instruction is the sequencer's to finish. */
    SEQUENCE,
    /** The budget might end before the next checkpoint. */
    OUT_OF_TIME
  }
}
