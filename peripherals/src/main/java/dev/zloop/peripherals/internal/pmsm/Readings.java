package dev.zloop.peripherals.internal.pmsm;

import dev.zloop.bus.Output;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.PortType;
import java.util.ArrayList;
import java.util.List;

/**
 * The outputs for tables, expectations and other plants, which change once in each output step.
 * Those that nothing observes are worked out when they are read.
 */
final class Readings {
  static final double RPM_PER_RADIAN_A_SECOND = 30 / Math.PI;

  private enum Reading {
    SPEED("speed", "rpm"),
    ANGLE("angle", "deg"),
    POSITION("position", "deg"),
    TORQUE("torque", "N.m"),
    IA("ia", "A"),
    IB("ib", "A"),
    IC("ic", "A"),
    ID("id", "A"),
    IQ("iq", "A"),
    PEAK_CURRENT("peakCurrent", "A"),
    SUPPLY_CURRENT("supplyCurrent", "A");

    private final String port;
    private final String unit;

    Reading(String port, String unit) {
      this.port = port;
      this.unit = unit;
    }
  }

  private final List<Output<Double>> outputs = new ArrayList<>();
  private final transient List<Reading> observed = new ArrayList<>();

  /** The motor at the end of the last output step. */
  private final Trajectory shown;

  private double charge;
  private double supplyCurrent;

  Readings(PeripheralContext context, Machine machine, Inverter inverter) {
    shown = new Trajectory(machine, inverter);
    for (Reading reading : Reading.values()) {
      Output<Double> output = context.output(reading.port, PortType.number(reading.unit));
      output.computeUntilObserved(() -> read(reading), () -> observe(reading));
      outputs.add(output);
    }
  }

  private void observe(Reading reading) {
    observed.add(reading);
    observed.sort(null);
  }

  void reset() {
    charge = 0;
  }

  /** {@code seconds} have passed since the last time, unless the motor was at rest. */
  void publish(Trajectory state, double seconds) {
    supplyCurrent = (state.charge() - charge) / seconds;
    charge = state.charge();
    shown.copyFrom(state);
    for (int i = 0; i < observed.size(); i++) {
      outputs.get(observed.get(i).ordinal()).set(read(observed.get(i)));
    }
  }

  boolean showRest() {
    return shown.rotor.speed == 0 && shown.peakCurrent() == 0 && supplyCurrent == 0;
  }

  private double read(Reading reading) {
    double value =
        switch (reading) {
          case SPEED -> shown.rotor.speed * RPM_PER_RADIAN_A_SECOND;
          case ANGLE -> Math.toDegrees(shown.rotor.angle);
          case POSITION -> Math.toDegrees(shown.rotor.position());
          case TORQUE -> shown.stator.solve().torque;
          case IA -> shown.stator.current(0);
          case IB -> shown.stator.current(1);
          case IC -> shown.stator.current(2);
          case ID -> shown.stator.currentD();
          case IQ -> shown.stator.currentQ();
          case PEAK_CURRENT -> shown.peakCurrent();
          case SUPPLY_CURRENT -> supplyCurrent;
        };
    // Adding 0 turns -0 into 0, which a port would take for a change.
    return value + 0.0;
  }
}
