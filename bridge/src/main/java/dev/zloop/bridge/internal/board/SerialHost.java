package dev.zloop.bridge.internal.board;

import com.google.protobuf.InvalidProtocolBufferException;
import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bridge.internal.host.Catalog;
import dev.zloop.bridge.internal.host.Session;
import dev.zloop.proto.v1.Reply;
import dev.zloop.proto.v1.Request;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Serves models on a serial port: a fresh instance for each conversation, one at a time. */
public final class SerialHost implements AutoCloseable {
  private final SerialAddress place;
  private final Catalog catalog;
  private final PolledPort port;
  private final Responder responder = new Responder(this::send);
  private final ByteBuffer received = ByteBuffer.allocate(256).limit(0);
  private @Nullable IOException lost;
  private boolean over;
  private volatile boolean closed;

  public SerialHost(SerialAddress place, Catalog catalog) {
    this.place = place;
    this.catalog = catalog;
    port = new PolledPort(place);
  }

  /**
   * Blocks until the host is closed.
   *
   * @throws BridgeException if the port is lost
   */
  public void serve() {
    while (lost == null) {
      over = false;
      try (var session = new Session(catalog, this::pause)) {
        for (Request request = next(); request != null; request = next()) {
          Reply reply = session.answer(request);
          if (!over) {
            responder.reply(reply.toByteArray());
          }
        }
      }
    }
    if (!closed) {
      throw new BridgeException(place + ": " + lost.getMessage(), lost);
    }
  }

  private Request pause(Reply reply) {
    if (!over) {
      responder.reply(reply.toByteArray());
    }
    Request request = next();
    if (request == null) {
      throw new BridgeException("the caller has gone");
    }
    return request;
  }

  /** Null once the conversation is over. */
  private @Nullable Request next() {
    while (!over && lost == null) {
      if (!received.hasRemaining()) {
        receive();
        continue;
      }
      Responder.Event event = responder.take(received.get());
      over = event == Responder.Event.OVER;
      if (event == Responder.Event.REQUEST) {
        try {
          return Request.parseFrom(responder.request());
        } catch (InvalidProtocolBufferException e) {
          // A model refuses a request of no kind.
          return Request.getDefaultInstance();
        }
      }
    }
    return null;
  }

  private void receive() {
    try {
      int count = port.read(received.array(), Long.MAX_VALUE);
      received.clear().limit(count);
    } catch (IOException e) {
      lost = e;
    }
  }

  private void send(byte[] frame) {
    try {
      port.write(frame);
    } catch (IOException e) {
      lost = e;
    }
  }

  /** Any thread may call it. */
  @Override
  public void close() {
    closed = true;
    port.close();
  }
}
