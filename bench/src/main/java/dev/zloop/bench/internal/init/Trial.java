package dev.zloop.bench.internal.init;

import dev.zloop.bench.internal.Cancellation;
import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.core.Environment;
import dev.zloop.bench.internal.core.RunningBench;
import dev.zloop.bench.internal.features.Features;
import dev.zloop.bus.PortType;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.sim.RunTarget;
import dev.zloop.ecu.run.Stop;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** A run of the firmware alone, in which each {@link Topic} watches what it does. */
final class Trial {
  private static final int SAMPLES = 100;

  private final RunningBench bench;
  private final RegisterUse registers;
  private final SerialUse serial;
  private final List<Topic> topics;
  private final long interval;
  private long nextSample;
  private final Stop stop;

  private Trial(RunningBench bench, Cancellation cancellation) {
    this.bench = bench;
    Chip chip = bench.ecu().chip();
    registers = new RegisterUse(chip);
    var inquiry = new Inquiry(bench.config(), cancellation);
    serial = new SerialUse(chip, registers, new LinUse(inquiry));
    topics =
        List.of(
            serial,
            new CanUse(chip, bench.can(), inquiry),
            new SignalUse(chip),
            new DeviceUse(chip, registers),
            registers,
            new InterruptUse(chip));
    RunTarget target = bench.configuredRun();
    interval = target.end() / SAMPLES;
    nextSample = interval;
    bench.open();
    stop = bench.run(target, this::beforeSlice);
    topics.forEach(Topic::sample);
  }

  /** Runs what {@code config} describes, and lets {@code reader} look at the result. */
  static <T> T run(Config config, Cancellation cancellation, Function<Trial, T> reader) {
    try (RunningBench bench = Features.assemble(config, Environment.silent(cancellation))) {
      return reader.apply(new Trial(bench, cancellation));
    }
  }

  /** Returns whether to give up. */
  private boolean beforeSlice() {
    if (chip().now() < nextSample) {
      return false;
    }
    nextSample = chip().now() + interval;
    topics.forEach(Topic::sample);
    return lacksCrystal();
  }

  Chip chip() {
    return bench.ecu().chip();
  }

  Stop stop() {
    return stop;
  }

  RegisterUse registers() {
    return registers;
  }

  /** Whether the firmware has switched on an oscillator that cannot start. */
  boolean lacksCrystal() {
    return bench.ecu().options().crystalHertz() == 0 && registers.isSet("CPMUOSC", "OSCE");
  }

  /** Those of its UARTs and its CAN bus. */
  List<Double> bitRates() {
    return topics.stream().flatMap(topic -> topic.bitRates().stream()).toList();
  }

  /** The UART that sends text, if there is one. */
  Optional<String> console() {
    return serial.console();
  }

  boolean hasSourceLines() {
    return !chip().images().debugInfo().lines().rows().isEmpty();
  }

  /** At the end of the run. */
  double busHertz() {
    return chip().board().output("CPMU.bus").as(PortType.CLOCK).get().hertz();
  }

  /** The clock and the modules, in a sentence. */
  String summary() {
    double bus = busHertz();
    List<String> modules = registers.modules();
    return "In a trial run of %s the firmware used %s%s."
        .formatted(
            Amounts.time(stop.time()),
            modules.isEmpty() ? "no module" : String.join(", ", modules),
            bus > 0 ? ", with the bus clock at " + Amounts.rate(bus) + "Hz" : "");
  }

  void write(BenchText text) {
    topics.forEach(topic -> topic.write(text));
  }
}
