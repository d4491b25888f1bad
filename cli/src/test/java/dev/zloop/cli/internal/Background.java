package dev.zloop.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.zloop.bench.internal.Cancellation;
import dev.zloop.bench.internal.Terminal;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;

/** A {@code zloop} command on a thread of this JVM, whose streams can be watched. */
final class Background implements AutoCloseable {
  private final Cancellation cancellation = new Cancellation();
  private final ByteArrayOutputStream both = new ByteArrayOutputStream();
  private final CompletableFuture<Integer> status;

  Background(Object... arguments) {
    this(Optional.empty(), List.of(arguments));
  }

  /**
   * Standard output goes to {@code out} if that is given, and is then not among what is printed.
   */
  Background(Optional<OutputStream> out, List<Object> arguments) {
    var err = new PrintStream(both, true, StandardCharsets.UTF_8);
    var terminal =
        new Terminal(
            InputStream.nullInputStream(), out.orElse(both), err, Terminal.Interactive.NONE);
    String[] words = arguments.stream().map(String::valueOf).toArray(String[]::new);
    status =
        CompletableFuture.supplyAsync(
            () -> Zloop.execute(words, terminal, cancellation), work -> new Thread(work).start());
  }

  /** Something to do again and again. */
  interface Nudge {
    void run() throws IOException;
  }

  /** Nudges until the command has printed {@code text} on either stream. */
  void await(String text, Nudge nudge) throws IOException, InterruptedException {
    while (!status.isDone() && !printed().contains(text)) {
      // A write to a port that the command has failed to open would block, and hide its message.
      var nudged = new CompletableFuture<Void>();
      new Thread(
              () -> {
                try {
                  nudge.run();
                  nudged.complete(null);
                } catch (IOException e) {
                  nudged.completeExceptionally(e);
                }
              })
          .start();
      try {
        CompletableFuture.anyOf(nudged, status).get();
      } catch (ExecutionException e) {
        throw new IOException(printed(), e.getCause());
      }
      Thread.sleep(10);
    }
    assertThat(printed()).contains(text);
  }

  void whenEnded(Runnable action) {
    status.whenComplete((code, failure) -> action.run());
  }

  String printed() {
    return both.toString(StandardCharsets.UTF_8);
  }

  /** Waits for the command to end. */
  int status() throws InterruptedException, ExecutionException {
    return status.get();
  }

  /** As Ctrl-C does. */
  int interrupt() throws InterruptedException, ExecutionException {
    close();
    return status();
  }

  @Override
  public void close() {
    cancellation.request();
  }
}
