package dev.zloop.bench.internal.debug.control;

import dev.zloop.bench.internal.core.RunningBench;
import dev.zloop.bench.internal.debug.history.History;
import dev.zloop.bench.internal.debug.history.Position;
import dev.zloop.bench.internal.debug.history.Requests;
import dev.zloop.bus.Time;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.run.Stop;
import java.util.Optional;
import java.util.function.Function;

/** Goes backwards, by running stretches of the past again and noting what happens in them. */
final class Reverser {
  /** A step back first looks this far, which holds most lines, and then ever further. */
  private static final long FIRST_SPAN = Time.micros(100);

  private static final int SPAN_GROWTH = 8;

  private record Hit(Trigger trigger, Position position) {}

  private final RunningBench bench;
  private final History history;
  private final Requests requests;

  Reverser(RunningBench bench, History history, Requests requests) {
    this.bench = bench;
    this.history = history;
    this.requests = requests;
  }

  /** Returns false if the history starts before there is a step to undo. */
  boolean step(int ecu, StepFinder.Unit unit, boolean skipsHandlers) {
    Position origin = history.position();
    long now = bench.simulation().lockstep().now();
    Chip chip = bench.ecus().get(ecu).chip();
    for (long span = FIRST_SPAN; ; span = Math.min(span, now / SPAN_GROWTH + 1) * SPAN_GROWTH) {
      Position from = history.at(Math.max(0, now - span));
      history.seek(from);
      var finder = new StepFinder(chip, unit, skipsHandlers);
      chip.cpu().addTracer(finder);
      chip.diagnosis().handlers().addListener(finder);
      try {
        scan(origin, stop -> Optional.empty());
      } finally {
        chip.diagnosis().handlers().removeListener(finder);
        chip.cpu().removeTracer(finder);
      }
      if (finder.result().isPresent()) {
        history.seek(history.beforeInstruction(ecu, finder.result().getAsLong()));
        return true;
      }
      if (!history.start().isBefore(from)) {
        history.seek(history.start());
        return false;
      }
    }
  }

  /**
   * Goes to the last stop that {@code judge} wants, or else to {@code floor}.
   *
   * @param prepare is called at the start of each stretch
   */
  Optional<Trigger> toLastHit(
      Position floor, Runnable prepare, Function<Stop, Optional<Trigger>> judge) {
    Position origin = history.position();
    for (Position end = origin; floor.isBefore(end); ) {
      Position start = history.checkpointBefore(end).filter(floor::isBefore).orElse(floor);
      history.seek(start);
      prepare.run();
      Optional<Hit> last =
          scan(
              end,
              stop ->
                  judge
                      .apply(stop)
                      .filter(
                          trigger ->
                              history.position().isBefore(origin) || trigger.followsItsCause())
                      .map(trigger -> new Hit(trigger, history.position())));
      if (last.isPresent()) {
        history.seek(last.get().position());
        return last.map(Hit::trigger);
      }
      end = start;
    }
    history.seek(floor);
    return Optional.empty();
  }

  private Optional<Hit> scan(Position end, Function<Stop, Optional<Hit>> judge) {
    Optional<Hit> last = Optional.empty();
    while (history.position().isBefore(end)) {
      requests.serve();
      Optional<Hit> hit = history.advance(end, judge);
      last = hit.isPresent() ? hit : last;
    }
    return last;
  }
}
