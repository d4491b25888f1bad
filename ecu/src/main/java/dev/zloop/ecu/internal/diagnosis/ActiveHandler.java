package dev.zloop.ecu.internal.diagnosis;

import dev.zloop.cpu.internal.core.Vectors;

/** One run of a handler. The object is used again once the handler has ended. */
public final class ActiveHandler {
  int vector;
  int ipl;
  int depth;
  int address;
  int returnAddress;
  int frame;
  long began;
  long entered;

  /** The highest S known on the stack that holds the frame. */
  int stackTop;

  /** Whether S has been moved to another stack, and its value before that. */
  boolean onOtherStack;

  int leftStackAt;

  /** Whether a machine exception has come while it ran. */
  boolean faulted;

  public int vector() {
    return vector;
  }

  /** The IPL on entry. */
  public int ipl() {
    return ipl;
  }

  /** 1 for a handler that interrupted no other. */
  public int depth() {
    return depth;
  }

  /** Its first instruction. */
  public int address() {
    return address;
  }

  /** The PC that was stacked or, for a machine exception, the instruction that caused it. */
  public int returnAddress() {
    return returnAddress;
  }

  /**
   * S on entry, which is the lowest address of the frame if there {@linkplain #hasFrame is one}.
   */
  public int frameAddress() {
    return frame;
  }

  /** False for a machine exception, which stacks nothing. */
  public boolean hasFrame() {
    return vector != Vectors.MACHINE_EXCEPTION;
  }

  /** When the CPU began the entry sequence. */
  public long began() {
    return began;
  }

  /** When its first instruction began. */
  public long entered() {
    return entered;
  }
}
