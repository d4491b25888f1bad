package dev.zloop.bench.internal.debug.history;

import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bench.internal.core.RunningBench;
import dev.zloop.bench.internal.debug.history.Checkpoints.Checkpoint;
import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Timer;
import dev.zloop.cpu.internal.core.Cpu;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.sim.Lockstep;
import dev.zloop.ecu.internal.sim.RunTarget;
import dev.zloop.ecu.run.CheckResult;
import dev.zloop.ecu.run.Stop;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One run of a bench, in which the present can be moved. Going back restores an earlier snapshot
 * and runs on from there, which gives the same run since the simulation is deterministic. A bench
 * that cannot be saved only goes forwards.
 */
public final class History {
  private static final int MAX_CHECKPOINTS = 200;
  private static final int MIN_CHECKPOINTS = 8;

  /** Checkpoints are spaced by the host's time, since that is what going back costs. */
  private static final long MIN_INTERVAL_NANOS = 40_000_000;

  /** The interval is at least so many times what a checkpoint costs. */
  private static final int INTERVAL_PER_COST = 16;

  /** A busy host can only make a cost seem too high, so the estimate rises slowly. */
  private static final long MAX_COST_GROWTH_NANOS = 1_000_000;

  /** A seek leaves a checkpoint this share of its way before its goal, for the next step back. */
  private static final int LAST_SHARE = 8;

  private final RunningBench bench;
  private final RunTarget whole;
  private final Requests requests;
  private final Lockstep lockstep;
  private final List<Chip> chips;
  private final List<Timer> alarms = new ArrayList<>();
  private final Checkpoints checkpoints = new Checkpoints(MAX_CHECKPOINTS);

  /** Why the bench cannot go back, if it cannot. */
  private @Nullable String obstacle;

  /** Never {@link Position#END}. */
  private Position reached = Position.START;

  private @Nullable Stop ending;

  /** How far the run has ever got. What comes before has been shown to the user. */
  private Position frontier = Position.START;

  /** The host's time that runs have taken since the last checkpoint before the present. */
  private long nanosSinceCheckpoint;

  private long checkpointNanos;

  /** The bench is open and has not run. {@code whole} says where its run ends. */
  public History(RunningBench bench, RunTarget whole, Requests requests) {
    this.bench = bench;
    this.whole = whole;
    this.requests = requests;
    lockstep = bench.simulation().lockstep();
    chips = bench.ecus().stream().map(EcuNode::chip).toList();
    for (Chip chip : chips) {
      Cpu cpu = chip.cpu();
      alarms.add(chip.board().scheduler().timer(() -> cpu.haltAtInstruction(0)));
    }
    checkpoint(false);
    // The first snapshot is mostly the loading of classes.
    checkpointNanos = 0;
  }

  public Position position() {
    return ending == null ? reached : Position.END;
  }

  /** The stop that has ended the run, if the present is there. */
  public Optional<Stop> ending() {
    return Optional.ofNullable(ending);
  }

  /** Why the bench cannot go back, if it cannot. */
  public Optional<String> obstacle() {
    return Optional.ofNullable(obstacle);
  }

  public void requireReversible() {
    if (obstacle != null) {
      throw new InputException(obstacle);
    }
  }

  /** The earliest position that can be reached. */
  public Position start() {
    requireReversible();
    return checkpoints.first();
  }

  /** The last position before this one that can be reached at no cost. */
  public Optional<Position> checkpointBefore(Position position) {
    return checkpoints.before(position);
  }

  /** The first position from this time on at which all ECUs can stop together. */
  public Position at(long time) {
    return Position.at(lockstep.pauseAt(time));
  }

  /** The position before the instruction that an ECU starts at this time. */
  public Position beforeInstruction(int ecu, long time) {
    long window = lockstep.pauseAt(1);
    return chips.size() == 1 ? Position.at(time) : new Position(time - time % window, ecu, time);
  }

  /** The index of the ECU that caused a stop, or else 0. */
  public int ecuOf(Stop stop) {
    return stop.ecu().isEmpty() ? 0 : bench.ecus().indexOf(bench.ecu(stop.ecu()));
  }

  /**
   * Runs a part of the way to {@code limit}: to the next halt, checkpoint or request.
   *
   * @param judge sees the stop and the state that the run has come to, before any edit made there
   * @return what {@code judge} gave
   */
  public <T> Optional<T> advance(Position limit, Function<Stop, Optional<T>> judge) {
    Position edit = checkpoints.editAfter(reached);
    boolean repeating = reached.isBefore(frontier);
    Position goal = Position.earlier(limit, edit);
    bench.setRepeating(repeating);
    long began = System.nanoTime();
    Stop stop;
    try {
      stop = runTowards(repeating ? Position.earlier(goal, frontier) : goal, began);
    } finally {
      bench.setRepeating(false);
    }
    nanosSinceCheckpoint += System.nanoTime() - began;
    frontier = Position.later(frontier, position());
    Optional<T> verdict = judge.apply(stop);
    if (!edit.equals(Position.END) && !position().isBefore(edit)) {
      restore(checkpoints.upTo(edit));
    } else if (nanosSinceCheckpoint > interval()) {
      checkpoint(false);
    }
    return verdict;
  }

