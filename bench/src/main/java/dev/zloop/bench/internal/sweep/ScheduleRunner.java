package dev.zloop.bench.internal.sweep;

import dev.zloop.bench.internal.Cancellation;
import dev.zloop.bench.internal.ExitStatus;
import dev.zloop.bench.internal.Terminal;
import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.config.Limits;
import dev.zloop.bench.internal.config.Value;
import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bench.internal.core.EcuSections;
import dev.zloop.bench.internal.core.Ending;
import dev.zloop.bench.internal.core.Judgement;
import dev.zloop.bench.internal.core.Lockstep;
import dev.zloop.bench.internal.core.Ruling;
import dev.zloop.bench.internal.core.RunLoop;
import dev.zloop.bench.internal.core.RunningBench;
import dev.zloop.bench.internal.core.Stop;
import dev.zloop.bench.internal.features.Features;
import dev.zloop.bench.internal.inject.Arrivals;
import dev.zloop.bench.internal.inject.Fault;
import dev.zloop.bench.internal.inject.Injector;
import dev.zloop.bench.internal.inject.Moment;
import dev.zloop.bench.internal.inject.RaisedRequest;
import dev.zloop.bench.internal.inject.ScheduleFile;
import dev.zloop.bench.internal.interrupts.InterruptMonitor;
import dev.zloop.bench.internal.interrupts.measure.Measurements;
import dev.zloop.bench.internal.interrupts.measure.Names;
import dev.zloop.bench.internal.interrupts.measure.VectorFigures;
import dev.zloop.bench.internal.sweep.config.SweepConfig;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.Snapshot;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One thread's copy of the bench, which runs schedule after schedule from one snapshot. */
final class ScheduleRunner implements AutoCloseable {
  /** How long to look for a place if the bench has no duration. */
  private static final long LONGEST_SEARCH = Time.seconds(10);

  private static final long SEARCH_STEP = Time.millis(1);

  /** Several chips stop only near a given time, so their snapshot is taken this much earlier. */
  private static final long MARGIN = Time.micros(200);

  private static final Pattern PARTICULARS =
      Pattern.compile(" at [\\d.]+ [munp]?s\\b|( at)? 0x\\p{XDigit}+| \\([^)]*\\)");

  private record Place(InjectionPoints.Activity activity, int subject) {}

  private final SweepConfig sweep;
  private final RunningBench bench;
  private final EcuNode ecu;
  private final InterruptMonitor monitor;
  private final List<RaisedRequest> sources = new ArrayList<>();
  private final Map<Place, String> places = new HashMap<>();
  private final long limit;
  private final @Nullable String until;
  private final WindowProbe probe;
  private final Snapshot snapshot;
  private final long instructionsBefore;
  private final long[] entriesBefore;
  private final boolean[] raised;
  private final long from;
  private boolean refused;
  private Ending ending;

  private ScheduleRunner(RunningBench bench, SweepConfig sweep, long from) {
    Config config = bench.config();
    this.sweep = sweep;
    this.from = from;
    limit = limit(config);
    this.bench = bench;
    ecu = ScheduleFile.ecu(bench, sweep.ecu(), sweep.origin());
    monitor = InterruptMonitor.of(ecu.chip());
    for (SweepConfig.Source source : sweep.sources()) {
      sources.add(
          Value.from(source.origin(), () -> new RaisedRequest(ecu.chip(), source.request())));
    }
    probe = new WindowProbe(sweep, ecu, sources, from);
    monitor.addListener(probe.listener());
    until = config.value(Limits.UNTIL).map(given -> given.as(this::stopAt)).orElse(null);
    bench.open();
    long start = bench.hasNamedEcus() ? bench.lockstep().pauseAt(Math.max(0, from - MARGIN)) : from;
    ending = new RunLoop(bench, start, null).run();
    if (ending.stop() != Stop.TIME) {
      throw new MissedWindow("the run ended before the window opened", ending);
    }
    instructionsBefore = bench.lockstep().instructions();
    entriesBefore = sources.stream().mapToLong(this::entries).toArray();
    raised = new boolean[sources.size()];
    snapshot = bench.snapshot();
  }

  /** A fresh bench that has run up to the window, which opens at {@code from}. */
  static ScheduleRunner at(long from, Config config, SweepConfig sweep, Cancellation cancellation) {
    RunningBench bench = assemble(config, cancellation);
    try {
      return new ScheduleRunner(bench, sweep, from);
    } catch (RuntimeException e) {
      bench.close();
      throw e;
    }
  }

