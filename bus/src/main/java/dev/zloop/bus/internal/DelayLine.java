package dev.zloop.bus.internal;

import dev.zloop.bus.Timer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;

/**
 * Hands values over, in order, at times that the sender chooses. The sender may be on another
 * scheduler; a value whose time has passed on this one is handed over at once.
 */
public final class DelayLine<T> {
  private record Pending<T>(long time, T value) {}

  private final Scheduler scheduler;
  private final Consumer<T> recipient;
  private final Deque<Pending<T>> pending = new ArrayDeque<>();
  private final Timer due;

  public DelayLine(Scheduler scheduler, Consumer<T> recipient) {
    this.scheduler = scheduler;
    this.recipient = recipient;
    due = scheduler.timer(this::deliver);
  }

  public void send(long time, T value) {
    pending.add(new Pending<>(time, value));
    if (pending.size() == 1) {
      awaitFirst();
    }
  }

  private void deliver() {
    T value = pending.remove().value();
    if (!pending.isEmpty()) {
      awaitFirst();
    }
    recipient.accept(value);
  }

  private void awaitFirst() {
    due.at(Math.max(scheduler.now(), pending.element().time()));
  }
}
