package dev.zloop.peripherals.internal.pmsm;

import dev.zloop.bus.Output;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.PortType;
import java.util.List;

/** The outputs for tables, expectations and other plants, which change once in each output step. */
final class Readings {
  static final double RPM_PER_RADIAN_A_SECOND = 30 / Math.PI;

  private static final PortType<Double> AMPERES = PortType.number("A");
  private static final PortType<Double> DEGREES = PortType.number("deg");

  private final Output<Double> speed;
  private final Output<Double> angle;
  private final Output<Double> position;
  private final Output<Double> torque;
  private final List<Output<Double>> phaseCurrents;
  private final Output<Double> currentD;
  private final Output<Double> currentQ;
  private final Output<Double> peakCurrent;
  private final Output<Double> supplyCurrent;
  private double charge;

  Readings(PeripheralContext context) {
    speed = context.output("speed", PortType.number("rpm"));
    angle = context.output("angle", DEGREES);
    position = context.output("position", DEGREES);
    torque = context.output("torque", PortType.number("N.m"));
    phaseCurrents =
        List.of(
            context.output("ia", AMPERES),
            context.output("ib", AMPERES),
            context.output("ic", AMPERES));
    currentD = context.output("id", AMPERES);
    currentQ = context.output("iq", AMPERES);
    peakCurrent = context.output("peakCurrent", AMPERES);
    supplyCurrent = context.output("supplyCurrent", AMPERES);
  }

  void reset() {
    charge = 0;
  }

  /** {@code seconds} have passed since the last time, unless the motor was at rest. */
  void publish(Trajectory state, double seconds) {
    double drawn = state.charge() - charge;
    charge = state.charge();
    set(peakCurrent, state.peakCurrent());
    set(speed, state.rotor.speed * RPM_PER_RADIAN_A_SECOND);
    set(angle, Math.toDegrees(state.rotor.angle));
    set(position, Math.toDegrees(state.rotor.position()));
    set(torque, state.stator.solve().torque);
    for (int phase = 0; phase < Phases.COUNT; phase++) {
      set(phaseCurrents.get(phase), state.stator.current(phase));
    }
    set(currentD, state.stator.currentD());
    set(currentQ, state.stator.currentQ());

    set(supplyCurrent, drawn / seconds);
  }

  boolean showRest() {
    return speed.get() == 0 && peakCurrent.get() == 0 && supplyCurrent.get() == 0;
  }

  /** Adding 0 turns -0 into 0, which a port would take for a change. */
  private static void set(Output<Double> output, double value) {
    output.set(value + 0.0);
  }
}
