package dev.zloop.cpu.internal.core;

import dev.zloop.cpu.internal.isa.Instruction;

/**
 * Hears of what is rare in a run. In every call the scheduler's time is the CPU's. An observer may
 * read the CPU and request a halt.
 */
public interface CpuObserver {
  /** The CPU has left reset and is about to execute the instruction at {@code startAddress}. */
  default void started(int startAddress) {}

  /** The CPU is about to execute a handler's first instruction. */
  default void exceptionEntered(ExceptionEntry entry) {}

  /** An RTI has restored the registers. If it chains, {@link #exceptionEntered} follows. */
  default void handlerLeft(int returnAddress, int iplBefore, int iplAfter) {}

  /**
   * I, X or the IPL has changed. This comes before the {@link #started}, {@link #exceptionEntered}
   * or {@link #handlerLeft} that the change belongs to.
   *
   * @param before the CCR without its flags
   * @param address the instruction that made the change, or the handler that is being entered
   */
  default void masksChanged(int before, int after, int address) {}

  /**
   * LD, TFR, EXG or LEA has given S a value that does not come from S, as a task switch does. A
   * {@linkplain Cpu#trackStack stack mark} has not yet seen the new value.
   */
  default void stackPointerLoaded(int before, int after, int address) {}

  /** A BGND has been executed, in normal or special mode. */
  default void background(Instruction instruction) {}

  /** A division or modulo by zero has set C and left its destination alone. */
  default void dividedByZero(Instruction instruction) {}

  /** An instruction that the manual does not define has been executed as a NOP. */
  default void undefinedInstruction(Instruction instruction) {}
}
