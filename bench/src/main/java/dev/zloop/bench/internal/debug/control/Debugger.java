package dev.zloop.bench.internal.debug.control;

import dev.zloop.bench.internal.core.RunningBench;
import dev.zloop.bench.internal.debug.control.Trigger.Reason;
import dev.zloop.bench.internal.debug.history.FailedChecks;
import dev.zloop.bench.internal.debug.history.History;
import dev.zloop.bench.internal.debug.history.Position;
import dev.zloop.bench.internal.debug.history.Requests;
import dev.zloop.bus.InputException;
import dev.zloop.cpu.internal.core.Vectors;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.sim.RunTarget;
import dev.zloop.ecu.internal.stack.CallStack;
import dev.zloop.ecu.run.CheckResult;
import dev.zloop.ecu.run.Stop;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * Moves a bench as a debugger's user asks. Each movement gives the reason for which it stopped, or
 * nothing if the run is over. A method that returns a {@link Movement} only checks that it can be
 * made.
 */
public final class Debugger {
  /** A movement that has not been made yet. */
  public interface Movement {
    Optional<Trigger> make();
  }

  private final RunningBench bench;
  private final Requests requests;
  private final History history;
  private final FailedChecks checks;
  private final UserBreakpoints breakpoints;
  private final ExceptionStops exceptions;
  private final Reverser reverser;
  private final boolean stepsIntoInterrupts;

  /** The ECU of the last stop. */
  private int shownEcu;

  /** The times of that ECU and of one that steps. A breakpoint there has had its turn. */
  private final Map<Integer, Long> shownTimes = new HashMap<>();

  /** A reset that has been shown from the instruction before it. */
  private Position shownReset = Position.START;

  private boolean isContinuing;
  private boolean acceptsEdits = true;

  /**
   * @param bench open, and yet to run
   * @param log takes the messages of logpoints
   */
  public Debugger(
      RunningBench bench,
      RunTarget whole,
      Requests requests,
      boolean stepsIntoInterrupts,
      Consumer<String> log) {
    this.bench = bench;
    this.requests = requests;
    this.stepsIntoInterrupts = stepsIntoInterrupts;
    history = new History(bench, whole, requests);
    checks = new FailedChecks(history, bench.simulation());
    breakpoints = new UserBreakpoints(bench.simulation().breakpoints(), log);
    exceptions = new ExceptionStops(bench);
    reverser = new Reverser(bench, history, requests);
  }

  public UserBreakpoints breakpoints() {
    return breakpoints;
  }

  public ExceptionStops exceptions() {
    return exceptions;
  }

  /** Why the bench cannot go back, if it cannot. */
  public Optional<String> obstacle() {
    return history.obstacle();
  }

  /** The stop that has ended the run, if the present is there. */
  public Optional<Stop> ending() {
    return history.ending();
  }

  /** Whether the state is one that the user has asked for, rather than one on the way to it. */
  public boolean isSettled() {
    return acceptsEdits;
  }

  /** Whether the user wants to stop at a check that fails. */
  public boolean stopsAtFailedChecks() {
    return exceptions.isOn(Filter.FAILED_CHECK);
  }

  /** Changes the present, and returns whether that has ended a future. */
  public boolean edit(Runnable change) {
    boolean hadFuture = history.edit(change);
    checks.forgetTheFuture();
    breakpoints.refresh();
    shownReset = Position.START;
    return hadFuture;
  }

  /** Ends the movement from within {@link Requests#serve}. */
  public void pause() {
    throw new Preempted(Trigger.of(Reason.PAUSE, shownEcu, "pause"));
  }

  public Movement stayAtEntry() {
    return movement(() -> Optional.of(Trigger.of(Reason.ENTRY, 0, "entry")));
  }

  public Movement resume() {
    return forwards(
        () -> {
          isContinuing = true;
          runUntil(stop -> false);
        },
        0);
  }

  public Movement step(int ecu, boolean byLine, boolean intoCalls) {
    return stepForwards(
        ecu,
        byLine ? stepper -> stepper.line(intoCalls) : stepper -> stepper.instruction(intoCalls));
  }

