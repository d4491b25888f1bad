package dev.zloop.peripherals.internal.cpmu;

import dev.zloop.bus.Clock;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Time;
import dev.zloop.bus.Timer;

/**
 * Raises a flag at the end of every period. It sets a timer only while that would make a request,
 * and otherwise catches up when a register is accessed.
 */
final class PeriodCounter {
  /** The period of a counter that is switched off. */
  static final long OFF = 0;

  private final PeripheralContext context;
  private final InterruptFlag flag;
  private final Timer timer;
  private Clock clock = Clock.STOPPED;
  private long period = OFF;
  private long dueTick;

  PeriodCounter(PeripheralContext context, InterruptFlag flag) {
    this.context = context;
    this.flag = flag;
    timer = context.timer(this::catchUp);
    flag.onChange(this::schedule);
    context.registers().beforeAccess(this::catchUp);
  }

  /** Begins a period of {@code ticks} now. */
  void restart(Clock source, long ticks) {
    clock = source;
    period = ticks;
    dueTick = source.ticksAt(context.now()) + ticks;
    schedule();
  }

  /** Carries on with a clock that continues the count of the one before. */
  void follow(Clock source) {
    clock = source;
    catchUp();
    schedule();
  }

  void reset() {
    restart(Clock.STOPPED, OFF);
    flag.updateRequest();
  }

  void catchUp() {
    if (period == OFF) {
      return;
    }
    long late = clock.ticksAt(context.now()) - dueTick;
    if (late >= 0) {
      long periods = late / period + 1;
      long first = late == 0 ? context.now() : clock.timeOf(dueTick);
      dueTick += periods * period;
      flag.raise(periods, first);
    }
  }

  /** When the flag is next raised. */
  long periodEnd() {
    return period == OFF ? Time.NEVER : clock.timeOf(dueTick);
  }

  private void schedule() {
    if (period != OFF && flag.isAwaited()) {
      timer.at(Math.max(context.now(), clock.timeOf(dueTick)));
    } else {
      timer.cancel();
    }
  }
}
