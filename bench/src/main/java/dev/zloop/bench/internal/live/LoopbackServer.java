package dev.zloop.bench.internal.live;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bus.InputException;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * An HTTP server for one user of this machine. The token keeps out other users, and the checks of
 * Host and Origin keep out other sites that this user's browser has open.
 */
final class LoopbackServer implements AutoCloseable {
  static final int MAX_BODY_BYTES = 16_384;
  static final int THREADS = 16;

  private static final String ADDRESS = "127.0.0.1";
  private static final int PIECE = 1 << 15;
  private static final int TOKEN_BYTES = 16;
  private static final int DEFAULT_HTTP_PORT = 80;

  /** {@code whenSent} runs once the client has been handed all of it. */
  record Reply(int status, String type, List<byte[]> body, Runnable whenSent) {
    static final Reply DONE = text(200, "");

    static Reply text(int status, String body) {
      return text(status, "text/plain", body);
    }

    static Reply text(int status, String type, String body) {
      return new Reply(
          status,
          type + "; charset=utf-8",
          List.of(body.getBytes(StandardCharsets.UTF_8)),
          () -> {});
    }
  }

  /** Answers on one of the server's threads. An {@link InputException} is a bad request. */
  interface Route {
    Reply answer(Map<String, String> parameters) throws InterruptedException;
  }

  private final HttpServer server;
  private final Map<String, Route> routes;
  private final Duration timeout;
  private final String token;
  private final ExecutorService workers =
      Executors.newFixedThreadPool(THREADS, LoopbackServer::daemon);
  private final ScheduledThreadPoolExecutor watchdog =
      new ScheduledThreadPoolExecutor(1, LoopbackServer::daemon);

  /**
   * @param port 0 for any that is free
   * @param routes by method and path, such as {@code GET /}
   * @param timeout after which a client that neither sends nor reads is dropped
   */
  LoopbackServer(int port, Map<String, Route> routes, Duration timeout) {
    this.routes = routes;
    this.timeout = timeout;
    byte[] secret = new byte[TOKEN_BYTES];
    new SecureRandom().nextBytes(secret);
    token = HexFormat.of().formatHex(secret);
    watchdog.setRemoveOnCancelPolicy(true);
    try {
      server = HttpServer.create(new InetSocketAddress(InetAddress.getByName(ADDRESS), port), 0);
    } catch (IOException e) {
      throw new BridgeException(
          "--live cannot listen on port %s: %s; with no number it takes a free one"
              .formatted(port, e.getMessage()),
          e);
    }
    server.createContext("/", this::exchange);
    server.setExecutor(exchange -> workers.execute(() -> withTimeout(exchange)));
    server.start();
  }

  private static Thread daemon(Runnable work) {
    var thread = new Thread(work, "live page");
    thread.setDaemon(true);
    return thread;
  }

  /** The server's own timeouts hold for a whole JVM. An interrupt closes the one connection. */
  private void withTimeout(Runnable exchange) {
    var task = new FutureTask<Void>(exchange, null);
    Future<?> alarm =
        watchdog.schedule(() -> task.cancel(true), timeout.toMillis(), TimeUnit.MILLISECONDS);
    task.run();
    alarm.cancel(false);
  }

  String address() {
    return "http://" + ADDRESS + ":" + server.getAddress().getPort() + "/?token=" + token;
  }

  private void exchange(HttpExchange exchange) throws IOException {
    try (exchange) {
      Reply reply = answer(exchange);
      Headers headers = exchange.getResponseHeaders();
      headers.set("Content-Type", reply.type());
      headers.set("Cache-Control", "no-store");
      headers.set("Referrer-Policy", "same-origin");
      headers.set("X-Content-Type-Options", "nosniff");
      headers.set("Content-Security-Policy", "frame-ancestors 'none'");
      long length = reply.body().stream().mapToLong(part -> part.length).sum();
      boolean hasBody = length > 0 && !exchange.getRequestMethod().equals("HEAD");
      exchange.sendResponseHeaders(reply.status(), hasBody ? length : -1);
      if (hasBody) {
        write(reply.body(), exchange.getResponseBody());
      }
      reply.whenSent().run();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** In pieces, since each connection keeps a buffer of twice its longest write. */
  private static void write(List<byte[]> parts, OutputStream client) throws IOException {
    for (byte[] part : parts) {
      for (int from = 0; from < part.length; from += PIECE) {
        client.write(part, from, Math.min(PIECE, part.length - from));
      }
    }
    client.flush();
  }

  private Reply answer(HttpExchange exchange) throws IOException, InterruptedException {
    Headers headers = exchange.getRequestHeaders();
    List<String> hosts = headers.getOrDefault("Host", List.of());
    if (hosts.size() != 1 || !isOwn(hosts.get(0))) {
      return Reply.text(403, "this server answers only as " + ADDRESS + " or localhost");
    }
    if (!headers.getOrDefault("Origin", List.of()).stream()
        .allMatch(("http://" + hosts.get(0))::equalsIgnoreCase)) {
      return Reply.text(403, "this server answers only its own page");
    }
    try {
      Map<String, String> parameters =
          parse(Objects.requireNonNullElse(exchange.getRequestURI().getRawQuery(), ""));
      if (!MessageDigest.isEqual(
          parameters.getOrDefault("token", "").getBytes(StandardCharsets.UTF_8),
          token.getBytes(StandardCharsets.UTF_8))) {
        return Reply.text(403, "open the whole address that zloop printed; each run has its own");
      }
      Route route =
          routes.get(exchange.getRequestMethod() + " " + exchange.getRequestURI().getPath());
      if (route == null) {
        return Reply.text(404, "there is no such page");
      }
      byte[] body = exchange.getRequestBody().readNBytes(MAX_BODY_BYTES + 1);
      if (body.length > MAX_BODY_BYTES) {
        return Reply.text(413, "larger than the limit of " + MAX_BODY_BYTES + " bytes");
      }
      parameters.putAll(parse(new String(body, StandardCharsets.UTF_8)));
      return route.answer(parameters);
    } catch (InputException e) {
      return Reply.text(400, String.valueOf(e.getMessage()));
    }
  }

  private boolean isOwn(String host) {
    int port = server.getAddress().getPort();
    String named = host.toLowerCase(Locale.ROOT);
    return List.of(ADDRESS + ":" + port, "localhost:" + port)
        .contains(named.contains(":") ? named : named + ":" + DEFAULT_HTTP_PORT);
  }

  private static Map<String, String> parse(String form) {
    Map<String, String> parameters = new HashMap<>();
    for (String pair : form.split("&", -1)) {
      String[] parts = pair.split("=", 2);
      try {
        if (parts.length == 2) {
          parameters.put(parts[0], URLDecoder.decode(parts[1], StandardCharsets.UTF_8));
        }
      } catch (IllegalArgumentException e) {
        throw new InputException("a % is not followed by two hexadecimal digits");
      }
    }
    return parameters;
  }

  @Override
  public void close() {
    server.stop(0);
    workers.shutdownNow();
    // A worker that starts meanwhile must still be able to set its alarm.
    watchdog.setKeepAliveTime(1, TimeUnit.MILLISECONDS);
    watchdog.allowCoreThreadTimeOut(true);
  }
}
