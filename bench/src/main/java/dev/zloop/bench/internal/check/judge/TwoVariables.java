package dev.zloop.bench.internal.check.judge;

import static dev.zloop.bench.internal.check.judge.Window.all;

import dev.zloop.bench.internal.check.judge.Verdict.Difference;
import dev.zloop.bench.internal.check.judge.Verdict.Item;
import dev.zloop.bench.internal.check.trace.Access;
import dev.zloop.bench.internal.check.trace.Trace;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;

/**
 * Two accesses to different bytes. Pieces of one value must all come from one order. Variables that
 * are only connected may each follow their own, but nothing may get a value that neither gives.
 */
record TwoVariables(Window window, Access first, Access second) {

  Optional<Verdict> judge() {
    Optional<Verdict> selected = first.isRegister() ? registerWindow() : Optional.empty();
    if (selected.filter(Verdict::isConfirmed).isPresent()
        || window.experiment.isUnsteady(first)
        || window.experiment.isUnsteady(second)
        || window
            .inside()
            .anyMatch(each -> each.isWrite() && (each.overlaps(first) || each.overlaps(second)))) {
      return selected;
    }
    if (first.isWrite()) {
      return second.isWrite() ? writeWrite() : writeRead();
    }
    return second.isWrite() ? readWrite() : readRead();
  }

  private Optional<Verdict> registerWindow() {
    List<Access> writes = window.handlerWrites(first);
    if (!first.isWrite()
        || !second.isRegister()
        || !window.isOneObject()
        || !window.isNear()
        || first.readBack() != first.value()
        || writes.isEmpty()
        || writes.get(0).updated().isPresent()
        || writes.get(writes.size() - 1).value() == first.value()
        || window.inside().anyMatch(each -> each.isWrite() && each.overlaps(first))) {
      return Optional.empty();
    }
    return window.verdict(
        Hazard.REGISTER_WINDOW,
        outcomes -> {
          OptionalLong between = seen(window.run, false);
          OptionalLong before = seen(outcomes.before(), false);
          OptionalLong after = seen(outcomes.after(), false);
          if (second.isWrite() && between.equals(before)) {
            between = seen(window.run, true);
            before = seen(outcomes.before(), true);
            after = seen(window.experiment.undisturbed, true);
          }
          return before.equals(after) && !between.equals(before)
              ? List.of(
                  new Difference(
                      Item.of(second),
                      0,
                      window.secondInRun.position().time() + 1,
                      between,
                      before,
                      after))
              : List.of();
        });
  }

  /** What the second access reads or leaves, or else what is then in the place that was meant. */
  private OptionalLong seen(Trace run, boolean asSelected) {
    List<Access> same =
        run.accesses().stream()
            .filter(each -> each.pass() == second.pass() && each.step() >= second.step())
            .filter(each -> Window.isRepeat(each, second))
            .toList();
    return same.isEmpty()
        ? OptionalLong.empty()
        : OptionalLong.of(
            asSelected
                ? window.experiment.firmware.lookThroughWindow(run, first, same.get(0))
                : same.get(0).readBack());
  }

