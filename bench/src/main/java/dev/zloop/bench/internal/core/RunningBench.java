package dev.zloop.bench.internal.core;

import dev.zloop.bench.internal.ExitStatus;
import dev.zloop.bench.internal.Terminal;
import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.config.Limits;
import dev.zloop.bench.internal.external.ExternalIo;
import dev.zloop.bench.internal.output.RunFiles;
import dev.zloop.bridge.internal.inbox.Inbox;
import dev.zloop.bus.Diagnostic;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.Snapshot;
import dev.zloop.bus.internal.can.CanBus;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.sim.RunControl;
import dev.zloop.ecu.internal.sim.RunTarget;
import dev.zloop.ecu.internal.sim.Simulation;
import dev.zloop.ecu.run.Breakpoint;
import dev.zloop.ecu.run.CheckResult;
import dev.zloop.ecu.run.RunResult;
import dev.zloop.ecu.run.Stop;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One fresh copy of what a configuration describes, which every front end and analysis drives.
 * Benches share nothing, so many can live in one JVM. Its life is {@link #assemble}, {@link #open},
 * any number of runs, saves and restores, {@link #finish} and {@link #close}.
 */
public final class RunningBench implements RunControl, AutoCloseable {
  /** More diagnostics than this are shown but not kept. */
  private static final int MAX_DIAGNOSTICS = 100_000;

  /** A feature's hooks, and the name of the ECU that they belong to, if it has one. */
  record Attached(Hooks hooks, String ecu) {}

  private final Config config;
  private final Environment environment;
  private final RunFiles files = new RunFiles();
  private final ExternalIo externalIo;
  private final List<Diagnostic> diagnostics = new ArrayList<>();
  private final List<Attached> features = new ArrayList<>();
  private final List<Runnable> lastCloses = new ArrayList<>();
  private final List<EcuNode> ecus = new ArrayList<>();
  private @Nullable Simulation simulation;
  private @Nullable RunLoop loop;

  /** Where the plants expect the run to end. */
  private long plannedEnd;

  /** Where the last run was to end. */
  private long askedEnd;

  private boolean repeating;

  private RunningBench(Config config, Environment environment) {
    this.config = config;
    this.environment = environment;
    config.benchFile().ifPresent(files::reads);
    externalIo = new ExternalIo(config, files, () -> simulation().lockstep().now(), this::report);
    closeLast(externalIo::release);
  }

  /** Builds the bench and checks all that the user gave. No output is touched. */
  public static RunningBench assemble(
      Config config,
      List<Feature<EcuNode>> ofEachEcu,
      List<Feature<RunningBench>> ofTheBench,
      Environment environment) {
    var bench = new RunningBench(config, environment);
    environment.cancellation().onRequest(bench.inbox()::cancel);
    try {
      EcuSections.configs(config, EcuNode.keys(ofEachEcu))
          .forEach((name, own) -> bench.ecus.add(new EcuNode(bench, name, own)));
      bench.join();
      for (EcuNode ecu : bench.ecus) {
        ofEachEcu.forEach(each -> bench.attach(each.factory().apply(ecu), ecu.name()));
      }
      ofTheBench.forEach(each -> bench.attach(each.factory().apply(bench), ""));
      bench.files.refuseClashes();
      bench.externalIo.validate();
      return bench;
    } catch (RuntimeException e) {
      bench.closeAll().ifPresent(e::addSuppressed);
      throw bench.externalIo.beforeTheRun(e);
    }
  }

  private void attach(Hooks hooks, String ecu) {
    features.add(new Attached(hooks, ecu));
  }

  /** Puts the chips on one time base and one CAN bus, and wires them to each other. */
  private void join() {
    Map<String, Chip> chips = new LinkedHashMap<>();
    ecus.forEach(each -> chips.put(each.name(), each.chip()));
    long latency = hasNamedEcus() ? Harness.connect(config, ecus) : Time.NEVER;
    simulation = new Simulation(chips, latency, this::report);
    loop = new RunLoop(simulation, externalIo, this::afterSlice, this::report);
  }

  public Config config() {
    return config;
  }

  Environment environment() {
    return environment;
  }

  public Terminal terminal() {
    return environment.terminal();
  }

  public RunFiles files() {
    return files;
  }

  /** Pacing, recording and replay. */
  public ExternalIo externalIo() {
    return externalIo;
  }

  /** Where everything from outside enters. */
  public Inbox inbox() {
    return externalIo.inbox();
  }

  /** The only ECU, or the first. */
  public EcuNode ecu() {
    return ecus.get(0);
  }

  public List<EcuNode> ecus() {
    return Collections.unmodifiableList(ecus);
  }

  /** The ECU of this name. A lone one has the empty name. */
  public EcuNode ecu(String name) {
    return EcuSections.find(ecus, name);
  }

  /** The ECU that {@code ECU.rest} starts with, and the rest. A lone ECU needs no name. */
  public Map.Entry<EcuNode, String> split(String text) {
    return EcuSections.split(ecus, text);
  }

  /** Whether the bench file has {@code ecus}. */
  public boolean hasNamedEcus() {
    return !ecu().name().isEmpty();
  }

  @Override
  public Simulation simulation() {
    return Objects.requireNonNull(simulation);
  }

  public CanBus can() {
    return simulation().can();
  }

  /** The hooks of this type, of which there must be some. */
  public <T extends Hooks> T feature(Class<T> type) {
    return features.stream()
        .map(Attached::hooks)
        .filter(type::isInstance)
        .map(type::cast)
        .findFirst()
        .orElseThrow();
  }

  /** One ECU's hooks of this type, if it has any. */
  public <T extends Hooks> Optional<T> feature(Class<T> type, EcuNode ecu) {
    return features.stream()
        .filter(each -> each.ecu().equals(ecu.name()) && type.isInstance(each.hooks()))
        .map(each -> type.cast(each.hooks()))
        .findFirst();
  }

  List<Attached> features() {
    return features;
  }

  /** Shows a diagnostic, and keeps it for the result. */
  public void report(Diagnostic diagnostic) {
    if (repeating) {
      return;
    }
    if (diagnostics.size() < MAX_DIAGNOSTICS) {
      diagnostics.add(diagnostic);
    }
    environment.diagnostics().accept(diagnostic);
  }

  /** What has been {@linkplain #report reported} so far. A restore does not rewind it. */
  public List<Diagnostic> diagnostics() {
    return Collections.unmodifiableList(diagnostics);
  }

  void closeLast(Runnable close) {
    lastCloses.add(close);
  }

  /**
   * Stops runs before the instruction at a place, which starts with its ECU's name if it has one.
   */
  public Breakpoint addBreakpoint(String place) {
    Map.Entry<EcuNode, String> site = split(place);
    return simulation().breakpoints().add(place, site.getKey().chip(), site.getValue());
  }

  /** The run that the configuration's {@code stop} asks for. It sets that breakpoint. */
  public RunTarget configuredRun() {
    Breakpoint until =
        config.value(Limits.UNTIL).map(place -> place.as(this::addBreakpoint)).orElse(null);
    return RunTarget.until(until, Limits.endTime(config));
  }

  /** Applies power, and opens files and connections. */
  public void open() {
    try {
      planEnd(externalIo.replayedDuration(Limits.endTime(config)));
      files.prepare();
      // Plants start before power comes, so that their first outputs make no edge.
      ecus.forEach(each -> each.chip().board().scheduler().advanceTo(0));
      ecus.forEach(each -> each.chip().powerOn());
      features.forEach(each -> each.hooks().open());
      externalIo.open();
    } catch (RuntimeException e) {
      throw externalIo.beforeTheRun(e);
    }
  }

  /** Says when the run will end, so that no plant computes a step beyond that time. */
  public void planEnd(long time) {
    plannedEnd = time;
    ecus.forEach(each -> each.chip().board().plants().endAt(time));
  }

  /** Runs for a client that may act between runs, and so may yet wake a sleeping CPU. */
  @Override
  public Stop run(RunTarget request) {
    return run(request, () -> false);
  }

  /** As {@link #run(RunTarget)}. {@code abandoned} is asked before each slice. */
  public Stop run(RunTarget request, BooleanSupplier abandoned) {
    return loopFor(request).run(request, abandoned);
  }

  /** Runs with no client that could act on the chips later. */
  public Stop runUnattended(RunTarget request) {
    return loopFor(request).run(request, null);
  }

  private RunLoop loopFor(RunTarget request) {
    askedEnd = request.end();
    if (askedEnd > plannedEnd && !inbox().isReplay()) {
      planEnd(Time.NEVER);
    }
    return Objects.requireNonNull(loop);
  }

  private void afterSlice() {
    for (int i = 0; i < features.size(); i++) {
      features.get(i).hooks().afterSlice();
    }
    ecus.forEach(each -> each.models().peers().check());
  }

  @Override
  public Runnable save() {
    files.requireRewindable(false);
    return snapshot();
  }

  /** As {@link #save}, for a client that says when it is {@linkplain #setRepeating repeating}. */
  public Runnable saveToRepeat() {
    files.requireRewindable(true);
    return snapshot();
  }

  /**
   * Says whether the runs from now on repeat what has already happened. Those send no output,
   * report no diagnostic and do not wait for the wall clock.
   */
  public void setRepeating(boolean repeating) {
    if (repeating != this.repeating) {
      this.repeating = repeating;
      terminal().setMuted(repeating);
      externalIo.setRepeating(repeating);
      features.forEach(each -> each.hooks().setRepeating(repeating));
    }
  }

  private Runnable snapshot() {
    // The inbox comes first, so that live input is what a refusal names.
    Snapshot snapshot = Snapshot.of(List.of(inbox(), simulation(), ecus, features));
    long savedPlannedEnd = plannedEnd;
    long savedAskedEnd = askedEnd;
    return () -> {
      snapshot.restore();
      plannedEnd = savedPlannedEnd;
      askedEnd = savedAskedEnd;
    };
  }

  /**
   * Judges the run as {@link #finish} would if it ended now, and touches no output. The run can go
   * on only from a snapshot.
   */
  public List<CheckResult> evaluate(Stop stop) {
    return completion(stop).evaluate();
  }

  /** Judges the run, and puts the outputs in their places. */
  public RunResult finish(Stop stop) {
    return completion(stop).finish();
  }

  /** As {@link #finish}, for a command, which then tells on its terminal how the run went. */
  public ExitStatus finishCommand(Stop stop) {
    return tell(finish(stop));
  }

  /** Tells on the terminal how a finished run went. */
  public ExitStatus tell(RunResult result) {
    for (Attached each : features) {
      each.hooks()
          .notes()
          .forEach(note -> terminal().log(each.ecu().isEmpty() ? note : each.ecu() + ": " + note));
    }
    externalIo.notes().forEach(terminal()::log);
    result.checks().stream()
        .skip(1)
        .filter(each -> !each.passed())
        .forEach(each -> terminal().log(each.toString()));
    terminal().log(result.stop().description());
    return ExitStatus.of(result.stop(), result.checks());
  }

  private Completion completion(Stop stop) {
    // The instruction that crosses the end of a run is no reason for a further step.
    if (askedEnd < plannedEnd && askedEnd <= stop.time()) {
      planEnd(askedEnd);
    }
    return new Completion(this, stop);
  }

  /** Closes everything, and then throws the first failure. */
  @Override
  public void close() {
    Optional<RuntimeException> failure = closeAll();
    if (failure.isPresent()) {
      throw failure.get();
    }
  }

  private Optional<RuntimeException> closeAll() {
    List<Runnable> closes = new ArrayList<>();
    features.forEach(each -> closes.add(each.hooks()::close));
    closes.add(files::close);
    closes.addAll(lastCloses);
    closes.add(() -> files.restoreEarlier(terminal()::log));
    RuntimeException first = null;
    for (Runnable close : closes) {
      try {
        close.run();
      } catch (RuntimeException e) {
        first = first == null ? e : first;
      }
    }
    return Optional.ofNullable(first);
  }
}
