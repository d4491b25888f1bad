package dev.zloop.bench.internal.external;

import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bench.internal.config.Value;
import dev.zloop.bridge.internal.inbox.Inbox;
import dev.zloop.bus.Diagnostic;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.text.Quantities;
import dev.zloop.ecu.run.CheckResult;
import dev.zloop.ecu.run.Stop;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/**
 * Holds a run to the wall clock. A slice runs once the wall clock has reached its end, so no output
 * is early. Every deadline counts from the start, so lateness does not add up.
 */
final class Pacing {
  static final Key REALTIME =
      Key.of(
              "realtime",
              new Schema.Scalar(List.of("boolean", "number", "string")),
              "Follow the wall clock, or a multiple such as 0.5; or off. On if there is hardware.")
          .flag("[SPEED]", "--realtime");
  private static final Key MAX_LAG =
      Key.of("max-lag", Schema.QUANTITY, "Fail if the run is ever this far behind the wall clock.")
          .flag("TIME", "--max-lag");

  static final List<Key> KEYS = List.of(REALTIME, MAX_LAG);

  private static final double SLOWEST = 0.001;
  private static final double FASTEST = 1000;
  private static final double PICOS_PER_NANO = 1000;

  /** So that messages, the progress line and the recording keep moving during a long sleep. */
  private static final long LONGEST_WAIT_NANOS = 100_000_000;

  /** A slice that ends this late has run into the time of the next. */
  private static final long OVERRUN_NANOS = 1_000_000;

  private static final int DIGITS = 3;

  /** The loop's code is loaded in this many slices of one instruction, before the clock counts. */
  private static final int REHEARSALS = 3;

  private final Inbox inbox;
  private final LongSupplier now;
  private final Consumer<Diagnostic> diagnostics;
  private final Optional<Double> given;
  private final Optional<Value> maxLag;
  private final long allowedNanos;
  private final Lateness lateness = new Lateness();
  private @Nullable Histogram lags;
  private double speed;
  private long wallStart;
  private long virtualStart;
  private long lastLag;
  private long worstLag;
  private long worstTime;
  private long overruns;
  private int rehearsed;
  private boolean suspended;

  Pacing(Config config, Inbox inbox, LongSupplier now, Consumer<Diagnostic> diagnostics) {
    this.inbox = inbox;
    this.now = now;
    this.diagnostics = diagnostics;
    given = config.value(REALTIME).map(value -> value.as(Pacing::speed));
    maxLag = config.value(MAX_LAG);
    allowedNanos =
        maxLag.map(lag -> lag.as(Quantities::duration)).orElse(Time.NEVER) / Time.nanos(1);
    // A bench file that asks for real time does so for its hardware, which a replay has none of.
    boolean byFlag = config.value(REALTIME).filter(value -> value.benchFile() == null).isPresent();
    speed = inbox.isReplay() && !byFlag ? 0 : given.orElse(0.0);
  }

  /** 0 stands for off. */
  private static double speed(String typed) {
    String text = typed.strip().toLowerCase(Locale.ROOT);
    if (text.matches("true|on|yes|false|off|no")) {
      return text.matches("true|on|yes") ? 1 : 0;
    }
    double factor = text.matches("[\\d.,]+ ?x?") ? Value.number(text.replace("x", "").strip()) : 0;
    if (factor < SLOWEST || factor > FASTEST) {
      throw new InputException("give on, off, or a speed from 0.001 to 1000");
    }
    return factor;
  }

  void hasHardware() {
    if (given.isEmpty() && !inbox.isReplay()) {
      speed = 1;
    }
  }

  void validate() {
    if (isOn()) {
      lags = new Histogram(DIGITS);
    } else if (maxLag.isPresent() && given.isEmpty() && !inbox.isReplay()) {
      throw InputException.in(maxLag.get().origin(), "a limit on lag needs a run in real time");
    }
  }

  boolean isOn() {
    return speed > 0 && !suspended;
  }

  /** Of the latest slice, in nanoseconds. */
  long lag() {
    return lastLag;
  }

  void setSuspended(boolean suspended) {
    this.suspended = suspended;
  }

