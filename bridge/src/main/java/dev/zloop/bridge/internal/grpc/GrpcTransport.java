package dev.zloop.bridge.internal.grpc;

import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bridge.internal.Countdown;
import dev.zloop.bridge.internal.remote.Deferred;
import dev.zloop.bridge.internal.remote.PeerText;
import dev.zloop.bridge.internal.remote.Protocol;
import dev.zloop.bridge.internal.remote.Transport;
import dev.zloop.bus.InputException;
import dev.zloop.proto.v1.ModelGrpc;
import dev.zloop.proto.v1.Reply;
import dev.zloop.proto.v1.Request;
import io.grpc.ChannelCredentials;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.Status;
import io.grpc.TlsChannelCredentials;
import io.grpc.netty.NettyChannelBuilder;
import io.grpc.stub.MetadataUtils;
import io.grpc.stub.StreamObserver;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.socket.nio.NioSocketChannel;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One conversation on one stream of a connection of its own. */
public final class GrpcTransport implements Transport {
  /** How long a wait goes on before it looks for a cancellation. */
  private static final long SLICE_MILLIS = 10;

  /** Between two attempts to connect. */
  private static final int SLICES_BETWEEN_TRIES = 5;

  /** How long all waits after a cancellation may take: enough for a sound peer to end in order. */
  private static final Duration GRACE = Duration.ofMillis(500);

  private final Address address;
  private final ClientOptions options;
  private final Duration greeting;
  private final Function<Duration, Countdown> countdowns;
  private final BooleanSupplier cancelled;
  private final EventLoopGroup loop;
  private final ManagedChannel channel;

  /** Replies, and at last the {@link Status} that ended the stream. */
  private final BlockingQueue<Object> arrivals = new LinkedBlockingQueue<>();

  private final AtomicBoolean replyDue = new AtomicBoolean();
  private @Nullable StreamObserver<Request> requests;
  private final Countdown grace = new Countdown(GRACE);

  /** Gives the time at which the connection's own thread was next free. */
  private @Nullable CompletableFuture<Long> loopFree;

  private boolean answered;
  private boolean closed;

  GrpcTransport(
      Address address,
      ClientOptions options,
      Duration greeting,
      Function<Duration, Countdown> countdowns,
      BooleanSupplier cancelled,
      EventLoopGroup loop) {
    this.countdowns = countdowns;
    this.greeting = greeting;
    this.address = address;
    this.options = options;
    this.cancelled = cancelled;
    this.loop = loop;
    try {
      channel =
          builder()
              .channelType(NioSocketChannel.class)
              .eventLoopGroup(loop)
              .directExecutor()
              .disableRetry()
              .maxInboundMessageSize(Protocol.MAX_MESSAGE_BYTES)
              .build();
    } catch (RuntimeException e) {
      Library.stop(loop);
      throw e;
    }
  }

  /**
   * A transport that connects at its first exchange, and waits up to the timeout for a server that
   * is still starting. A wait ends soon after {@code cancelled} becomes true.
   */
  public static Transport to(Address address, ClientOptions options, BooleanSupplier cancelled) {
    return to(address, options, options.timeout(), Countdown::new, cancelled);
  }

  /**
   * As the other form, but the first reply may take {@code greeting}, if that is longer than the
   * timeout, and {@code countdowns} times each wait.
   */
  public static Transport to(
      Address address,
      ClientOptions options,
      Duration greeting,
      Function<Duration, Countdown> countdowns,
      BooleanSupplier cancelled) {
    Library.silence();
    return new Deferred(
        () ->
            new GrpcTransport(
                address, options, greeting, countdowns, cancelled, Library.eventLoop()));
  }

  private NettyChannelBuilder builder() {
    InetSocketAddress resolved = options.permitted(address);
    Path authority = options.authority();
    try {
      ChannelCredentials credentials =
          authority != null
              ? TlsChannelCredentials.newBuilder()
                  .trustManager(Library.readable(authority).toFile())
                  .build()
              : options.tls()
                  ? TlsChannelCredentials.create()
                  : InsecureChannelCredentials.create();
      return NettyChannelBuilder.forAddress(resolved, credentials);
    } catch (IOException | IllegalArgumentException e) {
      throw new InputException(authority + " is not a PEM certificate: " + Library.reason(e));
    }
  }

