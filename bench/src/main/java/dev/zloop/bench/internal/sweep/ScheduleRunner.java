package dev.zloop.bench.internal.sweep;

import dev.zloop.bench.internal.Cancellation;
import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.config.Limits;
import dev.zloop.bench.internal.config.Value;
import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bench.internal.core.Environment;
import dev.zloop.bench.internal.core.RunningBench;
import dev.zloop.bench.internal.coverage.BenchCoverage;
import dev.zloop.bench.internal.external.ExternalIo;
import dev.zloop.bench.internal.features.Features;
import dev.zloop.bench.internal.inject.Arrivals;
import dev.zloop.bench.internal.inject.Fault;
import dev.zloop.bench.internal.inject.Injector;
import dev.zloop.bench.internal.inject.Moment;
import dev.zloop.bench.internal.inject.ScheduleFile;
import dev.zloop.bench.internal.inject.SweptFault;
import dev.zloop.bench.internal.interrupts.InterruptMonitor;
import dev.zloop.bench.internal.interrupts.measure.Measurements;
import dev.zloop.bench.internal.interrupts.measure.Names;
import dev.zloop.bench.internal.output.ResultJson;
import dev.zloop.bench.internal.sweep.config.SweepConfig;
import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bus.Diagnostic;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Time;
import dev.zloop.ecu.internal.sim.Lockstep;
import dev.zloop.ecu.internal.sim.RunTarget;
import dev.zloop.ecu.run.CheckResult;
import dev.zloop.ecu.run.Stop;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.BooleanSupplier;

/** One thread's copy of the bench, which runs schedule after schedule from one snapshot. */
final class ScheduleRunner implements AutoCloseable {
  /** How long to look for a place if the bench has no duration. */
  private static final long LONGEST_SEARCH = Time.seconds(10);

  private static final long SEARCH_STEP = Time.millis(1);

  /** Several chips stop only near a given time, so their snapshot is taken this much earlier. */
  private static final long MARGIN = Time.micros(200);

  /** The facts that tell one kind of crash from another, wherever and whenever it happens. */
  private static final List<String> CRASH_FACTS = List.of("access", "region", "cause");

  private record Place(InjectionPoints.Activity activity, int subject) {}

  private final SweepConfig sweep;
  private final RunningBench bench;
  private final BenchCoverage coverage;
  private final EcuNode ecu;
  private final InterruptMonitor monitor;
  private final Measurements measured;
  private final List<SweptFault> sources = new ArrayList<>();

  /** For each source, its result if it is not served, and if it is. */
  private final List<CheckResult> sourceResults = new ArrayList<>();

  private final Map<Place, String> places = new HashMap<>();
  private final long limit;
  private final RunTarget request;
  private final WindowProbe probe;
  private final Runnable restore;
  private final long instructionsBefore;
  private final long[] entriesBefore;
  private final boolean[] raised;
  private final long from;
  private boolean refused;
  private Stop stop;

  private ScheduleRunner(RunningBench bench, SweepConfig sweep, long from, boolean covered) {
    Config config = bench.config();
    this.sweep = sweep;
    this.from = from;
    limit = limit(config);
    this.bench = bench;
    coverage = covered ? BenchCoverage.start(bench) : BenchCoverage.OFF;
    ecu = ScheduleFile.ecu(bench, sweep.ecu(), sweep.origin());
    monitor = InterruptMonitor.of(ecu.chip());
    measured = monitor.measurements();
    for (SweepConfig.Source source : sweep.sources()) {
      sourceResults.add(sourceResult(sources.size(), source, false));
      sourceResults.add(sourceResult(sources.size(), source, true));
      sources.add(Value.from(source.origin(), () -> SweptFault.of(ecu.chip(), source.request())));
    }
    probe = new WindowProbe(sweep, ecu, sources, from);
    monitor.addListener(probe.listener());
    request = bench.configuredRun();
    bench.open();
    long start =
        bench.hasNamedEcus()
            ? bench.simulation().lockstep().pauseAt(Math.max(0, from - MARGIN))
            : from;
    stop = runTo(bench, request, start);
    if (stop.reason() != Stop.Reason.TIME) {
      throw new MissedWindow("the run ended before the window opened", stop, bench);
    }
    instructionsBefore = bench.simulation().lockstep().instructions();
    measured.catchUp();
    entriesBefore = sources.stream().mapToLong(this::entries).toArray();
    raised = new boolean[sources.size()];
    restore = Value.from(sweep.origin() + ": this bench cannot be swept", bench::save);
  }

