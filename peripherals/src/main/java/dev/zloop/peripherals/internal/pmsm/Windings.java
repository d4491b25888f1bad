package dev.zloop.peripherals.internal.pmsm;

/**
 * The electrical equation v = R i + d(L i)/dt + e in the stator's frame, where L and e depend on
 * the rotor's angle. Results are left in fields, since this runs a million times a second.
 */
final class Windings {
  /** The sine of the angle at which a trapezoid turns flat. */
  private static final double SIN_30 = 0.5;

  private final double flux;
  private final boolean trapezoidal;
  private final boolean salient;
  private final double torqueFactor;

  /** L is the mean inductance, plus the saliency reflected about the d axis. Its inverse too. */
  private final double meanInductance;

  private final double saliency;
  private final double meanInverse;
  private final double inverseSaliency;

  /** Of twice the angle. */
  private double cos2;

  private double sin2;
  private double inducedAlpha;
  private double inducedBeta;

  /** In A/s. */
  double slopeAlpha;

  double slopeBeta;
  double torque;

  Windings(Machine machine) {
    flux = machine.flux();
    trapezoidal = machine.backEmf() == Machine.BackEmf.TRAPEZOIDAL;
    salient = machine.ld() != machine.lq();
    torqueFactor = 1.5 * machine.polePairs();
    meanInductance = (machine.ld() + machine.lq()) / 2;
    saliency = (machine.ld() - machine.lq()) / 2;
    meanInverse = (1 / machine.ld() + 1 / machine.lq()) / 2;
    inverseSaliency = (1 / machine.ld() - 1 / machine.lq()) / 2;
  }

  /** The angle and the speed are electrical. */
  void solve(
      Circuit circuit,
      double supply,
      double alpha,
      double beta,
      double cos,
      double sin,
      double speed) {
    double magnetAlpha = -flux * sin;
    double magnetBeta = flux * cos;
    if (trapezoidal) {
      double a = trapezoid(-sin);
      double b = trapezoid(Phases.project(1, -sin, cos));
      double c = trapezoid(Phases.project(2, -sin, cos));
      magnetAlpha = flux * (2 * a - b - c) / 3;
      magnetBeta = flux * (b - c) / (2 * Phases.HALF_ROOT_3);
    }
    double turningAlpha = magnetAlpha;
    double turningBeta = magnetBeta;
    if (salient) {
      cos2 = cos * cos - sin * sin;
      sin2 = 2 * cos * sin;
      // Half of the change of L i with the angle makes torque, and all of it is induced.
      double reluctanceAlpha = saliency * (cos2 * beta - sin2 * alpha);
      double reluctanceBeta = saliency * (cos2 * alpha + sin2 * beta);
      magnetAlpha += reluctanceAlpha;
      magnetBeta += reluctanceBeta;
      turningAlpha = magnetAlpha + reluctanceAlpha;
      turningBeta = magnetBeta + reluctanceBeta;
    }
    torque = torqueFactor * (magnetAlpha * alpha + magnetBeta * beta);
    inducedAlpha = speed * turningAlpha;
    inducedBeta = speed * turningBeta;

    double netAlpha = circuit.voltsAlpha.at(supply, alpha, beta) - inducedAlpha;
    double netBeta = circuit.voltsBeta.at(supply, alpha, beta) - inducedBeta;
    if (circuit.blocked == 0 && !salient) {
      slopeAlpha = meanInverse * netAlpha;
      slopeBeta = meanInverse * netBeta;
    } else if (circuit.blocked == 0) {
      slopeAlpha = meanInverse * netAlpha + inverseSaliency * (cos2 * netAlpha + sin2 * netBeta);
      slopeBeta = meanInverse * netBeta + inverseSaliency * (sin2 * netAlpha - cos2 * netBeta);
    } else {
      double x = circuit.pathAlpha;
      double y = circuit.pathBeta;
      double inductance = meanInductance + saliency * (cos2 * (x * x - y * y) + 2 * sin2 * x * y);
      double slope = (x * netAlpha + y * netBeta) / inductance;
      slopeAlpha = x * slope;
      slopeBeta = y * slope;
    }
  }

  /** The voltage induced in a phase as last solved, less whatever is common to all three. */
  double induced(int phase) {
    return Phases.project(
        phase,
        inducedAlpha
            + meanInductance * slopeAlpha
            + saliency * (cos2 * slopeAlpha + sin2 * slopeBeta),
        inducedBeta
            + meanInductance * slopeBeta
            + saliency * (sin2 * slopeAlpha - cos2 * slopeBeta));
  }

  /** The trapezoid at the angle that has this sine. */
  private static double trapezoid(double sine) {
    return Math.abs(sine) >= SIN_30 ? Math.signum(sine) : StrictMath.asin(sine) * (6 / Math.PI);
  }
}
