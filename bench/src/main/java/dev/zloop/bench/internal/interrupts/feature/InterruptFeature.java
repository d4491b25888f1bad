package dev.zloop.bench.internal.interrupts.feature;

import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bench.internal.core.Hooks;
import dev.zloop.bench.internal.interrupts.InterruptMonitor;
import dev.zloop.bench.internal.interrupts.check.Check;
import dev.zloop.bench.internal.interrupts.check.Checks;
import dev.zloop.bench.internal.interrupts.finding.Finding;
import dev.zloop.bench.internal.interrupts.report.InterruptJson;
import dev.zloop.bench.internal.interrupts.report.InterruptTable;
import dev.zloop.bench.internal.timeline.TimelineFeature;
import dev.zloop.bus.Time;
import dev.zloop.bus.Timer;
import dev.zloop.bus.internal.text.Quantities;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.run.CheckResult;
import dev.zloop.ecu.run.Stop;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Measures and checks an ECU's interrupts, if the bench file or a flag asks for any of it. */
public final class InterruptFeature implements Hooks {
  private static final Key TABLE =
      Key.of("interrupts.table", Schema.SWITCH, "Measure interrupts, and show a table at the end.")
          .flag("", "--interrupts");

  /** No user gives this. It turns on the table of every ECU, for a command that needs them all. */
  public static final Key ALL_TABLES = Key.of("interrupts.all-tables", Schema.SWITCH, "");

  private static final Key RACES =
      Key.of("interrupts.races", Schema.SWITCH, "Look for races between handlers and other code.")
          .flag("", "--races");
  private static final Key FROM =
      Key.of("interrupts.from", Schema.QUANTITY, "Leave the time before this out of the figures.")
          .flag("TIME", "--interrupts-from");
  private static final Key SUPPRESS =
      Key.of(
              "interrupts.suppress",
              new Schema.ListOf(Schema.TEXT),
              "Hide the warnings and races of this identity or variable.")
          .flag("PATTERN", "--suppress");

  public static final List<Key> KEYS = List.of(TABLE, RACES, FROM, SUPPRESS, CheckReader.CHECKS);

  private final transient InterruptMonitor monitor;
  private final transient boolean showsTable;
  private final transient long from;
  private final transient List<CheckReader.Item> items = new ArrayList<>();
  private final Timer restart;

  private transient InterruptMonitor.Conclusion conclusion =
      new InterruptMonitor.Conclusion(List.of(), List.of());

  private InterruptFeature(EcuNode ecu) {
    Config config = ecu.config();
    Chip chip = ecu.chip();
    monitor = InterruptMonitor.of(chip);
    showsTable = config.isOn(TABLE) || config.isOn(ALL_TABLES);
    from = config.value(FROM).map(time -> time.as(Quantities::duration)).orElse(0L);
    restart = chip.board().scheduler().timer(monitor::restart);
    if (config.isOn(RACES)) {
      monitor.detectRaces();
    }
    config.values(SUPPRESS).forEach(pattern -> monitor.suppress(pattern.text()));
    config.items(CheckReader.CHECKS).forEach(node -> items.addAll(CheckReader.read(chip, node)));
    items.forEach(item -> monitor.require(() -> judge(item.check())));
  }

  public static Hooks create(EcuNode ecu) {
    Config config = ecu.config();
    boolean wanted =
        config.isOn(TABLE)
            || config.isOn(ALL_TABLES)
            || config.isOn(RACES)
            || TimelineFeature.isWanted(ecu.bench())
            || config.value(FROM).isPresent()
            || !config.values(SUPPRESS).isEmpty()
            || !config.items(CheckReader.CHECKS).isEmpty();
    return wanted ? new InterruptFeature(ecu) : new Hooks() {};
  }

  private CheckResult judge(Check check) {
    CheckResult result = check.judge();
    return restart.isSet()
        ? Checks.named(
            CheckResult.notEvaluated(
                result.expected(),
                "the run ended before the measurements began at " + Time.format(from),
                monitor.measurements().now()),
            result.id())
        : result;
  }

  @Override
  public void open() {
    if (from > 0) {
      restart.at(from);
    }
  }

  @Override
  public void conclude(Stop stop) {
    conclusion = monitor.conclude();
  }

  @Override
  public List<CheckResult> results() {
    List<CheckResult> results = new ArrayList<>();
    for (int i = 0; i < items.size(); i++) {
      String name = items.get(i).name();
      CheckResult result = conclusion.results().get(i);
      results.add(
          result
              .named(
                  "check-" + (i + 1),
                  Checks.GROUP,
                  name.isEmpty() ? result.expected() : name + ": " + result.expected())
              .from(
                  items.get(i).origin(),
                  name.isEmpty() ? "check failed" : "check failed: " + name));
    }
    for (Finding finding : conclusion.findings()) {
      if (finding.kind().isOfTheRun()) {
        String name = finding.kind().words() + " " + finding.identity();
        results.add(
            CheckResult.of(CheckResult.Status.WARNING, "", finding.message(), finding.time())
                .named("finding " + name, "findings", name));
      }
    }
    return results;
  }

  @Override
  public void report(Map<String, Object> report) {
    List<Object> checks = new ArrayList<>();
    for (int i = 0; i < items.size(); i++) {
      checks.add(
          InterruptJson.check(
              items.get(i).origin(), items.get(i).name(), conclusion.results().get(i)));
    }
    report.put("interrupts", InterruptJson.of(monitor));
    report.put(Checks.GROUP, checks);
    report.put("findings", conclusion.findings().stream().map(InterruptJson::finding).toList());
  }

  @Override
  public List<String> notes() {
    List<String> notes = new ArrayList<>();
    if (restart.isSet()) {
      notes.add(
          "warning: the run ended before " + Time.format(from) + ", so the figures count from 0");
    }
    if (showsTable) {
      notes.add(InterruptTable.of(monitor));
    }
    notes.addAll(InterruptTable.findings(monitor));
    if (!items.isEmpty()) {
      long passed =
          conclusion.results().stream().limit(items.size()).filter(CheckResult::passed).count();
      notes.add("checks: " + passed + " of " + items.size() + " passed");
    }
    return notes;
  }
}
