package dev.zloop.bench.internal.interrupts.race;

import org.jspecify.annotations.Nullable;

/**
 * Two accesses by one handler or task that belong together.
 *
 * @param victim the handler's vector, or {@link #MAIN}
 */
record Window(Hazard hazard, int victim, Piece first, Piece second) {
  static final int MAIN = -1;

  /** 2^32 over the golden ratio, so that neighbouring addresses get unrelated hashes. */
  private static final int SPREAD = 0x9E3779B1;

  /** One access, and the instruction that makes it. */
  record Piece(int address, int size, int pc) {
    boolean isSame(Piece other) {
      return address == other.address && size == other.size && pc == other.pc;
    }
  }

  // By hand, since those that a record is given are slow until they have been compiled.
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Window that
        && hazard == that.hazard
        && victim == that.victim
        && first.isSame(that.first)
        && second.isSame(that.second);
  }

  @Override
  public int hashCode() {
    return (((first.pc * SPREAD + second.pc) * SPREAD + first.address) * SPREAD + second.address)
        * SPREAD;
  }

  /** What goes wrong if a handler comes between. */
  enum Hazard {
    LOST_UPDATE("lost-update", "reads", "writes it back"),
    TORN_READ("torn-read", "reads one piece", "reads the next"),
    TORN_WRITE("torn-write", "writes one piece", "writes the next");

    final String identity;
    final String firstStep;
    final String secondStep;

    Hazard(String identity, String firstStep, String secondStep) {
      this.identity = identity;
      this.firstStep = firstStep;
      this.secondStep = secondStep;
    }
  }
}
