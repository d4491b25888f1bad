package dev.zloop.bus.internal;

import dev.zloop.bus.Clock;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Port;
import dev.zloop.bus.TickTimer;
import dev.zloop.bus.Timer;

/** Keeps a timer on the time of a tick while the clock changes. */
public final class ClockedTimer implements TickTimer {
  /** What the scheduler runs. */
  final class Due implements Runnable {
    @Override
    public void run() {
      set = false;
      action.run();
    }
  }

  private final PeripheralContext context;
  private final Port<Clock> clock;
  private final Timer timer;
  private final Runnable action;
  private boolean set;
  private long tick;

  public ClockedTimer(PeripheralContext context, Port<Clock> clock, Runnable action) {
    this.context = context;
    this.clock = clock;
    this.action = action;
    timer = context.timer(new Due());
    clock.onChange(
        changed -> {
          if (set) {
            atTick(tick);
          }
        });
  }

  @Override
  public void atTick(long due) {
    set = true;
    tick = due;
    timer.at(Math.max(context.now(), clock.get().timeOf(due)));
  }

  @Override
  public void afterTicks(long ticks) {
    atTick(ticks() + ticks);
  }

  @Override
  public void cancel() {
    set = false;
    timer.cancel();
  }

  @Override
  public boolean isSet() {
    return set;
  }

  @Override
  public long ticks() {
    return clock.get().ticksAt(context.now());
  }
}
