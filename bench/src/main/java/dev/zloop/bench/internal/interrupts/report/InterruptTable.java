package dev.zloop.bench.internal.interrupts.report;

import dev.zloop.bench.internal.interrupts.InterruptMonitor;
import dev.zloop.bench.internal.interrupts.finding.Finding;
import dev.zloop.bench.internal.interrupts.finding.Findings;
import dev.zloop.bench.internal.interrupts.measure.Masking;
import dev.zloop.bench.internal.interrupts.measure.Measurements;
import dev.zloop.bench.internal.interrupts.measure.Names;
import dev.zloop.bench.internal.interrupts.measure.Requests;
import dev.zloop.bench.internal.interrupts.measure.Spread;
import dev.zloop.bench.internal.interrupts.measure.VectorFigures;
import dev.zloop.bus.Time;
import dev.zloop.cpu.internal.core.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;

/** The measurements and findings as the terminal shows them. */
public final class InterruptTable {
  private static final String UNKNOWN = "-";
  private static final List<String> HEADINGS =
      List.of(
          "vector",
          "level",
          "count",
          "lost",
          "latency min",
          "mean",
          "max",
          "response max",
          "own max",
          "total max",
          "CPU");

  private final Measurements measured;
  private final Names names;
  private final List<String> lines = new ArrayList<>();

  private InterruptTable(InterruptMonitor monitor) {
    measured = monitor.measurements();
    names = monitor.names();
  }

  public static String of(InterruptMonitor monitor) {
    var table = new InterruptTable(monitor);
    table.addVectors();
    table.addOverall();
    return String.join("\n", table.lines);
  }

  /** A message for each warning and race, and for what was left out. */
  public static List<String> findings(InterruptMonitor monitor) {
    Findings findings = monitor.findings();
    List<String> messages = new ArrayList<>();
    findings.all().stream()
        .filter(finding -> finding.kind().isOfTheRun())
        .forEach(finding -> messages.add(describe(finding)));
    if (findings.hasOverflowed()) {
      messages.add("warning: only the first " + Findings.MAX_COUNT + " findings are shown");
    }
    if (monitor.detectsRaces()) {
      Function<Finding.Kind, Long> count =
          kind -> findings.all().stream().filter(finding -> finding.kind() == kind).count();
      messages.add(
          "races: %s observed, %s possible"
              .formatted(
                  count.apply(Finding.Kind.OBSERVED_RACE),
                  count.apply(Finding.Kind.POSSIBLE_RACE)));
    }
    int hidden = findings.suppressed().size();
    if (hidden > 0) {
      messages.add(
          "findings suppressed: " + hidden + (hidden < Findings.MAX_COUNT ? "" : " or more"));
    }
    // A pattern may be meant for races, which only some runs look for.
    for (String pattern :
        monitor.detectsRaces() ? findings.unusedSuppressions() : List.<String>of()) {
      messages.add("the suppression \"" + pattern + "\" matched nothing");
    }
    return messages;
  }

  /** A warning or a race, with its time and its identity. */
  public static String describe(Finding finding) {
    return "%s at %s: %s\n  identity: %s"
        .formatted(
            finding.kind().words(),
            Time.format(finding.time()),
            finding.message(),
            finding.identity());
  }

  private void addVectors() {
    String span = "from " + Time.format(measured.start()) + " to " + Time.format(measured.now());
    List<VectorFigures> vectors = measured.vectors();
    if (vectors.isEmpty()) {
      lines.add("no interrupts " + span);
      return;
    }
    lines.add("interrupts " + span + ", times in us");
    List<List<String>> rows = new ArrayList<>(List.of(HEADINGS));
    vectors.forEach(figures -> rows.add(row(figures)));
    int[] widths = new int[HEADINGS.size()];
    Arrays.setAll(
        widths, column -> rows.stream().mapToInt(row -> row.get(column).length()).max().orElse(1));
    for (List<String> row : rows) {
      var line = new StringBuilder();
      for (int column = 0; column < widths.length; column++) {
        line.append(
            ("  %" + (column == 0 ? "-" : "") + widths[column] + "s").formatted(row.get(column)));
      }
      lines.add(line.toString());
    }
    vectors.forEach(this::addRemarks);
  }

  private List<String> row(VectorFigures figures) {
    int vector = figures.vector();
    return List.of(
        names.vector(vector),
        vector > Vectors.XIRQ && figures.entries().count() > 0 ? "" + figures.level() : UNKNOWN,
        Long.toString(figures.entries().count()),
        measured.requests().countsLost(vector) ? Long.toString(figures.lost().count()) : "?",
        micros(figures.latency(), Spread::least),
        micros(figures.latency(), Spread::mean),
        micros(figures.latency(), Spread::most),
        micros(figures.response(), Spread::most),
        micros(figures.own(), Spread::most),
        micros(figures.total(), Spread::most),
        String.format(Locale.ROOT, "%.2f%%", 100 * measured.share(vector)));
  }

  private static String micros(Spread spread, ToLongFunction<Spread> figure) {
    return spread.count() == 0
        ? UNKNOWN
        : String.format(Locale.ROOT, "%.3f", (double) figure.applyAsLong(spread) / Time.micros(1));
  }

  private void addRemarks(VectorFigures figures) {
    String name = names.vector(figures.vector());
    if (!figures.preempted().isEmpty()) {
      lines.add(
          figures.preempted().entrySet().stream()
              .map(each -> names.vector(each.getKey()) + " " + times(each.getValue().count()))
              .collect(Collectors.joining(", ", "  " + name + " pre-empted ", "")));
    }
    long since = measured.requests().waitingSince(figures.vector());
    if (since != Requests.NONE && measured.now() - since > figures.latency().most()) {
      lines.add("  " + name + " is still waiting, since " + Time.format(since));
    }
    if (!measured.requests().countsLost(figures.vector())) {
      lines.add("  the source of " + name + " is remote, or does not report lost events");
    }
  }

  private static String times(long count) {
    return count == 1 ? "once" : count + " times";
  }

  private void addOverall() {
    Measurements.Depth deepest = measured.deepest();
    if (!deepest.chain().isEmpty()) {
      lines.add(
          "  deepest nesting: %s, in %s, at %s"
              .formatted(
                  deepest.chain().size(),
                  names.chain(deepest.chain()),
                  Time.format(deepest.time())));
    }
    measured.stacks().all().forEach(stack -> lines.add("  stack: " + names.stack(stack)));
    Masking masking = measured.masking();
    lines.add(
        "  longest with I set: "
            + masking
                .longest(measured.now())
                .map(
                    stretch ->
                        "%s at %s, %s"
                            .formatted(
                                Time.format(stretch.duration()),
                                Time.format(stretch.start()),
                                names.stretch(stretch)))
                .orElse(masking.wasEverUnmasked() ? "none after start-up" : "the whole run"));
  }
}
