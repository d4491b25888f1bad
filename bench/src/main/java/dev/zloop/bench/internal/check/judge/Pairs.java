package dev.zloop.bench.internal.check.judge;

import dev.zloop.bench.internal.check.trace.Access;
import dev.zloop.bench.internal.check.trace.Trace;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Finds the pairs of accesses that one run's event has come between, and has each judged. */
final class Pairs {
  /** How many conflicting accesses on each side of the event are paired. */
  private static final int MAX_NEIGHBOURS = 24;

  private final Experiment experiment;
  private final Trace run;

  Pairs(Experiment experiment, Trace run) {
    this.experiment = experiment;
    this.run = run;
  }

  List<Verdict> judge() {
    List<Access> earlier = new ArrayList<>();
    List<Access> later = new ArrayList<>();
    for (Access access : experiment.conflicts) {
      if (access.step() < run.servedAt()) {
        // What the code has since overwritten is finished with.
        earlier.removeIf(old -> access.isWrite() && old.overlaps(access));
        earlier.add(0, access);
      } else if (later.stream().noneMatch(next -> next.isWrite() && next.overlaps(access))) {
        later.add(access);
      }
    }
    List<Access> firsts = nearest(earlier);
    List<Access> seconds = nearest(later);
    List<Verdict> verdicts = new ArrayList<>();
    for (Access second : later) {
      for (Access first : earlier) {
        if (first.overlaps(second)
            || (first.isRegister() && second.isRegister())
            || (firsts.contains(first) && seconds.contains(second))) {
          Window.of(experiment, run, first, second).flatMap(Pairs::judge).ifPresent(verdicts::add);
        }
      }
    }
    return verdicts;
  }

  private static Optional<Verdict> judge(Window window) {
    return window.first.overlaps(window.second)
        ? new OneVariable(window).judge()
        : new TwoVariables(window).judge();
  }

  private List<Access> nearest(List<Access> accesses) {
    return accesses.stream().filter(this::matters).limit(MAX_NEIGHBOURS).toList();
  }

  /** Leaves out a conflict in which neither side changes what the other reads. */
  private boolean matters(Access access) {
    for (Access other : run.handlerAccesses()) {
      if (access.isWrite()
          ? other.overlaps(access) && (other.isWrite() || access.changes(other))
          : other.isWrite() && other.changes(access)) {
        return true;
      }
    }
    return false;
  }
}
