package dev.zloop.bench.internal.expect;

import dev.zloop.bench.internal.probe.Probe;
import dev.zloop.bus.Time;
import dev.zloop.bus.Timer;
import dev.zloop.bus.internal.Scheduler;
import dev.zloop.ecu.run.CheckResult;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An expectation on a signal or a variable. A signal is followed through every change, and counts
 * with the value that it has after all the events at one time. A variable is sampled.
 */
final class ValueExpectation implements Expectation {

  private static final long NOT_YET = -1;

  private final Probe probe;
  private final Comparison comparison;
  private final String expected;
  private final When when;
  private final Scheduler scheduler;
  private final long period;
  private final Timer sampler;

  // The signal's present value, and since when it has had that.
  private double held;
  private long heldSince;

  // The value to report: the one that decided the outcome, or else the nearest to deciding it.
  private double seenDistance;
  private double seen;
  private @Nullable String offence;
  private long seenAt = NOT_YET;
  private boolean decided;
  private boolean stopped;

  /** {@code period} is the time between the samples of a variable. */
  ValueExpectation(Comparison comparison, When when, long period, Scheduler scheduler) {
    this.comparison = comparison;
    this.when = when;
    this.period = period;
    this.scheduler = scheduler;
    probe = comparison.subject();
    expected = comparison.claim() + " " + when;
    sampler = scheduler.timer(this::sample);
  }

  @Override
  public String expected() {
    return expected;
  }

  /** The result, once nothing that may follow can change it. */
  Optional<CheckResult> decision() {
    long now = scheduler.now();
    if (probe instanceof Probe.Signal && now > heldSince) {
      // The next change would observe this value from the same time, so the result stays the same.
      observeHeld(now - 1);
    }
    boolean isOver = now > when.to() && seenAt != NOT_YET;
    return decided || isOver ? Optional.of(judgeWindow()) : Optional.empty();
  }

  Band band(String id) {
    return new Band(id, comparison, when.from(), when.to(), when.kind() == When.Kind.EVENTUALLY);
  }

  @Override
  public void start() {
    if (probe instanceof Probe.Signal signal) {
      held = signal.read();
      signal.wire().watch(value -> changed(Probe.Signal.number(value)));
    } else {
      sampler.at(when.from());
    }
  }

  private void changed(double value) {
    long now = scheduler.now();
    if (now > heldSince && !stopped) {
      observeHeld(now - 1);
    }
    held = value;
    heldSince = now;
  }

  /** A network signal's start value is not to pass for one that a frame has carried. */
  private long knownFrom() {
    return probe instanceof Probe.Signal signal ? signal.wire().meaning().knownFrom() : 0;
  }

  private void observeHeld(long last) {
    if (knownFrom() <= last) {
      observe(held, Math.max(heldSince, knownFrom()), last);
    }
  }

  private void sample() {
    long now = scheduler.now();
    observe(probe.read(), now, now);
    if (!decided && now < when.to()) {
      sampler.at(Math.min(Time.after(now, period), when.to()));
    }
  }

  /** Takes a value that held from {@code first} to {@code last}, with both. */
  private void observe(double value, long first, long last) {
    if (decided || last < when.from() || first > when.to()) {
      return;
    }
    boolean seeksOne = when.kind() == When.Kind.EVENTUALLY;
    decided = comparison.accepts(value) == seeksOne;
    double distance = comparison.distance(value);
    if (decided
        || seenAt == NOT_YET
        || (seeksOne ? distance < seenDistance : distance > seenDistance)) {
      seen = value;
      seenDistance = distance;
      // A bound that is a variable may change before the end.
      offence = decided && !seeksOne ? comparison.show(value) : null;
      seenAt = Math.max(first, when.from());
    }
  }

  @Override
  public CheckResult stop(boolean cutShort) {
    stopped = true;
    sampler.cancel();
    long end = scheduler.now();
    Optional<String> missed = when.missedBy(end, cutShort);
    if (probe instanceof Probe.Signal) {
      observeHeld(end);
    } else if (missed.isEmpty() && end <= when.to()) {
      observe(probe.read(), end, end);
    }
    if (!decided && missed.isPresent()) {
      return notEvaluated(missed.get(), end);
    }
    if (knownFrom() > Math.min(end, when.to())) {
      return notEvaluated("no frame had carried the signal", Math.min(end, when.to()));
    }
    if (when.kind() == When.Kind.AT_END) {
      double value = probe.read();
      return result(comparison.accepts(value), comparison.show(value), end);
    }
    if (seenAt == NOT_YET) {
      return notEvaluated("the value could not be read", end);
    }
    return judgeWindow();
  }

  private CheckResult judgeWindow() {
    boolean seeksOne = when.kind() == When.Kind.EVENTUALLY;
    String nearest = seeksOne && !decided ? "never; the nearest was " : "";
    return result(
        decided == seeksOne, offence != null ? offence : nearest + probe.describe(seen), seenAt);
  }
}