  /** A fresh bench that has run up to the window, which opens at {@code from}. */
  static ScheduleRunner at(
      long from, Config config, SweepConfig sweep, boolean covered, Cancellation cancellation) {
    RunningBench bench = assemble(config, cancellation);
    try {
      return new ScheduleRunner(bench, sweep, from, covered);
    } catch (RuntimeException e) {
      bench.close();
      throw e;
    }
  }

  private static RunningBench assemble(Config config, Cancellation cancellation) {
    return Features.assemble(config, Environment.silent(cancellation));
  }

  private static long limit(Config config) {
    long duration = Limits.endTime(config);
    return duration == Time.NEVER ? LONGEST_SEARCH : duration;
  }

  /** A peer that fails says nothing about the firmware, so it ends the sweep. */
  private static Stop runTo(RunningBench bench, RunTarget request, long end) {
    Stop stop = bench.runUnattended(request.endingAt(end));
    if (stop.reason() == Stop.Reason.BRIDGE && !bench.inbox().isReplay()) {
      throw new BridgeException(stop.description());
    }
    return stop;
  }

  private Stop runToEnd(long end) {
    bench.planEnd(end);
    return runTo(bench, request.briefly(), end);
  }

  /** The time at which the window opens. A place takes a run of its own to find. */
  static long opening(Config config, SweepConfig sweep, Cancellation cancellation) {
    if (sweep.from().place().isEmpty()) {
      return sweep.from().time();
    }
    try (RunningBench scout = assemble(config, cancellation)) {
      EcuNode ecu = ScheduleFile.ecu(scout, sweep.ecu(), sweep.origin());
      long[] found = {Time.NEVER};
      var arrivals = new Arrivals(ecu, sweep.from(), () -> found[0] = ecu.chip().now());
      RunTarget request = scout.configuredRun();
      scout.open();
      Stop stop = runUntil(scout, request, limit(config), () -> found[0] != Time.NEVER);
      if (found[0] == Time.NEVER) {
        throw new MissedWindow(
            "the window never opened: it needs "
                + sweep.from().description()
                + ", and the count is "
                + arrivals.count(),
            stop,
            scout);
      }
      return found[0];
    }
  }

  private static Stop runUntil(
      RunningBench bench, RunTarget request, long limit, BooleanSupplier done) {
    Lockstep chips = bench.simulation().lockstep();
    Stop stop;
    do {
      stop = runTo(bench, request, Math.min(limit, chips.pauseAt(chips.now() + SEARCH_STEP)));
    } while (stop.reason() == Stop.Reason.TIME && chips.now() < limit && !done.getAsBoolean());
    return stop;
  }

  /** The time at which the window closes in a run with no swept arrival. */
  long closing() {
    long closing = sweep.to().time();
    if (sweep.to().place().isPresent()) {
      prepare(Schedule.EMPTY);
      probe.start(Schedule.EMPTY);
      stop = runUntil(bench, request, limit, () -> probe.closedAt() != Time.NEVER);
      probe.stop();
      closing = probe.closedAt();
    }
    if (closing == Time.NEVER) {
      throw new MissedWindow(
          "the window never closed: it needs " + sweep.to().description(), stop, bench);
    }
    if (closing <= from) {
      throw InputException.in(
          sweep.origin(), "\"to\" is not later than \"from\", which is at " + Time.format(from));
    }
    return closing;
  }

  private void prepare(Schedule schedule) {
    restore.run();
    probe.forget();
    refused = false;
    Arrays.fill(raised, false);
    Injector injector = Injector.of(ecu);
    for (Schedule.Arrival arrival : schedule.arrivals()) {
      injector.add(ecu, new Swept(arrival.source()), Moment.at(arrival.time()));
    }
    injector.arm();
  }

  /** Runs a schedule to {@code end}. */
  void run(Schedule schedule, long end) {
    prepare(schedule);
    stop = runToEnd(end);
  }

  /** As {@link #run}, and finds where one more request could arrive. */
  InjectionPoints explore(Schedule schedule, long end) {
    prepare(schedule);
    probe.start(schedule);
    stop = runToEnd(end);
    return probe.stop();
  }

  boolean wasInterrupted() {
    return stop.reason() == Stop.Reason.INTERRUPTED;
  }

