package dev.zloop.peripherals.internal.pmsm;

import dev.zloop.bus.InputException;

/**
 * The motor's constants, in SI units.
 *
 * @param resistance of one phase, with the FET or diode that conducts
 * @param flux the peak back-EMF of one phase for each electrical radian a second
 */
record Machine(
    int polePairs,
    double resistance,
    double ld,
    double lq,
    double flux,
    BackEmf backEmf,
    double inertia,
    double friction,
    double viscous,
    double quadratic) {

  /** Faster changes would need too many steps to follow. */
  static final double MIN_TIME_CONSTANT = 1e-6;

  /** In electrical radians a second. */
  static final double MAX_SPEED = 1e5;

  private static final int MAX_POLE_PAIRS = 100;

  enum BackEmf {
    SINUSOIDAL,
    /** Flat for 120 degrees of each half turn. */
    TRAPEZOIDAL
  }

  static Machine read(SettingsReader reader) {
    long polePairs = reader.settings().integer("pole-pairs");
    if (polePairs < 1 || polePairs > MAX_POLE_PAIRS) {
      throw reader.refusal("pole-pairs", "from 1 to " + MAX_POLE_PAIRS);
    }
    var machine =
        new Machine(
            (int) polePairs,
            reader.number("resistance", 1e-5, 1e4, "ohm"),
            reader.number("ld", 1e-8, 10, "H"),
            reader.number("lq", 1e-8, 10, "H"),
            reader.number("flux", 1e-7, 10, "V s"),
            reader.choice("back-emf", BackEmf.values()),
            reader.number("inertia", 1e-12, 1e12, "kg m2"),
            reader.number("friction", 0, 1e6, "N m", 0),
            reader.number("viscous", 0, 1e6, "N m s", 0),
            reader.number("quadratic", 0, 1e6, "N m s2", 0));
    machine.requireTimeConstants();
    return machine;
  }

  private void requireTimeConstants() {
    requireTimeConstant(
        (ld <= lq ? "\"ld\"" : "\"lq\"") + " and \"resistance\"", resistance / minInductance());
    requireTimeConstant("\"inertia\" and \"viscous\"", viscous / inertia);
    requireTimeConstant("\"inertia\" and \"flux\"", Math.sqrt(stiffness(0) / inertia));
  }

  /** {@code rate} is the inverse of the time constant. */
  static void requireTimeConstant(String settings, double rate) {
    if (rate * MIN_TIME_CONSTANT > 1) {
      throw new InputException(
          "the settings "
              + settings
              + " give a time constant of "
              + SettingsReader.format(1 / rate)
              + " s, but the least is 1e-6 s; check their units");
    }
  }

  double minInductance() {
    return Math.min(ld, lq);
  }

  /** A bound on the flux that links a phase and changes as the rotor turns. */
  double maxFlux(double current) {
    return 1.5 * flux + Math.abs(ld - lq) * current;
  }

  /** A bound on the torque that a current can make. */
  double maxTorque(double current) {
    return 1.5 * polePairs * maxFlux(current) * current;
  }

  /** A bound on the torque for each radian by which the shaft leaves its place in the field. */
  private double stiffness(double current) {
    return polePairs * maxTorque(current + flux / minInductance());
  }

  /** The inverse of the shaft's shortest time constant at rest on this supply. */
  double mechanicalRate(double supply) {
    return viscous / inertia + Math.sqrt(stiffness(supply / resistance) / inertia);
  }
}
