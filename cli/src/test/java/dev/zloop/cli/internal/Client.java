package dev.zloop.cli.internal;

import dev.zloop.proto.v1.ControlGrpc;
import dev.zloop.proto.v1.RunRequest;
import dev.zloop.proto.v1.RunStatus;
import dev.zloop.proto.v1.ShutdownRequest;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import java.util.stream.Stream;

/** A {@code zloop serve} with a client of its control service. */
final class Client implements AutoCloseable {
  final ControlGrpc.ControlBlockingStub control;
  private final Server server;
  private final ManagedChannel channel;

  Client(Object... arguments) {
    server = new Server(Stream.concat(Stream.of("serve"), Stream.of(arguments)).toArray());
    channel = Grpc.newChannelBuilder(server.address(), InsecureChannelCredentials.create()).build();
    control = ControlGrpc.newBlockingStub(channel);
  }

  RunStatus runTo(long time, String until) {
    return control.run(RunRequest.newBuilder().setEndTime(time).setUntil(until).build());
  }

  /** Returns the server's exit status. */
  int shutdown() {
    control.shutdown(ShutdownRequest.getDefaultInstance());
    return server.status();
  }

  @Override
  public void close() {
    channel.shutdownNow();
    server.close();
  }
}
