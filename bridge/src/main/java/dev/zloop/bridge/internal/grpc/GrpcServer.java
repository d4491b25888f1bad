package dev.zloop.bridge.internal.grpc;

import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bridge.internal.host.Catalog;
import dev.zloop.bridge.internal.remote.Protocol;
import dev.zloop.bus.InputException;
import io.grpc.BindableService;
import io.grpc.InsecureServerCredentials;
import io.grpc.Metadata;
import io.grpc.Server;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerCredentials;
import io.grpc.ServerInterceptor;
import io.grpc.Status;
import io.grpc.TlsServerCredentials;
import io.grpc.netty.NettyServerBuilder;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** A gRPC server under zloop's rules for addresses, TLS, tokens and the size of messages. */
public final class GrpcServer implements AutoCloseable {
  private static final long GRACE_SECONDS = 1;

  /** By default gRPC drops a client that pings more often than every five minutes. */
  private static final long MIN_PING_MILLIS = 500;

  private final Server server;
  private final Address address;
  private final List<EventLoopGroup> loops;

  private GrpcServer(Server server, Address address, List<EventLoopGroup> loops) {
    this.server = server;
    this.address = address;
    this.loops = loops;
  }

  /**
   * Serves any service, on pooled threads that may block.
   *
   * @throws InputException if the options are refused
   * @throws BridgeException if the address cannot be bound
   */
  public static GrpcServer start(ServerOptions options, BindableService service) {
    NettyServerBuilder builder = builder(options).addService(service);
    return start(options, builder, Library.eventLoop());
  }

  /** Serves a fresh model from the catalog on each stream. */
  public static GrpcServer host(ServerOptions options, Catalog catalog) {
    NettyServerBuilder builder =
        builder(options).directExecutor().addService(new ModelService(catalog));
    return start(options, builder, new ConnectionThreads());
  }

  private static NettyServerBuilder builder(ServerOptions options) {
    Library.silence();
    InetSocketAddress address = options.permittedAddress();
    NettyServerBuilder builder;
    try {
      builder = NettyServerBuilder.forAddress(address, credentials(options));
    } catch (IOException | IllegalArgumentException e) {
      throw new InputException(
          options.certificate()
              + " and "
              + options.key()
              + " are not a PEM certificate and its unencrypted PKCS #8 key: "
              + Library.reason(e));
    }
    Token token = options.token();
    if (token != null) {
      builder.intercept(new Gate(token));
    }
    return builder
        .maxInboundMessageSize(Protocol.MAX_MESSAGE_BYTES)
        .permitKeepAliveTime(MIN_PING_MILLIS, TimeUnit.MILLISECONDS);
  }

  private static ServerCredentials credentials(ServerOptions options) throws IOException {
    Path certificate = options.certificate();
    Path key = options.key();
    return certificate == null || key == null
        ? InsecureServerCredentials.create()
        : TlsServerCredentials.create(
            Library.readable(certificate).toFile(), Library.readable(key).toFile());
  }

  private static GrpcServer start(
      ServerOptions options, NettyServerBuilder builder, EventLoopGroup workers) {
    EventLoopGroup acceptor = Library.eventLoop();
    List<EventLoopGroup> loops = List.of(acceptor, workers);
    try {
      Server server =
          builder
              .channelType(NioServerSocketChannel.class)
              .bossEventLoopGroup(acceptor)
              .workerEventLoopGroup(workers)
              .build()
              .start();
      return new GrpcServer(server, new Address(options.address().host(), server.getPort()), loops);
    } catch (IOException e) {
      loops.forEach(Library::stop);
      throw new BridgeException(
          "cannot listen on " + options.address() + ": " + Library.reason(e), e);
    }
  }

  /** With the port that the system chose, if it was asked to. */
  public Address address() {
    return address;
  }

  /** Blocks until the server is closed. */
  public void await() throws InterruptedException {
    server.awaitTermination();
  }

  /**
   * Gives the calls in progress a second to finish, and then drops them. Any thread may call it.
   */
  @Override
  public void close() {
    try {
      if (!server.shutdown().awaitTermination(GRACE_SECONDS, TimeUnit.SECONDS)) {
        server.shutdownNow().awaitTermination(GRACE_SECONDS, TimeUnit.SECONDS);
      }
    } catch (InterruptedException e) {
      server.shutdownNow();
      Thread.currentThread().interrupt();
    }
    loops.forEach(Library::stop);
  }

  private record Gate(Token token) implements ServerInterceptor {
    @Override
    public <Q, R> ServerCall.Listener<Q> interceptCall(
        ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
      if (token.admits(headers.get(Library.AUTHORIZATION))) {
        return next.startCall(call, headers);
      }
      call.close(
          Status.UNAUTHENTICATED.withDescription("the token is missing or wrong"), new Metadata());
      return new ServerCall.Listener<>() {};
    }
  }
}