  public Movement stepOut(int ecu) {
    CallStack stack = chip(ecu).callStack();
    boolean wasFault =
        stack
            .frames()
            .get(0)
            .handler()
            .filter(each -> each.vector() == Vectors.MACHINE_EXCEPTION)
            .isPresent();
    if (stack.frames().size() == 1 || stack.gaps().contains(0) || wasFault) {
      throw new InputException("there is no caller to return to");
    }
    return stepForwards(ecu, stepper -> stepper.out(stack.frames().get(1)));
  }

  public Movement stepBack(int ecu, boolean byLine) {
    history.requireReversible();
    // At a crash or a reset, the PC may have left the code that the user wants to see.
    boolean hasLines = new StepLines(chip(ecu)).hasSource(chip(ecu).cpu().pc());
    StepFinder.Unit unit = byLine && hasLines ? StepFinder.Unit.LINE : StepFinder.Unit.INSTRUCTION;
    return backwards(
        () ->
            reverser.step(ecu, unit, !stepsIntoInterrupts)
                ? Trigger.of(Reason.STEP, ecu, "step")
                : atStart(ecu));
  }

  public Movement reverse() {
    history.requireReversible();
    return backwards(
        () -> {
          Optional<Position> failure =
              checks
                  .before(history.position())
                  .filter(any -> stopsAtFailedChecks())
                  .filter(history.start()::isBefore);
          Optional<Trigger> hit =
              reverser.toLastHit(
                  failure.orElse(history.start()), this::prepare, stop -> judge(stop, false));
          hit.filter(Trigger::followsItsCause).ifPresent(this::goToCause);
          return hit.or(() -> failure.flatMap(this::failureAt)).orElseGet(() -> atStart(shownEcu));
        });
  }

  /** Goes to a virtual time, past all breakpoints. */
  public Movement goTo(long time) {
    Position goal = history.at(time);
    if (goal.isBefore(history.position())) {
      history.requireReversible();
    }
    return backwards(
        () -> {
          history.seek(goal);
          return Trigger.of(
              Reason.GOTO, shownEcu, history.ending().isPresent() ? "end of the run" : "goto");
        });
  }

  private Chip chip(int ecu) {
    return bench.ecus().get(ecu).chip();
  }

  private static Trigger atStart(int ecu) {
    return Trigger.of(Reason.ENTRY, ecu, "start of the history");
  }

  private Movement movement(Movement body) {
    return () -> {
      acceptsEdits = false;
      Optional<Trigger> trigger;
      try {
        trigger = body.make();
      } catch (Preempted paused) {
        trigger = paused.trigger();
      } finally {
        acceptsEdits = true;
        isContinuing = false;
      }
      trigger.ifPresent(shown -> show(shown.ecu()));
      return trigger;
    };
  }

  private void show(int ecu) {
    shownEcu = ecu;
    shownTimes.clear();
    shownTimes.put(ecu, chip(ecu).now());
  }

  private Movement backwards(Supplier<Trigger> body) {
    return movement(
        () -> {
          shownReset = Position.START;
          return Optional.of(body.get());
        });
  }

  private Movement stepForwards(int ecu, Consumer<Stepper> step) {
    return forwards(
        () -> {
          shownTimes.put(ecu, chip(ecu).now());
          exceptions.setStepping(ecu, stepsIntoInterrupts);
          try {
            step.accept(new Stepper(chip(ecu), bench.simulation().breakpoints(), this::runUntil));
          } finally {
            exceptions.setStepping(-1, false);
          }
        },
        ecu);
  }

  /** A check may turn out to have failed on the way, and that then comes first. */
  private Movement forwards(Runnable body, int ecu) {
    return movement(
        () -> {
          Position origin = history.position();
          if (origin.equals(Position.END)) {
            return Optional.empty();
          }
          prepare();
          Optional<Trigger> trigger = Optional.of(Trigger.of(Reason.STEP, ecu, "step"));
          try {
            body.run();
          } catch (Preempted sooner) {
            trigger = sooner.trigger();
          }
          acceptsEdits = false;
          if (bench.inbox().isCancelled()) {
            return Optional.empty();
          }
          Optional<Trigger> failure = failureSince(origin);
          if (failure.isPresent()) {
            return failure;
          }
          trigger.filter(Trigger::isReset).ifPresent(this::goToCause);
          return trigger.or(this::atEnd);
        });
  }

