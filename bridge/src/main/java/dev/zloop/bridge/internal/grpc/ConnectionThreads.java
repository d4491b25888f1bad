package dev.zloop.bridge.internal.grpc;

import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.EventLoop;
import io.netty.channel.ManualIoEventLoop;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;

/**
 * Gives each connection a thread that runs both its I/O and its models. A model can then wait for
 * the caller in mid-request, and yet no message has to be handed from one thread to another, which
 * would cost about as much as the socket does.
 */
final class ConnectionThreads extends MultiThreadIoEventLoopGroup {
  static final int MAX_CONNECTIONS = 256;

  /** Native models expect the 8 MiB that Linux gives a C program, and Java's frames come on top. */
  private static final long STACK_BYTES = 16L << 20;

  private final AtomicInteger connections = new AtomicInteger();

  ConnectionThreads() {
    super(1, Library.threads(), NioIoHandler.newFactory());
  }

  @Override
  public ChannelFuture register(Channel channel) {
    if (connections.get() >= MAX_CONNECTIONS) {
      // Netty closes a connection whose registration throws.
      throw new IllegalStateException("too many connections");
    }
    connections.incrementAndGet();
    var thread = new Connection(channel);
    EventLoop loop = thread.loop;
    ChannelFuture registered = loop.register(channel);
    thread.start();
    return registered;
  }

  /** The thread of one connection, on which gRPC makes all of that connection's callbacks. */
  final class Connection extends Thread {
    private final Channel channel;
    private final ManualIoEventLoop loop = new ManualIoEventLoop(this, NioIoHandler.newFactory());
    private final Deque<Runnable> backlog = new ArrayDeque<>();

    private Connection(Channel channel) {
      super(null, null, "zloop-model", STACK_BYTES);
      this.channel = channel;
      setDaemon(true);
    }

    /** Runs a task once gRPC's callback has returned, so that the task may wait. */
    void later(Runnable task) {
      backlog.add(task);
    }

    /** Whether anything can still be sent. Callbacks go on after the connection has closed. */
    boolean isConnected() {
      return channel.isOpen();
    }

    void workUntil(BooleanSupplier condition) {
      while (!condition.getAsBoolean()) {
        Runnable task = backlog.poll();
        if (task != null) {
          task.run();
        } else {
          loop.run(0);
        }
      }
    }

    @Override
    public void run() {
      try {
        workUntil(() -> !channel.isOpen());
      } finally {
        connections.decrementAndGet();
        channel.close();
        loop.shutdownGracefully(0, 1, TimeUnit.SECONDS);
        while (!loop.isTerminated()) {
          loop.runNow();
        }
        workUntil(backlog::isEmpty);
      }
    }
  }
}
