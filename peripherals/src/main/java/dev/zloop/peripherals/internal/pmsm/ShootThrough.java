package dev.zloop.peripherals.internal.pmsm;

import dev.zloop.bus.Output;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Time;
import dev.zloop.bus.Timer;
import dev.zloop.bus.Waveform;
import java.util.Arrays;

/**
 * Reports a FET that turns on while the other one of its leg is on, or has only just turned off.
 */
final class ShootThrough {
  private static final double DEFAULT_MIN_DEAD_TIME = 50e-9;
  private static final int FETS = 2 * Phases.COUNT;

  private final PeripheralContext context;
  private final long minDeadTime;
  private final Output<Integer> count;
  private final Timer timer;

  /** When each FET was last on under an earlier waveform, if that was recently. */
  private final long[] lastOn = new long[FETS];

  private Waveform gates = Waveform.LOW;

  /** When the waveform came, and its step at that time. */
  private long since;

  private int first;
  private int firstTurnedOn;

  /** The step at which the timer is due. */
  private int due;

  private boolean overlaps;

  ShootThrough(PeripheralContext context, SettingsReader reader) {
    this.context = context;
    minDeadTime =
        Math.round(1e12 * reader.number("min-dead-time", 0, 1e-4, "s", DEFAULT_MIN_DEAD_TIME));
    count = context.output("shootThroughs", PortType.INTEGER);
    timer = context.timer(this::report);
    reset();
  }

  void reset() {
    Arrays.fill(lastOn, -minDeadTime);
    gates = Waveform.LOW;
    first = 0;
    count.set(0);
  }

  /** Whether both FETs of a leg are on together anywhere in the waveform. */
  boolean overlaps() {
    return overlaps;
  }

  void follow(Waveform next) {
    long now = context.now();
    int last = gates.indexAt(now);
    for (int step = last; step >= first && now - end(step, now) < minDeadTime; step--) {
      if (end(step, now) > start(step)) {
        for (int on = gates.bits(step) & Phases.ALL_FETS; on != 0; on &= on - 1) {
          int fet = Integer.numberOfTrailingZeros(on);
          lastOn[fet] = Math.max(lastOn[fet], end(step, now));
        }
      }
    }
    // An edge of this very moment that has not been reported yet is judged again.
    boolean pending = timer.isSet() && due == last;
    int wereOn = gates.bits(last) & ~(pending ? turnedOn(last) : 0);
    gates = next;
    since = now;
    first = next.indexAt(now);
    firstTurnedOn = next.bits(first) & ~wereOn;
    int both = 0;
    for (int step = first; step < next.size(); step++) {
      both |= next.bits(step) & next.bits(step) >> 1;
    }
    overlaps = (both & Phases.HIGH_SIDES) != 0;
    due = first;
    if (offender(first) >= 0) {
      // At once, so that the warning names the instruction that did it.
      report();
    } else {
      awaitNext();
    }
  }

  private void awaitNext() {
    do {
      due++;
    } while (due < gates.size() && (isClear(due) || offender(due) < 0));
    timer.at(due < gates.size() ? gates.time(due) : Time.NEVER);
  }

  /** A quick test that most steps pass: all that turn on follow a long step with the other off. */
  private boolean isClear(int step) {
    int before = gates.bits(step - 1);
    int on = gates.bits(step) & ~before;
    int others = (on & Phases.HIGH_SIDES) << 1 | on >> 1 & Phases.HIGH_SIDES;
    return on == 0
        || (step - 1 > first
            && (others & (before | gates.bits(step))) == 0
            && gates.time(step) - gates.time(step - 1) >= minDeadTime);
  }

  private void report() {
    int fet = offender(due);
    boolean together = (gates.bits(due) >> (fet ^ 1) & 1) != 0;
    long gap = gap(due, fet ^ 1);
    awaitNext();
    if (count.get() == 0) {
      String cause =
          together
              ? "both of its FETs are on"
              : "a FET turned on %s after the other turned off, but min-dead-time is %s"
                  .formatted(Time.format(gap), Time.format(minDeadTime));
      context.warn(
          "shoot-through",
          "shoot-through in phase "
              + Phases.letter(fet / 2)
              + " of "
              + context.name()
              + ": "
              + cause);
    }
    count.set(Math.min(count.get(), Integer.MAX_VALUE - 1) + 1);
  }

  /** A FET that turns on too soon at this step; -1 for none. */
  private int offender(int step) {
    for (int on = turnedOn(step) & Phases.ALL_FETS; on != 0; on &= on - 1) {
      int fet = Integer.numberOfTrailingZeros(on);
      if ((gates.bits(step) >> (fet ^ 1) & 1) != 0 || gap(step, fet ^ 1) < minDeadTime) {
        return fet;
      }
    }
    return -1;
  }

  private int turnedOn(int step) {
    return step == first ? firstTurnedOn : gates.bits(step) & ~gates.bits(step - 1);
  }

  /** How long a FET has been off when a step begins, exact only below the least dead time. */
  private long gap(int step, int fet) {
    long time = start(step);
    for (int before = step - 1; before >= first; before--) {
      long gap = time - gates.time(before + 1);
      if (gap >= minDeadTime || (gates.bits(before) >> fet & 1) != 0) {
        return gap;
      }
    }
    return time - lastOn[fet];
  }

  private long start(int step) {
    return step == first ? since : gates.time(step);
  }

  private long end(int step, long now) {
    return step + 1 < gates.size() ? Math.min(now, gates.time(step + 1)) : now;
  }
}
