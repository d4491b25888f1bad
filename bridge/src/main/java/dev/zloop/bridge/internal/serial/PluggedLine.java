package dev.zloop.bridge.internal.serial;

import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bridge.internal.HostThread;
import dev.zloop.bus.internal.text.InputFile;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A serial port that may be unplugged and plugged in again. Whoever reads it keeps watch on it. A
 * thread of each connection's own does the reading, since a hang-up in mid-read can trap that.
 */
public final class PluggedLine implements ByteLine {
  private static final long CHECK_MILLIS = 100;
  private static final int CHUNK = 4096;
  private static final int CHUNKS_AHEAD = 4;

  /** Told on the reading thread, in order with what is read, if the port is to be reconnected. */
  public interface Listener {
    void lost(String cause);

    void restored();
  }

  private final String device;
  private final Function<LineSettings, SerialLine> opener;
  private final OnUnplug policy;
  private final Listener listener;
  private final boolean pseudoTerminal;
  private final AtomicLong dropped = new AtomicLong();
  private volatile LineSettings settings;
  private volatile @Nullable Connection connection;
  private volatile boolean closed;
  private ByteBuffer unread = ByteBuffer.allocate(0);

  PluggedLine(
      String device,
      Function<LineSettings, SerialLine> opener,
      LineSettings settings,
      OnUnplug policy,
      Listener listener) {
    this.opener = opener;
    this.device = device;
    this.settings = settings;
    this.policy = policy;
    this.listener = listener;
    SerialLine port = opener.apply(settings);
    pseudoTerminal = port.isPseudoTerminal();
    connection = new Connection(port).start();
  }

  /** The port must be there at first, whatever the policy; see {@link SerialLine#open}. */
  public static PluggedLine open(
      String device, LineSettings settings, OnUnplug policy, Listener listener) {
    return new PluggedLine(
        device, wanted -> SerialLine.open(device, wanted), settings, policy, listener);
  }

  @Override
  public String name() {
    return "serial port " + device;
  }

  public boolean isPseudoTerminal() {
    return pseudoTerminal;
  }

  /** How many bytes were written while the port was away. */
  public long dropped() {
    return dropped.get();
  }

  @Override
  public int read(byte[] buffer) throws IOException {
    int count = 0;
    while (count == 0) {
      count = poll(buffer);
    }
    return count;
  }

  /** As {@link #read}, but returns 0 after about 0.1 s with no input. */
  public int poll(byte[] buffer) throws IOException {
    if (!unread.hasRemaining() && !closed) {
      try {
        Connection current = connection;
        if (current == null) {
          Thread.sleep(CHECK_MILLIS);
          reconnect();
        } else {
          receive(current);
        }
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new InterruptedIOException("interrupted");
      }
    }
    int count = Math.min(buffer.length, unread.remaining());
    unread.get(buffer, 0, count);
    return closed ? -1 : count;
  }

  private void receive(Connection current) throws IOException, InterruptedException {
    byte[] chunk = current.chunks.poll(CHECK_MILLIS, TimeUnit.MILLISECONDS);
    if (chunk != null && chunk.length > 0) {
      unread = ByteBuffer.wrap(chunk);
      return;
    }
    attempt(SerialLine::check);
    IOException failure = current.failure;
    if (failure != null && !closed) {
      if (policy == OnUnplug.STOP) {
        throw failure;
      }
      connection = null;
      // While the old port is open, the system gives the device another name when it is back.
      current.abandon();
      listener.lost(InputFile.reason(failure));
    }
  }

  private void reconnect() throws IOException {
    SerialLine port;
    try {
      port = opener.apply(settings);
    } catch (BridgeException stillAway) {
      return;
    }
    synchronized (this) {
      if (closed) {
        port.close();
        return;
      }
      try {
        // The settings may have changed while the port was being opened.
        port.configure(settings);
      } catch (IOException notBackAfterAll) {
        new Connection(port).abandon();
        return;
      }
      connection = new Connection(port).start();
    }
    listener.restored();
  }

  @Override
  public int write(byte[] bytes, int offset, int length) throws IOException {
    int[] taken = {length};
    if (!attempt(port -> taken[0] = port.write(bytes, offset, length))) {
      dropped.addAndGet(length);
    }
    return taken[0];
  }

  /** As {@link SerialLine#configure}. The settings outlast a reconnection. */
  public void configure(LineSettings next) throws IOException {
    synchronized (this) {
      settings = next;
    }
    attempt(port -> port.configure(next));
  }

  public void sendBreak(int millis) throws IOException {
    attempt(port -> port.sendBreak(millis));
  }

  @Override
  public int inTransit() throws IOException {
    int[] count = {0};
    attempt(port -> count[0] = port.inTransit());
    return count[0];
  }

  @Override
  public void check() throws IOException {
    attempt(SerialLine::check);
  }

  private interface PortAction {
    void run(SerialLine port) throws IOException;
  }

  /** Returns false if the port is away and is to be waited for. */
  private boolean attempt(PortAction action) throws IOException {
    Connection current = connection;
    if (current == null) {
      return false;
    }
    try {
      action.run(current.port);
      return true;
    } catch (IOException e) {
      // A port that is there and refuses a setting would refuse it again.
      if (policy == OnUnplug.STOP || closed || current.isWell()) {
        throw e;
      }
      current.failure = e;
      return false;
    }
  }

  @Override
  public synchronized void close() throws IOException {
    closed = true;
    Connection current = connection;
    if (current != null) {
      current.close();
    }
  }

  private static final class Connection {
    final SerialLine port;
    final BlockingQueue<byte[]> chunks = new ArrayBlockingQueue<>(CHUNKS_AHEAD);
    volatile @Nullable IOException failure;
    private volatile boolean ended;

    Connection(SerialLine port) {
      this.port = port;
    }

    Connection start() {
      HostThread.create(
              port.name(),
              "reading",
              this::pump,
              death -> failure = new IOException(String.valueOf(death.getCause()), death))
          .start();
      return this;
    }

    private void pump() {
      var buffer = new byte[CHUNK];
      try {
        for (int count = port.read(buffer); count >= 0; count = port.read(buffer)) {
          chunks.put(Arrays.copyOf(buffer, count));
        }
      } catch (IOException e) {
        failure = e;
      } catch (InterruptedException e) {
        failure = new InterruptedIOException("interrupted");
      }
      // An empty chunk wakes the reader.
      chunks.offer(new byte[0]);
    }

    boolean isWell() {
      try {
        port.check();
        return !ended && failure == null;
      } catch (IOException lost) {
        return false;
      }
    }

    void close() throws IOException {
      ended = true;
      try {
        port.close();
      } finally {
        chunks.clear();
        chunks.offer(new byte[0]);
      }
    }

    void abandon() {
      try {
        close();
      } catch (IOException alreadyGone) {
        failure = alreadyGone;
      }
    }
  }
}