  private Optional<Verdict> readRead() {
    if (!window.handlerChanges(first) || !window.handlerChanges(second)) {
      // It would take a carry that this event has not made.
      return window.isNear() && window.isOneNumber() && !window.handlerWrites(first).isEmpty()
          ? window.harmless(Hazard.TORN_READ)
          : Optional.empty();
    }
    boolean bothData = window.firstIsData() && window.secondIsData();
    boolean isOneValue =
        window.valuesMeet()
            || (window.isNear() && window.isOneNumber())
            || (bothData
                && (window.isAdjacent() || (window.isNear() && window.isOneObject()))
                && !measuresChange(first)
                && !measuresChange(second));
    List<Access> both = List.of(window.firstInRun, window.secondInRun);
    if (isOneValue) {
      return window.verdict(
          Hazard.TORN_READ,
          outcomes -> {
            if (window.isNoticed()) {
              return outcomes.novel(inMemory(outcomes.madeFrom(both)));
            }
            return outcomes.mixed(
                window.isRetried()
                    ? outcomes.madeFrom(both)
                    : all(outcomes.madeFrom(both), outcomes.decidedBy(both)));
          });
    }
    if (bothData || !window.isNear() || window.isRetried() || window.isNoticed()) {
      return Optional.empty();
    }
    return window
        .verdict(
            Hazard.TORN_READ,
            outcomes -> {
              if (window.firstIsData() || window.secondIsData()) {
                return outcomes.novel(outcomes.madeFrom(both));
              }
              return first.guards(second)
                  ? outcomes.novelStores(
                      window.secondInRun, write -> window.handlerWrites(write).isEmpty())
                  : List.of();
            })
        .filter(Verdict::isConfirmed);
  }

  /** Whether the read is there to be compared with another of the same variable. */
  private boolean measuresChange(Access read) {
    return window.experiment.conflicts.stream()
        .anyMatch(
            other ->
                other != read
                    && other.pass() == read.pass()
                    && other.overlaps(read)
                    && read.isComparedWith(other));
  }

  private static List<Item> inMemory(Set<Item> items) {
    return items.stream().filter(item -> item.effect() == null).toList();
  }

  private Optional<Verdict> readWrite() {
    if (!window.handlerChanges(first) || !(window.isNear() || second.origins().contains(first))) {
      return Optional.empty();
    }
    List<Access> read = List.of(window.firstInRun);
    List<Access> tests = window.handlerReads(second);
    if (window.handlerWrites(second).isEmpty() || second.updated().isPresent()) {
      // Each side has tested the other's flag before it set its own.
      if (!first.guards(second) || tests.isEmpty() || window.anyIsData(tests)) {
        return Optional.empty();
      }
      return window
          .verdict(
              Hazard.CHECK_THEN_SET,
              outcomes ->
                  lasting(outcomes, all(outcomes.decidedBy(read), outcomes.decidedBy(tests))))
          .filter(Verdict::isConfirmed);
    }
    if (window.inside().anyMatch(each -> each.overlaps(second) || each.overlaps(first))) {
      return Optional.empty();
    }
    boolean depends = first.guards(second) || second.origins().contains(first);
    List<Item> target = List.of(Item.of(second));
    return window
        .verdict(
            depends ? Hazard.CHECK_THEN_SET : Hazard.READ_THEN_CLEAR,
            outcomes -> {
              List<Difference> wrong = depends ? outcomes.novel(target) : List.of();
              return wrong.isEmpty()
                  ? lasting(outcomes, all(outcomes.madeFrom(read), target))
                  : wrong;
            })
        .filter(Verdict::isConfirmed);
  }

  private static List<Difference> lasting(Outcomes outcomes, Set<Item> items) {
    return outcomes.settled().mixed(items).isEmpty() ? List.of() : outcomes.mixed(items);
  }

  /** The code has released something, and then reads it. */
  private Optional<Verdict> writeRead() {
    List<Access> tests = window.handlerReads(first);
    boolean isAnswer =
        window.handlerWrites(second).stream()
            .anyMatch(write -> write.origins().any(tests::contains));
    if (!window.handlerChanges(second)
        || !window.secondIsData()
        || !window.isNear()
        || (tests.isEmpty() && window.handlerWrites(first).isEmpty())
        || (isAnswer && window.anyIsData(tests))
        || window.isRetried()
        || isHeld()) {
      return Optional.empty();
    }
    List<Access> read = List.of(window.secondInRun);
    return window
        .verdict(Hazard.EARLY_PUBLISH, outcomes -> outcomes.novel(outcomes.madeFrom(read)))
        .filter(Verdict::isConfirmed);
  }

