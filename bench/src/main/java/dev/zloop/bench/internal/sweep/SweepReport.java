package dev.zloop.bench.internal.sweep;

import dev.zloop.bench.internal.inject.Request;
import dev.zloop.bench.internal.output.Json;
import dev.zloop.bench.internal.output.JunitXml;
import dev.zloop.bench.internal.sweep.config.SweepConfig;
import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.text.InputFile;
import dev.zloop.ecu.internal.yaml.Yaml;
import dev.zloop.ecu.internal.yaml.YamlMap;
import dev.zloop.ecu.internal.yaml.YamlNode;
import dev.zloop.ecu.run.CheckResult;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** The JSON report of a sweep, which is also what a merge reads. */
final class SweepReport {
  private static final String VERSION = "sweep_version";
  private static final String CHECK_VERSION = "check_version";
  private static final int MAX_MEBIBYTES = 16;

  /** The stored names of {@link CheckResult.Status}, in its order. */
  private static final List<String> STATUSES = List.of("undecided", "passed", "noted", "failed");

  /** The entries that mean nothing for a check. */
  private static final List<String> SWEEPS_OWN =
      List.of(
          "from_ps", "to_ps", "end_ps", "until", "budget", "instructions", "unfinished", "refused");

  private SweepReport() {}

  /** {@code files} has the schedule files, by the key of their case or figure. */
  static String write(SweepResult result, Map<String, Path> files) {
    SweepResult.Subject subject = result.subject();
    Results results = result.results();
    Map<String, Object> report = new LinkedHashMap<>();
    SweepResult.Learned learned = result.learned();
    put(
        report,
        learned == null ? VERSION : CHECK_VERSION,
        1,
        "exit_status",
        result.status().code(),
        "complete",
        result.isComplete());
    put(report, "interrupted", result.interrupted(), "shard", result.shard().toString());
    put(
        report,
        "bench",
        subject.name(),
        "fingerprint",
        subject.fingerprint(),
        "firmware_sha256",
        subject.firmware());
    put(
        report,
        "replay",
        subject.replay(),
        "ecu",
        subject.ecu(),
        "from_ps",
        subject.from(),
        "to_ps",
        subject.to());
    put(report, "end_ps", subject.end(), "until", subject.until(), "budget", subject.budget());
    put(report, "schedules", results.schedules(), "instructions", results.instructions);
    put(report, "unfinished", results.unfinished, "refused", results.refused);
    List<Object> coverage = new ArrayList<>();
    for (Level level : result.levels()) {
      Map<String, Object> entry = new LinkedHashMap<>();
      put(entry, "arrivals", level.arrivals(), "size", level.size(), "exact", level.isExact());
      put(
          entry,
          "planned",
          level.planned(),
          "covered",
          result.covered(level),
          "too_close",
          level.tooClose());
      coverage.add(entry);
    }
    List<Object> cases = new ArrayList<>();
    Results.sorted(results.cases)
        .forEach(
            (key, each) -> {
              CheckResult check = each.result();
              Map<String, Object> entry = new LinkedHashMap<>();
              put(
                  entry,
                  "key",
                  key,
                  "result",
                  STATUSES.get(each.status().ordinal()),
                  "count",
                  each.count());
              put(
                  entry,
                  "group",
                  JunitXml.group(check),
                  "name",
                  check.name(),
                  "origin",
                  check.origin(),
                  "detail",
                  Summary.detail(each));
              cases.add(withSchedule(entry, each.schedule(), files.get(key)));
            });
    List<Object> worst = new ArrayList<>();
    Results.sorted(results.worst)
        .forEach(
            (figure, each) -> {
              Map<String, Object> entry = new LinkedHashMap<>();
              put(entry, "figure", figure, "value", each.value(), "detail", each.detail());
              worst.add(withSchedule(entry, each.schedule(), files.get(figure)));
            });
    if (learned != null) {
      report.keySet().removeAll(SWEEPS_OWN);
      put(report, "experiments", learned.experiments(), "experiments_run", results.experiments);
      put(
          report,
          "survey",
          learned.lines(),
          "learned",
          learned.facts(),
          "cases",
          cases,
          "worst",
          worst);
      return Json.of(report);
    }
    put(report, "coverage", coverage, "cases", cases, "worst", worst);
    return Json.of(report);
  }

  private static void put(Map<String, Object> object, Object... namesAndValues) {
    for (int i = 0; i < namesAndValues.length; i += 2) {
      object.put((String) namesAndValues[i], namesAndValues[i + 1]);
    }
  }

  private static Map<String, Object> withSchedule(
      Map<String, Object> entry, Schedule schedule, @Nullable Path file) {
    List<Object> arrivals = new ArrayList<>();
    for (Schedule.Arrival arrival : schedule.arrivals()) {
      Map<String, Object> one = arrival.request().entries();
      put(one, "source", arrival.source(), "time_ps", arrival.time(), "during", arrival.during());
      arrivals.add(one);
    }
    entry.put("schedule", arrivals);
    if (schedule.end() > 0) {
      put(entry, "ecu", schedule.ecu(), "end_ps", schedule.end());
    }
    if (file != null) {
      entry.put("file", file.toString());
    }
    return entry;
  }

