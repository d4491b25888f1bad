package dev.zloop.bench.internal.check;

import dev.zloop.bench.internal.check.judge.Experiment;
import dev.zloop.bench.internal.check.judge.Hazard;
import dev.zloop.bench.internal.check.judge.Verdict;
import dev.zloop.bench.internal.check.learn.Episode;
import dev.zloop.bench.internal.check.learn.Footprint;
import dev.zloop.bench.internal.check.learn.Learner;
import dev.zloop.bench.internal.check.trace.Access;
import dev.zloop.bench.internal.check.trace.Recorder;
import dev.zloop.bench.internal.check.trace.Trace;
import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bench.internal.inject.Request;
import dev.zloop.bench.internal.interrupts.InterruptMonitor;
import dev.zloop.bench.internal.interrupts.check.FlagAccidents;
import dev.zloop.bench.internal.sweep.Results;
import dev.zloop.bench.internal.sweep.Schedule;
import dev.zloop.bus.Time;
import dev.zloop.cpu.internal.isa.Instruction;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.diagnosis.ActiveHandler;
import dev.zloop.ecu.internal.diagnosis.ActiveHandlers;
import dev.zloop.ecu.internal.stack.ControlFlow;
import dev.zloop.ecu.run.CheckResult;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Tries an episode's event at each arrival point that differs in its conflicts, and judges. */
final class EpisodeRunner implements Experiment.Firmware {
  /** A handler that has not ended by then, with every other request let through, never will. */
  private static final long HANG_TIMEOUT = Time.millis(500);

  /** How long a hang's schedule goes on. */
  private static final long HANG_SHOWN = Time.millis(1);

  /** How long after a trace the bench's own checks are judged. */
  private static final long FOLLOW = Time.micros(100);

  private final Trial.Setting setting;
  private final Episode episode;
  private final Learner learned;
  private final Chip chip;
  private final Results results;
  private final boolean hasChecks;
  private final Variables variables;
  private final Footprint footprint;
  private final Map<Trace, Trial> trials = new LinkedHashMap<>();
  private final Map<Trace, Set<String>> failures = new HashMap<>();
  private final List<Verdict> verdicts = new ArrayList<>();

  private EpisodeRunner(
      Trial.Setting setting, Learner learned, Results results, boolean hasChecks) {
    this.setting = setting;
    this.learned = learned;
    this.results = results;
    this.hasChecks = hasChecks;
    episode = setting.episode();
    chip = setting.ecu().chip();
    variables = new Variables(chip);
    footprint = episode.source().footprint().copy();
  }

  /** When the bench has to be for this episode. */
  static long time(Episode episode) {
    return episode.source().eventAfter(episode.start()).isPresent()
        ? episode.start()
        : Delay.from(episode);
  }

  static void run(Laboratory lab, Check.Subject subject, Episode episode, Results results) {
    EcuNode ecu = lab.ecu(subject.ecu());
    Optional<Request> event = episode.source().eventAfter(episode.start());
    Optional<Trial.Setting> setting =
        event.isEmpty()
            ? Delay.prepare(lab, ecu, episode)
            : Optional.of(
                new Trial.Setting(
                    lab,
                    ecu,
                    episode,
                    event,
                    null,
                    episode.start(),
                    lab.approach(episode.start())));
    setting.ifPresent(
        each -> new EpisodeRunner(each, subject.learned(), results, subject.hasChecks()).run());
  }

  private void run() {
    // The moved event may take a path that no real one took, and so conflict with more.
    Trace earliest = attempt(setting.start());
    boolean hasGrown = learnFrom(earliest);
    Trace undisturbed = attempt(Time.NEVER);
    List<Access> conflicts = Conflicts.of(undisturbed, footprint, episode.sites());
    List<Trace> runs =
        tryArrivals(hasGrown ? attempt(setting.start()) : earliest, undisturbed, conflicts);
    if (runs.stream().map(this::learnFrom).reduce(false, Boolean::logicalOr)) {
      Trace again = attempt(Time.NEVER);
      List<Access> more = Conflicts.of(again, footprint, episode.sites());
      if (more.size() > conflicts.size()) {
        undisturbed = again;
        conflicts = more;
        runs = tryArrivals(attempt(setting.start()), undisturbed, conflicts);
      }
    }
    verdicts.addAll(new Experiment(this, undisturbed, conflicts, runs).judge());
    report();
    if (hasChecks) {
      judgeChecks(undisturbed, runs);
    }
  }

