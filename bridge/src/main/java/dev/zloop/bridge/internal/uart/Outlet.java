package dev.zloop.bridge.internal.uart;

import dev.zloop.bridge.internal.Countdown;
import dev.zloop.bridge.internal.inbox.Inbox;
import dev.zloop.bridge.internal.serial.ByteLine;
import dev.zloop.bus.internal.text.Counts;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Output on its way to a line. A thread of its own does the writing, so the simulation waits only
 * when too much is held, and can always be released.
 */
final class Outlet {
  /** How many bytes are held for a slow or absent reader before the simulation waits. */
  static final int LIMIT = 4 << 20;

  private static final int BATCH = 8192;

  /** What a control step counts for, so that they are bounded too. */
  private static final int CONTROL_COST = 64;

  private static final long POLL_MILLIS = 10;
  private static final long CHECK_MILLIS = 200;
  private static final Duration NOTICEABLE = Duration.ofSeconds(1);
  private static final Duration AFTER_CANCEL = Duration.ofMillis(300);

  /** Something done to the line between two bytes, such as a change of rate. */
  interface Control {
    void run() throws IOException;
  }

  /** Bytes to write and then, perhaps, a control step. It grows while it is last in the queue. */
  private static final class Batch {
    byte[] bytes = new byte[0];
    int length;
    @Nullable Control then;
  }

  private final ByteLine line;
  private final Inbox inbox;
  private final Notices notices;
  private final Consumer<IOException> onFailure;
  private final byte[] buffer = new byte[BATCH];
  private int buffered;

  private final Deque<Batch> queue = new ArrayDeque<>();
  private long held;
  private int controls;
  private boolean ended;

  Outlet(ByteLine line, Inbox inbox, Notices notices, Consumer<IOException> onFailure) {
    this.line = line;
    this.inbox = inbox;
    this.notices = notices;
    this.onFailure = onFailure;
  }

  void write(int data) {
    buffer[buffered++] = (byte) data;
    if (buffered == BATCH) {
      flush();
    }
  }

  void flush() {
    if (buffered > 0) {
      enqueue(null);
      awaitRoom();
    }
  }

  /** Runs {@code control} on the writing thread, after the bytes written so far. */
  void control(Control control) {
    enqueue(control);
    awaitRoom();
  }

  private synchronized void enqueue(@Nullable Control control) {
    Batch last = queue.peekLast();
    if (last == null || last.then != null || last.length + buffered > BATCH) {
      last = new Batch();
      queue.add(last);
    }
    if (last.length + buffered > last.bytes.length) {
      last.bytes = Arrays.copyOf(last.bytes, Math.min(BATCH, 2 * last.length + buffered));
    }
    System.arraycopy(buffer, 0, last.bytes, last.length, buffered);
    last.length += buffered;
    last.then = control;
    held += buffered;
    controls += control == null ? 0 : 1;
    buffered = 0;
    notifyAll();
  }

  private void awaitRoom() {
    while (isFull() && !inbox.isStopping()) {
      if (notices.isFirst("full")) {
        notices.log(
            (LIMIT >> 20)
                + " MiB of output is held for "
                + line.name()
                + "; the simulation waits until some is read");
      }
      pause();
    }
  }

  private synchronized boolean isFull() {
    return !ended && held + (long) controls * CONTROL_COST > LIMIT;
  }

  private synchronized void pause() {
    try {
      wait(POLL_MILLIS);
    } catch (InterruptedException e) {
      inbox.cancel();
    }
  }

  /**
   * Waits for the output to be read, until nothing has moved for {@code patience}.
   *
   * @param cancellable whether a cancelled inbox cuts the wait short
   * @return how many bytes were left
   */
  long finish(Duration timeouts, boolean cancellable) {
    enqueue(null);
    var stuck = new Countdown(timeouts);
    var afterCancel = new Countdown(AFTER_CANCEL);
    long moved = System.nanoTime();
    long left = remaining();
    while (isBusy(left) && !stuck.isOver() && !afterCancel.isOver()) {
      long start = System.nanoTime();
      if (start - moved > NOTICEABLE.toNanos() && notices.isFirst("finishing")) {
        notices.log(
            "waiting up to "
                + Notices.seconds(timeouts)
                + " for a reader of "
                + line.name()
                + " to take "
                + Counts.of(left, "byte"));
      }
      pause();
      long before = left;
      left = remaining();
      long now = System.nanoTime();
      stuck.spend(now - start);
      afterCancel.spend(cancellable && inbox.isCancelled() ? now - start : 0);
      if (left != before) {
        moved = now;
        stuck = new Countdown(timeouts);
      }
    }
    end();
    return left;
  }

  private synchronized boolean isBusy(long left) {
    return !ended && (left > 0 || controls > 0);
  }

  /** Reads {@code held} first: bytes move from there into transit, and must not be missed. */
  private long remaining() {
    long unwritten;
    synchronized (this) {
      unwritten = held;
    }
    try {
      return unwritten + line.inTransit();
    } catch (IOException e) {
      if (unwritten > 0) {
        onFailure.accept(e);
      }
      end();
      return unwritten;
    }
  }

  private synchronized void end() {
    ended = true;
    notifyAll();
  }

  /** The body of the writing thread. */
  void pump() {
    try {
      for (Batch batch = next(); batch != null; batch = next()) {
        int done = 0;
        while (done < batch.length) {
          int count = line.write(batch.bytes, done, batch.length - done);
          done += count;
          completed(count, 0);
        }
        if (batch.then != null) {
          batch.then.run();
          completed(0, 1);
        }
      }
    } catch (IOException e) {
      onFailure.accept(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      end();
    }
  }

  /** An idle writer watches the line too, since a hang-up in mid-read can trap the reader. */
  private @Nullable Batch next() throws InterruptedException, IOException {
    while (true) {
      synchronized (this) {
        if (queue.isEmpty() && !ended) {
          wait(CHECK_MILLIS);
        }
        if (ended || !queue.isEmpty()) {
          return ended ? null : queue.remove();
        }
      }
      line.check();
    }
  }

  private synchronized void completed(int bytes, int controlSteps) {
    held -= bytes;
    controls -= controlSteps;
    notifyAll();
  }
}
