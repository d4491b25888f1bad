package dev.zloop.bench.internal.live;

import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.core.Hooks;
import dev.zloop.bench.internal.core.RunningBench;
import dev.zloop.bench.internal.live.LoopbackServer.Reply;
import dev.zloop.bench.internal.output.Json;
import dev.zloop.bench.internal.timeline.Html;
import dev.zloop.bench.internal.timeline.LiveTimeline;
import dev.zloop.bench.internal.timeline.LiveTimeline.Update;
import dev.zloop.bench.internal.timeline.TimelineFeature;
import dev.zloop.bus.InputException;
import dev.zloop.ecu.run.RunResult;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The page of a run that goes on. A browser asks for what is new, and the simulation's thread
 * copies that between two slices. It never touches a socket or waits for a browser, unless the user
 * has paused the run.
 */
public final class LiveView implements Hooks {
  public static final List<Key> KEYS = List.of(Controls.KEY);

  private static final int MAX_PORT = 65_535;
  private static final Duration CLIENT_TIMEOUT = Duration.ofSeconds(10);

  /** A run that waits for a peer or for input answers nobody, and the page then says so. */
  private static final Duration ANSWER_TIMEOUT = Duration.ofSeconds(2);

  private static final long MIN_GAP_NANOS = 100_000_000;
  private static final long MAX_GAP_NANOS = 1_000_000_000;

  /** Answers take at most about one part in this many of the simulation's time. */
  private static final int SHARE = 30;

  private static final long IDLE_NANOS = 20_000_000;

  /** How long the end of a run waits for the browsers that were following it. */
  private static final long FAREWELL_NANOS = 2_000_000_000;

  private record Question(
      LiveTimeline.Position known, boolean wantsReport, BlockingQueue<Update> answer) {}

  private final transient RunningBench bench;
  private final transient int port;
  private final transient Controls controls;
  private final transient Queue<Question> questions = new ConcurrentLinkedQueue<>();

  /**
   * By the number that each page gives itself, when it last asked. One that has the end is gone.
   */
  private final transient Map<String, Long> followers = new ConcurrentHashMap<>();

  private transient @Nullable LiveTimeline timeline;
  private transient @Nullable LoopbackServer server;
  private transient @Nullable Map<String, Object> finalReport;
  private transient volatile boolean pauses;
  private transient volatile boolean endWasShown;
  private transient long nextAnswers = System.nanoTime();

  public static Hooks create(RunningBench bench) {
    return bench
        .config()
        .value(TimelineFeature.LIVE)
        .<Hooks>map(given -> new LiveView(bench, given.as(LiveView::port)))
        .orElseGet(() -> new Hooks() {});
  }

  private LiveView(RunningBench bench, int port) {
    this.bench = bench;
    this.port = port;
    controls = new Controls(bench);
  }

  /** The flag alone gives {@code on}. */
  private static int port(String typed) {
    if (!typed.matches("on|\\d{1,5}")
        || (!typed.equals("on") && Integer.parseInt(typed) > MAX_PORT)) {
      throw new InputException("give a port from 1 to " + MAX_PORT + ", or none for a free one");
    }
    return typed.equals("on") ? 0 : Integer.parseInt(typed);
  }

  @Override
  public void open() {
    timeline = bench.feature(TimelineFeature.class).follow();
    // The first answer loads code and debug information, which must not count as lag.
    take(new LiveTimeline.Position(List.of(), List.of()), true, false);
    server =
        new LoopbackServer(
            port,
            Map.of(
                "GET /", any -> Reply.text(200, "text/html", Html.live()),
                "GET /update", this::ask,
                "POST /input", this::setInput,
                "POST /pause", any -> setPaused(true),
                "POST /resume", any -> setPaused(false)),
            CLIENT_TIMEOUT);
    bench.terminal().log("live page: " + server.address());
  }

  private Reply setPaused(boolean paused) {
    pauses = paused;
    return Reply.DONE;
  }

  private Reply setInput(Map<String, String> parameters) {
    return controls.set(parameters.getOrDefault("name", ""), parameters.getOrDefault("value", ""))
        ? Reply.DONE
        : Reply.text(503, "the run takes no input now");
  }