  private boolean learnFrom(Trace run) {
    boolean hasGrown = false;
    for (Access access : run.handlerAccesses()) {
      hasGrown |= footprint.add(access.address(), access.size(), access.isWrite());
    }
    return hasGrown;
  }

  private Trace attempt(long arrival) {
    var trial = new Trial(setting, arrival);
    Trace trace = trial.trace(footprint, position -> false);
    trials.put(trace, trial);
    results.tried();
    if (hasChecks) {
      Set<String> failed = new HashSet<>();
      Check.failedChecks(setting.lab().bench(), trial.stop())
          .forEach(each -> failed.add(each.id()));
      failures.put(trace, failed);
    }
    return trace;
  }

  /** An arrival that the masks put off has tried every point up to where it was served. */
  private List<Trace> tryArrivals(Trace earliest, Trace undisturbed, List<Access> conflicts) {
    List<Trace> runs = new ArrayList<>(List.of(earliest));
    int reached = earliest.servedAt() == Trace.NEVER ? 0 : earliest.servedAt();
    for (Access access : conflicts) {
      Optional<Access> flags = access.isRegister() ? access.updated() : Optional.empty();
      flags.ifPresent(read -> tryDuringUpdate(read, access));
      if (access.step() >= reached) {
        Trace run = attempt(access.position().time() + 1);
        runs.add(run);
        reached = run.servedAt() == Trace.NEVER ? access.step() + 1 : run.servedAt();
      }
    }
    Trace.Position sleep = undisturbed.sleep().orElse(null);
    if (sleep != null && sleep.step() >= reached && !conflicts.isEmpty()) {
      runs.add(attempt(sleep.time() + 1));
    }
    return runs;
  }

  /** A flag that is set when its register is read may be written back, and so cleared. */
  private void tryDuringUpdate(Access read, Access write) {
    Trace run = attempt(read.position().time() + 1);
    String vector = InterruptMonitor.of(chip).names().vector(episode.source().vector());
    if (run.servedAt() == Trace.NEVER
        && InterruptMonitor.of(chip).findings().all().stream()
            .anyMatch(
                finding -> finding.identity().equals(FlagAccidents.identity(vector, write.pc())))) {
      run.accesses().stream()
          .filter(each -> each.isWrite() && each.step() == write.step())
          .findFirst()
          .ifPresent(
              each ->
                  verdicts.add(
                      new Verdict(Hazard.LOST_EVENT, true, run, each, null, null, List.of())));
    }
  }

  private void report() {
    var explanation = new Explanation(setting.ecu(), variables, episode, this);
    Set<String> told = new HashSet<>();
    Stream.concat(
            verdicts.stream().filter(Verdict::isConfirmed),
            verdicts.stream().filter(verdict -> !verdict.isConfirmed()))
        .filter(verdict -> !told.contains(explanation.id(verdict)))
        .filter(verdict -> verdict.hazard() != Hazard.HANDLER_HANG || neverEnds(verdict.run()))
        .forEach(
            verdict -> {
              told.add(explanation.id(verdict));
              Trial trial = Objects.requireNonNull(trials.get(verdict.run()));
              Schedule schedule = trial.schedule(end(verdict));
              CheckResult result =
                  verdict.isConfirmed()
                      ? explanation.confirmed(verdict, stacks(trial, verdict))
                      : explanation.notReproduced(verdict);
              results.add(result, schedule);
            });
  }

