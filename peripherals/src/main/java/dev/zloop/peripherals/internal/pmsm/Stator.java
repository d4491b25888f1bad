package dev.zloop.peripherals.internal.pmsm;

/** The electrical state: the current, and the path through the inverter that it takes. */
final class Stator {
  /** Amperes or volts that count as none. */
  static final double NEGLIGIBLE = 1e-9;

  private final Inverter inverter;
  private final Rotor rotor;
  private final transient Windings windings;

  double supply;
  int faults;
  int gates;
  double alpha;
  double beta;
  Circuit circuit;

  Stator(Machine machine, Inverter inverter, Rotor rotor) {
    this.inverter = inverter;
    this.rotor = rotor;
    windings = new Windings(machine);
    circuit = inverter.circuit(0, 0, 0);
  }

  void copyFrom(Stator other) {
    supply = other.supply;
    faults = other.faults;
    gates = other.gates;
    alpha = other.alpha;
    beta = other.beta;
    circuit = other.circuit;
  }

  /** The torque and the current's slope as they are now, valid until the next call. */
  Windings solve() {
    return solve(alpha, beta, rotor.cos, rotor.sin, rotor.electricalSpeed());
  }

  /** The same for another state within the step. */
  Windings solve(double atAlpha, double atBeta, double cos, double sin, double speed) {
    windings.solve(circuit, supply, atAlpha, atBeta, cos, sin, speed);
    return windings;
  }

  double value(Linear quantity) {
    return quantity.at(supply, alpha, beta);
  }

  /** Removes what a step's error has left of a diode's current. */
  void extinguish(Linear diode) {
    double x = circuit.blocked == 0 ? diode.perAlpha() : circuit.pathAlpha;
    double y = circuit.blocked == 0 ? diode.perBeta() : circuit.pathBeta;
    double gradient = diode.perAlpha() * x + diode.perBeta() * y;
    if (Math.abs(gradient) > NEGLIGIBLE) {
      double excess = value(diode) / gradient;
      alpha -= excess * x;
      beta -= excess * y;
    }
  }

  /** Finds which diodes conduct, and cuts any current that has no path. */
  void selectCircuit() {
    int diodes = 0;
    for (int idle = ~(gates | gates >> 1) & Phases.HIGH_SIDES; idle != 0; idle &= idle - 1) {
      diodes |= diodeFor(Integer.numberOfTrailingZeros(idle) / 2);
    }
    circuit = inverter.circuit(faults, gates, diodes);
    if (circuit.blocked != 0 || faults != 0) {
      openDiodes();
    }
  }

  /** The diode of an idle leg that has to carry its current, which has no other way. */
  private int diodeFor(int phase) {
    double current = isShorted() ? currentBesideShort(phase) : current(phase);
    if (Math.abs(current) <= NEGLIGIBLE) {
      return 0;
    }
    return current > 0 ? Phases.low(phase) : Phases.high(phase);
  }

  private double currentBesideShort(int phase) {
    Inverter.Short place = inverter.shortPlace;
    if (phase != place.from && phase != place.to) {
      return current(phase);
    }
    int other = place.from + place.to - phase;
    if (other >= Inverter.GROUND || (gates & Phases.leg(other)) != 0) {
      return 0;
    }
    // What the two take together goes through the diode of the one that takes more.
    double own = Math.abs(current(phase));
    double others = Math.abs(current(other));
    return own > others || (own == others && phase < other) ? current(phase) + current(other) : 0;
  }

  /** Lets the diodes of terminals that would leave the rails conduct. */
  private void openDiodes() {
    if (circuit.blocked != 0) {
      double along = circuit.pathAlpha * alpha + circuit.pathBeta * beta;
      alpha = along * circuit.pathAlpha;
      beta = along * circuit.pathBeta;
    }
    for (int more = mostForwardBiased(); more != 0; more = mostForwardBiased()) {
      circuit = inverter.circuit(faults, gates, circuit.diodes | more);
    }
  }

  private int mostForwardBiased() {
    solve();
    double farthest = supply / 2 + inverter.diodeDrop + NEGLIGIBLE;
    int diode = 0;
    for (int phase = 0; phase < Phases.COUNT; phase++) {
      if (((gates | circuit.diodes) & Phases.leg(phase)) == 0) {
        double offset = solvedTerminal(phase) - supply / 2;
        if (Math.abs(offset) > farthest) {
          farthest = Math.abs(offset);
          diode = offset > 0 ? Phases.high(phase) : Phases.low(phase);
        }
      }
    }
    return diode;
  }

  /** A terminal's voltage to ground. */
  double terminal(int phase) {
    if (isFloating(phase)) {
      solve();
    }
    return solvedTerminal(phase);
  }

  private double solvedTerminal(int phase) {
    if (!isFloating(phase)) {
      return value(circuit.terminal(phase));
    }
    if (isOpen(phase)) {
      return 0;
    }
    // With no terminal tied to a rail, the board's dividers pull the lowest one to ground.
    double lowest = Double.POSITIVE_INFINITY;
    for (int other = 0; other < Phases.COUNT; other++) {
      if (!isOpen(other)) {
        if (!isFloating(other)) {
          return value(circuit.terminal(other)) + acrossWinding(phase) - acrossWinding(other);
        }
        lowest = Math.min(lowest, acrossWinding(other));
      }
    }
    return acrossWinding(phase) - lowest;
  }

  private double acrossWinding(int phase) {
    return inverter.windingResistance * current(phase) + windings.induced(phase);
  }

  private boolean isFloating(int phase) {
    return (circuit.floating >> phase & 1) != 0;
  }

  private boolean isOpen(int phase) {
    return (faults >> phase & 1) != 0;
  }

  boolean isShorted() {
    return (faults & Inverter.SHORTED) != 0;
  }

  /** The voltage across the FET of a phase that is switched on; 0 if neither is. */
  double drop(int phase) {
    int on = gates & Phases.leg(phase);
    if (on == 0) {
      return 0;
    }
    return on == Phases.low(phase) ? terminal(phase) : supply - terminal(phase);
  }

  /** The current from a terminal down through its low side. */
  double lowSideCurrent(int phase) {
    return value(circuit.lowSide(phase));
  }

  /** Into the motor. */
  double current(int phase) {
    return Phases.project(phase, alpha, beta);
  }

  /** That of A, or of whichever of B and C lies nearer to the vector. */
  double largestCurrent() {
    double others = Math.abs(alpha) / 2 + Math.abs(beta) * Phases.HALF_ROOT_3;
    return others > Math.abs(alpha) ? others : Math.abs(alpha);
  }

  double currentD() {
    return alpha * rotor.cos + beta * rotor.sin;
  }

  double currentQ() {
    return beta * rotor.cos - alpha * rotor.sin;
  }
}
