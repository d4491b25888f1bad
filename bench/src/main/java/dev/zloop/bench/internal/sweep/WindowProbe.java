package dev.zloop.bench.internal.sweep;

import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bench.internal.inject.SweptFault;
import dev.zloop.bench.internal.interrupts.InterruptMonitor;
import dev.zloop.bench.internal.interrupts.measure.Activation;
import dev.zloop.bench.internal.interrupts.measure.Measurements;
import dev.zloop.bench.internal.interrupts.measure.Requests;
import dev.zloop.bench.internal.interrupts.measure.TimelineListener;
import dev.zloop.bench.internal.sweep.config.SweepConfig;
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
 * its {@link InjectionPoints}. It is outside the snapshot, and costs nothing while it is not
 * looking.
 */
final class WindowProbe {
  private static final int MAX_MOMENTS = 1_000_000;

  private final SweepConfig sweep;
  private final Chip chip;
  private final Measurements measured;
  private final List<SweptFault> sources;
  private final long from;
  private final int[] closingPlace;
  private final Timer opening;
  private final InstructionTracer tracer =
      (instruction, time) -> see(InjectionPoints.Activity.INSTRUCTION, instruction.address());
  private final Map<Integer, Long> earlier = new HashMap<>();

  /** For each vector, when the request of its latest handler to end in this run was made. */
  private final long[] lastServed = new long[Requests.VECTORS];

  private boolean started;
  private @Nullable InjectionPoints points;
  private boolean attached;
  private long closingArrivals;
  private long closedAt = Time.NEVER;

  WindowProbe(SweepConfig sweep, EcuNode ecu, List<SweptFault> sources, long from) {
    this.sweep = sweep;
    this.sources = sources;
    this.from = from;
    chip = ecu.chip();
    measured = InterruptMonitor.of(chip).measurements();
    closingPlace =
        sweep.to().place().map(place -> place.as(ecu::codeAddresses)).orElse(List.of()).stream()
            .mapToInt(Integer::intValue)
            .toArray();
    Board board = chip.board();
    opening = board.scheduler().timer(() -> slept(chip.cpu().isAsleep()));
    board
        .output("CPU.acknowledge")
        .as(PortType.EVENT)
        .watch(vector -> see(InjectionPoints.Activity.ENTRY, vector));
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
    points = new InjectionPoints(sweep, schedule, earlier);
    attached = true;
    closingArrivals = 0;
    closedAt = closingPlace.length == 0 ? sweep.to().time() : Time.NEVER;
    chip.cpu().removeTracer(tracer);
    chip.cpu().addTracer(tracer);
    opening.at(Math.max(from, chip.now()));
  }

  InjectionPoints stop() {
    detach();
    InjectionPoints found = Objects.requireNonNull(points);
    points = null;
    found.close();
    return found;
  }

  /** When the window closed in the latest run that was followed, or {@link Time#NEVER}. */
  long closedAt() {
    return closedAt;
  }

  private void detach() {
    attached = false;
    chip.cpu().removeTracer(tracer);
  }

  private void lineChanged(int source, boolean raised) {
    if (raised && points != null) {
      points.requested(source, chip.now());
    } else if (raised && !started) {
      earlier.put(source, chip.now());
    }
  }

  private void slept(boolean asleep) {
    if (asleep) {
      see(InjectionPoints.Activity.SLEEP, chip.cpu().instructionAddress());
    }
  }

  private void see(InjectionPoints.Activity activity, int subject) {
    long now = chip.now();
    if (!attached || points == null || now < from) {
      return;
    }
    if (activity == InjectionPoints.Activity.INSTRUCTION
        && Arrays.binarySearch(closingPlace, subject) >= 0
        && now > from
        && now >= sweep.to().time()
        && ++closingArrivals == sweep.to().nth()) {
      closedAt = now;
    }
    Schedule schedule = points.parent();
    if (now >= Math.max(closedAt, schedule.last())
        && !isServing(schedule)
        && !(activity == InjectionPoints.Activity.ENTRY && hasVector(schedule, subject))) {
      detach();
    } else if (points.moments() == MAX_MOMENTS) {
      throw InputException.in(
          sweep.origin(),
          "the window is still open after "
              + MAX_MOMENTS
              + " instructions, at "
              + Time.format(now)
              + "; narrow it");
    } else {
      points.add(new InjectionPoints.Point(now + 1, activity, subject));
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
