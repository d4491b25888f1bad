package dev.zloop.ecu.internal.sim;

import dev.zloop.bus.Diagnostic;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.Snapshot;
import dev.zloop.bus.internal.can.CanBus;
import dev.zloop.bus.internal.text.Counts;
import dev.zloop.cpu.internal.core.Halt;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.diagnosis.Diagnosis;
import dev.zloop.ecu.run.Breakpoint;
import dev.zloop.ecu.run.Stop;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One or more chips on one time base and one CAN bus. Every run of firmware goes through here, from
 * a lone {@code Ecu} or from a bench, so all stop for the same reasons and in the same words.
 */
public final class Simulation implements RunControl {
  private final transient List<String> names;
  private final List<Chip> chips;
  private final Lockstep lockstep;
  private final CanBus can;
  private final transient Breakpoints breakpoints = new Breakpoints();
  private boolean halted;

  /**
   * @param byName the chips in their order; a lone one has the empty name
   * @param latency that of the quickest wire between the chips
   */
  public Simulation(Map<String, Chip> byName, long latency, Consumer<Diagnostic> diagnostics) {
    names = List.copyOf(byName.keySet());
    chips = List.copyOf(byName.values());
    lockstep = new Lockstep(chips, latency);
    can = new CanBus(lockstep.scheduler(), diagnostics);
    byName.forEach((name, chip) -> chip.can().ifPresent(connector -> connector.join(can, name)));
  }

  @Override
  public Simulation simulation() {
    return this;
  }

  public Lockstep lockstep() {
    return lockstep;
  }

  public CanBus can() {
    return can;
  }

  public Breakpoints breakpoints() {
    return breakpoints;
  }

  public long now() {
    return lockstep.position();
  }

  /** The time that lies {@code duration} ahead. */
  public long after(long duration) {
    if (duration < 0) {
      throw new InputException("a run cannot last " + duration + " ps");
    }
    return Math.min(Time.after(now(), duration), Time.NEVER - 1);
  }

  /**
   * Whether the last run ended with a CPU halted at its goal, at BGND or by a crash. What the UARTs
   * then hold counts as sent.
   */
  public boolean isHalted() {
    return halted;
  }

  @Override
  public Stop run(RunTarget request) {
    Stop stop = advance(request, request.end());
    return stop == null ? timeIsUp(request.briefly()) : stop;
  }

  @Override
  public Runnable save() {
    chips.forEach(Chip::powerOn);
    return Snapshot.of(this)::restore;
  }

  /** Runs one slice of a request. Null if only the slice's time is up. */
  public @Nullable Stop advance(RunTarget request, long sliceEnd) {
    BooleanSupplier condition = request.condition();
    halted = false;
    if (condition == null) {
      return advanceTo(sliceEnd, request);
    }
    while (!condition.getAsBoolean()) {
      if (now() >= sliceEnd) {
        return null;
      }
      long next = lockstep.isIdle() ? Math.min(sliceEnd, lockstep.nextEventTime()) : 0;
      Stop stop = advanceTo(Math.max(now() + 1, next), request);
      if (stop != null) {
        return stop;
      }
    }
    return stop(Stop.Reason.UNTIL, true, "the condition came true at " + Time.format(now()));
  }

  private @Nullable Stop advanceTo(long end, RunTarget request) {
    for (Halt halt = lockstep.run(end); halt != Halt.TIME; halt = lockstep.run(end)) {
      Stop stop = explain(halt, request.until());
      if (stop != null) {
        return stop;
      }
    }
    return null;
  }

