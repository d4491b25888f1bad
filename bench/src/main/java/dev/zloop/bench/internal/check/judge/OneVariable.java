package dev.zloop.bench.internal.check.judge;

import static dev.zloop.bench.internal.check.judge.Window.all;

import dev.zloop.bench.internal.check.judge.Verdict.Difference;
import dev.zloop.bench.internal.check.judge.Verdict.Item;
import dev.zloop.bench.internal.check.trace.Access;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Two accesses to the same bytes. Each kind says when they are one operation, and which parts of
 * the outcome are that operation's.
 */
record OneVariable(Window window, Access first, Access second) {
  /** The instructions from one store to the next, if nothing is done between them. */
  private static final int EMPTY_BRACKET = 3;

  Optional<Verdict> judge() {
    if (window.experiment.isUnsteady(first)) {
      return Optional.empty();
    }
    if (first.isWrite()) {
      return second.isWrite() ? writeWrite() : writeRead();
    }
    return second.isWrite() ? readWrite() : readRead();
  }

  private Optional<Verdict> readWrite() {
    Access updated = second.updated().orElse(null);
    boolean decides = first.guards(second) || (first.decides() && window.isNear());
    Hazard hazard;
    if (second.origins().contains(first)) {
      hazard = Hazard.LOST_UPDATE;
    } else if (updated != null && first.isBefore(updated)) {
      // An update from a fresh read destroys nothing, but the test before it may be out of date.
      if (!first.guards(second)
          || !second.changes(first)
          || updated.step() < window.run.servedAt()) {
        return Optional.empty();
      }
      hazard = Hazard.CHECK_THEN_SET;
    } else if (updated == null && window.firstIsData()) {
      hazard = Hazard.READ_THEN_CLEAR;
    } else if (updated == null && decides) {
      hazard = Hazard.CHECK_THEN_SET;
    } else {
      return Optional.empty();
    }
    if (window.handlerWrites(second).isEmpty()) {
      return window.harmless(hazard);
    }
    List<Access> reads = new ArrayList<>(window.handlerReads(first));
    reads.add(window.firstInRun);
    return window.verdict(
        hazard,
        outcomes -> {
          List<Difference> wrong =
              outcomes.mixed(
                  all(
                      List.of(Item.of(second)),
                      outcomes.madeFrom(reads),
                      outcomes.decidedBy(reads)));
          return wrong.isEmpty()
                  && hazard == Hazard.LOST_UPDATE
                  && !window.isRetried()
                  && !isRepeated()
              ? outcomes.writtenBack(window.secondInRun)
              : wrong;
        });
  }

  /** Whether a loop writes the variable back several times in this pass. */
  private boolean isRepeated() {
    return window.run.accesses().stream()
            .filter(each -> each.pass() == second.pass() && Window.isRepeat(each, second))
            .count()
        > 1;
  }

  private Optional<Verdict> readRead() {
    if (expectsChange() || isRepetition() || isUpdate(second)) {
      return Optional.empty();
    }
    boolean bothData = window.firstIsData() && window.secondIsData();
    boolean isOneValue = window.valuesMeet() || (bothData && window.isAdjacent());
    if (!isOneValue && !first.guards(second) && !first.isInScopeAt(second)) {
      return Optional.empty();
    }
    if (!window.handlerChanges(second) || window.isRetried() || window.isNoticed()) {
      return window.harmless(Hazard.DOUBLE_FETCH);
    }
    List<Access> both = List.of(window.firstInRun, window.secondInRun);
    if (isOneValue) {
      return window.verdict(
          Hazard.DOUBLE_FETCH,
          outcomes -> outcomes.mixed(all(outcomes.madeFrom(both), outcomes.decidedBy(both))));
    }
    return window.verdict(
        Hazard.DOUBLE_FETCH,
        window.secondIsData() ? second : lastRepeat(),
        outcomes -> {
          List<Difference> wrong = outcomes.mixed(outcomes.madeFrom(both.subList(1, 2)));
          wrong = wrong.isEmpty() ? outcomes.novel(outcomes.madeFrom(both)) : wrong;
          return wrong.isEmpty() && !window.secondIsData()
              ? outcomes.novelStores(window.secondInRun, this::isPrivate)
              : wrong;
        });
  }

