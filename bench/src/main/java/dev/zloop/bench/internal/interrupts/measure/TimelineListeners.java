package dev.zloop.bench.internal.interrupts.measure;

import dev.zloop.bench.internal.interrupts.finding.Finding;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Those who hear of a timeline: the analyses, always, and the writers unless it is quiet. */
public final class TimelineListeners {
  /** Hears of accesses to the registers that hold interrupt flags. */
  public interface FlagListener {
    default void read(String register) {}

    /** A write has cleared these bits, which were raising the request of {@code vector}. */
    default void cleared(int vector, String register, int bits) {}
  }

  private final List<TimelineListener> analyses = new ArrayList<>();
  private final List<TimelineListener> writers = new ArrayList<>();
  private TimelineListener[] listeners = {};
  private FlagListener flags = new FlagListener() {};
  private boolean quiet;

  public void addAnalysis(TimelineListener analysis) {
    analyses.add(analysis);
    gather();
  }

  public void addWriter(TimelineListener writer) {
    writers.add(writer);
    gather();
  }

  public void setQuiet(boolean quiet) {
    this.quiet = quiet;
    gather();
  }

  public void setFlagListener(FlagListener listener) {
    flags = listener;
  }

  /** Passes a finding on to all. */
  public void found(Finding finding) {
    for (TimelineListener listener : listeners) {
      listener.found(finding);
    }
  }

  TimelineListener[] all() {
    return listeners;
  }

  FlagListener flags() {
    return flags;
  }

  private void gather() {
    listeners =
        Stream.concat(quiet ? Stream.empty() : writers.stream(), analyses.stream())
            .toArray(TimelineListener[]::new);
  }
}
