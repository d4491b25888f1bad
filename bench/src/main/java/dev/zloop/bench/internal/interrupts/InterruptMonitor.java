package dev.zloop.bench.internal.interrupts;

import dev.zloop.bench.internal.interrupts.check.Check;
import dev.zloop.bench.internal.interrupts.check.Checks;
import dev.zloop.bench.internal.interrupts.check.Condition;
import dev.zloop.bench.internal.interrupts.check.FlagAccidents;
import dev.zloop.bench.internal.interrupts.check.Mistakes;
import dev.zloop.bench.internal.interrupts.finding.Finding;
import dev.zloop.bench.internal.interrupts.finding.Findings;
import dev.zloop.bench.internal.interrupts.measure.Measurements;
import dev.zloop.bench.internal.interrupts.measure.Names;
import dev.zloop.bench.internal.interrupts.measure.TimelineListener;
import dev.zloop.bench.internal.interrupts.race.RaceDetector;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.run.CheckResult;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The measurements, warnings, races and checks of one chip. It never changes a run and prints
 * nothing. Its state is part of the chip's, so a snapshot of the chip takes it in; set it up before
 * taking one.
 */
public final class InterruptMonitor {
  private final transient Chip chip;
  private final transient Names names;
  private final transient Checks checks;
  private final transient List<Check> required = new ArrayList<>();
  private final Measurements measurements;
  private final Findings findings;
  private final Mistakes mistakes;
  private final FlagAccidents accidents;
  private final List<Condition> conditions = new ArrayList<>();
  private @Nullable RaceDetector races;
  private transient boolean racesWereOn;

  private InterruptMonitor(Chip chip) {
    this.chip = chip;
    names = new Names(chip);
    measurements = new Measurements(chip);
    findings = new Findings(measurements.listeners()::found);
    checks = new Checks(measurements, names, findings);
    mistakes = new Mistakes(chip, measurements, names, findings);
    accidents = new FlagAccidents(chip, names, findings);
    measurements.listeners().addAnalysis(mistakes);
    measurements.listeners().addAnalysis(accidents);
    measurements.listeners().setFlagListener(accidents);
  }

  /** The chip's monitor. The first call starts the measurements. */
  public static InterruptMonitor of(Chip chip) {
    return chip.extension(InterruptMonitor.class, InterruptMonitor::new);
  }

  /** Looks for races from now on. */
  public void detectRaces() {
    if (races == null) {
      races = new RaceDetector(chip, measurements, names, findings);
      racesWereOn = true;
      measurements.listeners().addAnalysis(races);
      chip.cpu().observeVariables(races);
    }
  }

  public boolean detectsRaces() {
    return races != null;
  }

  public void addListener(TimelineListener listener) {
    measurements.listeners().addWriter(listener);
  }

  /** While it is quiet, listeners hear nothing. All is still measured and judged. */
  public void setQuiet(boolean quiet) {
    measurements.listeners().setQuiet(quiet);
  }

  /** Makes checks, for {@link #require} or to judge at once. */
  public Checks checks() {
    return checks;
  }

  /** A check that watches from now on; see {@link Condition}. */
  public Check condition(
      String claim, Supplier<Optional<String>> offence, int onEntry, int onReturn) {
    var condition = new Condition(measurements, names, claim, offence, onEntry, onReturn);
    conditions.add(condition);
    measurements.listeners().addAnalysis(condition);
    return condition;
  }

  /** Adds a check to those that {@link #conclude} judges. */
  public void require(Check check) {
    required.add(check);
  }

  /** See {@link Findings#suppress}. */
  public void suppress(String pattern) {
    findings.suppress(pattern);
  }

  /** Starts the figures and the conditions afresh. Stack marks, warnings and races stay. */
  public void restart() {
    measurements.restart();
    conditions.forEach(Condition::restart);
  }

  /** The figures, brought up to now. */
  public Measurements measurements() {
    if (!chip.hasExtension(this) || (races == null && racesWereOn)) {
      throw new IllegalStateException(
          "a checkpoint from before interrupts or races were watched has been restored");
    }
    measurements.catchUp();
    return measurements;
  }

  public Names names() {
    return names;
  }

  /** The warnings and races, with those that show only in the run as a whole. */
  public Findings findings() {
    measurements();
    mistakes.conclude();
    if (races != null) {
      races.conclude();
    }
    return findings;
  }

  /** Judges the run so far, and tells the listeners of each check that fails. */
  public Conclusion conclude() {
    List<Finding> all = new ArrayList<>(findings().all());
    List<CheckResult> results = new ArrayList<>();
    for (Check check : required) {
      results.add(check.judge());
    }
    for (CheckResult result : results) {
      if (!result.passed()) {
        all.add(Finding.of(result));
        measurements.listeners().found(Finding.of(result));
      }
    }
    return new Conclusion(results, List.copyOf(all));
  }

  /**
   * How a run has gone.
   *
   * @param results one for each required check, in their order
   * @param findings the warnings, the races and the checks that failed
   */
  public record Conclusion(List<CheckResult> results, List<Finding> findings) {
    public boolean passed() {
      return results.stream().allMatch(CheckResult::passed);
    }
  }
}
