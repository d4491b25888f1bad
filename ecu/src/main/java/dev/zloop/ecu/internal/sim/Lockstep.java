package dev.zloop.ecu.internal.sim;

import dev.zloop.bus.CanEvent;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.Scheduler;
import dev.zloop.cpu.internal.core.Halt;
import dev.zloop.ecu.internal.chip.Chip;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The time base of a bench. Several chips take turns, in the file's order, to cross each window of
 * a fixed grid; then what lies between them crosses it. Nothing travels from one chip to another in
 * less than a window, so none can hear of something too late. A lone chip simply runs.
 */
public final class Lockstep {
  /** The allowance for the instruction that crosses the end of a window. */
  private static final long OVERSHOOT = Time.micros(8);

  private static final long LONGEST_WINDOW = CanEvent.START_DELAY - OVERSHOOT;

  private final Chip[] chips;
  private final Scheduler shared;
  private final long window;

  /** By chip, a halt that came while a window was finished for another's, and is yet to be told. */
  private final @Nullable Halt[] untold;

  private int halted;

  /** The end of the window that a halt has left open, or else 0. */
  private long openUntil;

  /** {@code latency} is that of the quickest wire between the chips. */
  Lockstep(List<Chip> all, long latency) {
    chips = all.toArray(Chip[]::new);
    shared = chips.length == 1 ? chips[0].board().scheduler() : new Scheduler();
    // The other half of a wire's latency does the same for it as the rest of a CAN event's delay.
    window = chips.length == 1 ? 1 : Math.min(LONGEST_WINDOW, latency / 2);
    untold = new Halt[chips.length];
  }

  /** Where buses and other things that belong to no one chip set their timers. */
  public Scheduler scheduler() {
    return shared;
  }

  /** The time that every chip has reached. */
  public long now() {
    return shared.now();
  }

  /** The index of the chip that halted the last run. */
  int halted() {
    return halted;
  }

  /** The time of the chip that has halted within a window; otherwise {@link #now}. */
  long position() {
    return openUntil == 0 ? now() : Math.max(now(), Math.min(openUntil, chips[halted].now()));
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

  /**
   * Runs until {@code end}, or until a chip halts. That leaves its window open, so that going on is
   * the same as if there had been no halt.
   */
  Halt run(long end) {
    if (chips.length == 1) {
      return chips[0].run(end);
    }
    for (int i = 0; i < chips.length; i++) {
      Halt earlier = untold[i];
      if (earlier != null) {
        untold[i] = null;
        halted = i;
        return earlier;
      }
    }
    Halt halt = Halt.TIME;
    // Between runs anything may have touched a chip, so the first window leaves none out.
    for (boolean first = true; halt == Halt.TIME && shared.now() < end; first = false) {
      long quietUntil = first ? 0 : quietUntil();
      long windowEnd = Math.min(end, pauseAt(Math.max(shared.now() + 1, quietUntil)));
      halt = cross(windowEnd, first || windowEnd == end);
    }
    return halt;
  }

  /** Just after a run, the time before which every chip only sleeps or waits in a loop. */
  public long quietUntil() {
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
    for (int i = 0; i < chips.length; i++) {
      if (evenIfQuiet || quietUntil(chips[i]) <= windowEnd) {
        Halt halt = chips[i].run(windowEnd);
        if (halt != Halt.TIME) {
          halted = i;
          openUntil = windowEnd;
          bringAllTo(pauseAt(windowEnd) - window);
          return halt;
        }
      }
    }
    openUntil = 0;
    shared.advanceTo(windowEnd);
    return Halt.TIME;
  }

  /**
   * For a halt that ends a run: the other chips finish the window, and all reach the halt's time.
   */
  void closeWindow() {
    if (openUntil == 0) {
      return;
    }
    for (int i = halted + 1; i < chips.length; i++) {
      if (quietUntil(chips[i]) <= openUntil) {
        runAside(i, openUntil);
      }
    }
    bringWaitingChipsTo(openUntil);
    long reached = position();
    for (int i = 0; i < chips.length; i++) {
      reached = untold[i] == null ? reached : Math.min(reached, chips[i].now());
    }
    openUntil = 0;
    bringAllTo(reached);
  }

  /** Takes one chip to a time within the next window, where a halt of another once left it. */
  public void runAhead(Chip chip, long time) {
    runAside(List.of(chips).indexOf(chip), Math.min(time, pauseAt(now() + 1) + OVERSHOOT));
  }

  private void bringAllTo(long time) {
    shared.advanceTo(time);
    for (int i = 0; i < chips.length; i++) {
      runAside(i, time);
    }
  }

  private void runAside(int index, long end) {
    if (untold[index] == null && chips[index].now() < end) {
      Halt halt = chips[index].run(end);
      untold[index] = halt == Halt.TIME ? null : halt;
    }
  }

  /** Only the translator finds waiting loops, and a run ends in the same state without it. */
  private void bringWaitingChipsTo(long windowEnd) {
    for (int i = 0; i < chips.length; i++) {
      if (i != halted && !chips[i].cpu().isAsleep() && quietUntil(chips[i]) > windowEnd) {
        runAside(i, windowEnd);
      }
    }
  }
}
