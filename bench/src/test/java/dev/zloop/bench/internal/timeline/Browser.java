package dev.zloop.bench.internal.timeline;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import dev.zloop.bench.internal.output.Json;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.support.TypeBasedParameterResolver;

/** Headless Chromium, driven over its DevTools protocol with real mouse and key events. */
public final class Browser implements AutoCloseable {
  private static final int TIMEOUT_SECONDS = 90;
  private static final int SHIFT = 8;

  private final Path profile;
  private final Process process;
  private final BlockingQueue<String> messages = new LinkedBlockingQueue<>();
  private final List<String> complaints = new ArrayList<>();
  private final List<String> requests = new ArrayList<>();
  private final WebSocket socket;
  private String session = "";
  private int calls;

  /** Gives all test classes one browser, since starting it takes longer than most of them. */
  public static final class Shared extends TypeBasedParameterResolver<Browser> {
    @Override
    public Browser resolveParameter(ParameterContext parameter, ExtensionContext context) {
      return context
          .getRoot()
          .getStore(ExtensionContext.Namespace.GLOBAL)
          .getOrComputeIfAbsent(Browser.class, key -> start(), Browser.class);
    }

    private static Browser start() {
      try {
        return new Browser(Files.createTempDirectory("chromium"));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  private Browser(Path profile) throws IOException {
    this.profile = profile;
    List<String> command =
        new ArrayList<>(
            List.of(
                find()
                    .orElseThrow(() -> new AssertionError("CI needs the package chromium"))
                    .toString(),
                "--user-data-dir=" + profile));
    command.addAll(
        List.of(
            "--headless",
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            "--disable-dev-shm-usage",
            "--remote-debugging-port=0",
            "--window-size=1280,1000"));
    if ("root".equals(System.getProperty("user.name"))) {
      command.add("--no-sandbox");
    }
    command.add("about:blank");
    Path log = profile.resolve("log.txt");
    var builder =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile());
    builder.environment().put("TMPDIR", profile.toString());
    process = builder.start();
    try {
      socket =
          HttpClient.newHttpClient()
              .newWebSocketBuilder()
              .buildAsync(address(log), new Receiver())
              .join();
      String target = field(call("Target.createTarget", Map.of("url", "about:blank")), "targetId");
      session =
          field(
              call("Target.attachToTarget", Map.of("targetId", target, "flatten", true)),
              "sessionId");
      for (String domain : List.of("Page", "Runtime", "Network", "Log")) {
        call(domain + ".enable", Map.of());
      }
    } catch (RuntimeException | IOException | AssertionError e) {
      close();
      throw e;
    }
  }

  /** In CI a missing browser is a failure. */
  static boolean isExpected() {
    return find().isPresent() || "true".equals(System.getenv("CI"));
  }

  private static Optional<Path> find() {
    return Stream.of(System.getenv("PATH").split(File.pathSeparator))
        .flatMap(
            folder ->
                Stream.of("chromium", "chromium-browser", "google-chrome")
                    .map(name -> Path.of(folder, name)))
        .filter(Files::isExecutable)
        .findFirst();
  }

  private URI address(Path log) throws IOException {
    long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(TIMEOUT_SECONDS);
    while (process.isAlive() && System.nanoTime() < end) {
      var line = Pattern.compile("listening on (ws://\\S+)\\R").matcher(Files.readString(log));
      if (line.find()) {
        return URI.create(line.group(1));
      }
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(50));
    }
    throw new AssertionError("Chromium did not start: " + Files.readString(log));
  }

  /** Shows a page, and waits until it is drawn. Scripts then know its view as {@code view}. */
  public void open(Path page) {
    open(page.toUri());
  }

  public void open(URI page) {
    // The page before may still be asking its server.
    send("Page.navigate", Map.of("url", "about:blank"));
    await("\"Page.loadEventFired\"");
    requests.clear();
    complaints.clear();
    send("Page.navigate", Map.of("url", page.toString()));
    await("\"Page.frameNavigated\"");
    await("\"Page.loadEventFired\"");
    text("ready.then(made => { window.view = made; })");
  }

  /** The value of an expression, once what is pending has been drawn. */
  public String text(String expression) {
    String script =
        "new Promise(requestAnimationFrame).then(() => (" + expression + ")).then(String)";
    String reply = call("Runtime.evaluate", Map.of("expression", script, "awaitPromise", true));
    assertThat(reply).doesNotContain("\"exceptionDetails\"");
    return field(reply, "value");
  }

