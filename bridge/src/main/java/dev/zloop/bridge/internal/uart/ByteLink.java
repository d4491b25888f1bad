package dev.zloop.bridge.internal.uart;

import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bridge.internal.HostThread;
import dev.zloop.bridge.internal.inbox.Inbox;
import dev.zloop.bridge.internal.serial.ByteLine;
import dev.zloop.bridge.internal.serial.SerialLine;
import dev.zloop.bus.internal.text.InputFile;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * A line with a thread for each direction, for a protocol other than a UART's. Input enters through
 * the inbox. All methods belong to the simulation thread.
 */
public final class ByteLink {
  private static final long THREAD_END_MILLIS = 500;

  private final String name;
  private final ByteLine line;
  private final Inbox inbox;
  private final Notices notices;
  private final Outlet outlet;
  private final Inbox.Channel channel;
  private final List<Thread> threads = new ArrayList<>();
  private volatile boolean finishing;
  private volatile boolean closed;

  /** {@code name} is the inbox channel's, and heads each message. */
  public ByteLink(
      String name, ByteLine line, Inbox inbox, Inbox.Recipient input, Consumer<String> user) {
    this.name = name;
    this.line = line;
    this.inbox = inbox;
    notices = new Notices(name, user);
    outlet = new Outlet(line, inbox, notices, this::writeFailed);
    channel = inbox.open(name, Inbox.Timing.LIVE, input);
    start("input", new Intake(line, channel, this::inputStalled, this::readFailed));
    start("output", outlet::pump);
    inbox.beforeWaiting(this::flush);
  }

  public void write(String ascii) {
    ascii.chars().forEach(outlet::write);
  }

  public void flush() {
    notices.logPosted();
    outlet.flush();
  }

  /** Tells the user, once for each topic. */
  public void logOnce(String topic, String message) {
    if (notices.isFirst(topic)) {
      notices.log(message);
    }
  }

  /** Waits while the output is being read, releases the line and returns the bytes left over. */
  public long close(Duration timeouts) {
    finishing = true;
    channel.close();
    long left = outlet.finish(timeouts, true);
    closed = true;
    if (left > 0 && line instanceof SerialLine && !inbox.isStopping()) {
      inbox.fail(new BridgeException(name + ": output could not be delivered to " + line.name()));
    }
    try {
      line.close();
      for (Thread thread : threads) {
        thread.join(THREAD_END_MILLIS);
      }
    } catch (IOException e) {
      throw new BridgeException(
          name + ": cannot close " + line.name() + ": " + InputFile.reason(e), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return left;
  }

  private void start(String direction, Runnable body) {
    Thread thread = HostThread.create(name, direction, body, inbox::fail);
    threads.add(thread);
    thread.start();
  }

  private void inputStalled() {
    if (line instanceof SerialLine) {
      notices.post("the run is not keeping up with " + line.name() + ", which may now lose input");
    }
  }

  private void readFailed(IOException cause) {
    if (!finishing) {
      inbox.fail(line.lostBy(name, cause));
    }
  }

  private void writeFailed(IOException cause) {
    if (!closed) {
      inbox.fail(line.lostBy(name, cause));
    }
  }
}
