package dev.zloop.bridge.internal.remote;

import dev.zloop.bridge.internal.grpc.Address;
import dev.zloop.bridge.internal.grpc.ClientOptions;
import dev.zloop.bridge.internal.grpc.GrpcServer;
import dev.zloop.bridge.internal.grpc.GrpcTransport;
import dev.zloop.bridge.internal.grpc.ServerOptions;
import dev.zloop.bridge.internal.host.Catalog;
import dev.zloop.bridge.internal.launch.SampleHost;
import dev.zloop.bus.Peripheral;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.PeripheralFactory;
import dev.zloop.bus.Plant;
import dev.zloop.bus.PlantContext;
import dev.zloop.bus.PortType;
import dev.zloop.bus.internal.Board;
import dev.zloop.proto.v1.Description;
import dev.zloop.proto.v1.ModelGrpc;
import dev.zloop.proto.v1.Reply;
import dev.zloop.proto.v1.Request;
import io.grpc.stub.StreamObserver;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;

/** A board whose models are served over real sockets on loopback. */
final class Sockets implements AutoCloseable {
  static final int BASE = 0x100;

  private static final Duration TIMEOUT = Duration.ofSeconds(30);

  final List<String> warnings = new ArrayList<>();
  final Board board = new Board(false, warning -> warnings.add(warning.message()));
  final AtomicBoolean cancelled = new AtomicBoolean();
  RemoteOptions options = RemoteOptions.DEFAULT.withTimeout(TIMEOUT);
  Map<String, ?> settings = Map.of();

  private final List<GrpcServer> servers = new ArrayList<>();
  private final List<RemoteModel> models = new ArrayList<>();

  RemoteModel peripheral(String name, Function<PeripheralContext, Peripheral> constructor) {
    return connect(
        name,
        Catalog.of(
            new PeripheralFactory() {
              @Override
              public String type() {
                return "sample";
              }

              @Override
              public Peripheral create(PeripheralContext context) {
                return constructor.apply(context);
              }
            }));
  }

  RemoteModel plant(Function<PlantContext, Plant> constructor) {
    return connect("M", Catalog.of(new SampleHost(constructor)));
  }

  private RemoteModel connect(String name, Catalog catalog) {
    return connect(name, GrpcServer.host(ServerOptions.plain(Address.ANY_LOOPBACK_PORT), catalog));
  }

  /** A peer called M that is written straight on gRPC. A null answer is silence. */
  RemoteModel scripted(Description.Builder description, Function<Request, Reply.Builder> script) {
    var service =
        new ModelGrpc.ModelImplBase() {
          @Override
          public StreamObserver<Request> converse(StreamObserver<Reply> replies) {
            return new StreamObserver<>() {
              @Override
              public void onNext(Request request) {
                Reply.Builder reply =
                    request.hasHello()
                        ? Reply.newBuilder().setDescription(description)
                        : script.apply(request);
                if (reply != null) {
                  replies.onNext(reply.build());
                }
              }

              @Override
              public void onError(Throwable cause) {}

              @Override
              public void onCompleted() {}
            };
          }
        };
    return connect("M", GrpcServer.start(ServerOptions.plain(Address.ANY_LOOPBACK_PORT), service));
  }

  private RemoteModel connect(String name, GrpcServer server) {
    servers.add(server);
    Transport transport =
        GrpcTransport.to(server.address(), ClientOptions.plain(TIMEOUT), cancelled::get);
    RemoteModel model =
        board.add(
            name,
            BASE * servers.size(),
            settings,
            slot -> RemoteModel.connect(slot, transport, options));
    models.add(model);
    return model;
  }

  /** Each change of an output, as {@code time=value}. */
  List<String> log(String output) {
    List<String> log = new ArrayList<>();
    board.output(output).watch(value -> log.add(board.scheduler().now() + "=" + value));
    return log;
  }

  <T> void setAt(long time, String input, PortType<T> type, T value) {
    board.scheduler().advanceTo(time);
    board.input(input).as(type).set(value);
  }

  @Override
  public void close() {
    models.forEach(RemoteModel::close);
    servers.forEach(GrpcServer::close);
  }
}
