package dev.zloop.bench.internal.sweep;

import dev.zloop.bench.internal.inject.RaisedRequest;
import dev.zloop.bench.internal.interrupts.InterruptMonitor;
import dev.zloop.bench.internal.interrupts.measure.Activation;
import dev.zloop.bench.internal.interrupts.measure.Measurements;
import dev.zloop.bench.internal.interrupts.measure.Requests;
import dev.zloop.bench.internal.interrupts.measure.TimelineListener;
import dev.zloop.bench.internal.rig.Station;
import dev.zloop.bench.internal.sweep.plan.SweepPlan;
import dev.zloop.bus.InputException;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Time;
import dev.zloop.bus.Timer;
import dev.zloop.bus.internal.Board;
import dev.zloop.cpu.internal.core.InstructionTracer;
import dev.zloop.ecu.internal.chip.Chip;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Follows a run through the window, and on while a swept request waits or is being served, to find
 * its {@link Openings}. It is outside the snapshot, and costs nothing while it is not looking.
 */
final class Lookout {
  private static final int MOST_MOMENTS = 1_000_000;
  private static final int NO_PLACE = -1;

  private final SweepPlan sweep;
  private final Chip chip;
  private final Measurements measured;
  private final List<RaisedRequest> sources;
  private final long from;
  private final int closingPlace;
  private final Timer opening;
  private final InstructionTracer tracer =
      (instruction, time) -> see(Openings.Activity.INSTRUCTION, instruction.address());
  private final Map<Integer, Long> earlier = new HashMap<>();

  /** For each vector, when the request of its latest handler to end in this run was made. */
  private final long[] lastServed = new long[Requests.VECTORS];

  private boolean started;
  private @Nullable Openings openings;
  private boolean looking;
  private long closingArrivals;
  private long closedAt = Time.NEVER;

  Lookout(SweepPlan sweep, Station station, List<RaisedRequest> sources, long from) {
    this.sweep = sweep;
    this.sources = sources;
    this.from = from;
    chip = station.chip();
    measured = InterruptMonitor.of(chip).measurements();
    closingPlace = sweep.to().place().map(place -> place.as(station::codeAddress)).orElse(NO_PLACE);
    Board board = chip.board();
    opening = board.scheduler().timer(() -> slept(chip.cpu().isAsleep()));
    board
        .output("CPU.acknowledge")
        .as(PortType.EVENT)
        .watch(vector -> see(Openings.Activity.ENTRY, vector));
    board.output("CPU.waiting").as(PortType.LEVEL).watch(this::slept);
    board.output("CPU.stopped").as(PortType.LEVEL).watch(this::slept);
    for (int i = 0; i < sources.size(); i++) {
      int source = i;
      sources.get(i).line().watch(raised -> lineChanged(source, raised));
    }
  }

  /** Call this at the snapshot, and {@link #stop} after the run. */
  void start(Schedule schedule) {
    started = true;
    openings = new Openings(sweep, schedule, earlier);
    looking = true;
    closingArrivals = 0;
    closedAt = closingPlace == NO_PLACE ? sweep.to().time() : Time.NEVER;
    chip.cpu().removeTracer(tracer);
    chip.cpu().addTracer(tracer);
    opening.at(Math.max(from, chip.now()));
  }

  Openings stop() {
    lookAway();
    Openings found = Objects.requireNonNull(openings);
    openings = null;
    found.close();
    return found;
  }

  /** When the window closed in the latest run that was followed, or {@link Time#NEVER}. */
  long closedAt() {
    return closedAt;
  }

  private void lookAway() {
    looking = false;
    chip.cpu().removeTracer(tracer);
  }

  private void lineChanged(int source, boolean raised) {
    if (raised && openings != null) {
      openings.requested(source, chip.now());
    } else if (raised && !started) {
      earlier.put(source, chip.now());
    }
  }

  private void slept(boolean asleep) {
    if (asleep) {
      see(Openings.Activity.SLEEP, chip.cpu().instructionAddress());
    }
  }

  private void see(Openings.Activity activity, int subject) {
    long now = chip.now();
    if (!looking || openings == null || now < from) {
      return;
    }
    if (activity == Openings.Activity.INSTRUCTION
        && subject == closingPlace
        && now > from
        && now >= sweep.to().time()
        && ++closingArrivals == sweep.to().nth()) {
      closedAt = now;
    }
    Schedule schedule = openings.parent();
    if (now >= Math.max(closedAt, schedule.last())
        && !isServing(schedule)
        && !(activity == Openings.Activity.ENTRY && hasVector(schedule, subject))) {
      lookAway();
    } else if (openings.moments() == MOST_MOMENTS) {
      throw InputException.in(
          sweep.origin(),
          "the window is still open after "
              + MOST_MOMENTS
              + " instructions, at "
              + Time.format(now)
              + "; narrow it");
    } else {
      openings.add(new Openings.Opening(now + 1, activity, subject));
    }
  }

  private boolean hasVector(Schedule schedule, int vector) {
    return schedule.arrivals().stream()
        .anyMatch(each -> sources.get(each.source()).vector() == vector);
  }

  /** Whether a request of the schedule still waits, or its handler is active. */
  boolean isServing(Schedule schedule) {
    for (Schedule.Arrival arrival : schedule.arrivals()) {
      int vector = sources.get(arrival.source()).vector();
      // A flag that was raised while its source was disabled makes its request later.
      if (measured.requests().waitingSince(vector) >= arrival.time()
          && isFirstSince(vector, arrival)) {
        return true;
      }
      for (int depth = 1; depth <= measured.depth(); depth++) {
        Activation handler = measured.active(depth);
        if (handler.vector() == vector
            && handler.requested() >= arrival.time()
            && isFirstSince(vector, arrival)) {
          return true;
        }
      }
    }
    return false;
  }

  private boolean isFirstSince(int vector, Schedule.Arrival arrival) {
    return lastServed[vector] < arrival.time();
  }

  /** Hears of the ends of handlers. */
  TimelineListener listener() {
    return new TimelineListener() {
      @Override
      public void left(long time, Activation handler, boolean completed) {
        lastServed[handler.vector()] = handler.requested();
      }
    };
  }

  /** Call this after each restore. */
  void forget() {
    Arrays.fill(lastServed, 0);
  }
}