  void start() {
    virtualStart = now.getAsLong();
    wallStart = System.nanoTime();
  }

  /** In nanoseconds since the start. */
  private long deadline(long time) {
    return (long) Math.ceil((time - virtualStart) / PICOS_PER_NANO / speed);
  }

  private long elapsed() {
    return System.nanoTime() - wallStart;
  }

  /** Returns {@code wanted} once it is due, or else the time that was due when input came. */
  long await(long wanted) {
    if (!isOn()) {
      return wanted;
    }
    if (rehearsed < REHEARSALS) {
      inbox.await(Duration.ofNanos(1));
      return Math.min(wanted, now.getAsLong() + 1);
    }
    long left = deadline(wanted) - elapsed();
    if (left > 0) {
      inbox.await(Duration.ofNanos(Math.min(left, LONGEST_WAIT_NANOS)));
    }
    long due = Time.after(virtualStart, (long) (elapsed() * PICOS_PER_NANO * speed));
    return Math.min(wanted, Math.max(due, now.getAsLong() + 1));
  }

  /** After a slice, when its outputs have been handed on. */
  void measure() {
    record();
    Lateness.News news = lateness.after(lastLag);
    if (news != Lateness.News.NONE) {
      diagnostics.accept(
          Diagnostic.note(
              "real time: the run "
                  + (news == Lateness.News.HELD_UP ? "was held up" : "cannot keep up")
                  + ", and is "
                  + millis(lastLag)
                  + " behind at "
                  + Time.format(now.getAsLong())
                  + "; it goes on as fast as it can"));
    }
  }

  private void record() {
    if (lags == null || suspended) {
      return;
    }
    if (rehearsed < REHEARSALS) {
      rehearsed++;
      start();
      return;
    }
    lastLag = Math.max(0, elapsed() - deadline(now.getAsLong()));
    lags.recordValue(lastLag);
    overruns += lastLag > OVERRUN_NANOS ? 1 : 0;
    if (lastLag > worstLag) {
      worstLag = lastLag;
      worstTime = now.getAsLong();
    }
  }

  /** The last slice has no successor to measure it. A wait that ended the run is no lag. */
  void stop(Stop.Reason how) {
    if (how != Stop.Reason.BRIDGE && how != Stop.Reason.INTERRUPTED) {
      record();
    }
  }

  private static String millis(long nanos) {
    return String.format(Locale.ROOT, "%.3f ms", nanos / 1e6);
  }

  private long percentile(double percent) {
    return Math.min(worstLag, Objects.requireNonNull(lags).getValueAtPercentile(percent));
  }

  Optional<String> note() {
    if (lags == null) {
      return Optional.empty();
    }
    return Optional.of(
        String.format(
            Locale.ROOT,
            "real time%s: lag median %s, p99 %s, worst %s; %,d of %,d slices overran",
            speed == 1 ? "" : " x" + BigDecimal.valueOf(speed).stripTrailingZeros().toPlainString(),
            millis(percentile(50)),
            millis(percentile(99)),
            millis(worstLag),
            overruns,
            lags.getTotalCount()));
  }

  /** Empty unless a run in real time has a limit on its lag. */
  Optional<CheckResult> result() {
    if (lags == null || maxLag.isEmpty()) {
      return Optional.empty();
    }
    String actual =
        "the run was %s behind the wall clock at %s, and %s is allowed"
            .formatted(millis(worstLag), Time.format(worstTime), millis(allowedNanos));
    return Optional.of(
        CheckResult.of(worstLag <= allowedNanos, "", actual, worstTime)
            .named("max-lag", "realtime", "the run keeps pace")
            .from(maxLag.get().origin(), ""));
  }

  void report(Map<String, Object> report) {
    if (lags != null) {
      Map<String, Object> entries = new LinkedHashMap<>();
      entries.put("speed", speed);
      entries.put("slices", lags.getTotalCount());
      entries.put("overruns", overruns);
      entries.put("lag_median_ns", percentile(50));
      entries.put("lag_p99_ns", percentile(99));
      entries.put("lag_worst_ns", worstLag);
      entries.put("lag_final_ns", lastLag);
      report.put("realtime", entries);
    }
  }
}
