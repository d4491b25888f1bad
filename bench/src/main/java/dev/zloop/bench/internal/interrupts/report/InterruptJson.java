package dev.zloop.bench.internal.interrupts.report;

import dev.zloop.bench.internal.interrupts.InterruptMonitor;
import dev.zloop.bench.internal.interrupts.finding.Finding;
import dev.zloop.bench.internal.interrupts.finding.Findings;
import dev.zloop.bench.internal.interrupts.measure.Masking;
import dev.zloop.bench.internal.interrupts.measure.Measurements;
import dev.zloop.bench.internal.interrupts.measure.Names;
import dev.zloop.bench.internal.interrupts.measure.Requests;
import dev.zloop.bench.internal.interrupts.measure.Spread;
import dev.zloop.bench.internal.interrupts.measure.StackUse;
import dev.zloop.bench.internal.interrupts.measure.VectorFigures;
import dev.zloop.bench.internal.output.ResultJson;
import dev.zloop.ecu.run.CheckResult;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The interrupt entries of the JSON report. */
public final class InterruptJson {
  private final Measurements measured;
  private final Names names;

  private InterruptJson(Measurements measured, Names names) {
    this.measured = measured;
    this.names = names;
  }

  /** The figures in the middle of a run. It concludes nothing, and so changes no later result. */
  public static Map<String, Object> soFar(Measurements measured, Names names) {
    Map<String, Object> section = new InterruptJson(measured, names).section();
    section.put("suppressed", List.of());
    return section;
  }

  public static Map<String, Object> of(InterruptMonitor monitor) {
    Map<String, Object> section =
        new InterruptJson(monitor.measurements(), monitor.names()).section();
    section.put("suppressed", monitor.findings().suppressed());
    if (monitor.findings().hasOverflowed()) {
      section.put("findings_cut_at", Findings.MAX_COUNT);
    }
    return section;
  }

  public static Map<String, Object> finding(Finding finding) {
    return object(
        "kind", finding.kind().name().toLowerCase(Locale.ROOT),
        "identity", finding.identity(),
        "time_ps", finding.time(),
        "message", finding.message());
  }

  public static Map<String, Object> check(String origin, String name, CheckResult result) {
    Map<String, Object> entry = ResultJson.item(result, name);
    entry.put("origin", origin);
    entry.put("identity", result.id());
    return entry;
  }

  private Map<String, Object> section() {
    Map<String, Object> vectors = new LinkedHashMap<>();
    measured.vectors().forEach(each -> vectors.put(names.vector(each.vector()), vector(each)));
    Measurements.Depth deepest = measured.deepest();
    Map<String, Object> section =
        object(
            "from_ps", measured.start(),
            "to_ps", measured.now(),
            "vectors", vectors,
            "deepest",
                object(
                    "depth", deepest.chain().size(),
                    "chain", chain(deepest.chain()),
                    "time_ps", deepest.time()),
            "stacks", measured.stacks().all().stream().map(this::stack).toList(),
            "cop_resets", measured.copResets().count());
    measured
        .masking()
        .longest(measured.now())
        .ifPresent(stretch -> section.put("longest_masked", stretch(stretch)));
    return section;
  }

  private Map<String, Object> vector(VectorFigures figures) {
    int vector = figures.vector();
    Map<String, Object> entry = object("number", vector, "count", figures.entries().count());
    if (figures.entries().count() > 0) {
      entry.put("level", figures.level());
    }
    putSpread(entry, "latency", figures.latency());
    putSpread(entry, "response", figures.response());
    putSpread(entry, "own", figures.own());
    putSpread(entry, "total", figures.total());
    entry.put("share", measured.share(vector));
    if (measured.requests().countsLost(vector)) {
      entry.put("lost", figures.lost().count());
    }
    entry.put("withdrawn", figures.withdrawn());
    if (measured.requests().waitingSince(vector) != Requests.NONE) {
      entry.put("waiting_since_ps", measured.requests().waitingSince(vector));
    }
    Map<String, Object> preempted = new LinkedHashMap<>();
    figures
        .preempted()
        .forEach((victim, tally) -> preempted.put(names.vector(victim), tally.count()));
    entry.put("preempted", preempted);
    entry.put(
        "latency_histogram",
        figures.latencies().buckets().stream()
            .map(each -> object("from_ps", each.from(), "to_ps", each.to(), "count", each.count()))
            .toList());
    return entry;
  }

  private static void putSpread(Map<String, Object> entry, String name, Spread spread) {
    if (spread.count() > 0) {
      entry.put(
          name,
          object(
              "min_ps", spread.least(),
              "mean_ps", spread.mean(),
              "max_ps", spread.most(),
              "max_at_ps", spread.mostAt()));
    }
  }

  private Map<String, Object> stack(StackUse stack) {
    return object(
        "top",
        stack.top(),
        "lowest",
        stack.lowest(),
        "bytes",
        stack.bytes(),
        "chain",
        chain(stack.chain()),
        "at",
        names.locate(stack.reachedBy()).toString(),
        "call_stack",
        ResultJson.of(names.calls(stack)),
        "time_ps",
        stack.reachedAt());
  }

  private Map<String, Object> stretch(Masking.Stretch stretch) {
    Map<String, Object> entry =
        object(
            "duration_ps", stretch.duration(),
            "time_ps", stretch.start(),
            "from", names.locate(stretch.from()).toString());
    entry.put("from_source", ResultJson.source(names.locate(stretch.from())));
    if (stretch.to() != Masking.OPEN) {
      entry.put("to_source", ResultJson.source(names.locate(stretch.to())));
      entry.put("to", names.locate(stretch.to()).toString());
    }
    return entry;
  }

  private List<String> chain(List<Integer> vectors) {
    return vectors.stream().map(names::vector).toList();
  }

  private static Map<String, Object> object(Object... namesAndValues) {
    Map<String, Object> object = new LinkedHashMap<>();
    for (int i = 0; i < namesAndValues.length; i += 2) {
      object.put((String) namesAndValues[i], namesAndValues[i + 1]);
    }
    return object;
  }
}
