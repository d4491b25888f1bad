package dev.zloop.bench.internal.expect;

import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bench.internal.config.Value;
import dev.zloop.bench.internal.probe.Probe;
import dev.zloop.bus.Time;
import dev.zloop.bus.Timer;
import dev.zloop.bus.internal.Scheduler;
import dev.zloop.ecu.internal.yaml.YamlNode;
import java.util.Optional;

/**
 * An expectation on a signal or a variable. A signal is followed through every change, and counts
 * with the value that it has after all the events at one time. A variable is sampled.
 */
final class ValueExpectation implements Expectation {
  static final Key EVERY =
      Key.of(
          "every",
          Schema.QUANTITY,
          "How often to sample a variable in a window; 100us without it.");

  private static final long DEFAULT_PERIOD = Time.micros(100);
  private static final long NOT_YET = -1;

  private final Probe probe;
  private final Range range;
  private final When when;
  private final Scheduler scheduler;
  private final long period;
  private final Timer sampler;

  // The signal's present value, and since when it has had that.
  private double held;
  private long heldSince;

  // The value to report: the one that decided the outcome, or else the nearest to deciding it.
  private double seen;
  private long seenAt = NOT_YET;
  private boolean decided;
  private boolean stopped;
  private Outcome outcome = Outcome.notEvaluated("the value could not be read", 0);

  ValueExpectation(YamlNode node, Probe probe, Scheduler scheduler) {
    this.probe = probe;
    this.scheduler = scheduler;
    range = Range.read(node, probe);
    when = When.read(node);
    period = EVERY.in(node).map(Value::period).orElse(DEFAULT_PERIOD);
    sampler = scheduler.timer(this::sample);
  }

  @Override
  public String expected() {
    return probe.name() + " is " + range.words() + " " + when;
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
      observe(held, heldSince, now - 1);
    }
    held = value;
    heldSince = now;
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
    decided = range.contains(value) == seeksOne;
    double change = range.distance(value) - range.distance(seen);
    if (decided || seenAt == NOT_YET || (seeksOne ? change < 0 : change > 0)) {
      seen = value;
      seenAt = Math.max(first, when.from());
    }
  }

  @Override
  public void stop(boolean cutShort) {
    stopped = true;
    sampler.cancel();
    long end = scheduler.now();
    Optional<String> missed = when.missedBy(end, cutShort);
    if (probe instanceof Probe.Signal) {
      observe(held, heldSince, end);
    } else if (missed.isEmpty() && end <= when.to()) {
      observe(probe.read(), end, end);
    }
    boolean seeksOne = when.kind() == When.Kind.EVENTUALLY;
    if (!decided && missed.isPresent()) {
      outcome = Outcome.notEvaluated(missed.get(), end);
    } else if (when.kind() == When.Kind.AT_END) {
      double value = probe.read();
      outcome = new Outcome(range.contains(value), Range.show(value, probe), end);
    } else if (seenAt != NOT_YET) {
      String nearest = seeksOne && !decided ? "never; the nearest was " : "";
      outcome = new Outcome(decided == seeksOne, nearest + Range.show(seen, probe), seenAt);
    }
  }

  @Override
  public Outcome outcome() {
    return outcome;
  }
}
