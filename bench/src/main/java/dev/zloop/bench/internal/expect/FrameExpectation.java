package dev.zloop.bench.internal.expect;

import dev.zloop.bus.Time;
import dev.zloop.bus.internal.text.Counts;
import dev.zloop.ecu.run.CheckResult;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What must hold of the CAN or LIN frames with one identifier that end within a window. */
final class FrameExpectation implements Expectation {
  static final String ANY_DATA = "*";

  /**
   * @param period 0 if frames may come at any time
   * @param fromTheStart whether the wait for the first frame counts as a gap
   */
  record Timing(long period, long tolerance, boolean fromTheStart) {}

  private final FrameSource source;
  private final When when;
  private final boolean hasStart;
  private final String data;
  private final transient Pattern dataPattern;
  private final long least;
  private final long most;
  private final long period;
  private final long tolerance;

  private long count;
  private long latest;
  private @Nullable CheckResult offence;

  /**
   * {@code data} is hexadecimal digits with ? for any, R for a remote frame, or {@link #ANY_DATA}.
   */
  FrameExpectation(
      FrameSource source, When when, String data, long least, long most, Timing timing) {
    this.source = source;
    this.when = when;
    this.data = data;
    this.least = least;
    this.most = most;
    period = timing.period();
    tolerance = timing.tolerance();
    hasStart = timing.fromTheStart();
    latest = when.from();
    dataPattern =
        Pattern.compile(
            data.equals("R") ? data : data.replace("?", "[^R]").replace(ANY_DATA, ".*"));
  }

  @Override
  public String expected() {
    String number =
        least == most
            ? "exactly " + least
            : most == Long.MAX_VALUE ? "at least " + least : least + " to " + most;
    String contents =
        when.kind() == When.Kind.EVENTUALLY ? " with the data " : ", all with the data ";
    return number
        + " of "
        + source.name()
        + (data.equals(ANY_DATA) ? "" : contents + (data.isEmpty() ? "empty" : data))
        + (period == 0 ? "" : ", every " + Time.format(period) + " +/- " + Time.format(tolerance))
        + ", from "
        + Time.format(when.from())
        + " to "
        + (when.to() == Time.NEVER ? "the end" : Time.format(when.to()));
  }

  @Override
  public void start() {
    source.observe(this::see);
  }

  private void see(FrameSource.Sighting frame) {
    long time = frame.time();
    if (offence != null || time < when.from() || time > when.to()) {
      return;
    }
    if (!frame.isWanted() || !dataPattern.matcher(frame.data()).matches()) {
      offence =
          when.kind() == When.Kind.EVENTUALLY ? null : result(false, frame.text().get(), time);
      return;
    }
    long gap = time - latest;
    if (isTooLong(gap) || (count > 0 && gap < period - tolerance)) {
      offence = result(false, "a gap of " + Time.format(gap), time);
    }
    count++;
    latest = time;
  }

  /** The wait for the first frame counts only in a window that was given a start. */
  private boolean isTooLong(long gap) {
    return period > 0 && (count > 0 || hasStart) && gap - tolerance > period;
  }

  @Override
  public CheckResult stop(boolean cutShort) {
    long now = source.now();
    long end = Math.min(now, when.to());
    if (offence != null) {
      return offence;
    }
    Optional<String> missed = when.missedBy(now, cutShort);
    if (missed.isPresent()) {
      return notEvaluated(missed.get(), now);
    }
    return count > 0 && isTooLong(end - latest)
        ? result(false, "no frame since " + Time.format(latest), end)
        : result(count >= least && count <= most, Counts.of(count, "frame"), end);
  }
}
