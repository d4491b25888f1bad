package dev.zloop.peripherals.internal.pmsm;

import dev.zloop.bus.Output;
import dev.zloop.bus.Peripheral;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Port;
import dev.zloop.bus.PortType;
import dev.zloop.bus.ResetCause;
import dev.zloop.bus.Time;
import dev.zloop.bus.Timer;
import dev.zloop.bus.Waveform;
import java.util.ArrayList;
import java.util.List;

/**
 * The motor's ports. It is lazy: the gates come as a waveform, and are worked through when someone
 * asks for a sample, an input changes, an output step ends or a sensor is due to switch.
 */
final class Pmsm implements Peripheral {
  private static final PortType<Double> VOLTS = PortType.number("V");
  private static final double DEFAULT_SUPPLY = 12;
  private static final double DEFAULT_OUTPUT_STEP = 100e-6;
  private static final double MAX_SUPPLY = 1000;
  private static final double MAX_LOAD = 1e6;

  /** The gates are seldom known for longer, so looking farther ahead would be wasted. */
  private static final long MAX_LOOKAHEAD = Time.micros(100);

  /** The bits of a request for a sample. Bits 0 and 1 stand for the first two shunts. */
  private static final int TERMINALS = 1 << 2;

  private static final int DROPS = 1 << 3;
  private static final int THIRD_SHUNT = 1 << 4;
  private static final int EVERYTHING = -1;

  private final PeripheralContext context;
  private final Machine machine;
  private final Sensors sensors;
  private final Crossings crossings;
  private final ShootThrough shootThrough;
  private final Readings readings;
  private final long outputStep;
  private final double initialSpeed;
  private final double initialAngle;
  private final Timer timer;

  private final Port<Waveform> gates;
  private final List<Port<Boolean>> gateLevels = new ArrayList<>();
  private final Port<Double> supply;
  private final Port<Double> load;
  private final Port<Boolean> locked;

  /** In the order of the bits in a set of faults. */
  private final List<Port<Boolean>> faults = new ArrayList<>();

  private final Output<Double> link;
  private final List<Output<Double>> senses = new ArrayList<>();
  private final List<Output<Double>> terminals = new ArrayList<>();
  private final List<Output<Double>> drops = new ArrayList<>();
  private final List<Output<Boolean>> halls = new ArrayList<>();

  /** At the start of the step that holds the present. */
  private final Trajectory trajectory;

  /** A copy of it that has gone on to the present, unless it is stale. */
  private final Trajectory present;

  private boolean stale = true;
  private boolean started;
  private long nextOutput;
  private int signs;

  Pmsm(PeripheralContext context) {
    this.context = context;
    var reader = new SettingsReader(context.settings());
    machine = Machine.read(reader);
    var inverter = new Inverter(reader, machine);
    sensors = new Sensors(reader);
    outputStep = Math.round(1e12 * reader.number("output-step", 1e-8, 1, "s", DEFAULT_OUTPUT_STEP));
    double maxRpm = Machine.MAX_SPEED / machine.polePairs() * Readings.RPM_PER_RADIAN_A_SECOND;
    initialSpeed =
        reader.number("initial-speed", -maxRpm, maxRpm, "rpm", 0)
            / Readings.RPM_PER_RADIAN_A_SECOND;
    initialAngle = Math.toRadians(reader.number("initial-angle", -360, 360, "degrees", 0));
    double volts = reader.number("supply", 0, MAX_SUPPLY, "V", DEFAULT_SUPPLY);
    trajectory = new Trajectory(machine, inverter);
    present = new Trajectory(machine, inverter);

    timer = context.timer(this::review);

    readings = new Readings(context, machine, inverter);
    shootThrough = new ShootThrough(context, reader);
    crossings = new Crossings(context, machine, inverter, sensors, this::review);
    gates = context.input("gates", PortType.WAVEFORM).onChange(waveform -> gatesChanged());
    context.input("sample", PortType.EVENT).onChange(this::sample);
    context.input("sampleAll", PortType.EVENT).onChange(channel -> sample(EVERYTHING));
    supply = condition("supply", VOLTS, volts);
    load = condition("load", PortType.number("N.m"), 0.0);
    locked = condition("locked", PortType.LEVEL, false);
    link = context.output("supply", VOLTS, volts);
    for (int phase = 0; phase < Phases.COUNT; phase++) {
      char letter = Phases.letter(phase);
      for (String side : List.of("high", "low")) {
        gateLevels.add(context.input(side + letter, PortType.LEVEL).onChange(on -> gatesChanged()));
      }
      faults.add(condition("open" + letter, PortType.LEVEL, false));
      halls.add(context.output("hall" + letter, PortType.LEVEL));
      terminals.add(context.output("phase" + phase, VOLTS));
      drops.add(context.output("drop" + phase, VOLTS));
    }
    faults.add(condition("short", PortType.LEVEL, false));
    for (int shunt = 0; shunt < sensors.shunts(); shunt++) {
      senses.add(context.output("sense" + shunt, VOLTS, sensors.offset()));
    }
  }

