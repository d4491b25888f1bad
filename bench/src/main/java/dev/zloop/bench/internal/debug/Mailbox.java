package dev.zloop.bench.internal.debug;

import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

/** Hands the client's messages to the thread that owns the simulation, in their order. */
final class Mailbox {
  /** A client that sends more without reading the answers has to wait. */
  private static final int MAX_WAITING = 10_000;

  private final BlockingQueue<Runnable> waiting = new LinkedBlockingQueue<>(MAX_WAITING);
  private volatile boolean closed;

  /** Any thread may call this. */
  void post(Runnable message) {
    try {
      waiting.put(message);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Says from any thread that no more will come. */
  void close() {
    closed = true;
    // It only wakes the reader, who needs no waking if the queue is full.
    waiting.offer(() -> {});
  }

  /** Whether it is closed and empty. */
  boolean isDone() {
    return closed && waiting.isEmpty();
  }

  boolean hasNews() {
    return closed || !waiting.isEmpty();
  }

  /** Handles one message, if one waits, and returns whether it did. */
  boolean handleWaiting() {
    Runnable message = waiting.poll();
    if (message != null) {
      message.run();
    }
    return message != null;
  }

  /** Waits for a message, and handles it. */
  void handleNext() {
    try {
      waiting.take().run();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      close();
    }
  }
}