  /**
   * @throws InputException if the file is not what {@link #write} makes
   */
  static SweepResult read(Path file, boolean ofCheck) {
    YamlMap report = Yaml.parse(file.toString(), InputFile.text(file, MAX_MEBIBYTES)).map();
    String version = ofCheck ? CHECK_VERSION : VERSION;
    if (!report.has(version)) {
      throw InputException.in(
          file, "this is not the --report of a " + (ofCheck ? "check" : "sweep"));
    }
    if (number(report, version) != 1) {
      throw report.get(version).isNot("1, the only version that this zloop reads");
    }
    ToLongFunction<String> ofSweep = name -> ofCheck ? 0 : number(report, name);
    var results = new Results();
    SweepResult.Learned learned = ofCheck ? readLearned(report, results) : null;
    results.instructions = ofSweep.applyAsLong("instructions");
    results.unfinished = ofSweep.applyAsLong("unfinished");
    results.refused = ofSweep.applyAsLong("refused");
    List<Level> levels = new ArrayList<>();
    for (YamlMap each : ofCheck ? List.<YamlMap>of() : maps(report, "coverage")) {
      levels.add(
          new Level(
              levels.size(),
              number(each, "size"),
              each.get("exact").flag(),
              number(each, "planned"),
              number(each, "too_close")));
      results.covered.put(levels.size() - 1, number(each, "covered"));
    }
    maps(report, "cases").forEach(each -> results.cases.put(text(each, "key"), readCase(each)));
    for (YamlMap each : maps(report, "worst")) {
      results.worst.put(
          text(each, "figure"),
          new Results.Worst(number(each, "value"), schedule(each), text(each, "detail")));
    }
    var subject =
        new SweepResult.Subject(
            text(report, "bench"),
            text(report, "fingerprint"),
            text(report, "firmware_sha256"),
            report.get("replay").items().stream().map(YamlNode::text).toList(),
            text(report, "ecu"),
            ofSweep.applyAsLong("from_ps"),
            ofSweep.applyAsLong("to_ps"),
            ofSweep.applyAsLong("end_ps"),
            ofCheck ? "" : text(report, "until"),
            ofSweep.applyAsLong("budget"));
    return new SweepResult(
        subject,
        report.get("shard").as(Shard::parse),
        report.get("interrupted").flag(),
        levels,
        results,
        learned);
  }

  private static SweepResult.Learned readLearned(YamlMap report, Results results) {
    results.experiments = number(report, "experiments_run");
    results.covered.put(0, number(report, "schedules"));
    Map<String, Object> facts = new LinkedHashMap<>();
    report
        .get("learned")
        .map()
        .entries()
        .forEach(each -> facts.put(each.name(), typed(each.value().plain())));
    return new SweepResult.Learned(
        number(report, "experiments"),
        report.get("survey").items().stream().map(line -> String.valueOf(line.plain())).toList(),
        facts);
  }

  /** The reader gives every scalar as text. None of the learned texts is a bare number. */
  private static Object typed(@Nullable Object plain) {
    if (plain instanceof Map<?, ?> map) {
      Map<Object, Object> entries = new LinkedHashMap<>();
      map.forEach((name, value) -> entries.put(name, typed(value)));
      return entries;
    }
    if (plain instanceof String text && text.matches("true|false|\\d{1,18}")) {
      return text.matches("\\d+") ? (Object) Long.valueOf(text) : (Object) Boolean.valueOf(text);
    }
    return plain == null ? "" : plain;
  }

  private static Results.Case readCase(YamlMap each) {
    YamlNode result = each.get("result");
    int index = STATUSES.indexOf(result.text().toLowerCase(Locale.ROOT));
    if (index < 0) {
      throw result.isNot("passed, failed, undecided or noted");
    }
    CheckResult.Status status = CheckResult.Status.values()[index];
    CheckResult check =
        CheckResult.of(status, "", text(each, "detail").stripIndent(), 0)
            .named(text(each, "key"), text(each, "group"), text(each, "name"))
            .from(text(each, "origin"), "");
    return new Results.Case(status, number(each, "count"), schedule(each), check);
  }

  private static Schedule schedule(YamlMap entry) {
    List<Schedule.Arrival> arrivals = new ArrayList<>();
    for (YamlMap each : maps(entry, "schedule")) {
      int source = (int) each.get("source").integer(0, SweepConfig.MAX_SOURCES);
      arrivals.add(
          new Schedule.Arrival(
              number(each, "time_ps"), source, Request.read(each), text(each, "during")));
    }
    return entry.has("end_ps")
        ? new Schedule(List.copyOf(arrivals), text(entry, "ecu"), number(entry, "end_ps"))
        : new Schedule(List.copyOf(arrivals), "", 0);
  }

  private static List<YamlMap> maps(YamlMap object, String name) {
    return object.get(name).items().stream().map(YamlNode::map).toList();
  }

  private static String text(YamlMap object, String name) {
    return object.get(name).plain() instanceof String text ? text : object.get(name).text();
  }

  private static long number(YamlMap object, String name) {
    return object.get(name).integer(0, Long.MAX_VALUE);
  }
}
