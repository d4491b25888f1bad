package dev.zloop.bench.internal.check.judge;

import dev.zloop.bench.internal.check.trace.Access;
import dev.zloop.bench.internal.check.trace.Trace;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Finds the pairs of accesses that one run's event has come between, and has each judged. */
final class Pairs {
  /** How many conflicting accesses on each side of the event are paired. */
  private static final int MAX_NEIGHBOURS = 24;

  private static final int MAX_ELEMENTS = 3;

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
    boolean isExplained = false;
    for (Access second : later) {
      for (Access first : earlier) {
        boolean areNeighbours =
            (first.isRegister() && second.isRegister())
                || (first == earlier.get(0) && second == later.get(0))
                || (firsts.contains(first) && seconds.contains(second));
        if (first.overlaps(second) || (areNeighbours && !isExplained)) {
          Optional<Verdict> verdict =
              Window.of(experiment, run, first, second).flatMap(Pairs::judge);
          verdict.ifPresent(verdicts::add);
          isExplained |= verdict.filter(Verdict::isConfirmed).isPresent();
        }
      }
    }
    return verdicts;
  }

  private static Optional<Verdict> judge(Window window) {
    return window.first.overlaps(window.second)
        ? new OneVariable(window, window.first, window.second).judge()
        : new TwoVariables(window, window.first, window.second).judge();
  }

  /** A loop that goes through an array is there with its nearest elements only. */
  private List<Access> nearest(List<Access> accesses) {
    Map<Integer, Integer> byInstruction = new HashMap<>();
    List<Access> nearest = new ArrayList<>();
    for (Access access : accesses) {
      if (nearest.size() < MAX_NEIGHBOURS
          && byInstruction.getOrDefault(access.pc(), 0) < MAX_ELEMENTS
          && matters(access)) {
        byInstruction.merge(access.pc(), 1, Integer::sum);
        nearest.add(access);
      }
    }
    return nearest;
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
