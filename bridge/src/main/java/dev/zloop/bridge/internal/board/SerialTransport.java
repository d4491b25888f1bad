package dev.zloop.bridge.internal.board;

import com.google.protobuf.InvalidProtocolBufferException;
import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bridge.internal.HostThread;
import dev.zloop.bridge.internal.remote.Transport;
import dev.zloop.proto.v1.Reply;
import dev.zloop.proto.v1.Request;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A conversation on a serial port. Between requests a thread of its own keeps the peer alive. */
public final class SerialTransport implements Transport {
  /** Several pings fit into the shortest watchdog that a board accepts, which is 300 ms. */
  private static final long PING_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

  private static final long CLOSING_MILLIS = 300;

  /**
   * How to reach a peer.
   *
   * @param timeout how long it may be silent
   * @param startTimeout how long it may take to answer once the port is open
   */
  public record Options(SerialAddress place, Duration timeout, Duration startTimeout) {}

  private final Options options;
  private final PolledPort port;
  private final Link link;
  private final Consumer<BridgeException> lostWhileIdle;
  private final ReentrantLock inUse = new ReentrantLock();
  private @Nullable BridgeException failure;
  private boolean busy;
  private volatile boolean ended;

  /** Opens the port. {@code lostWhileIdle} is called on another thread. */
  public SerialTransport(
      Options options, BooleanSupplier cancelled, Consumer<BridgeException> lostWhileIdle) {
    this.options = options;
    this.lostWhileIdle = lostWhileIdle;
    port = new PolledPort(options.place());
    link = new Link(port, options.place().baud(), ThreadLocalRandom.current().nextInt(), cancelled);
  }

  @Override
  public Reply exchange(Request request) {
    inUse.lock();
    try {
      if (failure != null) {
        throw failure;
      }
      busy = true;
      if (request.hasEnd()) {
        ended = true;
      }
      byte[] bytes = request.toByteArray();
      byte[] reply = request.hasHello() ? greet(bytes) : link.exchange(bytes, options.timeout());
      // A reply may leave out the time, which would be a third of a short one.
      return Reply.newBuilder().setTime(request.getTime()).mergeFrom(reply).build();
    } catch (InvalidProtocolBufferException e) {
      throw fail(new IOException("the other end sent a malformed reply", e));
    } catch (IOException e) {
      throw fail(e);
    } finally {
      inUse.unlock();
    }
  }

  private byte[] greet(byte[] hello) throws IOException {
    byte[] description;
    try {
      link.open(options.startTimeout());
      description = link.exchange(hello, options.startTimeout());
    } catch (Link.PeerReset late) {
      // The reset that opening a port causes can come after the first answer.
      link.open(options.startTimeout());
      description = link.exchange(hello, options.startTimeout());
    }
    HostThread.create(options.place().toString(), "pinging", this::keepAlive, lostWhileIdle)
        .start();
    return description;
  }

  private void keepAlive() {
    while (!ended) {
      long start = System.nanoTime();
      LockSupport.parkNanos(PING_NANOS);
      inUse.lock();
      try {
        if (busy) {
          busy = false;
        } else if (!ended) {
          link.ping(Link.waitedSince(start, PING_NANOS), options.timeout());
        }
      } catch (IOException e) {
        if (!ended) {
          lostWhileIdle.accept(fail(e));
        }
      } finally {
        inUse.unlock();
      }
    }
  }

  private BridgeException fail(IOException cause) {
    ended = true;
    String message = options.place() + ": " + cause.getMessage();
    failure =
        cause instanceof Link.Silence
            ? BridgeException.silence(message)
            : new BridgeException(message, cause);
    return failure;
  }

  @Override
  public void close() {
    ended = true;
    try {
      if (inUse.tryLock(CLOSING_MILLIS, TimeUnit.MILLISECONDS)) {
        try {
          link.close();
        } finally {
          inUse.unlock();
        }
      }
    } catch (IOException alreadyLost) {
      // A board's watchdog does the rest.
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      port.close();
    }
  }
}
