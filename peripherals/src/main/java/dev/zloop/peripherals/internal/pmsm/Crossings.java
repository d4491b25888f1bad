package dev.zloop.peripherals.internal.pmsm;

import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Port;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Time;
import java.util.List;

/**
 * Finds, ahead of time and to the picosecond, when a Hall sensor switches or a voltage crosses the
 * limit of one of the gate driver's comparators.
 */
final class Crossings {
  /** A set of signs has the Hall sensors' levels in these bits, and above them the comparators'. */
  static final int HALLS = 0b111;

  private static final int FIRST_SENSE = 1 << Phases.COUNT;
  private static final int FIRST_DROP = FIRST_SENSE << 2;
  private static final double NO_LIMIT = 1e9;

  private final Sensors sensors;
  private final double fetResistance;
  private final List<Port<Double>> senseLimits;
  private final Port<Double> dropLimitHigh;
  private final Port<Double> dropLimitLow;
  private final transient Trajectory ahead;
  private final transient Trajectory stepStart;

  Crossings(
      PeripheralContext context,
      Machine machine,
      Inverter inverter,
      Sensors sensors,
      Runnable onLimitChange) {
    this.sensors = sensors;
    fetResistance = inverter.fetResistance;
    senseLimits =
        List.copyOf(
            List.of(
                    limit(context, "senseLimit0", onLimitChange),
                    limit(context, "senseLimit1", onLimitChange))
                .subList(0, Math.min(2, sensors.shunts())));
    dropLimitHigh = limit(context, "dropLimitHigh", onLimitChange);
    dropLimitLow = limit(context, "dropLimitLow", onLimitChange);
    ahead = new Trajectory(machine, inverter);
    stepStart = new Trajectory(machine, inverter);
  }

  private static Port<Double> limit(PeripheralContext context, String name, Runnable onChange) {
    return context.input(name, PortType.number("V"), NO_LIMIT).onChange(volts -> onChange.run());
  }

  int signs(Trajectory state) {
    int signs = sensors.halls(state);
    for (int shunt = 0; shunt < senseLimits.size(); shunt++) {
      signs |=
          sensors.sense(state, shunt) > senseLimits.get(shunt).get() ? FIRST_SENSE << shunt : 0;
    }
    for (int phase = 0; phase < Phases.COUNT; phase++) {
      int on = state.stator.gates & Phases.leg(phase);
      double limit =
          Math.min(
              (on & Phases.high(phase)) != 0 ? dropLimitHigh.get() : NO_LIMIT,
              (on & Phases.low(phase)) != 0 ? dropLimitLow.get() : NO_LIMIT);
      signs |= state.stator.drop(phase) > limit ? FIRST_DROP << phase : 0;
    }
    return signs;
  }

  /** False if no sign can change by {@code horizon}, as long as only the windings take current. */
  boolean arePossible(Trajectory present, long horizon) {
    double seconds = (horizon - present.time()) * 1e-12;
    double current = present.currentBound(seconds);
    for (int shunt = 0; shunt < senseLimits.size(); shunt++) {
      if (sensors.senseBound(current) >= senseLimits.get(shunt).get()) {
        return true;
      }
    }
    double angle = present.angleBound(seconds);
    // The bound is that of the present speed plus the most by which it can change.
    boolean mayReverse = angle >= 2 * seconds * Math.abs(present.rotor.electricalSpeed());
    return current * fetResistance >= Math.min(dropLimitHigh.get(), dropLimitLow.get())
        || angle >= sensors.toHallEdge(present, mayReverse);
  }

  /**
   * The first time after {@code now} and up to {@code horizon} with other signs than these.
   *
   * @param trajectory at the start of the step that holds {@code now}
   */
  long next(Trajectory trajectory, long now, long horizon, int signs) {
    ahead.copyFrom(trajectory);
    while (ahead.time() < horizon) {
      stepStart.copyFrom(ahead);
      ahead.integrate(Math.min(horizon, ahead.stepEnd()));
      // A current peaks just before the edge that takes it out of the shunt.
      boolean within = ahead.time() > now && signs(ahead) != signs;
      ahead.commutate();
      if (within) {
        return bisect(Math.max(now, stepStart.time()), ahead.time(), signs);
      }
      if (ahead.time() > now && signs(ahead) != signs) {
        return ahead.time();
      }
    }
    return Time.NEVER;
  }

  private long bisect(long before, long after, int signs) {
    while (after - before > 1) {
      long middle = before + (after - before) / 2;
      ahead.copyFrom(stepStart);
      ahead.runTo(middle);
      if (signs(ahead) == signs) {
        before = middle;
      } else {
        after = middle;
      }
    }
    return after;
  }
}
