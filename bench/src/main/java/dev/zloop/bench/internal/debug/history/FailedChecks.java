package dev.zloop.bench.internal.debug.history;

import dev.zloop.ecu.internal.sim.Simulation;
import dev.zloop.ecu.run.CheckResult;
import dev.zloop.ecu.run.Stop;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Finds where each of a bench's checks first fails. Checks are judged only when a run ends, so this
 * judges the run as if it were cut short, and narrows a new failure down by bisection.
 */
public final class FailedChecks {
  private final History history;
  private final Simulation simulation;
  private final NavigableMap<Position, List<CheckResult>> failures = new TreeMap<>();

  /** Every failure up to here is known. */
  private Position judged = Position.START;

  private long judgedTime;

  public FailedChecks(History history, Simulation simulation) {
    this.history = history;
    this.simulation = simulation;
  }

  /** The position of the next known failure, or else the end. */
  public Position after(Position position) {
    return Objects.requireNonNullElse(failures.higherKey(position), Position.END);
  }

  public Optional<Position> before(Position position) {
    return Optional.ofNullable(failures.lowerKey(position));
  }

  /** The checks that fail just there. */
  public List<CheckResult> at(Position position) {
    return failures.getOrDefault(position, List.of());
  }

  /**
   * Finds the failures up to the present, and comes back to it. Returns whether there were new
   * ones.
   */
  public boolean catchUp() {
    Position present = history.position();
    long time = simulation.now();
    if (history.obstacle().isPresent() || !judged.isBefore(present)) {
      return false;
    }
    if (history.ending().filter(stop -> stop.reason() == Stop.Reason.BRIDGE).isPresent()) {
      return false;
    }
    boolean found = false;
    for (List<CheckResult> fresh = freshFailures(); !fresh.isEmpty(); fresh = freshFailures()) {
      found = true;
      bisect(fresh);
      history.seek(present);
    }
    history.ending().ifPresent(this::judgeTheEnd);
    judged = present;
    judgedTime = time;
    return found;
  }

  /** After an edit, what came later no longer holds. */
  public void forgetTheFuture() {
    Position present = history.position();
    failures.tailMap(present, false).clear();
    judged = Position.earlier(judged, present);
    judgedTime = Math.min(judgedTime, simulation.now());
  }

  /** A run that did not end as asked has its own explanation, and leaves checks undecided. */
  private void judgeTheEnd(Stop stop) {
    if (stop.isAsAsked()) {
      add(
          Position.END,
          history.evaluate(stop).stream()
              .filter(check -> !check.passed() && isFresh(check))
              .toList());
    }
  }

  private void bisect(List<CheckResult> atPresent) {
    List<CheckResult> failed = atPresent;
    Position failing = history.position();
    long passing = Math.max(judgedTime, history.start().time());
    for (long latest = simulation.now(); latest - passing > 1; ) {
      long middle = passing + (latest - passing) / 2;
      history.seek(history.at(middle));
      List<CheckResult> fresh = history.position().isBefore(failing) ? freshFailures() : failed;
      if (fresh.isEmpty()) {
        passing = simulation.now();
      } else {
        latest = middle;
        failed = fresh;
        failing = Position.earlier(failing, history.position());
      }
    }
    add(failing, failed);
  }

  private void add(Position position, List<CheckResult> failed) {
    if (!failed.isEmpty()) {
      failures.computeIfAbsent(position, key -> new ArrayList<>()).addAll(failed);
    }
  }

  /** The first result is that of the stop itself. */
  private List<CheckResult> freshFailures() {
    List<CheckResult> results =
        history.evaluate(simulation.stop(Stop.Reason.INTERRUPTED, false, ""));
    return results.stream()
        .skip(1)
        .filter(check -> check.statusInSweep() == CheckResult.Status.FAILED && isFresh(check))
        .toList();
  }

  private boolean isFresh(CheckResult check) {
    return failures.values().stream()
        .flatMap(List::stream)
        .noneMatch(known -> known.id().equals(check.id()));
  }
}
