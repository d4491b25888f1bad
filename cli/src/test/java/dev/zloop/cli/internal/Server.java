package dev.zloop.cli.internal;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;

/** A {@code zloop host} or {@code zloop serve} on a thread of this JVM, with a real socket. */
final class Server implements AutoCloseable {
  private final CompletableFuture<String> address = new CompletableFuture<>();
  private final Background command;

  Server(Object... arguments) {
    var out =
        new ByteArrayOutputStream() {
          @Override
          public void flush() {
            String text = toString(StandardCharsets.UTF_8);
            if (text.endsWith("\n")) {
              address.complete(text.strip().replace("zloop-listening ", ""));
            }
          }
        };
    command = new Background(Optional.of(out), List.of(arguments));
    command.whenEnded(() -> address.completeExceptionally(new AssertionError(err())));
  }

  String address() {
    return address.join();
  }

  /** Waits for the server to end. */
  int status() {
    try {
      return command.status();
    } catch (InterruptedException | ExecutionException e) {
      throw new AssertionError(err(), e);
    }
  }

  String err() {
    return command.printed();
  }

  @Override
  public void close() {
    interrupt();
  }

  /** As Ctrl-C does. */
  void interrupt() {
    command.close();
    status();
  }
}
