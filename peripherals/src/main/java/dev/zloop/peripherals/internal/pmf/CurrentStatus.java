package dev.zloop.peripherals.internal.pmf;

import dev.zloop.bus.Access;
import dev.zloop.bus.Clock;
import dev.zloop.bus.Output;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Port;
import dev.zloop.bus.PortType;
import dev.zloop.bus.TickTimer;
import dev.zloop.bus.Time;

/**
 * Samples the IS inputs for dead-time correction. Each sample is an event, so those in the dead
 * times are only taken while ISENS is set or once PMFDTMS has been read.
 */
final class CurrentStatus {
  private static final int BY_SOFTWARE = 1;
  private static final int IN_DEAD_TIME = 2;
  private static final int AT_HALF_CYCLE = 3;

  private final PmfRegisters registers;
  private final Pair[] pairs;
  private final Port<Integer> status;
  private final Output<Integer> sampling;
  private final TickTimer timer;
  private final int[] deadTimes = new int[PmfRegisters.PAIRS];

  private boolean wasRead;
  private int dtms;

  /** For each pair, the sample that the correction goes by. */
  private int latest;

  CurrentStatus(
      PeripheralContext context,
      PmfRegisters registers,
      Pair[] pairs,
      Port<Clock> clock,
      Runnable changed) {
    this.registers = registers;
    this.pairs = pairs;
    status = context.input("IS", PortType.INTEGER);
    sampling = context.output("sampling", PortType.EVENT);
    timer = context.timer(clock, this::sampleInDeadTime);
    registers
        .add("DTMS", 0x0E, 1)
        .onRead(
            () -> {
              if (!isSampling()) {
                dtms = presentForBothDeadTimes();
                wasRead = true;
                changed.run();
              }
            })
        .field("DT", 0, 6, Access.READ_ONLY)
        .readsAs(() -> isSampling() ? dtms : presentForBothDeadTimes());
  }

  void reset() {
    wasRead = false;
    dtms = 0;
    latest = 0;
  }

  private boolean isSampling() {
    return wasRead || registers.isens.isSet();
  }

  private int sample() {
    sampling.set(0);
    return status.get();
  }

  private int presentForBothDeadTimes() {
    return Pair.outputsOf(sample());
  }

  /** Call this at the top of the count, or at the end of an edge-aligned period. */
  void halfCycle(int pair) {
    if (registers.isens.get() == AT_HALF_CYCLE) {
      latest = latest & ~(1 << pair) | sample() & 1 << pair;
    }
  }

  /** Whether the pair is to use its odd value register in the period that begins. */
  boolean picksOdd(int pair) {
    int picks = registers.isens.get() == BY_SOFTWARE ? registers.ipol.get() : latest;
    return registers.isens.isSet() && (picks >> pair & 1) != 0;
  }

  void setDeadTime(int pair, int ticks) {
    deadTimes[pair] = ticks;
  }

  /** Waits for the first dead time that ends from {@code tick} on. */
  void schedule(long tick) {
    long next = Time.NEVER;
    for (int i = 0; i < pairs.length && isSampling(); i++) {
      next = Math.min(next, pairs[i].nextEndOfDeadTime(tick, deadTimes[i]));
    }
    if (next == Time.NEVER) {
      timer.cancel();
    } else {
      timer.atTick(Pair.tickOf(next));
    }
  }

  private void sampleInDeadTime() {
    long tick = timer.ticks();
    int present = sample();
    for (int i = 0; i < pairs.length; i++) {
      long end = pairs[i].nextEndOfDeadTime(tick, deadTimes[i]);
      if (Pair.tickOf(end) == tick) {
        int bit = Pair.levelsOf(end) << 2 * i;
        dtms = (present >> i & 1) != 0 ? dtms | bit : dtms & ~bit;
        if (registers.isens.get() == IN_DEAD_TIME) {
          latest = latest & ~(1 << i) | present & 1 << i;
        }
      }
    }
    schedule(tick + 1);
  }
}
