package dev.zloop.bench.internal.sweep;

import dev.zloop.ecu.run.CheckResult;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;

/**
 * What some schedules came to. Adding the same schedules in any order and grouping gives the same.
 */
final class Results {
  /**
   * A check, expectation or finding.
   *
   * @param status the one of the highest precedence in any schedule
   * @param count the schedules with that status
   * @param schedule the smallest of them, which {@code result} is about
   */
  record Case(CheckResult.Status status, long count, Schedule schedule, CheckResult result) {
    boolean fails() {
      return status == CheckResult.Status.FAILED || status == CheckResult.Status.NOT_EVALUATED;
    }

    Case and(Case other) {
      if (status != other.status) {
        return status.compareTo(other.status) > 0 ? this : other;
      }
      Case smaller = schedule.compareTo(other.schedule) <= 0 ? this : other;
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

  void add(CheckResult result, Schedule schedule) {
    cases.merge(result.id(), new Case(result.statusInSweep(), 1, schedule, result), Case::and);
  }

  void measure(String figure, long value, Schedule schedule, Supplier<String> detail) {
    Worst known = worst.get(figure);
    if (known == null || known.yieldsTo(value, schedule)) {
      worst.put(figure, new Worst(value, schedule, detail.get()));
    }
  }

  void add(Results other) {
    other.cases.forEach((key, each) -> cases.merge(key, each, Case::and));
    other.worst.forEach(
        (figure, each) -> measure(figure, each.value(), each.schedule(), each::detail));
    other.covered.forEach((arrivals, count) -> covered.merge(arrivals, count, Long::sum));
    instructions += other.instructions;
    unfinished += other.unfinished;
    refused += other.refused;
  }

  long schedules() {
    return covered.values().stream().mapToLong(Long::longValue).sum();
  }

  static <T> Map<String, T> sorted(Map<String, T> byKey) {
    Map<String, T> sorted = new TreeMap<>(KEY_ORDER);
    sorted.putAll(byKey);
    return sorted;
  }
}