  /** Adds what the schedule that has just run came to. */
  void judge(Schedule schedule, Results results) {
    measured.catchUp();
    if (measured.start() > from) {
      throw InputException.in(
          sweep.origin(),
          "the window opens at "
              + Time.format(from)
              + ", before the measurements do (interrupts.from)");
    }
    results.ran(
        schedule,
        bench.simulation().lockstep().instructions() - instructionsBefore,
        stop.reason() == Stop.Reason.TIME && probe.isServing(schedule),
        refused);

    for (int source = 0; source < sources.size(); source++) {
      results.add(sourceResult(source), schedule);
    }
    results.measure(measured, monitor.names(), "", schedule);
    List<CheckResult> checks = bench.evaluate(stop);
    results.add(byCause(checks.get(0)), schedule);
    for (CheckResult check : checks.subList(1, checks.size())) {
      // An arrival is meant to change the timing, so only the undisturbed run need be as recorded.
      if (schedule.arrivals().isEmpty() || !check.group().equals(ExternalIo.REPLAY)) {
        results.add(check, schedule);
      }
    }
  }

  /** Each way in which runs end badly is a case of its own. */
  private CheckResult byCause(CheckResult ending) {
    if (ending.passed()) {
      return CheckResult.of(true, "", "", ending.time())
          .named(ending.id(), ending.group(), ending.name());
    }
    String cause =
        switch (stop.reason()) {
          case FAULT -> kindOf(stop.cause().orElseThrow());
          case TIME -> request.until() + " is not reached";
          default -> stop.reason().name();
        };
    return ending.named("run " + cause, ending.group(), cause);
  }

  private String kindOf(Diagnostic crash) {
    var kind = new StringJoiner(", ");
    kind.add(
        (crash.ecu().isEmpty() ? "" : crash.ecu() + ": ")
            + ResultJson.word(crash.kind()).replace('_', ' '));
    if (crash.kind() == Diagnostic.Kind.UNHANDLED_EXCEPTION) {
      kind.add(
          bench
              .ecu(crash.ecu())
              .chip()
              .diagnosis()
              .places()
              .vector((Integer) crash.facts().getOrDefault("vector", 0)));
    }
    for (String name : CRASH_FACTS) {
      if (crash.facts().get(name) instanceof Enum<?> fact) {
        kind.add(ResultJson.word(fact).replace('_', ' '));
      }
    }
    return kind.toString();
  }

  /** A source that is never served would make a sweep that cannot fail. */
  private CheckResult sourceResult(int source) {
    boolean served =
        raised[source]
            && (sweep.sources().get(source).request().isPowerCut()
                || entries(sources.get(source)) > entriesBefore[source]);
    return sourceResults.get(2 * source + (served ? 1 : 0));
  }

  private static CheckResult sourceResult(int source, SweepConfig.Source given, boolean served) {
    return CheckResult.of(
            served ? CheckResult.Status.PASSED : CheckResult.Status.NOT_EVALUATED,
            "",
            served
                ? ""
                : "it is disabled or masked throughout, or the gaps or the budget left it out",
            0)
        .named(
            "source-" + (source + 1),
            "sources",
            given.request().vector() + (given.request().isPowerCut() ? " happens" : " is served"))
        .from(given.origin(), "");
  }

  private long entries(SweptFault source) {
    return measured.of(source.vector()).entries().count();
  }

  String describe(InjectionPoints.Point opening) {
    // Shared, since a million schedules may be kept with their words.
    return places.computeIfAbsent(
        new Place(opening.activity(), opening.subject()), this::description);
  }

  private String description(Place place) {
    Names names = monitor.names();
    return switch (place.activity()) {
      case ENTRY -> "the entry to " + names.vector(place.subject());
      case SLEEP -> "the sleep at " + names.address(place.subject());
      case INSTRUCTION -> "the instruction at " + names.address(place.subject());
    };
  }

  BenchCoverage coverage() {
    return coverage;
  }

  RunningBench bench() {
    return bench;
  }

  EcuNode ecu() {
    return ecu;
  }

  @Override
  public void close() {
    bench.close();
  }

  /** An arrival, which notes whether the peripheral took it. */
  private final class Swept implements Fault {
    private final int source;

    Swept(int source) {
      this.source = source;
    }

    @Override
    public String description() {
      return sources.get(source).description();
    }

    @Override
    public Optional<String> inject() {
      Optional<String> refusal = sources.get(source).inject();
      raised[source] |= refusal.isEmpty();
      refused |= refusal.isPresent();
      return refusal;
    }
  }
}
