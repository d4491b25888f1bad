package dev.zloop.bench.internal.check.judge;

import dev.zloop.bench.internal.check.trace.Access;
import dev.zloop.bench.internal.check.trace.Effect;
import dev.zloop.bench.internal.check.trace.Recorder;
import dev.zloop.bench.internal.check.trace.Trace;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The runs of one episode: one without the event, and one for each arrival point. */
public final class Experiment {
  /** What only the bench or the undisturbed run can tell. */
  public interface Firmware {
    /** The first address of the variable that holds this one, or of the module's registers. */
    int objectAt(int address);

    /** Whether two addresses are pieces of one number. */
    boolean isOneNumber(int address, int other);

    /** Whether the instruction is done with before the source's first real event. */
    boolean isStartUp(int pc);

    boolean isFirstWriter(int pc, int address);

    /** Whether every way on from one instruction passes the other, or one just like it. */
    boolean alwaysFollows(int pc, int later);

    /** Repeats a run up to just after {@code use}, selects as {@code select} did, and looks. */
    int lookThroughWindow(Trace run, Access select, Access use);
  }

  final Firmware firmware;
  final Trace undisturbed;

  /** The accesses of the undisturbed run around which the event was tried. */
  final List<Access> conflicts;

  /** Those in which the event was served, earliest first. */
  final List<Trace> runs;

  private final Map<Integer, Integer> registers = new HashMap<>();
  private final Set<Integer> consumed = new HashSet<>();
  private final BitSet unsteady = new BitSet();
  private final Map<Trace, Set<Access>> results = new HashMap<>();

  public Experiment(
      Firmware firmware, Trace undisturbed, List<Access> conflicts, List<Trace> runs) {
    this.firmware = firmware;
    this.undisturbed = undisturbed;
    this.conflicts = conflicts;
    this.runs =
        runs.stream()
            .filter(run -> run.servedAt() != Trace.NEVER)
            .sorted(Comparator.comparingInt(Trace::servedAt))
            .toList();
    Map<List<Integer>, Integer> inputs = new HashMap<>();
    survey(undisturbed, inputs);
    this.runs.forEach(run -> survey(run, inputs));
  }

  /** A register is steady if it gives back what was written, and else the same in every run. */
  private void survey(Trace run, Map<List<Integer>, Integer> inputs) {
    consumed.addAll(run.consumed());
    List<Access> all = new ArrayList<>(run.accesses());
    all.addAll(run.handlerAccesses());
    all.removeIf(access -> !access.isRegister());
    all.sort((one, other) -> one.isBefore(other) ? -1 : other.isBefore(one) ? 1 : 0);
    Map<Integer, Integer> written = new HashMap<>();
    Map<Integer, Integer> reads = new HashMap<>();
    for (Access access : all) {
      for (int at = access.address(); at < access.address() + access.size(); at++) {
        int value = access.byteAt(at);
        if (access.isWrite()) {
          registers.putIfAbsent(at, access.previousByteAt(at));
          written.put(at, value);
        } else {
          Integer expected = written.get(at);
          if (expected == null) {
            expected = inputs.putIfAbsent(List.of(at, reads.merge(at, 1, Integer::sum)), value);
          }
          unsteady.set(at, unsteady.get(at) || (expected != null && expected != value));
        }
      }
    }
  }

  /** Every candidate, confirmed or not. At most one is confirmed for each run. */
  public List<Verdict> judge() {
    List<Verdict> verdicts = new ArrayList<>();
    for (Trace run : runs) {
      List<Verdict> own = new ArrayList<>(new Accidents(this, run).judge());
      if (run.hasHandlerEnded()) {
        own.addAll(new Pairs(this, run).judge());
      }
      Optional<Verdict> best =
          own.stream().filter(Verdict::isConfirmed).min(Comparator.comparing(Verdict::hazard));
      verdicts.addAll(best.map(List::of).orElse(own));
    }
    return verdicts;
  }

  /** The latest run whose event is served before this step. */
  Optional<Trace> before(int step) {
    return runs.stream().filter(run -> run.servedAt() <= step).reduce((earlier, later) -> later);
  }

  /** The earliest run whose event is served after this step. */
  Optional<Trace> after(int step) {
    return runs.stream().filter(run -> run.servedAt() > step).findFirst();
  }

  /** Empty unless both orders have been run, and all three far enough. */
  Optional<Outcomes> outcomes(Trace between, Access first, Access last) {
    Trace before = before(first.step()).orElse(null);
    Trace after = after(last.step()).orElse(null);
    if (before == null || after == null || !before.hasHandlerEnded() || !after.hasHandlerEnded()) {
      return Optional.empty();
    }
    int pass = Math.max(last.pass(), after.servedPass());
    return pass < Recorder.PASSES
            && between.reaches(pass)
            && before.reaches(pass)
            && after.reaches(pass)
        ? Optional.of(new Outcomes(this, between, before, after, pass))
        : Optional.empty();
  }

  int initial(int address) {
    return registers.getOrDefault(address, undisturbed.initial(address));
  }

  boolean isUnsteady(Access access) {
    int next = unsteady.nextSetBit(access.address());
    return access.isExternal() || (next >= 0 && next < access.address() + access.size());
  }

  /** Code makes no value for nothing, so one that no instruction of any run takes is a result. */
  boolean isResult(Effect effect) {
    return effect.isValue() && !consumed.contains(effect.position().pc());
  }

  /** Whether the value read is kept or sent somewhere, and not only tested. */
  boolean isData(Trace run, Access read) {
    return read.isStoredElsewhere() || results.computeIfAbsent(run, this::results).contains(read);
  }

  private Set<Access> results(Trace run) {
    Set<Access> reads = new HashSet<>();
    for (int pass = 0; pass < Recorder.PASSES; pass++) {
      for (Effect effect : run.effects(pass).values()) {
        if (isResult(effect)) {
          effect.origins().reads().stream()
              .filter(read -> read.position().role() == effect.position().role())
              .forEach(reads::add);
        }
      }
    }
    return reads;
  }
}
