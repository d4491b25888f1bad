package dev.zloop.peripherals.internal.pmsm;

import dev.zloop.bus.PortType;
import dev.zloop.bus.ResetCause;
import dev.zloop.bus.Time;
import dev.zloop.bus.Waveform;
import dev.zloop.bus.internal.Board;
import dev.zloop.bus.internal.Wire;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.Consumer;

/** A motor alone on a board, with the test as its gate driver. */
final class MotorRig {
  static final int HIGH_A = 1;
  static final int LOW_A = 2;
  static final int HIGH_B = 4;
  static final int LOW_B = 8;
  static final int HIGH_C = 16;
  static final int LOW_C = 32;

  static final int POLE_PAIRS = 4;
  static final double R = 0.5;
  static final double LD = 400e-6;
  static final double LQ = 700e-6;
  static final double FLUX = 0.01;
  static final double INERTIA = 2e-5;
  static final double SUPPLY = 12;
  static final double RPM = 30 / Math.PI;
  static final long PERIOD = Time.micros(50);

  /** An inertia that holds the speed as a dynamometer would. */
  static final double HELD = 1e9;

  final List<String> warnings = new ArrayList<>();
  final Board board = new Board(false, warning -> warnings.add(warning.message()));

  /** Takes keys and values that replace the usual ones; a value of "" removes its key. */
  MotorRig(Object... changes) {
    Map<String, Object> settings = new LinkedHashMap<>();
    settings.putAll(Map.of("pole-pairs", POLE_PAIRS, "resistance", R, "ld", LD, "lq", LQ));
    settings.putAll(Map.of("flux", FLUX, "inertia", INERTIA, "supply", SUPPLY));
    for (int i = 0; i < changes.length; i += 2) {
      settings.put((String) changes[i], changes[i + 1]);
    }
    settings.values().remove("");
    board.add("motor", 0, settings, new PmsmFactory()::create);
    board.reset(ResetCause.POWER_ON);
  }

  long now() {
    return board.scheduler().now();
  }

  void run(long duration) {
    board.scheduler().advanceTo(now() + duration);
  }

  void gates(int fets) {
    gates(Waveform.steady(fets));
  }

  void gates(Waveform waveform) {
    board.input("motor.gates").as(PortType.WAVEFORM).set(waveform);
  }

  void set(String input, double value) {
    Wire<?> wire = board.input("motor." + input);
    wire.as(PortType.number(wire.type().unit())).set(value);
  }

  void set(String input, boolean level) {
    board.input("motor." + input).as(PortType.LEVEL).set(level);
  }

  double get(String output) {
    return ((Number) board.output("motor." + output).get()).doubleValue();
  }

  /** One of the voltages, as the ADC would get it now. */
  double sample(String output) {
    board.input("motor.sampleAll").as(PortType.EVENT).set(0);
    return get(output);
  }

  void watch(String output, Consumer<Object> watcher) {
    board.output("motor." + output).watch(watcher);
  }

  /** The electrical angle in radians. */
  double angle() {
    return Math.toRadians(get("angle"));
  }

  /** Runs one period of centred PWM that makes these voltages in the rotor's frame. */
  void modulate(double d, double q, long deadTime) {
    gates(modulation(d, q, deadTime));
    run(PERIOD);
  }

  /** The angle and the speed must be fresh, so the output step has to divide the period. */
  Waveform modulation(double d, double q, long deadTime) {
    double angle = angle() + get("speed") / RPM * POLE_PAIRS * PERIOD * 0.5e-12;
    double[] duties = new double[3];
    for (int phase = 0; phase < 3; phase++) {
      double own = angle - phase * 2 * Math.PI / 3;
      duties[phase] = 0.5 + (d * Math.cos(own) - q * Math.sin(own)) / SUPPLY;
    }
    return pwm(deadTime, duties);
  }

  /** One period from now, with each high side's pulse in the middle. */
  Waveform pwm(long deadTime, double... duties) {
    var edges = new TreeSet<Long>(List.of(0L));
    long[] rises = new long[3];
    for (int phase = 0; phase < 3; phase++) {
      long rise = Math.round((1 - duties[phase]) * PERIOD / 2);
      rises[phase] = rise;
      edges.addAll(List.of(rise, rise + deadTime, PERIOD - rise, PERIOD - rise + deadTime));
    }
    long[] times = new long[edges.size()];
    int[] bits = new int[edges.size()];
    int size = 0;
    for (long edge : edges) {
      for (int phase = 0; phase < 3; phase++) {
        long fall = PERIOD - rises[phase];
        bits[size] |= edge >= rises[phase] + deadTime && edge < fall ? HIGH_A << 2 * phase : 0;
        bits[size] |= edge < rises[phase] || edge >= fall + deadTime ? LOW_A << 2 * phase : 0;
      }
      times[size++] = now() + edge;
    }
    return Waveform.of(times, bits, size);
  }

  /** Takes pairs of a time in nanoseconds and the FETs that are on from then. */
  static Waveform waveform(long... steps) {
    long[] times = new long[steps.length / 2];
    int[] bits = new int[times.length];
    for (int i = 0; i < times.length; i++) {
      times[i] = Time.nanos(steps[2 * i]);
      bits[i] = (int) steps[2 * i + 1];
    }
    return Waveform.of(times, bits, times.length);
  }
}
