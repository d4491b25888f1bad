package dev.zloop.bench.internal.check.judge;

import dev.zloop.bench.internal.check.judge.Verdict.Difference;
import dev.zloop.bench.internal.check.judge.Verdict.Item;
import dev.zloop.bench.internal.check.trace.Access;
import dev.zloop.bench.internal.check.trace.Trace;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** Two accesses of the interrupted code, and a run in which the event comes between them. */
final class Window {
  /** Accesses of different functions belong together within this many instructions. */
  private static final int NEAR = 32;

  /** Accesses with nothing else to connect them belong together within this many. */
  private static final int ADJACENT = 24;

  final Experiment experiment;
  final Trace run;

  /** As they are without the event. */
  final Access first;

  final Access second;

  /** As they are in {@link #run}. The second is the same object if the run does not get there. */
  final Access firstInRun;

  final Access secondInRun;

  private Window(
      Experiment experiment,
      Trace run,
      Access first,
      Access second,
      Access firstInRun,
      Access secondInRun) {
    this.experiment = experiment;
    this.run = run;
    this.first = first;
    this.second = second;
    this.firstInRun = firstInRun;
    this.secondInRun = secondInRun;
  }

  static Optional<Window> of(Experiment experiment, Trace run, Access first, Access second) {
    boolean writesBack =
        second.isWrite() && second.overlaps(first) && second.origins().contains(first);
    if (first.pass() != second.pass() && !writesBack) {
      return Optional.empty();
    }
    Access again =
        run.accesses().stream()
            .filter(each -> each.step() >= run.servedAt() && each.pass() == second.pass())
            .filter(each -> isRepeat(each, second))
            .findFirst()
            .orElse(second);
    return run.accesses().stream()
        .filter(each -> each.step() == first.step() && isRepeat(each, first))
        .findFirst()
        .map(same -> new Window(experiment, run, first, second, same, again));
  }

  /** Whether the same instruction makes both, in the same way and at the same place. */
  static boolean isRepeat(Access one, Access other) {
    return one.pc() == other.pc()
        && one.address() == other.address()
        && one.isWrite() == other.isWrite();
  }

  boolean reachesSecond() {
    return secondInRun != second;
  }

  /** The handler's reads of these bytes that see what the interrupted code has left there. */
  List<Access> handlerReads(Access of) {
    List<Access> reads = new ArrayList<>();
    for (Access access : run.handlerAccesses()) {
      if (access.overlaps(of) && !access.isWrite()) {
        if (handlerWrites(access).stream().noneMatch(write -> write.isBefore(access))) {
          reads.add(access);
        }
      }
    }
    return reads;
  }

  List<Access> handlerWrites(Access of) {
    return run.handlerAccesses().stream()
        .filter(access -> access.isWrite() && access.overlaps(of))
        .toList();
  }

  boolean handlerChanges(Access read) {
    return handlerWrites(read).stream().anyMatch(write -> write.changes(read));
  }

  boolean firstIsData() {
    return experiment.isData(experiment.undisturbed, first) || experiment.isData(run, firstInRun);
  }

  boolean secondIsData() {
    return experiment.isData(experiment.undisturbed, second) || experiment.isData(run, secondInRun);
  }

  boolean anyIsData(List<Access> readsInRun) {
    return readsInRun.stream().anyMatch(read -> experiment.isData(run, read));
  }

  boolean valuesMeet() {
    return first.meets(second) || firstInRun.meets(secondInRun);
  }

  /** Whether they are in one call of a function or its callees, or close together. */
  boolean isNear() {
    return first.isInScopeAt(second) || second.step() - first.step() <= NEAR;
  }

  /**
   * Whether the second is the next thing that is done, whatever else holds, and the two have no
   * critical section each.
   */
  boolean isAdjacent() {
    if ((first.position().isMasked() && second.position().isMasked())
        || first.position().decisions() != second.position().decisions()) {
      return false;
    }
    return second.step() - first.step() <= ADJACENT
        || (first.position().frame() == second.position().frame()
            && inside()
                .allMatch(each -> each.step() == second.step() || each.origins().contains(first)));
  }

