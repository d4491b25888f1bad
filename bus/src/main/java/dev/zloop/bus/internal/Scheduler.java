package dev.zloop.bus.internal;

import dev.zloop.bus.Time;
import dev.zloop.bus.Timer;
import java.util.Arrays;

/** Virtual time and the timers that wait on it. */
public final class Scheduler {
  /** A binary heap ordered by time and then by when each alarm was set. */
  private Alarm[] heap = new Alarm[32];

  private int size;
  private long settings;
  private long now;
  private long nextEventTime = Time.NEVER;

  public long now() {
    return now;
  }

  /** When the earliest timer is due, or {@link Time#NEVER}. */
  public long nextEventTime() {
    return nextEventTime;
  }

  /** Runs every timer that is due up to and at {@code time}. Time never goes back. */
  public void advanceTo(long time) {
    while (size > 0 && heap[0].time <= time) {
      Alarm alarm = heap[0];
      alarm.cancel();
      now = alarm.time;
      // Naming the commonest action saves a call that the processor cannot predict.
      if (alarm.action instanceof ClockedTimer.Due due) {
        due.run();
      } else {
        alarm.action.run();
      }
    }
    skipTo(time);
  }

  /** {@link #advanceTo} for a time before {@link #nextEventTime}. */
  public void skipTo(long time) {
    now = Math.max(now, time);
  }

  /** A timer that belongs to no model, and so outlives resets. */
  public Timer timer(Runnable action) {
    return new Alarm(action);
  }

  private void settle(Alarm alarm, int from) {
    int index = from;
    while (index > 0 && alarm.isBefore(heap[(index - 1) / 2])) {
      index = move((index - 1) / 2, index);
    }
    for (int child = 2 * index + 1; child < size; child = 2 * index + 1) {
      if (child + 1 < size && heap[child + 1].isBefore(heap[child])) {
        child++;
      }
      if (!heap[child].isBefore(alarm)) {
        break;
      }
      index = move(child, index);
    }
    // A store of a reference is costly, and most timers stay where they are.
    if (heap[index] != alarm) {
      heap[index] = alarm;
    }
    alarm.index = index;
    nextEventTime = heap[0].time;
  }

  private int move(int from, int to) {
    heap[to] = heap[from];
    heap[to].index = to;
    return from;
  }

  private final class Alarm implements Timer {
    private final Runnable action;
    private long time;
    private long order;
    private int index = -1;

    Alarm(Runnable action) {
      this.action = action;
    }

    boolean isBefore(Alarm other) {
      return time < other.time || (time == other.time && order < other.order);
    }

    @Override
    public void at(long due) {
      if (due < now) {
        throw new IllegalArgumentException(
            "a timer was set to " + due + " ps, but it is already " + now + " ps");
      }
      if (due == Time.NEVER) {
        cancel();
        return;
      }
      time = due;
      order = settings++;
      if (isSet()) {
        settle(this, index);
        return;
      }
      if (size == heap.length) {
        heap = Arrays.copyOf(heap, 2 * size);
      }
      settle(this, size++);
    }

    @Override
    public void after(long duration) {
      at(Time.after(now, duration));
    }

    @Override
    public void cancel() {
      if (isSet()) {
        int vacated = index;
        index = -1;
        if (vacated != --size) {
          settle(heap[size], vacated);
        } else if (size == 0) {
          nextEventTime = Time.NEVER;
        }
      }
    }

    // The heap has the last word, since a restore does not reach timers made after the snapshot.
    @Override
    public boolean isSet() {
      return index >= 0 && index < size && heap[index] == this;
    }
  }
}
