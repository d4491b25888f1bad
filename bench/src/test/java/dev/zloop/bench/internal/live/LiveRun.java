package dev.zloop.bench.internal.live;

import static org.assertj.core.api.Assertions.assertThat;

import dev.zloop.bench.internal.Cancellation;
import dev.zloop.bench.internal.ExitStatus;
import dev.zloop.bench.internal.Terminal;
import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.features.Features;
import dev.zloop.bench.internal.run.Run;
import dev.zloop.bench.internal.timeline.TimelineFeature;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A bench file that runs on a thread of its own. */
final class LiveRun implements AutoCloseable {
  /** Ten times a second it converts AN0. Above 0.3 V it sets PP0 and prints "fan on". */
  static final String THERMOSTAT =
      "firmware: '" + Path.of("../examples/serial-sensor/fan.s").toAbsolutePath() + "'\n";

  private static final int TIMEOUT_SECONDS = 90;

  private final Cancellation cancellation = new Cancellation();
  private final ByteArrayOutputStream printed = new ByteArrayOutputStream();
  private final CompletableFuture<ExitStatus> status;

  /** With {@code --live}. */
  LiveRun(Path folder, String keys) throws IOException {
    this(folder, keys, Map.of(TimelineFeature.LIVE, List.of("on")), Terminal.Interactive.NONE);
  }

  LiveRun(Path folder, String keys, Map<Key, List<String>> flags, Terminal.Interactive streams)
      throws IOException {
    Path file = Files.writeString(folder.resolve("bench.yaml"), "version: 1\npart: zvc64\n" + keys);
    var terminal =
        new Terminal(
            InputStream.nullInputStream(),
            printed,
            new PrintStream(printed, true, StandardCharsets.UTF_8),
            streams);
    status =
        CompletableFuture.supplyAsync(
            () ->
                Run.execute(
                    Config.read(Features.keys(), List.of(file), flags), terminal, cancellation),
            work -> new Thread(work).start());
  }

  /** Replays {@code run.zrec} with no page, and returns what that printed. */
  static String replay(Path folder, String keys) throws IOException {
    try (var run =
        new LiveRun(folder, keys + "\nreplay: run.zrec", Map.of(), Terminal.Interactive.NONE)) {
      assertThat(run.status()).as(run.printed()).isEqualTo(ExitStatus.AS_ASKED);
      return run.printed();
    }
  }

  String printed() {
    return printed.toString(StandardCharsets.UTF_8);
  }

  /** Waits for text to be printed, and returns the pattern's group. */
  String await(String pattern) {
    long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(TIMEOUT_SECONDS);
    while (true) {
      boolean isOver = status.isDone() || System.nanoTime() > end;
      Matcher found = Pattern.compile(pattern).matcher(printed());
      if (found.find()) {
        return found.group(1);
      }
      status.getNow(ExitStatus.AS_ASKED);
      assertThat(isOver).as("no %s in %s", pattern, printed()).isFalse();
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(10));
    }
  }

  URI address() {
    return URI.create(await("live page: (\\S+)\\R"));
  }

  /** Sends a request as it is written, and leaves the reply unread. */
  static Socket send(URI server, String request) throws IOException {
    var socket = new Socket(server.getHost(), server.getPort());
    socket.setSoTimeout(TIMEOUT_SECONDS * 1000);
    socket.getOutputStream().write(request.getBytes(StandardCharsets.UTF_8));
    return socket;
  }

  /** The whole reply to a request line, with its headers. */
  static String request(URI server, String line, String headers, String body) throws IOException {
    String rest = "\r\nConnection: close\r\nContent-Length: " + body.length() + "\r\n\r\n" + body;
    try (Socket socket = send(server, line + " HTTP/1.1\r\n" + headers + rest)) {
      return new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  /** As the page would ask. */
  String request(String methodAndPath, String fields) throws IOException {
    URI server = address();
    return request(
        server, methodAndPath + "?" + server.getQuery(), "Host: " + server.getAuthority(), fields);
  }

  ExitStatus status() {
    return status.orTimeout(TIMEOUT_SECONDS, TimeUnit.SECONDS).join();
  }

  /** As Ctrl-C does. */
  ExitStatus interrupt() {
    cancellation.request();
    return status();
  }

  @Override
  public void close() {
    cancellation.request();
    status.exceptionally(failure -> ExitStatus.AS_ASKED).join();
  }
}
