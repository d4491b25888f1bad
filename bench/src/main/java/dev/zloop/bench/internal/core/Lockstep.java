package dev.zloop.bench.internal.core;

import dev.zloop.bus.CanEvent;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.Scheduler;
import dev.zloop.cpu.internal.core.Halt;
import dev.zloop.ecu.internal.chip.Chip;
import java.util.List;

/**
 * The time base of a bench. Several chips take turns, in the file's order, to cross each window of
 * a fixed grid; then what lies between them crosses it. Nothing travels from one chip to another in
 * less than a window, so none can hear of something too late. A lone chip simply runs.
 */
public final class Lockstep {
  /** The allowance for the instruction that crosses the end of a window. */
  private static final long OVERSHOOT = Time.micros(8);

  private static final long LONGEST_WINDOW = CanEvent.START_DELAY - OVERSHOOT;

  private final transient List<EcuNode> ecus;
  private final Chip[] chips;
  private final Scheduler shared;
  private final long window;
  private transient EcuNode halted;

  /** {@code latency} is that of the quickest wire between the chips. */
  Lockstep(List<EcuNode> ecus, long latency) {
    this.ecus = ecus;
    chips = ecus.stream().map(EcuNode::chip).toArray(Chip[]::new);
    shared = chips.length == 1 ? chips[0].board().scheduler() : new Scheduler();
    // The other half of a wire's latency does the same for it as the rest of a CAN event's delay.
    window = chips.length == 1 ? 1 : Math.min(LONGEST_WINDOW, latency / 2);
    halted = ecus.get(0);
  }

  /** Where buses and other things that belong to no one chip set their timers. */
  public Scheduler scheduler() {
    return shared;
  }

  /** The time that every chip has reached. */
  public long now() {
    return shared.now();
  }

  /** The ECU that halted the last run, or else the first. */
  public EcuNode halted() {
    return halted;
  }

  /** The first time from {@code time} on at which a pause cannot change the order of events. */
  public long pauseAt(long time) {
    return Time.after(time, Math.floorMod(-time, window));
  }

  /** Whether every CPU is asleep or has no clock. */
  public boolean isIdle() {
    for (Chip chip : chips) {
      if (!chip.diagnosis().isIdle()) {
        return false;
      }
    }
    return true;
  }

  /** Whether only something from outside can make anything happen. */
  public boolean isDormant() {
    return nextEventTime() == Time.NEVER && isIdle();
  }

  public long nextEventTime() {
    long next = shared.nextEventTime();
    for (Chip chip : chips) {
      next = Math.min(next, chip.board().scheduler().nextEventTime());
    }
    return next;
  }

  public long instructions() {
    long sum = 0;
    for (Chip chip : chips) {
      sum += chip.cpu().instructions();
    }
    return sum;
  }

  /** Runs until {@code end}, or to the end of the window in which a chip halts. */
  public Halt run(long end) {
    if (chips.length == 1) {
      return chips[0].run(end);
    }
    halted = ecus.get(0);
    Halt halt = Halt.TIME;
    // Between runs anything may have touched a chip, so the first window leaves none out.
    for (boolean first = true; halt == Halt.TIME && shared.now() < end; first = false) {
      long quietUntil = first ? 0 : quietUntil();
      long windowEnd = Math.min(end, pauseAt(Math.max(shared.now() + 1, quietUntil)));
      halt = cross(windowEnd, first || windowEnd == end);
    }
    return halt;
  }

  private long quietUntil() {
    long until = shared.nextEventTime();
    for (Chip chip : chips) {
      until = Math.min(until, quietUntil(chip));
    }
    return until;
  }

  /** A chip that sleeps or waits in a loop can be left out of windows that end before this time. */
  private static long quietUntil(Chip chip) {
    long event = chip.board().scheduler().nextEventTime();
    return chip.cpu().isAsleep() ? event : Math.min(event, chip.cpu().waitsUntil()) - OVERSHOOT;
  }

  private Halt cross(long windowEnd, boolean evenIfQuiet) {
    Halt first = Halt.TIME;
    long reached = windowEnd;
    for (int i = 0; i < chips.length; i++) {
      Chip chip = chips[i];
      if (evenIfQuiet || quietUntil(chip) <= windowEnd) {
        Halt halt = chip.run(windowEnd);
        if (halt != Halt.TIME && (first == Halt.TIME || chip.now() < reached)) {
          first = halt;
          halted = ecus.get(i);
          reached = Math.min(reached, chip.now());
        }
      }
    }
    if (first != Halt.TIME) {
      bringWaitingChipsTo(windowEnd);
    }
    shared.advanceTo(reached);
    if (first != Halt.TIME) {
      for (Chip chip : chips) {
        if (chip.now() < reached) {
          chip.run(reached);
        }
      }
    }
    return first;
  }

  /** Only the translator finds waiting loops, and a run ends in the same state without it. */
  private void bringWaitingChipsTo(long windowEnd) {
    for (Chip chip : chips) {
      if (chip.now() < windowEnd && !chip.cpu().isAsleep() && quietUntil(chip) > windowEnd) {
        chip.run(windowEnd);
      }
    }
  }
}
