package dev.zloop.bridge.internal.launch;

import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bridge.internal.grpc.ClientOptions;
import dev.zloop.bridge.internal.grpc.GrpcTransport;
import dev.zloop.bridge.internal.remote.Deferred;
import dev.zloop.bridge.internal.remote.Transport;
import dev.zloop.bus.InputException;
import dev.zloop.proto.v1.Reply;
import dev.zloop.proto.v1.Request;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * How to start a model's process.
 *
 * @param command the program and its arguments, which no shell reads; a program with a slash in its
 *     name is relative to the directory
 * @param environment added to zloop's own
 * @param startTimeout how long the process may take to announce its address
 */
public record Launch(
    List<String> command, Path directory, Map<String, String> environment, Duration startTimeout) {
  public Launch {
    if (command.isEmpty() || command.get(0).isBlank()) {
      throw new InputException("the command names no program");
    }
    command = List.copyOf(command);
    environment = Map.copyOf(environment);
  }

  /**
   * Starts the process now, and gives a transport to it whose first exchange waits for its address.
   * Closing the transport ends the process.
   *
   * @param messages takes each line that the process prints, after the name, on another thread
   */
  public Transport start(
      String name, ClientOptions options, BooleanSupplier cancelled, Consumer<String> messages) {
    var process = new ModelProcess(name, this, messages);
    Transport connection =
        new Deferred(
            () ->
                GrpcTransport.to(
                    process.awaitAddress(startTimeout, cancelled),
                    options,
                    startTimeout,
                    process::countdown,
                    cancelled));
    return new Transport() {
      @Override
      public Reply exchange(Request request) {
        try {
          return connection.exchange(request);
        } catch (BridgeException e) {
          throw process.explain(e);
        }
      }

      @Override
      public void check() {
        try {
          connection.check();
        } catch (BridgeException e) {
          throw process.explain(e);
        }
      }

      @Override
      public void close() {
        connection.close();
        process.close();
      }
    };
  }
}
