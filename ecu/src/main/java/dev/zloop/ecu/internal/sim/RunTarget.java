package dev.zloop.ecu.internal.sim;

import dev.zloop.ecu.run.Breakpoint;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * How far to run. A crash, a breakpoint or a watchpoint stops any run sooner.
 *
 * @param end the run stops at the first instruction boundary from this time on
 * @param until a breakpoint that is the run's goal, so that missing it is a failure
 * @param condition a goal too; it is asked before each instruction and after each event of a sleep
 * @param isBrief whether a run that ends as asked at its time need not say where the firmware is
 */
public record RunTarget(
    long end, @Nullable Breakpoint until, @Nullable BooleanSupplier condition, boolean isBrief) {
  public static RunTarget to(long end) {
    return new RunTarget(end, null, null, false);
  }

  public static RunTarget until(@Nullable Breakpoint place, long end) {
    return new RunTarget(end, place, null, false);
  }

  public RunTarget endingAt(long time) {
    return new RunTarget(time, until, condition, isBrief);
  }

  /** For one of very many runs, where the words would cost more than the run. */
  public RunTarget briefly() {
    return new RunTarget(end, until, condition, true);
  }

  public boolean hasGoal() {
    return until != null || condition != null;
  }
}
