package dev.zloop.cpu.internal.datapath;

import dev.zloop.bus.Clock;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.Scheduler;

/**
 * The CPU's count of core clock ticks, and its relation to virtual time. During a <em>burst</em> of
 * instructions the count runs ahead of the scheduler, which catches up only when something outside
 * the CPU could tell.
 */
public final class Timeline {
  private final Scheduler scheduler;
  private Clock clock = Clock.STOPPED;

  /** This count less the clock's own, which may jump when the chip changes clock source. */
  private long offset;

  private long ticks;

  // From this tick on, and before the next, each lasts the same whole number of picoseconds.
  private long evenFrom;
  private long evenUntil;
  private long period;

  /** The time of tick 0 if they had all been so. */
  private long evenOrigin;

  /** The burst ends at the first instruction boundary at or after this tick. */
  private transient long limit;

  private transient long deadline;

  public Timeline(Scheduler scheduler) {
    this.scheduler = scheduler;
  }

  public long ticks() {
    return ticks;
  }

  public void spend(int count) {
    ticks += count;
  }

  public void skip(long count) {
    ticks += count;
  }

  public void moveTo(long tick) {
    ticks = tick;
  }

  /** The tick from which no instruction of this burst may start. */
  public long limit() {
    return limit;
  }

  public long nextEventTime() {
    return scheduler.nextEventTime();
  }

  /** The first tick at or after a time that is still to come. */
  public long firstTickAt(long time) {
    return time == Time.NEVER ? Long.MAX_VALUE : countAt(time - 1) + 1;
  }

  /** The one comparison in an engine's loop. */
  public boolean burstContinues() {
    return ticks < limit;
  }

  /** Lets instructions start until the next event or {@code endTime}, which are both after now. */
  public void startBurst(long endTime) {
    deadline = Math.min(scheduler.nextEventTime(), endTime);
    limit = Math.max(firstTickAt(deadline), ticks + 1);
  }

  /** Ends the burst after at most {@code count} instructions, since each takes a tick or more. */
  public void allowInstructions(long count) {
    if (count < limit - ticks) {
      limit = ticks + count;
    }
  }

  /** Makes the instruction in progress the last of its burst. */
  public void endBurst() {
    limit = Long.MIN_VALUE;
  }

  /** Takes back {@link #endBurst}, given the {@link #limit} from before it. */
  public void resumeBurst(long earlierLimit) {
    limit = earlierLimit;
  }

  /** Shortens the burst if an event has been scheduled inside it. */
  public void noticeNewEvents() {
    if (scheduler.nextEventTime() < deadline) {
      shortenBurst();
    }
  }

  private void shortenBurst() {
    deadline = scheduler.nextEventTime();
    limit = deadline <= scheduler.now() ? Long.MIN_VALUE : Math.min(limit, firstTickAt(deadline));
  }

  public void setClock(Clock next) {
    long now = scheduler.now();
    offset += clock.ticksAt(now) - next.ticksAt(now);
    clock = next;
    Clock.Terms terms = next.terms();
    period = terms.period();
    evenFrom = terms.originTicks() + 1 + offset;
    long first = next.timeOf(terms.originTicks() + 1);
    evenOrigin = first - evenFrom * period;
    evenUntil =
        terms.rate() == 1 && first < Time.NEVER / 2 ? evenFrom + Time.NEVER / 2 / period : evenFrom;
    endBurst();
  }

  public boolean isClockRunning() {
    return clock.isRunning();
  }

  /** The ticks that the clock has delivered up to the scheduler's time. */
  public long elapsed() {
    return countAt(scheduler.now());
  }

  /** Skips the ticks that passed while the CPU did nothing, up to the next clock edge. */
  public void resume() {
    long now = scheduler.now();
    long count = countAt(now);
    boolean betweenEdges = clock.isRunning() && timeOf(count) < now;
    ticks = Math.max(ticks, betweenEdges ? count + 1 : count);
  }

  /** Runs events up to the CPU's tick. Returns false if the clock stops before that. */
  public boolean catchUp() {
    return catchUp(0);
  }

  /** The same, up to {@code lead} ticks before the CPU's. */
  public boolean catchUp(int lead) {
    long tick = ticks - lead;
    long time = evenOrigin + tick * period;
    if (isEven(tick) && scheduler.nextEventTime() > time) {
      scheduler.skipTo(time);
      return true;
    }
    return runEvents(lead);
  }

  /** Apart from {@link #catchUp}, so that events are not compiled into each of its callers. */
  private boolean runEvents(int lead) {
    while (true) {
      long time = timeOf(ticks - lead);
      if (time == Time.NEVER) {
        return false;
      }
      // An event may change the clock, and with it the time of the tick.
      long event = scheduler.nextEventTime();
      if (event > time) {
        scheduler.skipTo(time);
        return true;
      }
      scheduler.advanceTo(event);
    }
  }

  private long countAt(long time) {
    return clock.ticksAt(time) + offset;
  }

  /** When a tick comes if the clock stays as it is. */
  public long timeOf(long tick) {
    return isEven(tick) ? evenOrigin + tick * period : clock.timeOf(tick - offset);
  }

  private boolean isEven(long tick) {
    return tick >= evenFrom && tick < evenUntil;
  }
}