  /** Code that compares two fetches of one variable does not take them for the same value. */
  private boolean expectsChange() {
    return first.isComparedWith(second) || window.firstInRun.isComparedWith(window.secondInRun);
  }

  /** A poll counts only with its last read, and one getter called twice only if the values meet. */
  private boolean isRepetition() {
    return first.pc() == second.pc()
        ? first.isInScopeAt(second) || !(window.valuesMeet() || first.guards(second))
        : window.inside().anyMatch(access -> Window.isRepeat(access, first));
  }

  /** Whether the read is the start of an update, which is judged with its write. */
  private boolean isUpdate(Access read) {
    return !window.secondIsData()
        && window.experiment.conflicts.stream()
            .anyMatch(write -> write.overlaps(read) && write.origins().contains(read));
  }

  private boolean isPrivate(Access write) {
    return window.handlerWrites(write).isEmpty();
  }

  /** A loop that fetches its bound again and again is over only after the last time. */
  private Access lastRepeat() {
    return window.experiment.conflicts.stream()
        .filter(access -> access.pass() == second.pass() && Window.isRepeat(access, second))
        .filter(second::isInScopeAt)
        .reduce(second, (earlier, later) -> later);
  }

  private Optional<Verdict> writeRead() {
    List<Access> writes = window.handlerWrites(second);
    // A handler that reads the value before it writes is answering it.
    if (writes.isEmpty() || !window.handlerReads(first).isEmpty() && !isSavedOnly(writes)) {
      return Optional.empty();
    }
    boolean isScratch =
        window.run.handlerAccesses().stream()
            .anyMatch(
                access ->
                    access.overlaps(second)
                        && (access.isWrite()
                            ? access.pc() == first.pc()
                            : writes.get(0).isBefore(access)));
    // Testing what has just been set makes sense only as waiting for the handler.
    if (!isScratch && !window.secondIsData()) {
      return Optional.empty();
    }
    if (window.secondInRun.value() == second.value() || window.isRetried()) {
      return window.harmless(Hazard.OVERWRITTEN_VALUE);
    }
    List<Access> read = List.of(window.secondInRun);
    return window.verdict(
        Hazard.OVERWRITTEN_VALUE,
        outcomes -> outcomes.mixed(all(outcomes.madeFrom(read), outcomes.decidedBy(read))));
  }

  /** Whether the handler's first write has nothing to do with what it has read there. */
  private boolean isSavedOnly(List<Access> writes) {
    return writes.get(0).updated().isEmpty()
        && window.handlerReads(first).stream().noneMatch(Access::decides)
        && !window.anyIsData(window.handlerReads(first));
  }

  /** Setting a flag around some work, and always putting it back, is done for a handler to see. */
  private boolean isBracket() {
    return first.isConstant()
        && second.isConstant()
        && second.value() == first.previous()
        && (second.step() - first.step() > EMPTY_BRACKET || window.inside().findAny().isPresent())
        && (first.position().frame() != second.position().frame()
            || window.experiment.firmware.alwaysFollows(first.pc(), second.pc()));
  }

  private Optional<Verdict> writeWrite() {
    List<Access> reads = window.handlerReads(first);
    boolean isTaken = !window.handlerWrites(first).isEmpty();
    // Adding twice to what the handler takes away is two operations, as is one done twice.
    if (reads.isEmpty()
        || first.pc() == second.pc()
        || !window.isNear()
        || (isTaken && second.updated().isPresent())) {
      return Optional.empty();
    }
    return window.verdict(
        Hazard.INTERMEDIATE_VALUE,
        outcomes -> {
          if (window.anyIsData(reads)) {
            return outcomes.mixed(outcomes.madeFrom(reads));
          }
          return window.guardsSharedData(outcomes) || isBracket()
              ? List.of()
              : outcomes.novelStores(reads.get(0), write -> !write.overlaps(first));
        });
  }
}
