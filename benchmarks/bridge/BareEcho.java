import com.google.protobuf.ByteString;
import com.google.protobuf.BytesValue;
import dev.zloop.bridge.internal.launch.JavaCommand;
import io.grpc.CallOptions;
import io.grpc.ManagedChannel;
import io.grpc.MethodDescriptor;
import io.grpc.Server;
import io.grpc.ServerServiceDefinition;
import io.grpc.netty.NettyChannelBuilder;
import io.grpc.netty.NettyServerBuilder;
import io.grpc.protobuf.ProtoUtils;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.ServerCalls;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

/**
 * Sixteen bytes there and back on a grpc-java stream with direct executors, and nothing of zloop.
 */
final class BareEcho implements AutoCloseable {
  private static final MethodDescriptor.Marshaller<BytesValue> BYTES =
      ProtoUtils.marshaller(BytesValue.getDefaultInstance());
  private static final MethodDescriptor<BytesValue, BytesValue> METHOD =
      MethodDescriptor.newBuilder(BYTES, BYTES)
          .setFullMethodName("bare/Echo")
          .setType(MethodDescriptor.MethodType.BIDI_STREAMING)
          .build();
  private static final BytesValue MESSAGE = BytesValue.of(ByteString.copyFrom(new byte[16]));

  private final BlockingQueue<BytesValue> replies = new LinkedBlockingQueue<>();
  private final Process server;
  private final ManagedChannel channel;
  private final StreamObserver<BytesValue> requests;

  BareEcho() throws IOException {
    List<String> command = JavaCommand.of(List.of(), BareEcho.class.getName(), List.of());
    server = new ProcessBuilder(command).start();
    int port = Integer.parseInt(server.inputReader().readLine());
    channel =
        NettyChannelBuilder.forAddress(new InetSocketAddress("127.0.0.1", port))
            .usePlaintext()
            .directExecutor()
            .disableRetry()
            .build();
    requests =
        ClientCalls.asyncBidiStreamingCall(
            channel.newCall(METHOD, CallOptions.DEFAULT),
            new StreamObserver<>() {
              @Override
              public void onNext(BytesValue reply) {
                replies.add(reply);
              }

              @Override
              public void onError(Throwable cause) {}

              @Override
              public void onCompleted() {}
            });
  }

  void roundTrip() {
    requests.onNext(MESSAGE);
    try {
      replies.take();
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public void close() {
    channel.shutdownNow();
    server.destroy();
  }

  public static void main(String[] arguments) throws IOException {
    var service =
        ServerServiceDefinition.builder("bare")
            .addMethod(METHOD, ServerCalls.asyncBidiStreamingCall(replies -> replies))
            .build();
    Server server =
        NettyServerBuilder.forAddress(new InetSocketAddress("127.0.0.1", 0))
            .directExecutor()
            .addService(service)
            .build()
            .start();
    System.out.println(server.getPort());
    System.in.transferTo(OutputStream.nullOutputStream());
    System.exit(0);
  }
}
