package dev.zloop.ecu.internal.coverage;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The counts of one source file. */
final class FileCoverage {
  record Function(int line, int lastLine, long calls) {
    Function plus(Function other) {
      return new Function(line, lastLine, calls + other.calls);
    }
  }

  /** One conditional branch instruction. */
  record Branch(long taken, long notTaken) {
    Branch plus(Branch other) {
      return new Branch(taken + other.taken, notTaken + other.notTaken);
    }

    int waysCovered() {
      return Long.signum(taken) + Long.signum(notTaken);
    }
  }

  /** Whether the source is on this computer. */
  final boolean found;

  final NavigableMap<Integer, Long> lines = new TreeMap<>();
  final Map<String, Function> functions = new TreeMap<>();

  /** By line, in order of address. */
  final NavigableMap<Integer, List<Branch>> branches = new TreeMap<>();

  FileCoverage(boolean found) {
    this.found = found;
  }

  /** Adds another run's counts, or those of another copy of the same code. */
  void add(FileCoverage other) {
    other.lines.forEach((line, count) -> lines.merge(line, count, Long::sum));
    other.functions.forEach((name, function) -> functions.merge(name, function, Function::plus));
    other.branches.forEach(
        (line, more) -> {
          List<Branch> own = branches.computeIfAbsent(line, unused -> new ArrayList<>());
          for (int i = 0; i < more.size(); i++) {
            if (i < own.size()) {
              own.set(i, own.get(i).plus(more.get(i)));
            } else {
              own.add(more.get(i));
            }
          }
        });
  }

  Share lineShare() {
    return lineShare(0, Integer.MAX_VALUE);
  }

  Share lineShare(int first, int last) {
    var counts = lines.subMap(first, true, last, true).values();
    return new Share(counts.stream().filter(count -> count > 0).count(), counts.size());
  }

  Share functionShare() {
    return new Share(
        functions.values().stream().filter(function -> function.calls() > 0).count(),
        functions.size());
  }

  Share branchShare() {
    return branchShare(0, Integer.MAX_VALUE);
  }

  /** Each instruction has two ways. */
  Share branchShare(int first, int last) {
    return branches.subMap(first, true, last, true).values().stream()
        .flatMap(List::stream)
        .map(branch -> new Share(branch.waysCovered(), 2))
        .reduce(Share.NONE, Share::plus);
  }
}
