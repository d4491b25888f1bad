package dev.zloop.bench.internal.timeline;

import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bench.internal.core.RunningBench;
import dev.zloop.bench.internal.expect.Expectations;
import dev.zloop.bench.internal.interrupts.InterruptMonitor;
import dev.zloop.bench.internal.interrupts.finding.Finding;
import dev.zloop.bench.internal.interrupts.measure.TimelineListener;
import dev.zloop.bench.internal.interrupts.report.InterruptJson;
import dev.zloop.bench.internal.output.ResultJson;
import dev.zloop.bench.internal.timeline.signals.Signals;
import dev.zloop.bus.Diagnostic;
import dev.zloop.ecu.run.CheckResult;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What the page shows of a run that goes on. It keeps nothing for any one reader: each says how far
 * it has come, and one that has fallen behind gets a gap.
 */
public final class LiveTimeline {
  private static final int NUMBERS_OF_AN_ECU = 3;
  private static final int MAX_MESSAGES = 200;

  /**
   * How far a reader has come, as the last update told it. Either list is empty at the start.
   *
   * @param signals a time, and a count for each lane of traffic
   * @param events for each ECU a time, a count of blocks and a count of names
   */
  public record Position(List<Long> signals, List<Long> events) {}

  /**
   * What is new to a reader. It shares nothing with the run, so another thread may send it.
   *
   * @param blocks one of signals, and then as many of each ECU as its entry says
   */
  public record Update(Map<String, Object> entries, List<byte[]> blocks) {}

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

  public Update since(Position known) {
    Signals.News news = signals.since(known.signals());
    boolean isKnown = known.events().size() == NUMBERS_OF_AN_ECU * feeds.size();
    List<byte[]> blocks = new ArrayList<>(List.of(news.block()));
    List<Object> ecus = new ArrayList<>();
    List<Long> reached = new ArrayList<>();
    for (Feed feed : feeds) {
      List<Long> own =
          isKnown
              ? known.events().subList(reached.size(), known.events().size())
              : List.of(0L, 0L, -1L);
      List<byte[]> events = feed.events.since(own.get(1), own.get(0));
      long names = feed.events.nameCount();
      Map<String, Object> entry = own.get(2) == names ? new HashMap<>() : feed.events.names();
      entry.putAll(Map.of("now", feed.ecu.chip().now(), "blocks", events.size()));
      ecus.add(entry);
      blocks.addAll(events);
      reached.addAll(List.of(feed.ecu.chip().now(), feed.events.count(), names));
    }
    Map<String, Object> entries = new HashMap<>();
    entries.put("title", title);
    entries.put("signals", news.described());
    entries.put("ecus", ecus);
    entries.put("lengths", blocks.stream().map(block -> block.length).toList());
    entries.put("position", Map.of("signals", text(news.reached()), "events", text(reached)));
    return new Update(entries, blocks);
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
    private final RecentBlocks events;
    private final Map<String, Object> findings = new LinkedHashMap<>();

    Feed(EcuNode ecu) {
      this.ecu = ecu;
      recorder = Recorder.of(ecu.chip());
      events = new RecentBlocks(ecu.name(), recorder.names());
      recorder.addReader(events);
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
  }
}