  /** Whether a test of its own variable has led to this write, as when a flag is taken. */
  boolean isTested(Access write) {
    return experiment.conflicts.stream()
        .anyMatch(
            test -> test.pass() == write.pass() && test.overlaps(write) && test.guards(write));
  }

  boolean isOneObject() {
    return experiment.firmware.objectAt(first.address())
        == experiment.firmware.objectAt(second.address());
  }

  boolean isOneNumber() {
    return experiment.firmware.isOneNumber(first.address(), second.address())
        || run.handlerAccesses().stream()
            .anyMatch(access -> access.overlaps(first) && access.overlaps(second));
  }

  /** The interrupted code's accesses between the two, without the event. */
  Stream<Access> inside() {
    return experiment.undisturbed.accesses().stream()
        .filter(access -> first.isBefore(access) && access.isBefore(second));
  }

  /**
   * Whether the code uses something in the window that the handler touches in either order. The
   * first access is then a lock, and whether that works shows in the accesses that it guards.
   */
  boolean guardsSharedData(Outcomes outcomes) {
    List<Access> usual = new ArrayList<>(outcomes.before().handlerAccesses());
    usual.addAll(outcomes.after().handlerAccesses());
    return inside()
        .filter(access -> !access.overlaps(first))
        .anyMatch(access -> usual.stream().anyMatch(access::conflictsWith));
  }

  /** Whether the code has gone back to its first read. */
  boolean isRetried() {
    return repeats(run) > repeats(experiment.undisturbed);
  }

  private long repeats(Trace trace) {
    return trace.accesses().stream()
        .filter(access -> access.pass() == first.pass() && isRepeat(access, first))
        .count();
  }

  /** Whether the code has branched on a comparison of one variable before and after the window. */
  boolean isNoticed() {
    List<Access> reads =
        run.accesses().stream()
            .filter(
                access -> !access.isWrite() && access.decides() && access.pass() == first.pass())
            .toList();
    return reads.stream()
        .filter(late -> !late.isBefore(secondInRun))
        .anyMatch(
            late ->
                reads.stream()
                    .filter(early -> !firstInRun.isBefore(early) && early.overlaps(late))
                    .anyMatch(
                        early -> early.value() != late.value() && early.isComparedWith(late)));
  }

  @SafeVarargs
  static Set<Item> all(Collection<Item>... parts) {
    Set<Item> items = new LinkedHashSet<>();
    for (Collection<Item> part : parts) {
      items.addAll(part);
    }
    return items;
  }

  /** Has the outcome judged against the event before the first access and after the second. */
  Optional<Verdict> verdict(Hazard hazard, Function<Outcomes, List<Difference>> test) {
    return verdict(hazard, second, test);
  }

  Optional<Verdict> verdict(Hazard hazard, Access last, Function<Outcomes, List<Difference>> test) {
    List<Difference> differences =
        reachesSecond()
            ? experiment.outcomes(run, start(), last).map(test).orElse(List.of())
            : List.of();
    return Optional.of(verdict(hazard, differences));
  }

  /** An operation begins with the tests of its variable that have let the code get to it. */
  private Access start() {
    return experiment.conflicts.stream()
        .filter(test -> test.isBefore(first) && test.pass() == first.pass() && test.overlaps(first))
        .filter(test -> test.guards(second) && test.position().frame() == first.position().frame())
        .filter(
            test ->
                experiment.conflicts.stream()
                    .noneMatch(
                        write ->
                            write.isWrite()
                                && write.overlaps(test)
                                && test.isBefore(write)
                                && write.isBefore(first)))
        .filter(test -> !first.isWrite() && second.isWrite() && second.overlaps(first))
        .findFirst()
        .orElse(first);
  }

  Verdict verdict(Hazard hazard, List<Difference> differences) {
    Access by =
        Stream.of(first, second)
            .flatMap(own -> run.handlerAccesses().stream().filter(own::conflictsWith))
            .reduce((chosen, next) -> next.isWrite() && next.overlaps(chosen) ? next : chosen)
            .orElse(null);
    return new Verdict(
        hazard, !differences.isEmpty(), run, firstInRun, by, secondInRun, differences);
  }

  /** For a candidate with which the handler has not conflicted in this run. */
  Optional<Verdict> harmless(Hazard hazard) {
    return Optional.of(verdict(hazard, List.of()));
  }
}
