package dev.zloop.bench.internal.check.judge;

import dev.zloop.bench.internal.check.judge.Verdict.Difference;
import dev.zloop.bench.internal.check.judge.Verdict.Item;
import dev.zloop.bench.internal.check.trace.Access;
import dev.zloop.bench.internal.check.trace.Trace;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What can go wrong in one run that is not a matter of two accesses and their orders. */
final class Accidents {
  private final Experiment experiment;
  private final Trace run;

  Accidents(Experiment experiment, Trace run) {
    this.experiment = experiment;
    this.run = run;
  }

  List<Verdict> judge() {
    List<Verdict> verdicts = new ArrayList<>();
    if (experiment.undisturbed.end() != Trace.End.CRASH && !isSound(run)) {
      failure().ifPresent(verdicts::add);
    } else if (run.hasHandlerEnded()) {
      lostWakeUp().ifPresent(verdicts::add);
      for (Access write : experiment.conflicts) {
        if (write.isWrite() && write.step() >= run.servedAt()) {
          initialisation(write).ifPresent(verdicts::add);
        }
      }
    }
    return verdicts;
  }

  private static boolean isSound(Trace trace) {
    return trace.end() != Trace.End.CRASH
        && (trace.hasHandlerEnded() || trace.end() == Trace.End.TASK_SWITCH);
  }

  /** A crash or a hang counts if the same event is harmless both earlier and later. */
  private Optional<Verdict> failure() {
    Access earlier = last(access -> access.step() < run.servedAt() && isSeen(access));
    Access later = first(access -> access.step() >= run.servedAt() && isSeen(access));
    boolean isStartUp = later != null && experiment.firmware.isStartUp(later.pc());
    if (!anySound(other -> other.servedAt() > run.servedAt())
        || !(isStartUp || anySound(other -> other.servedAt() < run.servedAt()))) {
      return Optional.empty();
    }
    Access subject = isStartUp || earlier == null ? later : earlier;
    Access by =
        run.handlerAccesses().stream()
            .filter(access -> subject != null && access.conflictsWith(subject))
            .findFirst()
            .orElse(null);
    if (run.end() != Trace.End.CRASH) {
      return Optional.of(new Verdict(Hazard.HANDLER_HANG, true, run, earlier, by, null, List.of()));
    }
    return Optional.of(
        isStartUp && later != null && later.isWrite()
            ? new Verdict(Hazard.USE_BEFORE_INIT, true, run, null, by, later, List.of())
            : new Verdict(Hazard.CRASH, true, run, earlier, by, later, List.of()));
  }

  private boolean anySound(Predicate<Trace> test) {
    return experiment.runs.stream().filter(test).anyMatch(Accidents::isSound);
  }

  private boolean isSeen(Access access) {
    return run.handlerAccesses().stream().anyMatch(access::conflictsWith);
  }

  private @Nullable Access first(Predicate<Access> test) {
    return experiment.conflicts.stream().filter(test).findFirst().orElse(null);
  }

  private @Nullable Access last(Predicate<Access> test) {
    return experiment.conflicts.stream().filter(test).reduce((one, next) -> next).orElse(null);
  }

  /** The code has gone to sleep on a test that the handler has since made untrue. */
  private Optional<Verdict> lostWakeUp() {
    Trace.Position sleep = experiment.undisturbed.sleep().orElse(null);
    if (sleep == null || run.end() != Trace.End.ASLEEP || run.servedAt() > sleep.step()) {
      return Optional.empty();
    }
    Access test =
        first(
            read ->
                !read.isWrite()
                    && !read.isRegister()
                    && read.decides()
                    && read.pass() == sleep.pass()
                    && read.step() < run.servedAt()
                    && run.handlerAccesses().stream()
                        .anyMatch(write -> write.isWrite() && write.changes(read))
                    && run.accesses().stream()
                        .noneMatch(late -> late.step() >= run.servedAt() && late.overlaps(read)));
    Trace before = test == null ? null : experiment.before(test.step()).orElse(null);
    Trace after = experiment.after(sleep.step()).orElse(null);
    if (test == null || before == null || after == null) {
      return Optional.empty();
    }
    Window window = Window.of(experiment, run, test, test).orElse(null);
    if (window == null) {
      return Optional.empty();
    }
    Outcomes outcomes = new Outcomes(experiment, run, before, after, test.pass());
    Outcomes settled = outcomes.settled();
    // It is lost only if seeing it in time makes the code go another way, or take the event.
    boolean matters =
        outcomes.differsFromBefore(outcomes.decidedBy(List.of(window.firstInRun)))
            || !settled.mixed(List.of(Item.of(test))).isEmpty()
            || after.accesses().stream()
                .anyMatch(
                    late -> late.step() > sleep.step() && late.isWrite() && late.overlaps(test));
    List<Difference> differences = matters ? settled.anyDifference() : List.of();
    Access by = window.handlerWrites(test).get(0);
    return Optional.of(
        new Verdict(
            Hazard.LOST_WAKEUP,
            !differences.isEmpty(),
            run,
            window.firstInRun,
            by,
            null,
            differences));
  }

  /** At start-up, the handler has used a variable that had not yet been given its value. */
  private Optional<Verdict> initialisation(Access write) {
    Experiment.Firmware firmware = experiment.firmware;
    Access read =
        run.handlerAccesses().stream()
            .filter(write::overlaps)
            .findFirst()
            .filter(access -> !access.isWrite() && write.changes(access))
            .orElse(null);
    Trace after = experiment.after(write.step()).filter(Trace::hasHandlerEnded).orElse(null);
    if (read == null
        || after == null
        || write.isRegister()
        || !firmware.isStartUp(write.pc())
        || (write.previous() != 0 && !firmware.isFirstWriter(write.pc(), write.address()))
        || run.handlerAccesses().stream()
            .anyMatch(each -> each.isWrite() && each.changes(read) && !experiment.isData(run, read))
        || write.updated().isPresent()
        || write.pass() > run.servedPass()
        || last(each -> each.isBefore(write) && each.overlaps(write)) != null) {
      return Optional.empty();
    }
    var outcomes = new Outcomes(experiment, run, after, after, after.servedPass());
    List<Difference> differences;
    if (experiment.isData(run, read)) {
      differences = outcomes.mixed(outcomes.madeFrom(List.of(read)));
    } else {
      // A handler that does less until it is told that all is ready is as it should be.
      boolean waits =
          after.handlerAccesses().stream()
              .anyMatch(usual -> run.handlerAccesses().stream().noneMatch(usual::overlaps));
      differences = waits ? List.of() : outcomes.novelStores(read, any -> true);
    }
    return Optional.of(
        new Verdict(
            Hazard.USE_BEFORE_INIT, !differences.isEmpty(), run, null, read, write, differences));
  }
}
