package dev.zloop.bench.internal.sweep;

import dev.zloop.bench.internal.expect.Expectations;
import dev.zloop.bench.internal.interrupts.check.Checks;
import dev.zloop.bench.internal.output.JunitXml;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.OperatingSystem;
import dev.zloop.bus.internal.text.Counts;
import dev.zloop.ecu.run.CheckResult;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A sweep's outcome in words.
 *
 * @param files the schedule files, by the key of their case or figure
 * @param command how the user starts zloop
 */
public record Summary(SweepResult result, Map<String, Path> files, String command)
    implements Wording {
  private static final String LATENCY = "latency ";

  /** The coverage and the worst cases. */
  @Override
  public List<String> figures(Path folder) {
    SweepResult.Subject subject = result.subject();
    Results results = result.results();
    List<String> lines = new ArrayList<>();
    lines.add(
        "window from %s to %s; each schedule ran until %s"
            .formatted(
                Time.format(subject.from()),
                Time.format(subject.to()),
                Time.format(subject.end())));
    result.levels().stream().skip(1).map(this::coverage).forEach(lines::add);
    lines.addAll(worstCases(folder));
    if (results.unfinished > 0) {
      lines.add(
          "warning: in "
              + Counts.of(results.unfinished, "schedule")
              + " a swept request had not been served by the end; a longer \"follow\" may show more");
    }
    if (results.refused > 0) {
      lines.add(
          "warning: in "
              + Counts.of(results.refused, "schedule")
              + " a peripheral was not set up to take its event");
    }
    return lines;
  }

  public List<String> worstCases(Path folder) {
    Results results = result.results();
    List<String> lines = new ArrayList<>();
    if (!results.worst.isEmpty()) {
      lines.add("worst cases, with their schedules in " + folder);
      lines.add("  %-18s %12s %12s".formatted("vector", "latency", "response"));
    }
    Results.sorted(results.worst)
        .forEach(
            (figure, latency) -> {
              if (figure.startsWith(LATENCY)) {
                String vector = figure.substring(LATENCY.length());
                long response = results.worst.getOrDefault("response " + vector, latency).value();
                lines.add(
                    "  %-18s %12s %12s"
                        .formatted(vector, Time.format(latency.value()), Time.format(response)));
              }
            });
    Results.sorted(results.worst)
        .forEach(
            (figure, each) -> {
              if (!each.detail().isEmpty()) {
                lines.add("  " + figure + ": " + each.detail());
              }
            });
    return lines;
  }

  private String coverage(Level level) {
    long covered = result.covered(level);
    return String.format(
            Locale.ROOT,
            "  %s: %,d of %s%s",
            Counts.of(level.arrivals(), "arrival"),
            covered,
            level.isExact() ? "" : "at least ",
            Counts.of(level.size(), "schedule"))
        + (level.isExact() && level.size() > 0 ? " (" + share(covered, level.size()) + ")" : "")
        + (level.tooClose() > 0
            ? String.format(Locale.ROOT, "; the gaps rule out %,d more", level.tooClose())
            : "");
  }

  /** Rounded down, so that only all is 100%. */
  private static String share(long part, long whole) {
    return BigDecimal.valueOf(part * 10_000 / whole, 2).stripTrailingZeros().toPlainString() + "%";
  }

  /** The warnings and races, and then the failures. */
  @Override
  public List<String> findings() {
    List<String> notes = new ArrayList<>();
    List<String> failures = new ArrayList<>();
    Results.sorted(result.results().cases)
        .forEach(
            (key, each) -> {
              if (result.fails(each)) {
                failures.add(failure(key, each));
              } else if (each.status() == CheckResult.Status.WARNING) {
                notes.add("\n" + detail(key, each));
              }
            });
    notes.addAll(failures);
    return notes;
  }

  public String failure(String key, Results.Case each) {
    CheckResult check = each.result();
    String origin = check.origin().isEmpty() ? "" : check.origin() + ": ";
    return "\n" + origin + "failed: " + check.name() + "\n" + detail(key, each);
  }

  /** What was seen. It is indented below a heading, which a warning does without. */
  public static String detail(Results.Case each) {
    String detail = each.result().detail();
    return each.status() == CheckResult.Status.WARNING || detail.isEmpty()
        ? detail
        : detail.indent(2).stripTrailing();
  }

  /** The same with its schedule, and the command that replays it. */
  public String detail(String key, Results.Case each) {
    String detail = detail(each);
    Path file = files.get(key);
    if (file == null) {
      String end = Time.format(result.subject().end());
      return each.status() == CheckResult.Status.PASSED
          ? "in " + Counts.of(each.count(), "schedule")
          : detail + "\n  no schedule showed it to hold; each ran until " + end;
    }
    var text =
        new StringBuilder(
            detail
                + "\n  in "
                + Counts.of(each.count(), result.learned() == null ? "schedule" : "experiment")
                + (result.learned() == null
                    ? ", of which the smallest is"
                    : "; the smallest schedule is"));
    if (each.schedule().arrivals().isEmpty()) {
      text.append(
          result.learned() == null ? " the run with no swept arrival" : " the undisturbed run");
    }
    for (Schedule.Arrival arrival : each.schedule().arrivals()) {
      text.append("\n    ").append(arrival.description());
    }
    return text
        + "\n  replay: "
        + OperatingSystem.current()
            .commandLine(
                Stream.of(
                        List.of(command, "run"),
                        result.subject().replay(),
                        List.of("--schedule=" + file))
                    .flatMap(List::stream)
                    .toList());
  }

  @Override
  public String conclusion() {
    Results results = result.results();
    String extent = result.isComplete() ? "the whole space" : "part of the space";
    if (result.interrupted()) {
      extent += ", until it was interrupted";
    } else if (result.shard().count() > 1) {
      extent = "shard " + result.shard();
    } else if (!result.isComplete()) {
      extent += ", within a budget of " + result.subject().budget();
    }
    boolean hasChecks =
        results.cases.values().stream()
            .map(each -> each.result().group())
            .anyMatch(group -> group.endsWith(Checks.GROUP) || group.endsWith(Expectations.GROUP));
    return "\nswept %s (%s): %s%s"
        .formatted(
            Counts.of(results.schedules(), "schedule"),
            extent,
            result.failures() == 0 ? "no failure" : Counts.of(result.failures(), "failure"),
            hasChecks || results.schedules() == 0
                ? ""
                : "\nwarning: the bench has no checks or expectations, so only a crash could fail");
  }

  /** The cases of the JUnit file. A shard leaves out what it could not decide. */
  @Override
  public List<CheckResult> checks() {
    List<CheckResult> all = new ArrayList<>();
    all.add(
        CheckResult.of(!result.interrupted(), "", conclusion().strip(), 0)
            .named("sweep", "sweep", "the sweep runs to its end"));
    Results.sorted(result.results().cases)
        .forEach(
            (key, each) -> {
              CheckResult check = each.result();
              if (result.fails(each) || !each.fails()) {
                all.add(
                    CheckResult.of(each.status(), "", detail(key, each), check.time())
                        .named(key, JunitXml.group(check), check.name())
                        .from(check.origin(), ""));
              }
            });
    return all;
  }
}
