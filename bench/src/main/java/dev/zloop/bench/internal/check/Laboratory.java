package dev.zloop.bench.internal.check;

import dev.zloop.bench.internal.Cancellation;
import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bench.internal.core.Environment;
import dev.zloop.bench.internal.core.RunningBench;
import dev.zloop.bench.internal.features.Features;
import dev.zloop.bench.internal.interrupts.InterruptMonitor;
import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bus.Time;
import dev.zloop.ecu.internal.sim.RunTarget;
import dev.zloop.ecu.run.Stop;

/** One thread's copy of the bench, which goes to any time of the undisturbed run and back to it. */
final class Laboratory implements AutoCloseable {
  /** A run stops only near a given time, so snapshots are taken this much earlier. */
  private static final long MARGIN = Time.micros(200);

  private static final long LONE_MARGIN = Time.micros(50);

  private final RunningBench bench;
  private final Runnable toStart;
  private Runnable toCheckpoint;
  private long checkpoint;

  Laboratory(Config config, Cancellation cancellation) {
    bench = Features.assemble(config, Environment.silent(cancellation));
    try {
      bench.ecus().forEach(ecu -> InterruptMonitor.of(ecu.chip()));
      bench.open();
      bench.planEnd(Time.NEVER);
      toStart = bench.save();
      toCheckpoint = toStart;
    } catch (RuntimeException e) {
      bench.close();
      throw e;
    }
  }

  RunningBench bench() {
    return bench;
  }

  EcuNode ecu(String name) {
    return bench.ecu(name);
  }

  /** Goes to shortly before a time of the undisturbed run, and returns what comes back there. */
  Runnable approach(long time) {
    if (before(time) < checkpoint) {
      toCheckpoint = toStart;
      checkpoint = 0;
    }
    toCheckpoint.run();
    if (before(time) > checkpoint) {
      toCheckpoint = goOnTo(time);
      checkpoint = before(time);
    }
    return toCheckpoint;
  }

  /** The same from how things stand. */
  Runnable goOnTo(long time) {
    if (before(time) > bench.simulation().now()) {
      runTo(before(time));
    }
    return bench.save();
  }

  private long before(long time) {
    return bench.hasNamedEcus()
        ? bench.simulation().lockstep().pauseAt(Math.max(0, time - MARGIN))
        : Math.max(0, time - LONE_MARGIN);
  }

  /**
   * @throws Interruption after Ctrl-C
   */
  Stop runTo(long end) {
    Stop stop = bench.runUnattended(RunTarget.until(null, end));
    if (stop.reason() == Stop.Reason.INTERRUPTED) {
      throw new Interruption();
    }
    if (stop.reason() == Stop.Reason.BRIDGE && !bench.inbox().isReplay()) {
      throw new BridgeException(stop.description());
    }
    return stop;
  }

  @Override
  public void close() {
    bench.close();
  }

  /** Ends an experiment that must not be judged. */
  static final class Interruption extends RuntimeException {}
}
