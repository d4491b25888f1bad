package dev.zloop.bench.internal.interrupts.feature;

import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bench.internal.core.Ending;
import dev.zloop.bench.internal.core.Hooks;
import dev.zloop.bench.internal.core.Judgement;
import dev.zloop.bench.internal.core.Ruling;
import dev.zloop.bench.internal.interrupts.InterruptMonitor;
import dev.zloop.bench.internal.interrupts.check.Check;
import dev.zloop.bench.internal.interrupts.check.Verdict;
import dev.zloop.bench.internal.interrupts.finding.Finding;
import dev.zloop.bench.internal.interrupts.report.InterruptJson;
import dev.zloop.bench.internal.interrupts.report.InterruptTable;
import dev.zloop.bench.internal.timeline.TimelineFeature;
import dev.zloop.bus.Time;
import dev.zloop.bus.Timer;
import dev.zloop.bus.internal.text.Quantities;
import dev.zloop.ecu.internal.chip.Chip;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Measures and checks a ECU's interrupts, if the bench file or a flag asks for any of it. */
public final class InterruptFeature implements Hooks {
  private static final Key TABLE =
      Key.of("interrupts.table", Schema.SWITCH, "Measure interrupts, and show a table at the end.")
          .flag("", "--interrupts");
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

  // What the run came to, before the UARTs let more time pass.
  private final transient List<Verdict> verdicts = new ArrayList<>();
  private final transient List<String> notes = new ArrayList<>();
  private transient Map<String, Object> section = Map.of();
  private transient List<Finding> findings = List.of();

  private InterruptFeature(EcuNode ecu) {
    Config config = ecu.config();
    Chip chip = ecu.chip();
    monitor = InterruptMonitor.of(chip);
    showsTable = config.isOn(TABLE);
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
            || config.isOn(RACES)
            || TimelineFeature.isWanted(ecu.bench())
            || config.value(FROM).isPresent()
            || !config.values(SUPPRESS).isEmpty()
            || !config.items(CheckReader.CHECKS).isEmpty();
    return wanted ? new InterruptFeature(ecu) : new Hooks() {};
  }

  private Verdict judge(Check check) {
    Verdict verdict = check.judge();
    return restart.isSet()
        ? new Verdict(
            verdict.identity(),
            false,
            verdict.expected(),
            "not evaluated: the run ended before the measurements began at " + Time.format(from),
            monitor.measurements().now())
        : verdict;
  }

  @Override
  public void open() {
    if (from > 0) {
      restart.at(from);
    }
  }

  @Override
  public void finish(Ending ending) {
    InterruptMonitor.Conclusion conclusion = monitor.conclude();
    verdicts.clear();
    verdicts.addAll(conclusion.verdicts().subList(0, items.size()));
    findings = conclusion.findings();
    section = InterruptJson.of(monitor);
    notes.clear();
    if (restart.isSet()) {
      notes.add(
          "warning: the run ended before " + Time.format(from) + ", so the figures count from 0");
    }
    if (showsTable) {
      notes.add(InterruptTable.of(monitor));
    }
    notes.addAll(InterruptTable.findings(monitor));
    if (!items.isEmpty()) {
      long passed = verdicts.stream().filter(Verdict::passed).count();
      notes.add("checks: " + passed + " of " + items.size() + " passed");
    }
  }

  @Override
  public List<String> notes() {
    return List.copyOf(notes);
  }

  @Override
  public List<String> failures() {
    List<String> failures = new ArrayList<>();
    for (int i = 0; i < verdicts.size(); i++) {
      CheckReader.Item item = items.get(i);
      if (!verdicts.get(i).passed()) {
        String name = item.name().isEmpty() ? "" : ": " + item.name();
        failures.add(item.origin() + ": check failed" + name + "\n" + verdicts.get(i).comparison());
      }
    }
    return failures;
  }

  @Override
  public List<Judgement> judgements() {
    List<Judgement> judgements = new ArrayList<>();
    for (int i = 0; i < verdicts.size(); i++) {
      judgements.add(judgement(items.get(i), verdicts.get(i)));
    }
    return judgements;
  }

  private static Judgement judgement(CheckReader.Item item, Verdict verdict) {
    String name = (item.name().isEmpty() ? "" : item.name() + ": ") + verdict.expected();
    return new Judgement("checks", name, item.origin(), verdict.passed(), verdict.comparison());
  }

  @Override
  public List<Ruling> rulings(Ending ending) {
    InterruptMonitor.Conclusion conclusion = monitor.conclude();
    List<Ruling> rulings = new ArrayList<>();
    for (int i = 0; i < items.size(); i++) {
      CheckReader.Item item = items.get(i);
      Verdict verdict = conclusion.verdicts().get(i);
      // What must happen at least once need happen in only one schedule.
      Ruling.Kind kind =
          !verdict.passed() && verdict.identity().startsWith("preempts:")
              ? Ruling.Kind.UNDECIDED
              : Ruling.Kind.of(verdict.passed(), verdict.actual());
      rulings.add(new Ruling("check-" + (i + 1), kind, () -> judgement(item, verdict)));
    }
    for (Finding finding : conclusion.findings()) {
      if (finding.kind() != Finding.Kind.CHECK) {
        String name = finding.kind().words() + " " + finding.identity();
        rulings.add(
            new Ruling(
                "finding " + name,
                Ruling.Kind.NOTED,
                () -> new Judgement("findings", name, "", true, finding.message())));
      }
    }
    return rulings;
  }

  @Override
  public void report(Map<String, Object> report) {
    List<Object> checks = new ArrayList<>();
    for (int i = 0; i < verdicts.size(); i++) {
      checks.add(InterruptJson.check(items.get(i).origin(), items.get(i).name(), verdicts.get(i)));
    }
    report.put("interrupts", section);
    report.put("checks", checks);
    report.put("findings", findings.stream().map(InterruptJson::finding).toList());
  }
}
