package dev.zloop.bench.internal.timeline;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The latest events, and what was active before the first of them. */
final class Tail {
  private final int capacity;
  private final Deque<Event> events = new ArrayDeque<>();
  private final Deque<Event> activeBefore = new ArrayDeque<>();
  private Event.@Nullable Masks masksBefore;
  private Event.@Nullable Sleep sleepBefore;
  private long latestBefore;
  private long count;

  Tail(int capacity) {
    this.capacity = capacity;
  }

  /** Returns the event that made room, if one had to. */
  @Nullable Event add(Event event) {
    events.add(event);
    count++;
    if (events.size() <= capacity) {
      return null;
    }
    Event oldest = events.remove();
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
    return oldest;
  }

  /** The time of the latest event that is no longer here. */
  long start() {
    return latestBefore;
  }

  /** For a reader that has had all events before these. */
  void replay(Consumer<Event> reader) {
    events.forEach(reader);
  }

  /** How many events there have been. */
  long count() {
    return count;
  }

  /**
   * For a reader that has had the first {@code known} events, which were all up to {@code time}.
   */
  void replaySince(long known, long time, Consumer<Event> reader) {
    if (count - known > events.size()) {
      replayAfterGap(time, reader);
      return;
    }
    var latest = new Event[(int) Math.max(0, count - known)];
    Iterator<Event> backwards = events.descendingIterator();
    for (int i = latest.length - 1; i >= 0; i--) {
      latest[i] = backwards.next();
    }
    Arrays.asList(latest).forEach(reader);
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
