package dev.zloop.bench;

import dev.zloop.bench.internal.Cancellation;
import dev.zloop.bench.internal.Terminal;
import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bench.internal.core.Environment;
import dev.zloop.bench.internal.core.RunningBench;
import dev.zloop.bench.internal.features.Features;
import dev.zloop.bench.internal.inject.Injections;
import dev.zloop.bench.internal.lin.LinFeature;
import dev.zloop.bench.internal.probe.Probe;
import dev.zloop.bench.internal.wiring.JavaPlant;
import dev.zloop.bus.Diagnostic;
import dev.zloop.bus.InputException;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.Wire;
import dev.zloop.cpu.internal.core.Cpu;
import dev.zloop.cpu.internal.datapath.Watchpoint;
import dev.zloop.ecu.Ecu;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.sim.RunControl;
import dev.zloop.ecu.internal.sim.RunTarget;
import dev.zloop.ecu.internal.sim.Simulation;
import dev.zloop.ecu.run.Breakpoint;
import dev.zloop.ecu.run.RunResult;
import dev.zloop.ecu.run.Stop;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A running bench, the same that {@code zloop run} drives. Times are picoseconds of virtual time.
 * Among several ECUs, the name of a place or signal starts with that of its ECU and a dot.
 *
 * <p>Each run returns why it stopped, and a crash is such a reason. A bad name or file is an {@link
 * InputException}. One thread at a time may use a bench, and benches share nothing.
 */
public final class Bench implements AutoCloseable {
  /** The accesses at which a watchpoint stops. */
  public enum Watch {
    READS,
    WRITES,
    BOTH
  }

  /** A moment to which a bench can return any number of times, from before or after it. */
  public final class Checkpoint {
    private final Runnable restore = bench.save();
    private final Stop savedStop = lastStop;

    private Checkpoint() {}

    /**
     * Puts back time, every chip and model, and what the checks have seen. Logs and breakpoints
     * stay.
     */
    public void restore() {
      requireRunning();
      restore.run();
      lastStop = savedStop;
    }
  }

  private final RunningBench bench;
  private final Control control = new Control();
  private final Map<String, Ecu> ecus = new HashMap<>();
  private Stop lastStop;
  private @Nullable RunResult result;
  private boolean closed;

  Bench(Config config, Map<String, List<JavaPlant>> plants, Consumer<Diagnostic> listener) {
    Consumer<Diagnostic> diagnostics =
        each -> {
          ecus.forEach(
              (name, ecu) -> {
                if (each.ecu().isEmpty() || each.ecu().equals(name)) {
                  ecu.log(each);
                }
              });
          listener.accept(each);
        };
    var terminal =
        new Terminal(
            InputStream.nullInputStream(), System.out, System.err, Terminal.Interactive.NONE);
    bench =
        Features.assemble(
            config, new Environment(terminal, new Cancellation(), diagnostics, plants));
    try {
      bench.ecus().forEach(each -> ecus.put(each.name(), new Ecu(control, each.chip())));
      // A wrong place is refused now, but only run() stops at it.
      Optional.ofNullable(bench.configuredRun().until()).ifPresent(Breakpoint::close);
      bench.open();
    } catch (RuntimeException e) {
      bench.close();
      throw e;
    }
    lastStop = bench.simulation().timeIsUp(RunTarget.to(0));
  }

  /** The bench that a file describes, with power on and no instruction run. */
  public static Bench load(Path benchFile) {
    return builder(benchFile).build();
  }

  /** Starts from a bench file, to change it or to put a Java plant in. */
  public static BenchBuilder builder(Path benchFile) {
    return new BenchBuilder(benchFile);
  }

  public static BenchBuilder builder() {
    return new BenchBuilder(null);
  }

  /**
   * Runs to the bench's own {@code stop}, as {@code zloop run} does. The other runs ignore that
   * key.
   */
  public Stop run() {
    requireRunning();
    RunTarget request = bench.configuredRun();
    try {
      lastStop = bench.runUnattended(request);
      return lastStop;
    } finally {
      Optional.ofNullable(request.until()).ifPresent(Breakpoint::close);
    }
  }

  /** Runs to the first instruction boundary at or after this much time. */
  public Stop runFor(long duration) {
    return runTo(bench.simulation().after(duration));
  }

  /** As {@link #runFor}, up to a time since power-on, so that a series of runs cannot drift. */
  public Stop runTo(long time) {
    return control.run(RunTarget.to(time));
  }

  /** Runs until the instruction at {@code place} is next, for at most {@code limit}. */
  public Stop runUntil(String place, long limit) {
    long end = bench.simulation().after(limit);
    try (Breakpoint goal = bench.addBreakpoint(place)) {
      return control.run(RunTarget.until(goal, end));
    }
  }

  /**
   * Executes one instruction of a lone ECU, after any sleep or entry to a handler that comes first.
   */
  public Stop step() {
    return step("");
  }

