package dev.zloop.bridge.internal;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/**
 * The wall time that is left for another program to do something. It leaves out the time for which
 * zloop was suspended, and whatever the other program is excused.
 */
public final class Countdown {
  /** Its users look more often than this, so a longer gap means that zloop was not running. */
  private static final long MAX_GAP_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

  /** Excuses stretch a wait to at most this many times its length. */
  private static final int MAX_STRETCH = 10;

  /** Asking for excuses has a cost, so it starts once one part in this many has gone. */
  private static final int PARTS = 10;

  private final long allowed;
  private final LongSupplier excuses;
  private long spent;
  private long excusedBefore;
  private long excused;
  private boolean excusing;

  public Countdown(Duration allowed) {
    this(allowed, () -> 0);
  }

  /** {@code excuses} gives a running total of the nanoseconds that are not to count. */
  public Countdown(Duration allowed, LongSupplier excuses) {
    this.allowed = TimeUnit.NANOSECONDS.convert(allowed);
    this.excuses = excuses;
  }

  /** Counts one short wait. */
  public void spend(long nanos) {
    spent += Math.min(nanos, MAX_GAP_NANOS);
    if (!excusing && spent >= allowed / PARTS) {
      excusing = true;
      // What came before this wait excuses nothing in it.
      excusedBefore = excuses.getAsLong();
    } else if (isOver() && spent / MAX_STRETCH < allowed) {
      excused = excuses.getAsLong() - excusedBefore;
    }
  }

  public boolean isOver() {
    return spent - excused >= allowed || spent / MAX_STRETCH >= allowed;
  }
}