  private Reply ask(Map<String, String> parameters) throws InterruptedException {
    var known =
        new LiveTimeline.Position(
            numbers(parameters.getOrDefault("signals", "")),
            numbers(parameters.getOrDefault("events", "")));
    var question =
        new Question(known, parameters.containsKey("report"), new LinkedBlockingQueue<>());
    String page = parameters.getOrDefault("page", "");
    followers.values().removeIf(asked -> System.nanoTime() - asked > FAREWELL_NANOS);
    followers.put(page, System.nanoTime());
    questions.add(question);
    try {
      Update update = question.answer().poll(ANSWER_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
      if (update == null) {
        return Reply.text(204, "");
      }
      boolean isLast = "ended".equals(update.entries().get("state"));
      // JSON has no zero byte, so one ends it.
      List<byte[]> body = new ArrayList<>(update.blocks());
      body.add(0, (Json.of(update.entries()) + '\0').getBytes(StandardCharsets.UTF_8));
      return new Reply(200, "application/octet-stream", body, () -> sent(page, isLast));
    } finally {
      questions.remove(question);
    }
  }

  private void sent(String page, boolean isLast) {
    if (isLast) {
      endWasShown = true;
      followers.remove(page);
    } else {
      followers.put(page, System.nanoTime());
    }
  }

  private static List<Long> numbers(String text) {
    try {
      List<Long> numbers =
          text.isEmpty() ? List.of() : Stream.of(text.split(",")).map(Long::valueOf).toList();
      if (numbers.stream().allMatch(number -> number >= 0)) {
        return numbers;
      }
      throw new InputException("a position has no negative numbers");
    } catch (NumberFormatException e) {
      throw new InputException("a position is whole numbers with commas between them");
    }
  }

  @Override
  public void afterSlice() {
    if (pauses) {
      // This puts on disk what has been recorded.
      bench.inbox().await(Duration.ZERO);
      serveWhile(() -> pauses && !bench.inbox().isStopping());
      bench.externalIo().restartClock();
    }
    answerIfDue(false);
  }

  private void serveWhile(BooleanSupplier condition) {
    while (condition.getAsBoolean() && !Thread.currentThread().isInterrupted()) {
      answerIfDue(true);
      LockSupport.parkNanos(IDLE_NANOS);
    }
  }

  private void answerIfDue(boolean isIdle) {
    if (questions.isEmpty() || System.nanoTime() - nextAnswers < 0) {
      return;
    }
    long start = System.nanoTime();
    for (int left = LoopbackServer.THREADS; left > 0; left--) {
      Question question = questions.poll();
      if (question != null) {
        question.answer().add(take(question.known(), question.wantsReport(), isIdle));
      }
    }
    long end = System.nanoTime();
    nextAnswers =
        end + Math.max(MIN_GAP_NANOS, Math.min(MAX_GAP_NANOS, isIdle ? 0 : SHARE * (end - start)));
  }

  private Update take(LiveTimeline.Position known, boolean wantsReport, boolean isIdle) {
    LiveTimeline source = Objects.requireNonNull(timeline);
    Update news = source.since(known);
    Map<String, Object> update = news.entries();
    update.put("state", finalReport != null ? "ended" : isIdle ? "paused" : "running");
    update.put("replay", bench.inbox().isReplay());
    if (bench.externalIo().isPaced()) {
      update.put("lag_ns", bench.externalIo().lag().toNanos());
    }
    if (known.events().isEmpty()) {
      update.put("controls", controls.describe());
    }
    update.put("inputs", controls.states());
    if (finalReport != null || wantsReport) {
      update.put("report", finalReport != null ? finalReport : source.reportSoFar());
    }
    return news;
  }

  @Override
  public void publish(RunResult result, Supplier<Map<String, Object>> report) {
    finalReport = report.get();
  }

  @Override
  public void close() {
    if (server == null) {
      return;
    }
    try (LoopbackServer open = server) {
      if (finalReport != null) {
        showTheEnd(open.address());
      }
    }
  }

  /** A short run is over before its address can be opened, so at a terminal it waits for that. */
  private void showTheEnd(String address) {
    long ended = System.nanoTime();
    nextAnswers = ended;
    serveWhile(
        () ->
            System.nanoTime() - ended < FAREWELL_NANOS
                && followers.values().stream().anyMatch(asked -> ended - asked < FAREWELL_NANOS));
    if (!endWasShown && bench.terminal().showsProgress() && !bench.inbox().isCancelled()) {
      bench.terminal().log("waiting until " + address + " has been opened; Ctrl-C ends the wait");
      serveWhile(() -> !endWasShown && !bench.inbox().isCancelled());
    }
  }
}
