package dev.zloop.bench.internal.timeline;

import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bench.internal.core.RunningBench;
import dev.zloop.bench.internal.expect.Expectations;
import dev.zloop.bench.internal.interrupts.InterruptMonitor;
import dev.zloop.bench.internal.interrupts.finding.Finding;
import dev.zloop.bench.internal.interrupts.measure.TimelineListener;
import dev.zloop.bench.internal.interrupts.report.InterruptJson;
import dev.zloop.bench.internal.output.ResultJson;
import dev.zloop.bench.internal.output.Varints;
import dev.zloop.bench.internal.timeline.signals.Signals;
import dev.zloop.bus.Diagnostic;
import dev.zloop.ecu.run.CheckResult;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * What the page shows of a run that goes on. It keeps nothing for any one reader: each says how far
 * it has come, and one that has fallen behind gets a gap.
 */
public final class LiveTimeline {
  private static final int KEPT_EVENTS = 50_000;
  private static final int MAX_MESSAGES = 200;

  /**
   * How far a reader has come, as the last update told it. Either list is empty at the start.
   *
   * @param signals a time, and a count for each lane of traffic
   * @param events a time and a count for each ECU
   */
  public record Position(List<Long> signals, List<Long> events) {}

  private final RunningBench bench;
  private final String title;
  private final Signals signals;
  private final List<Feed> feeds = new ArrayList<>();

  LiveTimeline(RunningBench bench, String title, Signals signals) {
    this.bench = bench;
    this.title = title;
    this.signals = signals;
    bench.ecus().forEach(ecu -> feeds.add(new Feed(ecu)));
  }

  /**
   * Takes what is new. The result shares nothing with the run, and is for another thread to get.
   */
  public Supplier<Map<String, Object>> since(Position known) {
    Signals.News news = signals.since(known.signals());
    boolean isKnown = known.events().size() == 2 * feeds.size();
    List<Supplier<Map<String, Object>>> ecus = new ArrayList<>();
    List<Long> reached = new ArrayList<>();
    for (Feed feed : feeds) {
      int at = reached.size();
      ecus.add(
          isKnown
              ? feed.since(known.events().get(at), known.events().get(at + 1))
              : feed.since(0, 0));
      reached.addAll(List.of(feed.ecu.chip().now(), feed.tail.count()));
    }
    return () ->
        new HashMap<>(
            Map.of(
                "title", title,
                "signals", news.json(false),
                "ecus", ecus.stream().map(Supplier::get).toList(),
                "position", Map.of("signals", text(news.reached()), "events", text(reached))));
  }

  /** As text, since a browser's numbers do not hold every time. */
  private static String text(List<Long> numbers) {
    return String.join(",", numbers.stream().map(String::valueOf).toList());
  }

  /** Those parts of the JSON report that the page shows, as far as they are known. */
  public Map<String, Object> reportSoFar() {
    Map<String, Object> report = new HashMap<>();
    Map<String, Object> ecus = new HashMap<>();
    List<Object> results = new ArrayList<>();
    for (Feed feed : feeds) {
      String name = feed.ecu.name();
      ecus.put(name, feed.report());
      for (CheckResult each : bench.feature(Expectations.class, feed.ecu).orElseThrow().decided()) {
        results.add(ResultJson.of(name.isEmpty() ? each : each.ofEcu(name)));
      }
    }
    report.putAll(bench.hasNamedEcus() ? Map.of("ecus", ecus) : feeds.get(0).report());
    report.put("results", results);
    List<Diagnostic> all = bench.diagnostics();
    report.put(
        "messages",
        all.subList(Math.max(0, all.size() - MAX_MESSAGES), all.size()).stream()
            .map(Diagnostic::text)
            .toList());
    return report;
  }

  private static final class Feed implements TimelineListener {
    private final EcuNode ecu;
    private final Recorder recorder;
    private final Tail tail = new Tail(KEPT_EVENTS);
    private final Map<String, Object> findings = new LinkedHashMap<>();

    Feed(EcuNode ecu) {
      this.ecu = ecu;
      recorder = Recorder.of(ecu.chip());
      recorder.addReader(
          event -> {
            // An entry carries the time of its request.
            if (!(event instanceof Event.Request)) {
              tail.add(event);
            }
          });
      InterruptMonitor.of(ecu.chip()).addListener(this);
    }

    @Override
    public void found(Finding finding) {
      findings.put(finding.identity(), InterruptJson.finding(finding));
    }

    Map<String, Object> report() {
      return Map.of(
          "interrupts", InterruptJson.soFar(recorder.measurements(), recorder.names()),
          "findings", List.copyOf(findings.values()));
    }

    Supplier<Map<String, Object>> since(long time, long count) {
      List<byte[]> blocks = new ArrayList<>();
      var encoder = new PageEvents(blocks::add, ecu.name(), recorder.names());
      tail.replaySince(count, time, encoder);
      Map<String, Object> entry = encoder.finish();
      entry.put("now", ecu.chip().now());
      return () -> {
        entry.put("blocks", blocks.stream().map(block -> Varints.pack(block, false)).toList());
        return entry;
      };
    }
  }
}
