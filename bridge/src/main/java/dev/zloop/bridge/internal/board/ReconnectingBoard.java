package dev.zloop.bridge.internal.board;

import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bridge.internal.HostThread;
import dev.zloop.bridge.internal.remote.Transport;
import dev.zloop.bus.Time;
import dev.zloop.proto.v1.Description;
import dev.zloop.proto.v1.PortInfo;
import dev.zloop.proto.v1.PortValue;
import dev.zloop.proto.v1.Reply;
import dev.zloop.proto.v1.Request;
import dev.zloop.proto.v1.Reset;
import dev.zloop.proto.v1.Transfer;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Answers for a board while it is away, and sets it up again when it is back. All that it decides
 * is in its replies, so a recording of those holds the absence too.
 */
public final class ReconnectingBoard implements Transport {
  private static final long RETRY_NANOS = TimeUnit.MILLISECONDS.toNanos(200);

  /** Edges are delivered up to two polls late, and must not overwrite the new levels. */
  private static final int POLLS_TO_SETTLE = 3;

  private record Greeted(Transport transport, Reply reply) {}

  private final String name;
  private final Function<BooleanSupplier, Transport> opener;
  private final BooleanSupplier cancelled;
  private final Map<Integer, PortValue> signals = new TreeMap<>();
  private final Map<Integer, Integer> registerBytes = new HashMap<>();
  private Request hello = Request.getDefaultInstance();
  private Description description = Description.getDefaultInstance();
  private @Nullable Transport connected;
  private CompletableFuture<Greeted> found = new CompletableFuture<>();
  private int pollsAway;
  private int absences;
  private volatile boolean closed;

  /** {@code opener} opens the port, given what says that it is to stop waiting. */
  public ReconnectingBoard(
      String name, Function<BooleanSupplier, Transport> opener, BooleanSupplier cancelled) {
    this.name = name;
    this.opener = opener;
    this.cancelled = cancelled;
  }

  @Override
  public Reply exchange(Request request) {
    if (request.hasHello()) {
      Greeted greeted = greet(request);
      hello = request;
      connected = greeted.transport();
      description = greeted.reply().getDescription();
      return greeted.reply();
    }
    if (request.getInput().getValue().hasLevel() || request.getInput().getValue().hasNumber()) {
      signals.put(request.getInput().getPort(), request.getInput());
    }
    Reply.Builder reply = Reply.newBuilder().setTime(request.getTime());
    if (connected != null) {
      try {
        return remember(request, connected.exchange(request));
      } catch (BridgeException lost) {
        connected.close();
        connected = null;
        pollsAway = 0;
        absences++;
        warn(reply, "is lost (" + lost.getMessage() + "); its inputs hold until it is back");
        search();
      }
    } else if (request.hasWake() && ++pollsAway >= POLLS_TO_SETTLE && found.isDone()) {
      Reply restored = restore(found.join(), request.getTime());
      if (restored != null) {
        return restored;
      }
    }
    return standIn(request, reply);
  }

  private Greeted greet(Request request) {
    Transport transport = opener.apply(() -> closed || cancelled.getAsBoolean());
    try {
      return new Greeted(transport, transport.exchange(request));
    } catch (BridgeException e) {
      transport.close();
      throw e;
    }
  }

  private void search() {
    var result = new CompletableFuture<Greeted>();
    found = result;
    Runnable attempts =
        () -> {
          while (!closed && !result.isDone()) {
            try {
              result.complete(greet(hello));
            } catch (BridgeException stillAway) {
              LockSupport.parkNanos(RETRY_NANOS);
            }
          }
        };
    HostThread.create(name, "reconnecting", attempts, result::completeExceptionally).start();
  }

  /** Null if the board has gone again. */
  private @Nullable Reply restore(Greeted greeted, long time) {
    Description again = greeted.reply().getDescription();
    if (!shape(again).equals(shape(description))) {
      throw new BridgeException("the board that came back has other pins or registers");
    }
    Transport transport = greeted.transport();
    Reply.Builder reply = Reply.newBuilder().setTime(time);
    warn(reply, "is back, with its outputs restored and its registers reset");
    for (int port = 0; port < again.getOutputsCount(); port++) {
      PortInfo output = again.getOutputs(port);
      if (output.hasInitial()) {
        reply.addEffectsBuilder().getOutputBuilder().setPort(port).setValue(output.getInitial());
      }
    }
    try {
      // The outputs leave their safe state at the reset, so each goes straight to its value.
      Request.Builder request = Request.newBuilder().setTime(time);
      for (PortValue signal : signals.values()) {
        reply.mergeFrom(transport.exchange(request.setInput(signal).build()));
      }
      reply.mergeFrom(transport.exchange(request.setReset(Reset.getDefaultInstance()).build()));
    } catch (BridgeException lostAgain) {
      transport.close();
      search();
      return null;
    }
    connected = transport;
    return reply.build();
  }

  private static Description shape(Description description) {
    Description.Builder shape = description.toBuilder();
    shape.getOutputsBuilderList().forEach(PortInfo.Builder::clearInitial);
    return shape.build();
  }

  private Reply remember(Request request, Reply reply) {
    if (request.hasRead()) {
      Transfer read = request.getRead();
      for (int i = 0; i < read.getSize(); i++) {
        int shift = Byte.SIZE * (read.getSize() - 1 - i);
        registerBytes.put(read.getAddress() + i, reply.getData() >>> shift & 0xFF);
      }
    }
    return reply;
  }

  private Reply standIn(Request request, Reply.Builder reply) {
    switch (request.getKindCase()) {
      case RESET, WAKE ->
          reply
              .addEffectsBuilder()
              .getSetTimerBuilder()
              .setTime(Time.after(request.getTime(), description.getStep()));
      case READ -> {
        warn(reply, "is away, so its registers read as they last did, or as 0");
        reply.setData(lastRead(request.getRead()));
      }
      case PEEK -> reply.setData(lastRead(request.getPeek()));
      case WRITE -> warn(reply, "is away, so writes to its registers are lost");
      default -> {
        // A bus that gets no reply reads as one with nothing on it.
      }
    }
    return reply.build();
  }

  private int lastRead(Transfer read) {
    int data = 0;
    for (int i = 0; i < read.getSize(); i++) {
      data = data << Byte.SIZE | registerBytes.getOrDefault(read.getAddress() + i, 0);
    }
    return data;
  }

  /** The same text is shown only once, so each absence after the first has its number. */
  private void warn(Reply.Builder reply, String what) {
    String which = absences > 1 ? " (absence " + absences + ")" : "";
    reply.addEffectsBuilder().setWarning("board " + name + " " + what + which);
  }

  @Override
  public void close() {
    closed = true;
    if (connected != null) {
      connected.close();
    }
    found.thenAccept(greeted -> greeted.transport().close());
  }
}
