package dev.zloop.cpu.internal.datapath;

/**
 * Hears of the loads and stores that handlers and tasks can share: those of registers, and of RAM
 * outside the stack in use. Unlike an {@link AccessObserver}, it is served by translated code too.
 * In a call, the CPU's time, count of instructions and S are exact; its other registers are not.
 */
public interface VariableObserver {
  /** The registers and the largest RAM lie below this address. */
  int END = 0x10000;

  /** From S up to this address, memory is the stack in use. */
  int stackTop();

  /** An operand, or the pointer of an indirect mode, has been read or is about to be written. */
  void accessed(boolean write, int address, int size, int instructionAddress);

  /** An instruction has pulled three bytes, as RTS does. Translated code tells only of RTS. */
  void returned(int instructionAddress, int target);

  /**
   * After how many iterations of a loop that repeats so many accesses it learns nothing from more.
   */
  int iterationsToHear(int accesses);
}
