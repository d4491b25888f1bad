package dev.zloop.peripherals.internal.pmsm;

/**
 * The three phases, numbered from 0 for A. Their currents add up to 0, so they are kept as one
 * vector in the stator's frame: alpha lies along phase A, and the length is a phase's peak.
 */
final class Phases {
  static final int COUNT = 3;

  /** In a set of FETs, bit 2n is the high side of phase n and bit 2n + 1 its low side. */
  static final int HIGH_SIDES = 0b010101;

  static final int ALL_FETS = 0b111111;

  static final double HALF_ROOT_3 = Math.sqrt(3) / 2;

  private Phases() {}

  /** The share of a vector that falls to one phase. */
  static double project(int phase, double alpha, double beta) {
    return switch (phase) {
      case 0 -> alpha;
      case 1 -> HALF_ROOT_3 * beta - alpha / 2;
      default -> -HALF_ROOT_3 * beta - alpha / 2;
    };
  }

  static int high(int phase) {
    return 1 << 2 * phase;
  }

  static int low(int phase) {
    return 2 << 2 * phase;
  }

  static int leg(int phase) {
    return 3 << 2 * phase;
  }

  static char letter(int phase) {
    return (char) ('A' + phase);
  }
}