  /** Whether the first write is undone later in the pass, as a lock's is. */
  private boolean isHeld() {
    return window.experiment.conflicts.stream()
        .anyMatch(
            later ->
                first.isBefore(later)
                    && later.pass() == first.pass()
                    && later.isWrite()
                    && later.overlaps(first)
                    && later.value() == first.previous());
  }

  private Optional<Verdict> writeWrite() {
    List<Access> ofFirst = window.handlerReads(first);
    List<Access> ofSecond = window.handlerReads(second);
    boolean meet = ofFirst.stream().anyMatch(one -> ofSecond.stream().anyMatch(one::meets));
    if (!window.isNear()) {
      return Optional.empty();
    }
    Optional<Verdict> torn = stoppedLate(ofSecond).or(() -> bothWritten(ofFirst, ofSecond));
    if (torn.filter(Verdict::isConfirmed).isPresent()
        || ofFirst.stream().noneMatch(first::changes)
        || ofSecond.stream().noneMatch(second::changes)) {
      return torn;
    }
    List<Access> reads = new ArrayList<>(ofFirst);
    reads.addAll(ofSecond);
    boolean firstIsData = window.anyIsData(ofFirst);
    boolean secondIsData = window.anyIsData(ofSecond);
    if (meet
        || window.isOneNumber()
        || (firstIsData && secondIsData && (window.isAdjacent() || window.isOneObject()))) {
      return window.verdict(
          Hazard.TORN_WRITE,
          outcomes -> outcomes.mixed(all(outcomes.madeFrom(reads), outcomes.decidedBy(reads))));
    }
    if (secondIsData && !firstIsData) {
      return window.verdict(
          Hazard.EARLY_PUBLISH, outcomes -> outcomes.novel(outcomes.madeFrom(ofSecond)));
    }
    if (!firstIsData && !secondIsData && window.isAdjacent() && !isHeld() && !isTaken(first)) {
      return window.verdict(
          Hazard.TORN_WRITE, outcomes -> outcomes.novelStores(ofFirst.get(0), write -> true));
    }
    return torn;
  }

  /** The code sets something, and only then clears the flag on which the handler overwrites it. */
  private Optional<Verdict> stoppedLate(List<Access> ofSecond) {
    boolean isOverwritten =
        ofSecond.stream()
            .filter(test -> test.decides() && second.changes(test))
            .anyMatch(test -> window.handlerWrites(first).stream().anyMatch(test::guards));
    return isOverwritten
            && first.isConstant()
            && first.updated().isEmpty()
            && !window.anyIsData(ofSecond)
        ? window
            .verdict(Hazard.TORN_WRITE, outcomes -> outcomes.novel(List.of(Item.of(first))))
            .filter(Verdict::isConfirmed)
        : Optional.empty();
  }

  private boolean isTaken(Access write) {
    return !window.handlerWrites(write).isEmpty();
  }

  /** Counters that the handler runs down, each by a test of its own, have no tie to each other. */
  private Optional<Verdict> bothWritten(List<Access> ofFirst, List<Access> ofSecond) {
    boolean firstDecides = ofFirst.stream().anyMatch(Access::decides);
    boolean secondDecides = ofSecond.stream().anyMatch(Access::decides);
    boolean isRelated =
        window.isOneNumber()
            || ((window.isAdjacent() || window.isOneObject()) && !(firstDecides && secondDecides));
    if (!isTaken(first)
        || !isTaken(second)
        || !isRelated
        || (window.isTested(first) && window.isTested(second))
        || first.isRegister()
        || second.isRegister()
        || second.updated().isPresent()
        || first.updated().isPresent()) {
      return Optional.empty();
    }
    return window
        .verdict(
            Hazard.TORN_WRITE, outcomes -> outcomes.mixed(List.of(Item.of(first), Item.of(second))))
        .filter(verdict -> verdict.isConfirmed() || window.isOneNumber());
  }
}