  private <T> Port<T> condition(String name, PortType<T> type, T idle) {
    return context.input(name, type, idle).onChange(value -> conditionsChanged());
  }

  @Override
  public void reset(ResetCause cause) {
    long now = context.now();
    trajectory.start(now, initialSpeed, initialAngle);
    readings.reset();
    shootThrough.reset();
    nextOutput = now;
    signs = -1;
    started = true;
    trajectory.setGates(now, waveform());
    conditionsChanged();
    gatesChanged();
  }

  private Waveform waveform() {
    int levels = 0;
    for (int fet = 0; fet < gateLevels.size(); fet++) {
      levels |= gateLevels.get(fet).get() ? 1 << fet : 0;
    }
    return levels == 0 ? gates.get() : Waveform.steady(levels);
  }

  private void gatesChanged() {
    if (started) {
      Waveform waveform = waveform();
      trajectory.setGates(context.now(), waveform);
      stale = true;
      shootThrough.follow(waveform);
      review();
    }
  }

  private void conditionsChanged() {
    double volts = limited(supply, 0, MAX_SUPPLY);
    if (started) {
      int set = 0;
      for (int fault = 0; fault < faults.size(); fault++) {
        set |= faults.get(fault).get() ? 1 << fault : 0;
      }
      double torque = limited(load, -MAX_LOAD, MAX_LOAD);
      trajectory.setConditions(context.now(), volts, torque, locked.get(), set);
      stale = true;
    }
    link.set(volts);
    review();
  }

  private double limited(Port<Double> input, double min, double max) {
    double given = input.get();
    if (given >= min && given <= max) {
      return given;
    }
    double taken = given > max ? max : given < min ? min : 0;
    String unit = input.type().unit();
    context.warn(
        input.name(),
        "%s is %s %s, which is out of range; the motor takes it as %s %s"
            .formatted(input.name(), (float) given, unit, SettingsReader.format(taken), unit));
    return taken;
  }

  /** Asked for anew after each output that is set, since its listener may change the gates. */
  private Trajectory present() {
    long now = context.now();
    if (stale || present.time() != now) {
      trajectory.takeWholeSteps(now);
      present.copyFrom(trajectory);
      present.runTo(now);
      stale = false;
    }
    return present;
  }

  private void sample(int wanted) {
    if (!started) {
      return;
    }
    for (int shunt = 0; shunt < senses.size(); shunt++) {
      if ((wanted & (shunt < 2 ? 1 << shunt : THIRD_SHUNT)) != 0) {
        senses.get(shunt).set(sensors.sense(present(), shunt));
      }
    }
    for (int phase = 0; phase < Phases.COUNT; phase++) {
      if ((wanted & TERMINALS) != 0) {
        terminals.get(phase).set(present().stator.terminal(phase));
      }
      if ((wanted & DROPS) != 0) {
        drops.get(phase).set(present().stator.drop(phase));
      }
    }
  }

  /** Sets the outputs that are due, and the timer for the next that will be. */
  private void review() {
    if (!started) {
      return;
    }
    long now = context.now();
    if (nextOutput < now) {
      nextOutput = Time.after(now, Math.floorMod(-now, outputStep));
    }
    if (nextOutput == now) {
      nextOutput = Time.after(now - now % outputStep, outputStep);
      publishReadings();
    }
    int changed = signs ^ crossings.signs(present());
    signs ^= changed;
    if ((changed & Crossings.HALLS) != 0) {
      for (int phase = 0; phase < Phases.COUNT; phase++) {
        halls.get(phase).set((signs >> phase & 1) != 0);
      }
    }
    if ((changed & ~Crossings.HALLS) != 0) {
      sample(EVERYTHING);
    }
    timer.at(nextReview(now));
  }

  private void publishReadings() {
    Trajectory state = present();
    trajectory.forgetPeak();
    if (state.rotor.isOverspeed()) {
      context.warn(
          "overspeed",
          context.name() + " has reached the highest speed that is modelled, and is held there");
    }
    readings.publish(state, outputStep * 1e-12);
    sample(EVERYTHING);
  }

  private long nextReview(long now) {
    Trajectory state = present();
    if (trajectory.isResting() && readings.showRest()) {
      return trajectory.stepEnd();
    }
    long horizon = Math.min(nextOutput, Time.after(now, MAX_LOOKAHEAD));
    return state.stator.isShorted()
            || shootThrough.overlaps()
            || crossings.arePossible(state, horizon)
        ? Math.min(horizon, crossings.next(trajectory, now, horizon, signs))
        : horizon;
  }
}
