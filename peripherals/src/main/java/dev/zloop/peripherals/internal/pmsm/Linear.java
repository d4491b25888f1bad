package dev.zloop.peripherals.internal.pmsm;

/** A voltage or current in the inverter, as a function of the supply and the motor's current. */
record Linear(double constant, double perVolt, double perAlpha, double perBeta) {
  static final Linear ZERO = of(0);
  static final Linear SUPPLY = new Linear(0, 1, 0, 0);

  static Linear of(double constant) {
    return new Linear(constant, 0, 0, 0);
  }

  /** The current into a phase's winding. */
  static Linear current(int phase) {
    return new Linear(0, 0, Phases.project(phase, 1, 0), Phases.project(phase, 0, 1));
  }

  double at(double supply, double alpha, double beta) {
    return (constant + perVolt * supply) + (perAlpha * alpha + perBeta * beta);
  }

  Linear plus(Linear other) {
    return new Linear(
        constant + other.constant,
        perVolt + other.perVolt,
        perAlpha + other.perAlpha,
        perBeta + other.perBeta);
  }

  Linear minus(Linear other) {
    return plus(other.times(-1));
  }

  Linear times(double factor) {
    return new Linear(constant * factor, perVolt * factor, perAlpha * factor, perBeta * factor);
  }
}
