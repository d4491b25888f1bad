package dev.zloop.bench.internal.inject;

import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.cpu.internal.core.CpuObserver;
import dev.zloop.cpu.internal.core.ExceptionEntry;
import dev.zloop.cpu.internal.core.Vectors;
import dev.zloop.cpu.internal.isa.Register;
import dev.zloop.ecu.internal.chip.Chip;
import java.util.List;

/**
 * Counts the PC's arrivals at a place, and acts at one of them. Coming back from a handler that was
 * entered just there is no new arrival.
 */
public final class Arrivals implements CpuObserver {
  private static final int NONE = -1;

  private final Chip chip;

  private final long nth;
  private final Runnable action;
  private final long from;
  private long count;
  private long times = 1;
  private long instructionsAtLast = NONE;
  private int addressAtLast;
  private int stackAtLast;
  private int resumingStack = NONE;

  /** {@code moment} must have a place. */
  public Arrivals(EcuNode ecu, Moment moment, Runnable action) {
    chip = ecu.chip();
    List<Integer> addresses = moment.place().orElseThrow().as(ecu::codeAddresses);
    nth = moment.nth();
    from = moment.time();
    this.action = action;
    addresses.forEach(address -> chip.cpu().watch(address, this::arrived));
    chip.cpu().addObserver(this);
  }

  /** Acts at so many arrivals in a row, and not at one. */
  void actAt(long arrivals) {
    times = arrivals;
  }

  public long count() {
    return count;
  }

  private void arrived() {
    addressAtLast = chip.cpu().pc();
    stackAtLast = chip.cpu().get(Register.S);
    instructionsAtLast = chip.cpu().instructions();
    if (stackAtLast == resumingStack) {
      resumingStack = NONE;
    } else if (chip.now() >= from && ++count >= nth && count - nth < times) {
      action.run();
    }
  }

  @Override
  public void started(int startAddress) {
    resumingStack = NONE;
  }

  @Override
  public void exceptionEntered(ExceptionEntry entry) {
    if (entry.vector() == Vectors.MACHINE_EXCEPTION) {
      resumingStack = NONE;
    } else if (entry.returnAddress() == addressAtLast
        && chip.cpu().instructions() == instructionsAtLast) {
      resumingStack = stackAtLast;
    }
  }
}
