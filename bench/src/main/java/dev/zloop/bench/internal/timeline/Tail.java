package dev.zloop.bench.internal.timeline;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The latest events, and what was active before the first of them. */
final class Tail {
  private int capacity;
  private final Deque<Event> events = new ArrayDeque<>();
  private final Deque<Event> activeBefore = new ArrayDeque<>();
  private Event.@Nullable Masks masksBefore;
  private Event.@Nullable Sleep sleepBefore;
  private long latestBefore;

  Tail(int capacity) {
    this.capacity = capacity;
  }

  /** From now on it holds this many. */
  void grow(int larger) {
    capacity = larger;
  }

  /** What is active before the first event, in a tail that holds none. */
  Tail withoutEvents() {
    var copy = new Tail(0);
    copy.activeBefore.addAll(activeBefore);
    copy.masksBefore = masksBefore;
    copy.sleepBefore = sleepBefore;
    copy.latestBefore = latestBefore;
    return copy;
  }

  /** Returns whether an event had to make room. */
  boolean add(Event event) {
    if (capacity == 0) {
      drop(event);
      return true;
    }
    events.add(event);
    if (events.size() <= capacity) {
      return false;
    }
    drop(events.remove());
    return true;
  }

  private void drop(Event oldest) {
    latestBefore = Math.max(latestBefore, oldest.time());
    if (oldest instanceof Event.Enter) {
      activeBefore.add(oldest);
    } else if (oldest instanceof Event.Leave) {
      activeBefore.pollLast();
    } else if (oldest instanceof Event.Masks masks) {
      masksBefore = masks;
    } else if (oldest instanceof Event.Sleep sleep) {
      sleepBefore = sleep;
    }
  }

  /** The time of the latest event that is no longer here. */
  long start() {
    return latestBefore;
  }

  /** For a reader that has had all events before these. */
  void replay(Consumer<Event> reader) {
    events.forEach(reader);
  }

  /** For a reader that has had no event since {@code time}. */
  void replayAfterGap(long time, Consumer<Event> reader) {
    reader.accept(new Event.Gap(time, latestBefore));
    if (masksBefore != null) {
      reader.accept(masksBefore);
    }
    activeBefore.forEach(reader);
    if (sleepBefore != null) {
      reader.accept(sleepBefore);
    }
    replay(reader);
  }
}
