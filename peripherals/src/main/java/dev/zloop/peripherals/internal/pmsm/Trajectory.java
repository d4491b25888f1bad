package dev.zloop.peripherals.internal.pmsm;

import dev.zloop.bus.Time;
import dev.zloop.bus.Waveform;

/**
 * The state of the motor at one time, and the midpoint rule that carries it on. A step ends at the
 * next gate edge, where a diode's current dies, or after a small part of the shortest time
 * constant. So the steps depend on the inputs alone, and whoever wants the state within a step
 * takes it from a copy.
 */
final class Trajectory {
  /** A step as a part of the shortest time constant. The relative error is about its square / 6. */
  private static final double STEP_FRACTION = 0.01;

  private static final long MIN_STEP = Time.nanos(1);
  private static final double PICOSECONDS = 1e12;

  final Rotor rotor;
  final Stator stator;

  private final Machine machine;
  private final double diodeDrop;
  private final double inverseInductance;
  private double mechanicalRate;
  private Waveform waveform = Waveform.LOW;

  /** The first step of the waveform that is still to come, and its time. */
  private int edge;

  private long edgeTime = Time.NEVER;
  private long time;

  /** Taken from the supply so far. */
  private double charge;

  private double peakCurrent;

  /** Whether nothing will change before the inputs do. */
  private boolean resting;

  Trajectory(Machine machine, Inverter inverter) {
    this.machine = machine;
    rotor = new Rotor(machine);
    stator = new Stator(machine, inverter, rotor);
    diodeDrop = inverter.diodeDrop;
    inverseInductance = 1 / machine.minInductance();
  }

  void copyFrom(Trajectory other) {
    rotor.copyFrom(other.rotor);
    stator.copyFrom(other.stator);
    mechanicalRate = other.mechanicalRate;
    waveform = other.waveform;
    edge = other.edge;
    edgeTime = other.edgeTime;
    time = other.time;
    charge = other.charge;
    peakCurrent = other.peakCurrent;
    resting = other.resting;
  }

  /** Starts over with no current. The gates and the conditions have to follow. */
  void start(long now, double speed, double angle) {
    rotor.start(speed, angle);
    stator.alpha = 0;
    stator.beta = 0;
    time = now;
    edgeTime = Time.NEVER;
    charge = 0;
    peakCurrent = 0;
    resting = true;
  }

  void setConditions(long now, double supply, double load, boolean locked, int faults) {
    runTo(now);
    rotor.setLoad(load, locked);
    mechanicalRate = machine.mechanicalRate(supply);
    stator.supply = supply;
    stator.faults = faults;
    // Once to cut the current of a phase that has opened, and again for the diodes after that.
    stator.selectCircuit();
    stator.selectCircuit();
    resting = false;
  }

  void setGates(long now, Waveform next) {
    takeWholeSteps(now);
    int index = next.indexAt(now);
    int gates = next.bits(index) & Phases.ALL_FETS;
    if (gates != stator.gates) {
      runTo(now);
      stator.gates = gates;
      stator.selectCircuit();
      resting = false;
    }
    waveform = next;
    awaitEdge(index + 1);
  }

  private void awaitEdge(int index) {
    edge = index;
    edgeTime = index < waveform.size() ? waveform.time(index) : Time.NEVER;
  }

  /** Takes the steps that end by {@code now}. When this is called changes nothing. */
  void takeWholeSteps(long now) {
    run(now, true);
  }

  /** Arrives exactly at {@code now}, with a last step that is cut short. */
  void runTo(long now) {
    run(now, false);
  }

  private void run(long now, boolean whole) {
    while (time < now) {
      long end = stepEnd();
      if (whole && end > now) {
        return;
      }
      integrate(Math.min(now, end));
      commutate();
    }
  }

