package dev.zloop.cpu.internal.core;

/** Why {@link Cpu#run} or {@link Cpu#step} returned. */
public enum Halt {
  /** The end time has come. */
  TIME,
  /** The PC is at a breakpoint, whose instruction has not been executed. */
  BREAKPOINT,
  /**
   * An instruction or an exception sequence has made the accesses in {@link Cpu#watchpointHits}.
   */
  WATCHPOINT,
  /** The count given to {@link Cpu#haltAtInstruction} has been reached. */
  INSTRUCTION_COUNT,
  /** {@link Cpu#requestHalt} was called. */
  REQUESTED,
  /** BGND was executed in special mode. The PC is after it. */
  BACKGROUND,
  /** The CPU is in WAI or STOP or has no clock, no event is scheduled, and there is no end time. */
  ASLEEP_FOR_EVER,
  /** The step is done. */
  STEPPED
}