  private static RunningBench assemble(Config config, Cancellation cancellation) {
    var silent =
        new Terminal(
            InputStream.nullInputStream(),
            OutputStream.nullOutputStream(),
            new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8),
            Terminal.Interactive.NONE);
    return Features.assemble(config, silent, cancellation);
  }

  private static long limit(Config config) {
    long duration = Limits.endTime(config);
    return duration == Time.NEVER ? LONGEST_SEARCH : duration;
  }

  private String stopAt(String text) {
    Map.Entry<EcuNode, String> place = EcuSections.split(bench.ecus(), text);
    place.getKey().chip().cpu().addBreakpoint(place.getKey().codeAddress(place.getValue()));
    return text;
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
      scout.open();
      Ending ending = runUntil(scout, limit(config), () -> found[0] != Time.NEVER);
      if (found[0] == Time.NEVER) {
        throw new MissedWindow(
            "the window never opened: it needs "
                + sweep.from().description()
                + ", and the count is "
                + arrivals.count(),
            ending);
      }
      return found[0];
    }
  }

  private static Ending runUntil(RunningBench bench, long limit, BooleanSupplier done) {
    Lockstep chips = bench.lockstep();
    Ending ending;
    do {
      ending =
          new RunLoop(bench, Math.min(limit, chips.pauseAt(chips.now() + SEARCH_STEP)), null).run();
    } while (ending.stop() == Stop.TIME && chips.now() < limit && !done.getAsBoolean());
    return ending;
  }

  /** The time at which the window closes in a run with no swept arrival. */
  long closing() {
    long closing = sweep.to().time();
    if (sweep.to().place().isPresent()) {
      prepare(Schedule.EMPTY);
      probe.start(Schedule.EMPTY);
      ending = runUntil(bench, limit, () -> probe.closedAt() != Time.NEVER);
      probe.stop();
      closing = probe.closedAt();
    }
    if (closing == Time.NEVER) {
      throw new MissedWindow(
          "the window never closed: it needs " + sweep.to().description(), ending);
    }
    if (closing <= from) {
      throw InputException.in(
          sweep.origin(), "\"to\" is not later than \"from\", which is at " + Time.format(from));
    }
    return closing;
  }

  private void prepare(Schedule schedule) {
    snapshot.restore();
    probe.forget();
    refused = false;
    Arrays.fill(raised, false);
    Injector injector = Injector.of(ecu);
    for (Schedule.Arrival arrival : schedule.arrivals()) {
      injector.add(ecu, new Swept(arrival.source()), Moment.at(arrival.time()), "");
    }
    injector.arm();
  }

  /** Runs a schedule to {@code end}. */
  void run(Schedule schedule, long end) {
    prepare(schedule);
    ending = new RunLoop(bench, end, until).run();
  }

  /** As {@link #run}, and finds where one more request could arrive. */
  InjectionPoints explore(Schedule schedule, long end) {
    prepare(schedule);
    probe.start(schedule);
    ending = new RunLoop(bench, end, until).run();
    return probe.stop();
  }

  boolean wasInterrupted() {
    return ending.stop() == Stop.INTERRUPTED;
  }

  /** Adds what the schedule that has just run came to. */
  void judge(Schedule schedule, Results results) {
    Measurements measured = monitor.measurements();
    if (measured.start() > from) {
      throw InputException.in(
          sweep.origin(),
          "the window opens at "
              + Time.format(from)
              + ", before the measurements do (interrupts.from)");
    }
    results.ran(
        schedule,
        bench.lockstep().instructions() - instructionsBefore,
        ending.stop() == Stop.TIME && probe.isServing(schedule),
        refused);
    results.rule(endRuling(), schedule);
    for (int source = 0; source < sources.size(); source++) {
      results.rule(sourceRuling(source), schedule);
    }
    Names names = monitor.names();
    for (VectorFigures figures : measured.vectors()) {
      int vector = figures.vector();
      String name = names.vector(vector);
      results.measure("latency " + name, measured.worstLatency(vector).value(), schedule, () -> "");
      results.measure(
          "response " + name, measured.worstResponse(vector).value(), schedule, () -> "");
    }
    List<Integer> chain = measured.deepest().chain();
    results.measure(
        "depth", chain.size(), schedule, () -> chain.size() + ", in " + names.chain(chain));
    measured
        .stacks()
        .deepest()
        .ifPresent(use -> results.measure("stack", use.bytes(), schedule, () -> names.stack(use)));
    bench.rulings(ending).forEach(ruling -> results.rule(ruling, schedule));
  }

  private Ruling endRuling() {
    if (ending.status() == ExitStatus.AS_ASKED) {
      return new Ruling(
          "run",
          Ruling.Kind.PASSED,
          () -> new Judgement("run", "a run ends as asked", "", true, ""));
    }
    String explanation = ending.explanation();
    String cause =
        switch (ending.stop()) {
          case FAULT ->
              PARTICULARS.matcher(explanation.lines().findFirst().orElse("")).replaceAll("");
          case TIME -> until + " is not reached";
          default -> ending.stop().name();
        };
    return new Ruling(
        "run " + cause,
        Ruling.Kind.FAILED,
        () -> new Judgement("run", cause, "", false, explanation.indent(2).stripTrailing()));
  }

  /** A source that is never served would make a sweep that cannot fail. */
  private Ruling sourceRuling(int source) {
    boolean served = raised[source] && entries(sources.get(source)) > entriesBefore[source];
    SweepConfig.Source given = sweep.sources().get(source);
    return new Ruling(
        "source-" + (source + 1),
        served ? Ruling.Kind.PASSED : Ruling.Kind.UNDECIDED,
        () ->
            new Judgement(
                "sources",
                given.request().vector() + " is served",
                given.origin(),
                served,
                served
                    ? ""
                    : "  it is disabled or masked throughout, or the gaps or the budget left it out"));
  }

  private long entries(RaisedRequest source) {
    return monitor.measurements().of(source.vector()).entries().count();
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