  private void prepare() {
    exceptions.take();
    breakpoints.refresh();
  }

  /** Goes back to before the instruction that has led to the trigger, if the run can. */
  private void goToCause(Trigger trigger) {
    if (history.obstacle().isEmpty()) {
      Position position = history.position();
      reverser.step(trigger.ecu(), StepFinder.Unit.INSTRUCTION, false);
      shownReset = position;
    }
  }

  private Optional<Trigger> failureSince(Position origin) {
    if (!stopsAtFailedChecks()) {
      return Optional.empty();
    }
    checks.catchUp();
    Position first = checks.after(origin);
    if (history.position().isBefore(first) || checks.at(first).isEmpty()) {
      return Optional.empty();
    }
    if (first.isBefore(history.position())) {
      history.seek(first);
    }
    return failureAt(first);
  }

  private Optional<Trigger> failureAt(Position position) {
    return checks.at(position).isEmpty()
        ? Optional.empty()
        : Optional.of(failure(checks.at(position)));
  }

  /** The stop for checks that have failed. */
  public Trigger failure(List<CheckResult> failed) {
    String name = failed.get(0).ecu();
    int ecu = name.isEmpty() ? 0 : bench.ecus().indexOf(bench.ecu(name));
    return Trigger.exception(
        ecu,
        "failed check",
        failed.stream().map(CheckResult::toString).collect(Collectors.joining("\n")));
  }

  /** A run that has gone wrong always stops, since its state and its past tell why. */
  private Optional<Trigger> atEnd() {
    Stop stop = history.ending().orElseThrow();
    int ecu = history.ecuOf(stop);
    if (stop.reason() == Stop.Reason.FAULT) {
      return Optional.of(Trigger.exception(ecu, "crash", stop.description()));
    }
    if (!stop.isAsAsked()) {
      return Optional.of(Trigger.exception(ecu, "failed run", stop.description()));
    }
    return exceptions.isOn(Filter.END)
        ? Optional.of(
            new Trigger(Reason.PAUSE, ecu, "end of the run", stop.description(), List.of()))
        : Optional.empty();
  }

  private void runUntil(Predicate<Stop> goal) {
    Position origin = history.position();
    while (true) {
      acceptsEdits = isContinuing;
      requests.serve();
      acceptsEdits = false;
      Position failure = stopsAtFailedChecks() ? checks.after(origin) : Position.END;
      if (!history.position().isBefore(failure)) {
        throw new Preempted(failureAt(failure).orElse(null));
      }
      boolean[] arrived = {false};
      Optional<Trigger> trigger =
          history.advance(
              failure,
              stop -> {
                arrived[0] = goal.test(stop);
                return judge(stop, true).filter(this::isNews);
              });
      if (trigger.isPresent()) {
        throw new Preempted(trigger.get());
      }
      if (arrived[0]) {
        return;
      }
      if (history.isAtCheckpoint() && stopsAtFailedChecks() && checks.catchUp()) {
        prepare();
      }
    }
  }

  private boolean isNews(Trigger trigger) {
    return !(trigger.isReset() && history.position().equals(shownReset));
  }

  private Optional<Trigger> judge(Stop stop, boolean forwards) {
    Optional<Trigger> exception = exceptions.take();
    if (stop.reason() == Stop.Reason.FAULT) {
      return Optional.empty();
    }
    int ecu = history.ecuOf(stop);
    boolean hasHadItsTurn =
        forwards
            && stop.reason() != Stop.Reason.WATCHPOINT
            && shownTimes.getOrDefault(ecu, -1L) == chip(ecu).now();
    Optional<Trigger> breakpoint =
        hasHadItsTurn ? Optional.empty() : breakpoints.judge(stop, forwards);
    return exception.or(() -> breakpoint);
  }
}
