package dev.zloop.bench.internal.check;

import dev.zloop.bench.internal.check.learn.Episode;
import dev.zloop.bench.internal.check.learn.Footprint;
import dev.zloop.bench.internal.check.trace.Recorder;
import dev.zloop.bench.internal.check.trace.Trace;
import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bench.internal.inject.Fault;
import dev.zloop.bench.internal.inject.HeldRequest;
import dev.zloop.bench.internal.inject.Injector;
import dev.zloop.bench.internal.inject.Moment;
import dev.zloop.bench.internal.inject.RaisedRequest;
import dev.zloop.bench.internal.inject.Request;
import dev.zloop.bench.internal.interrupts.InterruptMonitor;
import dev.zloop.bench.internal.interrupts.measure.Names;
import dev.zloop.bench.internal.sweep.Schedule;
import dev.zloop.bus.Time;
import dev.zloop.cpu.internal.core.Cpu;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.run.Stop;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One run of an episode. The source's real event is moved to the arrival: delayed if it has come by
 * then, and else brought forward. While the run is traced all other requests are held back, so that
 * nothing but the arrival tells two runs apart.
 */
final class Trial {
  private static final long MIN_INSTRUCTIONS = 100_000;
  private static final long MIN_DURATION = Time.millis(100);

  /**
   * What the trials of an episode share.
   *
   * @param event empty if the source's events can only be delayed
   * @param delay for those, the hold that is already in force
   * @param rewind goes to shortly before {@code start}
   */
  record Setting(
      Laboratory lab,
      EcuNode ecu,
      Episode episode,
      Optional<Request> event,
      @Nullable HeldRequest delay,
      long start,
      Runnable rewind) {}

  private final Setting setting;
  private final Chip chip;
  private final long arrival;
  private final int vector;
  private final List<HeldRequest> holds = new ArrayList<>();
  private final List<Schedule.Arrival> arrivals = new ArrayList<>();
  private final HeldRequest own;
  private @Nullable Stop stop;

  /** Rewinds the bench. {@code arrival} is {@link Time#NEVER} for a run without the event. */
  Trial(Setting setting, long arrival) {
    this.setting = setting;
    this.arrival = arrival;
    chip = setting.ecu().chip();
    vector = setting.episode().source().vector();
    setting.rewind().run();
    own = setting.delay() == null ? hold(vector, setting.start()) : setting.delay();
  }

  long arrival() {
    return arrival;
  }

  /** How the run has stopped. */
  Stop stop() {
    return Optional.ofNullable(stop).orElseThrow();
  }

  private HeldRequest hold(int number, long from) {
    var hold = new HeldRequest(chip, number, Time.NEVER);
    Injector.of(setting.ecu()).add(setting.ecu(), hold, Moment.at(from));
    return hold;
  }

  private void holdNow(int number) {
    var hold = new HeldRequest(chip, number, Time.NEVER);
    hold.inject();
    holds.add(hold);
  }

  private void arm() {
    Injector injector = Injector.of(setting.ecu());
    if (arrival != Time.NEVER) {
      injector.add(setting.ecu(), new MovedEvent(), Moment.at(arrival));
    }
    injector.arm();
  }

  /** Runs with the other requests at their own times. */
  Trial runFreely(long end) {
    arm();
    stop = setting.lab().runTo(end);
    noteHolds();
    return this;
  }

  /** Runs until the trace is complete, or just past an instruction that {@code isLast} picks. */
  Trace trace(Footprint footprint, Predicate<Trace.Position> isLast) {
    Episode episode = setting.episode();
    for (int other : InterruptMonitor.of(chip).measurements().requests().vectors()) {
      if (other != vector && other != episode.interrupted()) {
        holds.add(hold(other, setting.start()));
      }
    }
    arm();
    long longest = episode.source().longestRun();
    var subject =
        new Recorder.Subject(
            vector,
            episode.source().level(),
            episode.interrupted(),
            episode.loop(),
            footprint,
            setting.start(),
            arrival,
            MIN_INSTRUCTIONS + 2 * longest);
    try (var recorder = new Recorder(chip, subject, new Follower(isLast))) {
      stop = setting.lab().runTo(setting.start() + MIN_DURATION + Time.micros(2 * longest));
      if (stop.reason() == Stop.Reason.FAULT && stop.ecu().equals(setting.ecu().name())) {
        recorder.crashed(stop.description().lines().findFirst().orElse(""));
      }
      noteHolds();
      return recorder.trace();
    } finally {
      chip.cpu().haltAtInstruction(Cpu.NO_LIMIT);
    }
  }

  /** A hold that has kept nothing back need not be replayed. */
  private void noteHolds() {
    for (HeldRequest hold : holds) {
      if (hold.isKeepingBack()) {
        note(hold.since(), Request.held(name(hold.vector()), Time.NEVER), "");
      }
    }
  }

  private void note(long time, Request request, String during) {
    arrivals.add(new Schedule.Arrival(time, 0, request, during));
  }

  private String name(int number) {
    return InterruptMonitor.of(chip).names().vector(number);
  }

  /** What replays this run up to {@code end}. */
  Schedule schedule(long end) {
    return new Schedule(
        arrivals.stream()
            .filter(each -> each.time() <= end)
            .sorted(Comparator.comparingLong(Schedule.Arrival::time))
            .toList(),
        setting.ecu().name(),
        end);
  }

  private final class MovedEvent implements Fault {
    @Override
    public String description() {
      return "a moved event of " + name(vector);
    }

    @Override
    public Optional<String> inject() {
      Names names = InterruptMonitor.of(chip).names();
      String during =
          chip.cpu().isAsleep()
              ? "the sleep"
              : "the instruction at " + names.address(chip.cpu().instructionAddress());
      if (own.isKeepingBack() && arrival > own.since()) {
        note(own.since(), Request.held(name(vector), arrival - own.since()), during);
      }
      boolean hasCome = own.isKeepingBack();
      own.release();
      if (hasCome || setting.event().isEmpty()) {
        return Optional.empty();
      }
      note(arrival, setting.event().get(), during);
      return new RaisedRequest(chip, setting.event().get()).inject();
    }
  }

  private final class Follower implements Recorder.Listener {
    private final Predicate<Trace.Position> isLast;
    private boolean hasHandlerBegun;
    private boolean hasInterruptedBegun;

    Follower(Predicate<Trace.Position> isLast) {
      this.isLast = isLast;
    }

    @Override
    public void executing(Trace.Position position) {
      int interrupted = setting.episode().interrupted();
      if (position.role() == Trace.Role.HANDLER && !hasHandlerBegun) {
        hasHandlerBegun = true;
        holdNow(vector);
      } else if (position.role() == Trace.Role.INTERRUPTED && !hasInterruptedBegun) {
        hasInterruptedBegun = true;
        if (interrupted >= 0 && interrupted != vector) {
          holdNow(interrupted);
        }
      }
      if (isLast.test(position)) {
        stop();
      }
    }

    @Override
    public void stop() {
      chip.cpu().haltAtInstruction(chip.cpu().instructions() + 1);
    }
  }
}
