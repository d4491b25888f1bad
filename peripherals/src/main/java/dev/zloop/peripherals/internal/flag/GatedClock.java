package dev.zloop.peripherals.internal.flag;

import dev.zloop.bus.Field;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Port;
import dev.zloop.bus.PortType;
import dev.zloop.bus.TickTimer;
import dev.zloop.bus.Time;

/** A module's clock, which a bit such as MCSWAI stops in wait mode. */
public final class GatedClock {
  private final Port<Boolean> waiting;
  private final Field stopsInWait;
  private final TickTimer alarm;
  private boolean stopped;
  private long stoppedAt;
  private long skipped;

  /** {@code refresh} runs at the alarm, and when the clock has stopped or started. */
  public GatedClock(PeripheralContext context, Field stopsInWait, Runnable refresh) {
    this.stopsInWait = stopsInWait;
    alarm = context.timer(context.input("clock", PortType.CLOCK), refresh);
    waiting = context.input("waiting", PortType.LEVEL);
    waiting.onChange(level -> follow(refresh));
  }

  public void reset() {
    stopped = false;
  }

  public boolean isStopped() {
    return stopped;
  }

  /** The ticks that have reached the module. */
  public long ticks() {
    return (stopped ? stoppedAt : alarm.ticks()) - skipped;
  }

  /** {@link Time#NEVER} cancels the alarm. */
  public void alarmAt(long tick) {
    if (stopped || tick == Time.NEVER) {
      alarm.cancel();
    } else {
      alarm.atTick(tick + skipped);
    }
  }

  private void follow(Runnable refresh) {
    if (stopped != (waiting.get() && stopsInWait.isSet())) {
      stopped = !stopped;
      if (stopped) {
        stoppedAt = alarm.ticks();
      } else {
        skipped += alarm.ticks() - stoppedAt;
      }
      refresh.run();
    }
  }
}