  /** As {@link #step()}, for one of several ECUs. The others keep up with it. */
  public Stop step(String ecu) {
    Cpu cpu = bench.ecu(ecu).chip().cpu();
    int pc = cpu.pc();
    long before = cpu.instructions();
    cpu.haltAtInstruction(before + 1);
    try {
      Stop stop = control.run(RunTarget.to(Time.NEVER));
      // A step that ended on a breakpoint has not reported it, and the next one must get past it.
      boolean stuck =
          stop.reason() == Stop.Reason.BREAKPOINT
              && stop.ecu().equalsIgnoreCase(ecu)
              && cpu.pc() == pc
              && cpu.instructions() == before;
      return stuck ? control.run(RunTarget.to(Time.NEVER)) : stop;
    } finally {
      cpu.haltAtInstruction(Cpu.NO_LIMIT);
    }
  }

  /** Stops runs before the instruction at {@code place}. Stopping and going on changes nothing. */
  public Breakpoint addBreakpoint(String place) {
    return bench.addBreakpoint(place);
  }

  /** Stops runs after each instruction that accesses a variable or register of known size. */
  public Breakpoint addWatchpoint(String place, Watch accesses) {
    Map.Entry<EcuNode, String> site = bench.split(place);
    int size = site.getKey().chip().place(site.getValue()).size();
    if (size == 0) {
      throw new InputException(place + " has no known size; say how many bytes to watch");
    }
    return addWatchpoint(place, size, accesses);
  }

  /** Stops runs after each instruction that accesses any of {@code length} bytes. */
  public Breakpoint addWatchpoint(String place, int length, Watch accesses) {
    Map.Entry<EcuNode, String> site = bench.split(place);
    Chip chip = site.getKey().chip();
    var watch =
        new Watchpoint(
            chip.address(site.getValue()),
            length,
            accesses != Watch.WRITES,
            accesses != Watch.READS);
    return bench.simulation().breakpoints().add(place, chip, watch);
  }

  /**
   * @throws InputException that names what cannot go back in time: hardware, live input, a model
   *     that cannot be saved, or an output that is written as the run goes
   */
  public Checkpoint save() {
    requireRunning();
    return new Checkpoint();
  }

  /** Virtual time since power-on. */
  public long now() {
    return bench.simulation().now();
  }

  /** The lone ECU, with its memory, pins, UARTs and CAN bus. Running it runs the whole bench. */
  public Ecu ecu() {
    return ecu("");
  }

  /** One of the bench file's {@code ecus}. */
  public Ecu ecu(String name) {
    return Objects.requireNonNull(ecus.get(bench.ecu(name).name()));
  }

  /** The LIN bus of a lone ECU. */
  public Lin lin() {
    return lin("");
  }

  /** The LIN bus of one of several ECUs. */
  public Lin lin(String ecu) {
    return new Lin(
        LinFeature.of(bench.ecu(ecu))
            .orElseThrow(
                () ->
                    new InputException(
                        "this needs a \"lin\" section, with a schedule or at least \"baud\"")));
  }

  /** A pin or {@code MODEL.port} as a number, as tables and expectations read it. */
  public double signal(String name) {
    Map.Entry<EcuNode, String> site = bench.split(name);
    return Probe.Signal.find(site.getKey().chip(), site.getValue()).read();
  }

  /**
   * Sets an input that takes a number and has no wire, such as the voltage on {@code PAD0} or a
   * plant's load.
   */
  public Bench setSignal(String name, double value) {
    Map.Entry<EcuNode, String> site = bench.split(name);
    Wire<?> port = site.getKey().chip().pins().freeInput(site.getValue(), true);
    if (!Double.isFinite(value)) {
      throw new InputException(name + " cannot take " + value);
    }
    port.as(PortType.number(port.type().unit())).set(value);
    return this;
  }

  /** Adds an item such as the key {@code inject} lists, whose moment is still to come. */
  public Bench inject(Map<String, ?> injection) {
    return inject("", injection);
  }

  /** As {@link #inject(Map)}, for one of several ECUs. */
  public Bench inject(String ecu, Map<String, ?> injection) {
    Injections.addNow(bench.ecu(ecu), Caller.values().node("the injection", injection));
    return this;
  }

  /** The warnings and notes so far. */
  public List<Diagnostic> diagnostics() {
    return List.copyOf(bench.diagnostics());
  }

  /**
   * Ends the run where it last stopped, judges it, and writes the bench's outputs. Memory and
   * signals can still be read until {@link #close}.
   */
  public RunResult finish() {
    if (result == null) {
      requireRunning();
      result = bench.finish(lastStop);
    }
    return result;
  }

  /**
   * Ends the bench's processes. Without {@link #finish}, it leaves earlier outputs as they were.
   */
  @Override
  public void close() {
    if (!closed) {
      closed = true;
      bench.close();
    }
  }

  private void requireRunning() {
    if (closed || result != null) {
      throw new IllegalStateException("the bench has " + (closed ? "been closed" : "finished"));
    }
  }

  /** Every run passes through here, also one that an {@link Ecu} starts. */
  private final class Control implements RunControl {
    @Override
    public Simulation simulation() {
      return bench.simulation();
    }

    @Override
    public Stop run(RunTarget request) {
      requireRunning();
      lastStop = bench.run(request);
      return lastStop;
    }

    @Override
    public Runnable save() {
      return Bench.this.save()::restore;
    }
  }
}