  private static long end(Verdict verdict) {
    Trace run = verdict.run();
    if (verdict.hazard() == Hazard.HANDLER_HANG) {
      return run.servedTime() + HANG_SHOWN;
    }
    return verdict.differences().isEmpty()
        ? run.endOf(Recorder.PASSES) + FOLLOW
        : verdict.differences().get(0).time();
  }

  /** The run again, to see the calls that lead to each of the accesses. */
  private Map<Integer, List<String>> stacks(Trial trial, Verdict verdict) {
    Map<Integer, List<String>> stacks = new HashMap<>();
    List<Integer> counts =
        Stream.of(verdict.first(), verdict.handler(), verdict.second())
            .filter(Objects::nonNull)
            .map(access -> access.position().count())
            .toList();
    new Trial(setting, trial.arrival())
        .trace(
            footprint,
            position -> {
              if (counts.contains(position.count())) {
                stacks.put(position.count(), Explanation.callers(chip));
              }
              return counts.stream().allMatch(count -> count <= position.count());
            });
    return stacks;
  }

  /** The handler may only have been waiting for one of the requests that were held back. */
  private boolean neverEnds(Trace run) {
    long arrival = Objects.requireNonNull(trials.get(run)).arrival();
    boolean[] hasEnded = {false};
    var listener =
        new ActiveHandlers.Listener() {
          @Override
          public void left(ActiveHandler handler, long time, boolean completed) {
            hasEnded[0] |=
                completed
                    && handler.vector() == episode.source().vector()
                    && handler.entered() > arrival;
          }
        };
    chip.diagnosis().handlers().addListener(listener);
    try {
      new Trial(setting, arrival).runFreely(arrival + HANG_TIMEOUT);
    } finally {
      chip.diagnosis().handlers().removeListener(listener);
    }
    return !hasEnded[0];
  }

  /** One of the bench's own checks counts if it holds with the event earliest and latest. */
  private void judgeChecks(Trace undisturbed, List<Trace> runs) {
    Set<String> excused = new HashSet<>();
    for (Trace order : List.of(undisturbed, runs.get(0), runs.get(runs.size() - 1))) {
      excused.addAll(failures.getOrDefault(order, Set.of()));
    }
    for (Trace run : runs) {
      Set<String> failed = new HashSet<>(failures.getOrDefault(run, Set.of()));
      failed.removeAll(excused);
      if (!failed.isEmpty()) {
        long end = run.endOf(Recorder.PASSES) + 1;
        Trial free = new Trial(setting, Objects.requireNonNull(trials.get(run)).arrival());
        free.runFreely(end);
        results.tried();
        for (CheckResult check : Check.failedChecks(setting.lab().bench(), free.stop())) {
          if (failed.contains(check.id())) {
            results.add(check, free.schedule(end));
            excused.add(check.id());
          }
        }
      }
    }
  }

  @Override
  public int objectAt(int address) {
    return variables.objectAt(address);
  }

  @Override
  public boolean isOneNumber(int address, int other) {
    return variables.isOneNumber(address, other);
  }

  @Override
  public boolean isStartUp(int pc) {
    return learned.isStartUp(pc, episode.source());
  }

  @Override
  public boolean isFirstWriter(int pc, int address) {
    return learned.isFirstWriter(pc, address);
  }

  @Override
  public boolean alwaysFollows(int pc, int later) {
    Instruction wanted = chip.diagnosis().places().instructionAt(later);
    return ControlFlow.from(chip.images()::byteAt, pc)
        .alwaysMeets(
            each ->
                each.operation() == wanted.operation()
                    && each.operands().equals(wanted.operands()));
  }

  @Override
  public int lookThroughWindow(Trace run, Access select, Access use) {
    new Trial(setting, Objects.requireNonNull(trials.get(run)).arrival())
        .trace(footprint, position -> position.count() == use.position().count());
    chip.poke(select.address(), select.size(), select.value());
    return chip.board().space().peek(use.address(), use.size());
  }
}
