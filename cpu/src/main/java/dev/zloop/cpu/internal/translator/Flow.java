package dev.zloop.cpu.internal.translator;

/** Where execution goes after an instruction. */
sealed interface Flow {
  Flow NEXT = new Next();
  Flow INTERPRETED = new Interpreted();
  Flow SEQUENCE = new Sequence();

  /** To the instruction that follows in memory. */
  record Next() implements Flow {}

  /** The instruction is left to the interpreter. */
  record Interpreted() implements Flow {}

  /** To wherever the sequencer leads, as after RTI. */
  record Sequence() implements Flow {}

  /**
   * @param unless the JVM's comparison of {@code tested} with 0 that holds if it is not taken
   */
  record Branch(Value tested, int unless, int target) implements Flow {}

  /** Always to {@code target}. The refill is still to be charged. */
  record Jump(Kind kind, Value target) implements Flow {}

  enum Kind {
    PLAIN,
    CALL,
    RETURN
  }
}
