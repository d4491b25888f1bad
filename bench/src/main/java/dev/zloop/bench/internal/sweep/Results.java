package dev.zloop.bench.internal.sweep;

import dev.zloop.bench.internal.interrupts.InterruptMonitor;
import dev.zloop.bench.internal.interrupts.measure.Measurements;
import dev.zloop.bench.internal.interrupts.measure.Names;
import dev.zloop.bench.internal.interrupts.measure.VectorFigures;
import dev.zloop.ecu.run.CheckResult;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;

/**
 * What some schedules came to. Adding the same schedules in any order and grouping gives the same.
 */
public final class Results {
  /**
   * A check, expectation or finding.
   *
   * @param status the one of the highest precedence in any schedule
   * @param count the schedules with that status
   * @param schedule the smallest of them, which {@code result} is about
   */
  public record Case(CheckResult.Status status, long count, Schedule schedule, CheckResult result) {
    public boolean fails() {
      return status == CheckResult.Status.FAILED || status == CheckResult.Status.NOT_EVALUATED;
    }

    Case and(Case other) {
      if (status != other.status) {
        return status.compareTo(other.status) > 0 ? this : other;
      }
      int order = schedule.compareTo(other.schedule);
      order = order != 0 ? order : result.detail().compareTo(other.result.detail());
      Case smaller = order <= 0 ? this : other;
      return new Case(status, count + other.count, smaller.schedule, smaller.result);
    }
  }

  /** The greatest value of a figure, and the smallest schedule that reaches it. */
  record Worst(long value, Schedule schedule, String detail) {
    boolean yieldsTo(long otherValue, Schedule other) {
      return otherValue > value || (otherValue == value && other.compareTo(schedule) < 0);
    }
  }

  /** Keys that end in numbers go by those numbers. */
  private static final Comparator<String> KEY_ORDER =
      Comparator.<String, String>comparing(key -> key.replaceFirst("\\d+$", ""))
          .thenComparingInt(String::length)
          .thenComparing(Comparator.naturalOrder());

  final Map<String, Case> cases = new HashMap<>();
  final Map<String, Worst> worst = new HashMap<>();

  /** The schedules that were run, by their number of arrivals. */
  final Map<Integer, Long> covered = new TreeMap<>();

  long instructions;

  /** Those of a check that were carried out. */
  long experiments;

  /** Schedules that ended with a swept request waiting or being served. */
  long unfinished;

  /** Schedules with an event that its peripheral was not set up to take. */
  long refused;

  void ran(Schedule schedule, long executed, boolean cutOff, boolean notTaken) {
    covered.merge(schedule.arrivals().size(), 1L, Long::sum);
    instructions += executed;
    unfinished += cutOff ? 1 : 0;
    refused += notTaken ? 1 : 0;
  }

  /** Counts a schedule of a check. */
  public void tried() {
    covered.merge(0, 1L, Long::sum);
  }

  public void experimentDone() {
    experiments++;
  }

  public long experiments() {
    return experiments;
  }

  public Map<String, Case> sortedCases() {
    return sorted(cases);
  }

  public void remove(String key) {
    cases.remove(key);
  }

  /** Takes in the worst figures of a run so far. {@code ecu} goes before their names, if given. */
  public void measure(InterruptMonitor monitor, String ecu, Schedule schedule) {
    measure(monitor.measurements(), monitor.names(), ecu, schedule);
  }

  /** For figures that are up to date. */
  void measure(Measurements measured, Names names, String ecu, Schedule schedule) {
    for (VectorFigures figures : measured.vectors()) {
      int vector = figures.vector();
      String name = (ecu.isEmpty() ? "" : ecu + ".") + names.vector(vector);
      measure("latency " + name, measured.worstLatency(vector).value(), schedule, () -> "");
      measure("response " + name, measured.worstResponse(vector).value(), schedule, () -> "");
    }
    String owner = ecu.isEmpty() ? "" : " of " + ecu;
    List<Integer> chain = measured.deepest().chain();
    measure(
        "depth" + owner, chain.size(), schedule, () -> chain.size() + ", in " + names.chain(chain));
    measured
        .stacks()
        .deepest()
        .ifPresent(use -> measure("stack" + owner, use.bytes(), schedule, () -> names.stack(use)));
  }

  /** For the result of a whole run, which no other schedule can make good. */
  public void addAsItIs(CheckResult result, Schedule schedule) {
    CheckResult.Status status = result.passed() ? result.status() : CheckResult.Status.FAILED;
    add(result.id(), new Case(status, 1, schedule, result));
  }

  public void add(CheckResult result, Schedule schedule) {
    add(result.id(), new Case(result.statusInSweep(), 1, schedule, result));
  }

  private void add(String key, Case next) {
    Case known = cases.get(key);
    cases.put(key, known == null ? next : known.and(next));
  }

  void measure(String figure, long value, Schedule schedule, Supplier<String> detail) {
    Worst known = worst.get(figure);
    if (known == null || known.yieldsTo(value, schedule)) {
      worst.put(figure, new Worst(value, schedule, detail.get()));
    }
  }

  public void add(Results other) {
    experiments += other.experiments;
    other.cases.forEach(this::add);
    other.worst.forEach(
        (figure, each) -> measure(figure, each.value(), each.schedule(), each::detail));
    other.covered.forEach((arrivals, count) -> covered.merge(arrivals, count, Long::sum));
    instructions += other.instructions;
    unfinished += other.unfinished;
    refused += other.refused;
  }

  public long schedules() {
    return covered.values().stream().mapToLong(Long::longValue).sum();
  }

  static <T> Map<String, T> sorted(Map<String, T> byKey) {
    Map<String, T> sorted = new TreeMap<>(KEY_ORDER);
    sorted.putAll(byKey);
    return sorted;
  }
}
