package dev.zloop.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.zloop.bench.internal.Cancellation;
import dev.zloop.bench.internal.Terminal;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * A client of {@code zloop debug}, which runs in this JVM. It writes the protocol's JSON itself.
 */
final class Editor implements AutoCloseable {
  /** The firmware of {@code fan.c}: tim0ch1 interrupts tim0ch0, and calls what main calls. */
  static final Path NESTED = Command.ROOT.resolve("fuzz/inputs/dwarf/nested.elf");

  static final Path FAN_C = Command.ROOT.resolve("ecu/src/test/resources/nested/Sources/fan.c");

  private static final Gson JSON = new Gson();

  private final OutputStream requests;
  private final BlockingQueue<JsonObject> messages = new LinkedBlockingQueue<>();
  private final Deque<JsonObject> endings = new ArrayDeque<>();
  private final Map<String, StringBuilder> output = new HashMap<>();
  private final ByteArrayOutputStream err = new ByteArrayOutputStream();
  private final CompletableFuture<Integer> status;
  private int sequence;
  private int thread = 1;

  Editor() {
    try {
      Pipe in = Pipe.open();
      Pipe out = Pipe.open();
      requests = Channels.newOutputStream(in.sink());
      var terminal =
          new Terminal(
              Channels.newInputStream(in.source()),
              Channels.newOutputStream(out.sink()),
              new PrintStream(err, true, StandardCharsets.UTF_8),
              Terminal.Interactive.NONE);
      status =
          CompletableFuture.supplyAsync(
              () -> Zloop.execute(new String[] {"debug"}, terminal, new Cancellation()),
              Editor::start);
      status.whenComplete((code, failure) -> closeQuietly(out.sink()));
      start(() -> read(Channels.newInputStream(out.source())));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    ask("initialize", "adapterID", "zloop");
  }

  /** Launched, and stopped at the entry. {@code option} is the name of one to turn on, or empty. */
  static Editor launch(String option, Object... args) {
    var editor = new Editor();
    editor.ask(
        "launch",
        "args",
        Stream.of(args).map(Object::toString).toList(),
        "stopOnEntry",
        true,
        option,
        true);
    assertThat(editor.move("configurationDone")).isEqualTo("entry");
    return editor;
  }

  static Editor nested(String option, Object... more) {
    return launch(
        option,
        Stream.concat(
                Stream.of(NESTED, "--part", "zvc64", "--sources", FAN_C.getParent()),
                Stream.of(more))
            .toArray());
  }

  static Editor assembling(Path folder, String source, Object... options) {
    return launch("", Stream.of(Command.runArguments(folder, source, options)).skip(1).toArray());
  }

  private static void start(Runnable task) {
    var worker = new Thread(task);
    worker.setDaemon(true);
    worker.start();
  }

  private static void closeQuietly(Pipe.SinkChannel sink) {
    try {
      sink.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void read(InputStream raw) {
    try (var in = new BufferedInputStream(raw)) {
      var header = new StringBuilder();
      for (int next = in.read(); next >= 0; next = in.read()) {
        if (header.append((char) next).toString().endsWith("\r\n\r\n")) {
          int length = Integer.parseInt(header.toString().replace("Content-Length:", "").strip());
          messages.add(
              JsonParser.parseString(new String(in.readNBytes(length), StandardCharsets.UTF_8))
                  .getAsJsonObject());
          header.setLength(0);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private JsonObject receive() {
    JsonObject message;
    try {
      message = messages.poll(2, TimeUnit.MINUTES);
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
    assertThat(message).as("a message; standard error has %s", err).isNotNull();
    String event = text(message, "event");
    JsonObject body =
        message.has("body") && message.get("body").isJsonObject()
            ? message.getAsJsonObject("body")
            : new JsonObject();
    if (event.equals("output")) {
      output
          .computeIfAbsent(text(body, "category"), key -> new StringBuilder())
          .append(text(body, "output"));
    } else if (event.equals("stopped") || event.equals("exited")) {
      endings.add(body);
    }
    return message;
  }

  static String text(JsonElement object, String key) {
    return object.getAsJsonObject().has(key) ? object.getAsJsonObject().get(key).getAsString() : "";
  }

  private JsonObject exchange(String command, Object... pairs) {
    Map<Object, Object> arguments = new HashMap<>();
    for (int i = 0; i < pairs.length; i += 2) {
      arguments.put(pairs[i], pairs[i + 1]);
    }
    var request =
        new HashMap<String, Object>(
            Map.of("seq", ++sequence, "type", "request", "command", command));
    request.put("arguments", arguments.isEmpty() ? null : arguments);
    byte[] body = JSON.toJson(request).getBytes(StandardCharsets.UTF_8);
    try {
      requests.write(
          ("Content-Length: " + body.length + "\r\n\r\n").getBytes(StandardCharsets.UTF_8));
      requests.write(body);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    JsonObject answer = receive();
    while (!text(answer, "type").equals("response")) {
      answer = receive();
    }
    return answer;
  }

  /** Makes a request, with names and values in turn, and returns the body of its answer. */
  JsonObject ask(String command, Object... pairs) {
    JsonObject answer = exchange(command, pairs);
    assertThat(answer.get("success").getAsBoolean()).as(answer.toString()).isTrue();
    return answer.has("body") && answer.get("body").isJsonObject()
        ? answer.getAsJsonObject("body")
        : new JsonObject();
  }

  String refusal(String command, Object... pairs) {
    JsonObject answer = exchange(command, pairs);
    assertThat(answer.get("success").getAsBoolean()).as(answer.toString()).isFalse();
    return text(answer, "message");
  }

  /** Moves the thread of the last stop, and returns the stop's reason or {@code exit N}. */
  String move(String command, Object... pairs) {
    ask(command, Stream.concat(Stream.of("threadId", thread), Stream.of(pairs)).toArray());
    assertThat(endings).as("a stop before the answer").isEmpty();
    return awaitStop();
  }

  String awaitStop() {
    while (endings.isEmpty()) {
      receive();
    }
    JsonObject ending = endings.remove();
    thread = ending.has("threadId") ? ending.get("threadId").getAsInt() : thread;
    return ending.has("reason") ? text(ending, "reason") : "exit " + text(ending, "exitCode");
  }

  String moveByInstruction(String command) {
    return move(command, "granularity", "instruction");
  }

  int thread() {
    return thread;
  }

  void select(int id) {
    thread = id;
  }

  List<JsonElement> frames() {
    return ask("stackTrace", "threadId", thread).getAsJsonArray("stackFrames").asList();
  }

  /** Such as {@code main:47}, innermost first. */
  List<String> stack() {
    return frames().stream().map(frame -> text(frame, "name") + ":" + text(frame, "line")).toList();
  }

  String where() {
    return stack().get(0);
  }

  String value(String expression) {
    return text(
        ask(
            "evaluate",
            "expression",
            expression,
            "frameId",
            frames().get(0).getAsJsonObject().get("id")),
        "result");
  }

  String type(String command) {
    return text(ask("evaluate", "expression", command, "context", "repl"), "result");
  }

  void goTo(String time) {
    type("goto " + time);
    assertThat(awaitStop()).isEqualTo("goto");
  }

  /** The rows under a path such as {@code Globals}, {@code fan}, in one frame. */
  Map<String, JsonObject> rows(int level, String... path) {
    JsonObject answer = ask("scopes", "frameId", frames().get(level).getAsJsonObject().get("id"));
    Map<String, JsonObject> rows = byName(answer, "scopes");
    for (String name : path) {
      assertThat(rows).containsKey(name);
      rows =
          byName(
              ask("variables", "variablesReference", rows.get(name).get("variablesReference")),
              "variables");
    }
    return rows;
  }

  /** Each row as {@code name=value}. */
  List<String> values(int level, String... path) {
    return rows(level, path).values().stream()
        .map(row -> text(row, "name") + "=" + text(row, "value"))
        .toList();
  }

  private static Map<String, JsonObject> byName(JsonObject answer, String key) {
    Map<String, JsonObject> rows = new LinkedHashMap<>();
    answer.getAsJsonArray(key).forEach(row -> rows.put(text(row, "name"), row.getAsJsonObject()));
    return rows;
  }

  /** The selected ECU's time, registers and first kilobyte of RAM. */
  String state() {
    String ram = "0x%X".formatted((thread - 1 << 24) + 0x1000);
    return value("$time")
        + values(0, "CPU registers")
        + text(ask("readMemory", "memoryReference", ram, "count", 1024), "data").hashCode();
  }

  List<JsonElement> breakAt(Path file, Map<?, ?>... breakpoints) {
    return ask(
            "setBreakpoints", "source", Map.of("path", file.toString()), "breakpoints", breakpoints)
        .getAsJsonArray("breakpoints")
        .asList();
  }

  /** Replaces the breakpoints of one kind, such as {@code Function}. */
  List<JsonElement> set(String kind, Map<?, ?>... breakpoints) {
    return ask("set" + kind + "Breakpoints", "breakpoints", breakpoints)
        .getAsJsonArray("breakpoints")
        .asList();
  }

  /** Runs to a place, and leaves no breakpoint there. */
  void runTo(String place, String condition) {
    set("Function", Map.of("name", place, "condition", condition));
    assertThat(move("continue")).isEqualTo("function breakpoint");
    set("Function");
  }

  void filters(String... ids) {
    ask("setExceptionBreakpoints", "filters", ids);
  }

  String exception() {
    JsonObject info = ask("exceptionInfo", "threadId", thread);
    return text(info, "exceptionId") + ": " + text(info, "description");
  }

  /**
   * What the debug console has shown: {@code stdout} is the firmware's, {@code console} zloop's.
   */
  String output(String category) {
    return output.getOrDefault(category, new StringBuilder()).toString();
  }

  /** Goes away with no farewell, and returns the status of the command. */
  int hangUp() throws IOException {
    requests.close();
    return status.orTimeout(2, TimeUnit.MINUTES).join();
  }

  @Override
  public void close() throws IOException {
    if (!status.isDone()) {
      ask("disconnect");
    }
    assertThat(hangUp()).isZero();
    assertThat(err.toString(StandardCharsets.UTF_8)).isEmpty();
  }
}