  long stepEnd() {
    double rate = stator.circuit.maxResistance * inverseInductance + mechanicalRate + rotor.rate();
    // Most steps end at an edge, and need no division.
    if (resting || (edgeTime - time) * rate <= STEP_FRACTION * PICOSECONDS) {
      return edgeTime;
    }
    long length = Math.max(MIN_STEP, (long) (STEP_FRACTION * PICOSECONDS / rate));
    return Math.min(edgeTime, Time.after(time, length));
  }

  /** The first half of a step: on to {@code limit}, or to where a diode stops if that is sooner. */
  void integrate(long limit) {
    if (resting) {
      time = limit;
      return;
    }
    Windings start = stator.solve();
    long end = limit;
    double seconds = (end - time) * (1 / PICOSECONDS);
    Linear dying = null;
    for (Linear diode : stator.circuit.diodeCurrents) {
      double current = stator.value(diode);
      double fall = -(diode.perAlpha() * start.slopeAlpha + diode.perBeta() * start.slopeBeta);
      if (current > Stator.NEGLIGIBLE && current < fall * seconds) {
        end = time + Math.max(1, (long) (current / fall * PICOSECONDS));
        seconds = (end - time) * (1 / PICOSECONDS);
        dying = diode;
      }
    }

    double half = seconds / 2;
    double alpha = stator.alpha + half * start.slopeAlpha;
    double beta = stator.beta + half * start.slopeBeta;
    double speed = rotor.speedAfter(half * rotor.acceleration(start.torque, rotor.speed));
    double swing = half * rotor.electricalSpeed();
    double swingCos = 1 - swing * swing / 2;
    Windings middle =
        stator.solve(
            alpha,
            beta,
            rotor.cos * swingCos - rotor.sin * swing,
            rotor.sin * swingCos + rotor.cos * swing,
            machine.polePairs() * speed);

    double drawn = stator.circuit.supplyCurrent.at(stator.supply, alpha, beta);
    drawn = Math.abs(drawn) < Stator.NEGLIGIBLE ? 0 : drawn;
    boolean wasStill = stator.alpha == 0 && stator.beta == 0 && rotor.speed == 0 && drawn == 0;
    charge += seconds * drawn;
    stator.alpha += seconds * middle.slopeAlpha;
    stator.beta += seconds * middle.slopeBeta;
    rotor.speed = rotor.speedAfter(seconds * rotor.acceleration(middle.torque, speed));
    rotor.turn(seconds * machine.polePairs() * speed);
    time = end;

    for (Linear diode : stator.circuit.diodeCurrents) {
      if (diode == dying || stator.value(diode) < 0) {
        stator.extinguish(diode);
      }
    }
    double current = stator.largestCurrent();
    if (current < Stator.NEGLIGIBLE) {
      stator.alpha = 0;
      stator.beta = 0;
      resting = wasStill && rotor.speed == 0;
    } else if (current > peakCurrent) {
      peakCurrent = current;
    }
  }

  /** The second half of a step: the gates and diodes take their state for the next one. */
  void commutate() {
    if (time == edgeTime) {
      stator.gates = waveform.bits(edge) & Phases.ALL_FETS;
      awaitEdge(edge + 1);
      resting = false;
    }
    stator.selectCircuit();
  }

  /** A bound on every phase's current for so many seconds from now. */
  double currentBound(double seconds) {
    double current = Math.abs(stator.alpha) + Math.abs(stator.beta);
    double induced = 2 * rotor.speedBound(seconds, 0) * machine.maxFlux(current);
    return current + seconds * (stator.supply + 2 * diodeDrop + induced) * inverseInductance;
  }

  /** A bound on how far the electrical angle moves in so many seconds. */
  double angleBound(double seconds) {
    return seconds * rotor.speedBound(seconds, machine.maxTorque(currentBound(seconds)));
  }

  long time() {
    return time;
  }

  double charge() {
    return charge;
  }

  /** The largest current in any phase since {@link #forgetPeak}. */
  double peakCurrent() {
    return peakCurrent;
  }

  void forgetPeak() {
    peakCurrent = 0;
  }

  boolean isResting() {
    return resting;
  }
}
