package dev.zloop.bridge.internal.serial;

import dev.zloop.bridge.internal.BridgeException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * A listening socket as one line that outlasts its clients. They are accepted by {@link #read}, one
 * at a time. A client that has ended its input keeps getting output until another connects.
 */
public final class TcpLine implements ByteLine {
  /** Keeps output with the caller, where it can be counted and given to the next client. */
  private static final int SEND_BUFFER = 64 << 10;

  private static final int LARGEST_WRITE = 8192;
  private static final long RESET_MILLIS = 20;
  private static final long GOODBYE_MILLIS = 300;

  private final ServerSocketChannel server;
  private final String address;
  private @Nullable Client client;
  private volatile boolean closed;

  private TcpLine(ServerSocketChannel server, InetAddress host) {
    this.server = server;
    String numeric = host.getHostAddress();
    address =
        (numeric.contains(":") ? "[" + numeric + "]" : numeric)
            + ":"
            + server.socket().getLocalPort();
  }

  /** Listens on {@code port} of {@code host}; port 0 picks a free one. */
  public static TcpLine listen(String host, int port) {
    String failed = "cannot listen on TCP port " + port + " of " + host + ": ";
    try {
      var local = new InetSocketAddress(InetAddress.getByName(host), port);
      var server = ServerSocketChannel.open();
      try {
        server.bind(local);
      } catch (IOException e) {
        server.close();
        throw e;
      }
      return new TcpLine(server, local.getAddress());
    } catch (UnknownHostException e) {
      throw new BridgeException(failed + "no such host", e);
    } catch (IOException e) {
      throw new BridgeException(
          failed + e.getMessage() + "; tcp:0 picks a free port on loopback", e);
    }
  }

  /** Such as {@code 127.0.0.1:5000}. */
  public String address() {
    return address;
  }

  @Override
  public String name() {
    return "TCP " + address;
  }

  @Override
  public int read(byte[] buffer) throws IOException {
    while (true) {
      Client current = client();
      int count = current == null ? -1 : current.read(buffer);
      if (count >= 0) {
        return count;
      }
      try {
        replaceClient(server.accept());
      } catch (IOException e) {
        if (closed) {
          return -1;
        }
        throw e;
      }
    }
  }

  private synchronized @Nullable Client client() {
    return client;
  }

  private synchronized void replaceClient(SocketChannel socket) throws IOException {
    if (closed) {
      socket.close();
      return;
    }
    if (client != null) {
      client.close();
    }
    client = new Client(socket);
    notifyAll();
  }

  @Override
  public int write(byte[] bytes, int offset, int length) throws IOException {
    try {
      int count = 0;
      while (count == 0) {
        count =
            awaitClient().write(ByteBuffer.wrap(bytes, offset, Math.min(length, LARGEST_WRITE)));
      }
      return count;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted");
    }
  }

  private synchronized Client awaitClient() throws IOException, InterruptedException {
    while (!closed) {
      if (client != null && !client.gone) {
        return client;
      }
      wait();
    }
    throw new IOException("it is closed");
  }

  @Override
  public void close() throws IOException {
    Client last;
    synchronized (this) {
      last = closed ? null : client;
      closed = true;
      notifyAll();
    }
    server.close();
    if (last != null) {
      last.sayGoodbye();
    }
  }

  private static final class Client {
    private final SocketChannel socket;
    private final CountDownLatch inputEnded = new CountDownLatch(1);
    private final ReentrantLock probing = new ReentrantLock();
    private volatile boolean gone;
    private boolean seenToListen;

    Client(SocketChannel socket) {
      this.socket = socket;
      try {
        socket.setOption(StandardSocketOptions.TCP_NODELAY, true);
        socket.setOption(StandardSocketOptions.SO_SNDBUF, SEND_BUFFER);
      } catch (IOException reset) {
        gone = true;
      }
    }

    /** Returns -1 once the client has no more to say. */
    int read(byte[] buffer) {
      try {
        int count = inputEnded.getCount() == 0 ? -1 : socket.read(ByteBuffer.wrap(buffer));
        if (count >= 0) {
          return count;
        }
      } catch (IOException reset) {
        gone = true;
      }
      inputEnded.countDown();
      return -1;
    }

    /** Returns 0 if the client has left, so that the bytes can go to the next one. */
    int write(ByteBuffer bytes) throws InterruptedException {
      if (inputEnded.getCount() > 0) {
        return send(bytes);
      }
      // A client that has left looks like one that only ended its input, until a write draws a
      // reset. It is not replaced between the two, or bytes that it got would be sent again.
      probing.lock();
      try {
        if (!seenToListen) {
          // Leaving with part of a longer write unread would draw a reset too.
          bytes.limit(bytes.position() + 1);
        }
        int count = send(bytes);
        gone = gone || hasLeft();
        return gone ? 0 : count;
      } finally {
        probing.unlock();
      }
    }

    private int send(ByteBuffer bytes) {
      try {
        return socket.write(bytes);
      } catch (IOException reset) {
        gone = true;
        return 0;
      }
    }

    private boolean hasLeft() throws InterruptedException {
      if (!seenToListen) {
        Thread.sleep(RESET_MILLIS);
      }
      boolean reset = wasReset();
      seenToListen = !reset;
      return reset;
    }

    /** Lets a write and its check for a reset finish first, unless the write is stuck. */
    void close() throws IOException {
      boolean locked = false;
      try {
        locked = probing.tryLock(GOODBYE_MILLIS, TimeUnit.MILLISECONDS);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
      try {
        socket.close();
      } finally {
        if (locked) {
          probing.unlock();
        }
      }
    }

    /** On a connected channel, OP_CONNECT is selected only when an error is pending. */
    private boolean wasReset() {
      try {
        boolean reset;
        try (Selector selector = Selector.open()) {
          socket.configureBlocking(false).register(selector, SelectionKey.OP_CONNECT);
          reset = selector.selectNow() > 0;
        }
        socket.configureBlocking(true);
        return reset;
      } catch (IOException replacedMeanwhile) {
        return false;
      }
    }

    /** Closing while input still arrives would reset the connection and discard the last output. */
    void sayGoodbye() throws IOException {
      try {
        socket.shutdownOutput();
        inputEnded.await(GOODBYE_MILLIS, TimeUnit.MILLISECONDS);
      } catch (IOException reset) {
        gone = true;
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
      close();
    }
  }
}
