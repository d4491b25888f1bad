package dev.zloop.bench.internal.coverage;

import dev.zloop.bench.internal.core.RunningBench;
import dev.zloop.ecu.internal.coverage.Coverage;
import dev.zloop.ecu.internal.coverage.CoverageRecorder;
import java.util.List;
import java.util.function.Supplier;

/** Counts what all the ECUs of a bench execute. Those with the same source share its counts. */
public final class BenchCoverage {
  /** Counts nothing, and costs nothing. */
  public static final BenchCoverage OFF = new BenchCoverage(List.of());

  private final transient List<CoverageRecorder> recorders;

  private BenchCoverage(List<CoverageRecorder> recorders) {
    this.recorders = recorders;
  }

  public static BenchCoverage start(RunningBench bench) {
    return new BenchCoverage(
        bench.ecus().stream().map(ecu -> new CoverageRecorder(ecu.chip())).toList());
  }

  public boolean hasLines() {
    return recorders.stream().anyMatch(CoverageRecorder::hasLines);
  }

  public void clear() {
    recorders.forEach(CoverageRecorder::clear);
  }

  /** Runs something whose executions do not count. */
  public <T> T excluding(Supplier<T> run) {
    Supplier<T> wrapped = run;
    for (CoverageRecorder recorder : recorders) {
      Supplier<T> inner = wrapped;
      wrapped = () -> recorder.excluding(inner);
    }
    return wrapped.get();
  }

  /** Adds the counts of another copy of the same bench. */
  public void add(BenchCoverage other) {
    for (int i = 0; i < recorders.size(); i++) {
      recorders.get(i).add(other.recorders.get(i));
    }
  }

  public Coverage read() {
    var all = new Coverage();
    recorders.forEach(recorder -> all.add(recorder.read()));
    return all;
  }
}