  /** Moves the present to a position, or to the end of the run if that comes first. */
  public void seek(Position goal) {
    if (goal.isBefore(position())) {
      requireReversible();
    }
    if (obstacle == null) {
      Checkpoint nearest = checkpoints.upTo(goal);
      if (goal.isBefore(position()) || !nearest.position().isBefore(position())) {
        chips.forEach(chip -> chip.cpu().haltAtInstruction(Cpu.NO_LIMIT));
        restore(nearest);
      }
    }
    if (!goal.equals(Position.END)) {
      runTo(Position.earlier(goal, at(goal.time() - (goal.time() - reached.time()) / LAST_SHARE)));
      if (nanosSinceCheckpoint > 2 * checkpointNanos) {
        checkpoint(false);
      }
    }
    runTo(goal);
  }

  /**
   * Lets the user change the present. That ends the future that the run had, and becomes a part of
   * its history.
   *
   * @return whether there was such a future
   */
  public boolean edit(Runnable change) {
    change.run();
    boolean hadFuture = position().isBefore(frontier);
    ending = null;
    frontier = reached;
    checkpoints.dropAfter(reached);
    checkpoint(true);
    return hadFuture;
  }

  /** Whether a snapshot of the present is at hand. */
  public boolean isAtCheckpoint() {
    return obstacle == null && checkpoints.upTo(reached).position().equals(position());
  }

  /** The results that the run would have if it ended here with this stop. It can go on. */
  List<CheckResult> evaluate(Stop stop) {
    Runnable restore = isAtCheckpoint() ? checkpoints.upTo(reached).restore() : save();
    if (restore == null) {
      return List.of();
    }
    bench.setRepeating(true);
    try {
      return bench.evaluate(stop);
    } finally {
      restore.run();
      bench.setRepeating(false);
    }
  }

  private void runTo(Position goal) {
    while (position().isBefore(goal)) {
      requests.serve();
      advance(goal, stop -> Optional.empty());
    }
  }

  private Stop runTowards(Position goal, long began) {
    long due = obstacle == null ? interval() - nanosSinceCheckpoint : Long.MAX_VALUE;
    boolean withinWindow = goal.ecu() >= 0 && lockstep.now() >= goal.time();
    long end = withinWindow ? whole.end() : Math.min(goal.time(), whole.end());
    if (withinWindow) {
      setAlarm(goal);
    }
    long windowBefore = lockstep.now();
    Stop stop =
        bench.run(
            whole.endingAt(end), () -> requests.areWaiting() || System.nanoTime() - began > due);
    if (withinWindow) {
      alarms.get(goal.ecu()).cancel();
    }
    if (chips.size() > 1 && stop.isPause()) {
      int ecu = ecuOf(stop);
      reached = Position.later(reached, new Position(lockstep.now(), ecu, chips.get(ecu).now()));
    } else if (lockstep.now() != windowBefore) {
      reached = Position.at(lockstep.now());
    }
    if (withinWindow && chips.get(goal.ecu()).now() >= goal.ecuTime() && !reached.isBefore(goal)) {
      chips.get(goal.ecu()).cpu().haltAtInstruction(Cpu.NO_LIMIT);
    }
    boolean goesOn =
        stop.isPause()
            || (stop.reason() == Stop.Reason.INTERRUPTED && !bench.inbox().isCancelled())
            || (stop.reason() == Stop.Reason.TIME && end < whole.end() && lockstep.now() >= end);
    ending = goesOn ? null : stop;
    return stop;
  }

  /** Halts one ECU within a window, which a run to a time would close for all. */
  private void setAlarm(Position goal) {
    Chip chip = chips.get(goal.ecu());
    if (chip.now() >= goal.ecuTime()) {
      chip.cpu().haltAtInstruction(0);
    } else {
      alarms.get(goal.ecu()).at(goal.ecuTime());
    }
  }

  private long interval() {
    return Math.max(MIN_INTERVAL_NANOS, INTERVAL_PER_COST * checkpointNanos);
  }

  private void checkpoint(boolean isEdit) {
    nanosSinceCheckpoint = 0;
    if (ending != null
        || obstacle != null
        || (!isEdit && checkpoints.size() > 0 && isAtCheckpoint())) {
      return;
    }
    long began = System.nanoTime();
    Runnable restore = save();
    checkpointNanos = Math.min(System.nanoTime() - began, checkpointNanos + MAX_COST_GROWTH_NANOS);
    if (restore != null) {
      checkpoints.setCapacity(capacity());
      checkpoints.add(new Checkpoint(reached, restore, isEdit));
    }
  }

  /** Fewer checkpoints are kept of a bench whose state is large for the heap. */
  private int capacity() {
    Runtime heap = Runtime.getRuntime();
    boolean isTight = heap.totalMemory() - heap.freeMemory() > heap.maxMemory() / 2;
    return isTight ? Math.max(MIN_CHECKPOINTS, checkpoints.size()) : MAX_CHECKPOINTS;
  }

  private @Nullable Runnable save() {
    try {
      return obstacle == null ? bench.saveToRepeat() : null;
    } catch (InputException | BridgeException e) {
      obstacle =
          "this run cannot go back: "
              + e.getMessage()
              + (bench.files().isRewindable()
                  ? ""
                  : ", as \"skipOutputs\": true in the launch does");
      checkpoints.clear();
      return null;
    }
  }

  private void restore(Checkpoint checkpoint) {
    checkpoint.restore().run();
    chips.forEach(chip -> chip.cpu().rearmBreakpoint());
    reached = checkpoint.position();
    ending = null;
    nanosSinceCheckpoint = 0;
  }
}