  /** Waits until an expression is true. */
  public void until(String condition) {
    text(
        "new Promise(function look(done) { ("
            + condition
            + ") ? done() : setTimeout(look, 20, done); })");
  }

  /** The text of an element, which must be visible. */
  public String shown(String selector) {
    String element = "document.querySelector('" + selector + "')";
    assertThat(text(element + ".checkVisibility()")).as(selector).isEqualTo("true");
    return text(element + ".innerText");
  }

  public double number(String expression) {
    return Double.parseDouble(text(expression));
  }

  public void mouse(String type, double x, double y, Map<String, Object> more) {
    Map<String, Object> event = new HashMap<>(more);
    event.putAll(Map.of("type", type, "x", x, "y", y));
    call("Input.dispatchMouseEvent", event);
  }

  public void drag(double x, double y, double toX) {
    drag(x, y, toX, false);
  }

  public void drag(double x, double y, double toX, boolean withShift) {
    Map<String, Object> left =
        Map.of("button", "left", "clickCount", 1, "modifiers", withShift ? SHIFT : 0);
    mouse("mousePressed", x, y, left);
    mouse("mouseMoved", toX, y, left);
    mouse("mouseReleased", toX, y, left);
  }

  public void click(String selector) {
    String element = "document.querySelector('" + selector + "')";
    text(element + ".scrollIntoView({block: 'nearest'})");
    double x = number(element + ".getBoundingClientRect().x") + 5;
    drag(x, number(element + ".getBoundingClientRect().y") + 5, x);
  }

  public void type(String text) {
    call("Input.insertText", Map.of("text", text));
  }

  public void press(String key) {
    call("Input.dispatchKeyEvent", Map.of("type", "keyDown", "key", key));
    call("Input.dispatchKeyEvent", Map.of("type", "keyUp", "key", key));
  }

  /** The page's uncaught errors, and what the browser refused it. */
  public List<String> complaints() {
    return complaints;
  }

  /** The addresses that the page has asked for, its own included. */
  public List<String> requests() {
    return requests;
  }

  private String call(String method, Map<String, Object> parameters) {
    send(method, parameters);
    String reply = await("{\"id\":" + calls + ",");
    assertThat(reply).doesNotContain("\"error\":{");
    return reply;
  }

  private void send(String method, Map<String, Object> parameters) {
    Map<String, Object> call =
        new HashMap<>(Map.of("id", ++calls, "method", method, "params", parameters));
    if (!session.isEmpty()) {
      call.put("sessionId", session);
    }
    socket.sendText(Json.of(call), true).join();
  }

  private String await(String wanted) {
    try {
      while (true) {
        String message = messages.poll(TIMEOUT_SECONDS, TimeUnit.SECONDS);
        assertThat(message).as("Chromium's " + wanted).isNotNull();
        if (message.contains("\"Runtime.exceptionThrown\"")
            || message.contains("\"Log.entryAdded\"") && message.contains("\"level\":\"error\"")) {
          complaints.add(message);
        } else if (message.contains("\"Network.requestWillBeSent\"")) {
          requests.add(field(message, "url"));
        }
        if (message.contains(wanted)) {
          return message;
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new AssertionError(e);
    }
  }

  private static String field(String json, String name) {
    try (JsonParser parser = new JsonFactory().createParser(json)) {
      while (parser.nextToken() != null) {
        if (parser.currentToken().isScalarValue() && name.equals(parser.currentName())) {
          return parser.getText();
        }
      }
      throw new AssertionError("no " + name + " in " + json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    List<ProcessHandle> all =
        Stream.concat(Stream.of(process.toHandle()), process.descendants()).toList();
    all.forEach(ProcessHandle::destroyForcibly);
    process.onExit().join();
    try (Stream<Path> files = Files.walk(profile)) {
      files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
    } catch (IOException | UncheckedIOException e) {
      // A dying child of the browser may still be changing the folder.
      profile.toFile().deleteOnExit();
    }
  }

  private final class Receiver implements WebSocket.Listener {
    private final StringBuilder message = new StringBuilder();

    @Override
    public @Nullable CompletionStage<?> onText(WebSocket source, CharSequence part, boolean last) {
      message.append(part);
      if (last) {
        messages.add(message.toString());
        message.setLength(0);
      }
      source.request(1);
      return null;
    }
  }
}