  @Override
  public Reply exchange(Request request) {
    if (closed) {
      throw new BridgeException("the connection is closed");
    }
    if (request.getSerializedSize() > Protocol.MAX_MESSAGE_BYTES) {
      throw new BridgeException(
          "a request of "
              + request.getSerializedSize()
              + " bytes is too large; the limit is "
              + Protocol.MAX_MESSAGE_BYTES);
    }
    Countdown countdown = countdowns.apply(allowedWait());
    loopFree = null;
    while (true) {
      if (requests == null) {
        requests = open();
      }
      replyDue.set(true);
      requests.onNext(request);
      Object arrival = await(countdown);
      if (arrival instanceof Reply reply) {
        answered = true;
        return reply;
      }
      Status status = (Status) arrival;
      if (answered || !(status.getCause() instanceof ConnectException)) {
        throw new BridgeException(explain(status));
      }
      for (int slice = 0; slice < SLICES_BETWEEN_TRIES; slice++) {
        poll(countdown);
      }
      if (countdown.isOver()) {
        throw new BridgeException("nothing listens at " + address + "; tried for " + timeout());
      }
      requests = null;
      channel.resetConnectBackoff();
    }
  }

  @Override
  public void check() {
    if (arrivals.peek() instanceof Status status) {
      throw new BridgeException(explain(status));
    }
  }

  private StreamObserver<Request> open() {
    var headers = new Metadata();
    Token token = options.token();
    if (token != null) {
      headers.put(Library.AUTHORIZATION, token.header());
    }
    return ModelGrpc.newStub(channel)
        .withInterceptors(MetadataUtils.newAttachHeadersInterceptor(headers))
        .converse(new Listener());
  }

  private Object await(Countdown countdown) {
    while (true) {
      Object arrival = poll(countdown);
      if (arrival != null) {
        return arrival;
      }
      if (countdown.isOver() && arrivals.isEmpty()) {
        throw BridgeException.silence("no reply from " + address + " within " + timeout());
      }
    }
  }

  /**
   * While the connection's own thread loads classes or waits for a processor, it can neither send
   * nor receive, so the peer's time counts only from when that thread was seen to be free.
   */
  private void charge(Countdown countdown) {
    if (loopFree != null && loopFree.isDone()) {
      countdown.spend(System.nanoTime() - loopFree.join());
      loopFree = null;
    }
    if (loopFree == null) {
      loopFree = CompletableFuture.supplyAsync(System::nanoTime, loop);
    }
  }

  private @Nullable Object poll(Countdown countdown) {
    try {
      long start = System.nanoTime();
      Object arrival = arrivals.poll(SLICE_MILLIS, TimeUnit.MILLISECONDS);
      if (cancelled.getAsBoolean()) {
        grace.spend(System.nanoTime() - start);
      }
      if (arrival == null) {
        charge(countdown);
      }
      if (!grace.isOver()) {
        return arrival;
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    throw new BridgeException("interrupted while waiting for " + address);
  }

  private Duration allowedWait() {
    return answered || greeting.compareTo(options.timeout()) < 0 ? options.timeout() : greeting;
  }

  private String timeout() {
    return allowedWait().toMillis() + " ms";
  }

  private String explain(Status status) {
    Throwable cause = status.getCause();
    String detail =
        PeerText.printable(
            cause != null
                ? Library.reason(cause)
                : Objects.requireNonNullElse(status.getDescription(), status.getCode().name()));
    return switch (status.getCode()) {
      case OK -> address + " ended the conversation";
      case UNAUTHENTICATED ->
          address + (options.token() == null ? " wants a token" : " refused the token");
      case UNIMPLEMENTED ->
          address
              + " does not serve "
              + ModelGrpc.SERVICE_NAME
              + ": it is another kind of server, or of another version";
      case RESOURCE_EXHAUSTED -> "a message is too large: " + detail;
      case UNAVAILABLE ->
          answered
              ? "the connection to " + address + " was lost"
              : "cannot talk to "
                  + address
                  + (options.usesTls() ? " with" : " without")
                  + " TLS: "
                  + detail
                  + hangUpHint(detail);
      default -> detail;
    };
  }

  /** A host that is full closes the connection before it can give a reason. */
  private static String hangUpHint(String detail) {
    return detail.matches("(?is).*(closed|reset|broken pipe).*")
        ? "; a zloop host also hangs up when it has "
            + ConnectionThreads.MAX_CONNECTIONS
            + " connections"
        : "";
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      try {
        channel.shutdownNow().awaitTermination(1, TimeUnit.SECONDS);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
      Library.stop(loop);
    }
  }

  private final class Listener implements StreamObserver<Reply> {
    private boolean ended;

    @Override
    public void onNext(Reply reply) {
      if (!replyDue.getAndSet(false)) {
        end(Status.INTERNAL.withDescription("it sent a reply that nothing had asked for"));
      } else if (!ended) {
        arrivals.add(reply);
      }
    }

    @Override
    public void onError(Throwable cause) {
      end(Status.fromThrowable(cause));
    }

    @Override
    public void onCompleted() {
      end(Status.OK);
    }

    private void end(Status status) {
      if (!ended) {
        ended = true;
        arrivals.add(status);
      }
    }
  }
}
