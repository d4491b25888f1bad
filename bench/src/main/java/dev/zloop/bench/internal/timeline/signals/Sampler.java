package dev.zloop.bench.internal.timeline.signals;

import dev.zloop.bus.PortType;
import dev.zloop.bus.Time;
import dev.zloop.bus.Timer;
import dev.zloop.bus.internal.Board;
import dev.zloop.bus.internal.Scheduler;
import java.util.List;

/**
 * Reads one ECU's variables at a fixed period, and as its CPU falls asleep. During a sleep it waits
 * for the next event of a model, so that hours of sleep still cost only their events, and a sleep
 * that nothing can end is still seen as one.
 */
final class Sampler {
  private final Scheduler scheduler;
  private final List<Signal> variables;
  private final long period;
  private final Timer timer;
  private boolean asleep;

  Sampler(Board board, List<Signal> variables, long period) {
    this.variables = variables;
    this.period = period;
    scheduler = board.scheduler();
    timer = scheduler.timer(this::tick);
    for (String output : List.of("CPU.waiting", "CPU.stopped")) {
      board.output(output).as(PortType.LEVEL).watch(this::sleepChanged);
    }
    tick();
  }

  void sample() {
    for (int i = 0; i < variables.size(); i++) {
      variables.get(i).sample(scheduler.now());
    }
  }

  private void tick() {
    sample();
    timer.at(asleep ? Math.max(nextOnGrid(), scheduler.nextEventTime()) : nextOnGrid());
  }

  private void sleepChanged(boolean sleeps) {
    asleep = sleeps;
    if (sleeps) {
      sample();
    } else {
      timer.at(nextOnGrid());
    }
  }

  private long nextOnGrid() {
    return Time.after(scheduler.now() - scheduler.now() % period, period);
  }
}