  /** Null for a halt whose breakpoint is gone, or whose crash has been told. */
  private @Nullable Stop explain(Halt halt, @Nullable Breakpoint until) {
    int index = lockstep.halted();
    Chip chip = chips.get(index);
    List<Breakpoint> hit =
        switch (halt) {
          case BREAKPOINT -> breakpoints.reachedBy(chip);
          case WATCHPOINT -> breakpoints.accessedBy(chip);
          default -> List.of();
        };
    boolean arrived = until != null && hit.contains(until);
    if (arrived || halt == Halt.REQUESTED || halt == Halt.BACKGROUND) {
      lockstep.closeWindow();
      halted = true;
    }
    Stop crash = crash();
    if (crash != null) {
      halted = true;
      return crash;
    }
    String ecu = names.get(index);
    if (arrived) {
      return stop(Stop.Reason.UNTIL, true, "reached " + until + " " + position())
          .by(ecu, hit, null);
    }
    if (halt == Halt.BACKGROUND) {
      Diagnostic cause = chip.diagnosis().explainBackground().withEcu(ecu);
      return failure(Stop.Reason.BGND, cause.text()).by(ecu, hit, cause);
    }
    halted = false;
    if (halt == Halt.INSTRUCTION_COUNT) {
      return stop(Stop.Reason.STEP, true, "stepped to " + Time.format(now())).by(ecu, hit, null);
    }
    if (hit.isEmpty()) {
      return null;
    }
    Stop.Reason reason = halt == Halt.BREAKPOINT ? Stop.Reason.BREAKPOINT : Stop.Reason.WATCHPOINT;
    String what = halt == Halt.BREAKPOINT ? "breakpoint " : "watchpoint ";
    return stop(reason, true, what + hit.get(0) + " at " + Time.format(now())).by(ecu, hit, null);
  }

  /** Several chips may crash within one window. The earliest is the cause. */
  private @Nullable Stop crash() {
    var text = new StringJoiner("\n");
    Diagnostic cause = null;
    int first = 0;
    for (int i = 0; i < chips.size(); i++) {
      Diagnostic crash = chips.get(i).diagnosis().takeCrash().orElse(null);
      if (crash != null) {
        crash = crash.withEcu(names.get(i));
        text.add(crash.text());
        if (cause == null || chips.get(i).now() < chips.get(first).now()) {
          cause = crash;
          first = i;
        }
      }
    }
    if (cause == null) {
      return null;
    }
    text.add(
        "the firmware has crashed, after " + Counts.of(lockstep.instructions(), "instruction"));
    return stop(Stop.Reason.FAULT, false, text.toString()).by(names.get(first), List.of(), cause);
  }

  /** The stop at the end of a request's time. */
  public Stop timeIsUp(RunTarget request) {
    if (request.isBrief() && !request.hasGoal()) {
      return stop(Stop.Reason.TIME, true, "the time is up");
    }
    String missed =
        request.until() == null
            ? "the condition did not come true"
            : request.until() + " was not reached";
    return stop(
        Stop.Reason.TIME,
        !request.hasGoal(),
        request.hasGoal()
            ? missed + ": stopped " + position(Diagnosis::whereabouts)
            : "stopped " + position());
  }

  /** The stop of a run with no end, in which nothing can happen any more. */
  public Stop endlessSleep() {
    List<Diagnostic> causes = explainSleep();
    String text = causes.stream().map(Diagnostic::text).collect(Collectors.joining("\n"));
    return failure(Stop.Reason.SLEEP, text).by("", List.of(), causes.get(0));
  }

  /** A stop at the present time. */
  public Stop stop(Stop.Reason reason, boolean asAsked, String description) {
    return Stop.of(reason, asAsked, now(), description);
  }

  /** A stop that was not asked for, with its cause and then where the firmware is. */
  public Stop failure(Stop.Reason reason, String cause) {
    return stop(reason, false, cause + "\nstopped " + position());
  }

  /** Such as {@code at 5.000 ms after 120 instructions, PC 0xFF0010 (main)}. */
  public String position() {
    return position(Diagnosis::position);
  }

  private String position(Function<Diagnosis, String> where) {
    return "at "
        + Time.format(now())
        + " after "
        + Counts.of(lockstep.instructions(), "instruction")
        + (names.get(0).isEmpty() ? ", " : "\n  ")
        + ofEach(where);
  }

  /** With the call stack of each chip. */
  public String whereabouts() {
    return ofEach(Diagnosis::whereabouts);
  }

  private String ofEach(Function<Diagnosis, String> where) {
    var lines = new StringJoiner("\n  ");
    for (int i = 0; i < chips.size(); i++) {
      lines.add(
          (names.get(i).isEmpty() ? "" : names.get(i) + ": ")
              + where.apply(chips.get(i).diagnosis()));
    }
    return lines.toString();
  }

  /** Why each CPU of a dormant simulation stays asleep. */
  public List<Diagnostic> explainSleep() {
    return IntStream.range(0, chips.size())
        .mapToObj(i -> chips.get(i).diagnosis().explainSleep().withEcu(names.get(i)))
        .toList();
  }
}
