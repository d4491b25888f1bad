package dev.zloop.peripherals.internal.gdu;

import dev.zloop.bus.Clock;
import dev.zloop.bus.Field;
import dev.zloop.bus.Output;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Port;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Time;
import dev.zloop.bus.Timer;
import dev.zloop.bus.Waveform;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;

/** Watches the voltage across each FET that has been on for longer than the blanking time. */
final class Desaturation {
  private static final int GATES = 6;
  private static final int ALL_GATES = 0x3F;
  private static final double LOWEST_LEVEL = 0.35;
  private static final double LEVEL_STEP = 0.15;

  private final PeripheralContext context;
  private final GduRegisters registers;
  private final PowerStage stage;
  private final IntConsumer trip;
  private final Port<Clock> clock;
  private final List<Port<Double>> drops = new ArrayList<>();
  private final Output<Double> highLimit;
  private final Output<Double> lowLimit;
  private final Timer timer;

  private Waveform gates = Waveform.LOW;

  /** When each gate last changed, as far as {@link #notedUntil}. */
  private final long[] lastEdges = new long[GATES];

  private long notedUntil;

  /**
   * @param trip takes the flags of GDUDSE that are to be set
   */
  Desaturation(
      PeripheralContext context, GduRegisters registers, PowerStage stage, IntConsumer trip) {
    this.context = context;
    this.registers = registers;
    this.stage = stage;
    this.trip = trip;
    timer = context.timer(this::check);
    clock = context.input("clock", PortType.CLOCK).onChange(changed -> checkSoon());
    for (int n = 0; n < PowerStage.PHASES; n++) {
      drops.add(context.input("drop" + n, PowerStage.VOLTS).onChange(volts -> checkSoon()));
    }
    highLimit = context.output("dropLimitHigh", PowerStage.VOLTS, level(registers.gdslhs));
    lowLimit = context.output("dropLimitLow", PowerStage.VOLTS, level(registers.gdslls));
  }

  private static double level(Field code) {
    return LOWEST_LEVEL + LEVEL_STEP * code.get();
  }

  void driveLimits() {
    highLimit.set(level(registers.gdslhs));
    lowLimit.set(level(registers.gdslls));
  }

  void follow(Waveform next) {
    long now = context.now();
    noteEdges(now, gates.bitsAt(now) ^ next.bitsAt(now));
    gates = next;
    checkSoon();
  }

  private void noteEdges(long now, int changingNow) {
    note(changingNow, now);
    int found = changingNow;
    for (int i = gates.indexAt(now);
        i > 0 && found != ALL_GATES && gates.time(i) > notedUntil;
        i--) {
      int changed = (gates.bits(i) ^ gates.bits(i - 1)) & ALL_GATES;
      note(changed & ~found, gates.time(i));
      found |= changed;
    }
    notedUntil = now;
  }

  private void note(int changed, long time) {
    for (int rest = changed & ALL_GATES; rest != 0; rest &= rest - 1) {
      lastEdges[Integer.numberOfTrailingZeros(rest)] = time;
    }
  }

  /** By a timer, so that the power stage is not asked for values while it is giving some. */
  private void checkSoon() {
    double lowest = Math.min(level(registers.gdslhs), level(registers.gdslls));
    for (int n = 0; n < PowerStage.PHASES; n++) {
      if (drops.get(n).get() > lowest) {
        timer.after(0);
      }
    }
  }

  private void check() {
    stage.refresh(PowerStage.DROPS);
    long now = context.now();
    noteEdges(now, 0);
    int blanking = (registers.gbktim2.get() + 1) << (registers.gbktim1.get() + 1);
    long next = Time.NEVER;
    int flags = 0;
    for (int gate = 0; gate < GATES; gate++) {
      boolean high = gate % 2 == 0;
      if (drops.get(gate / 2).get() <= level(high ? registers.gdslhs : registers.gdslls)) {
        continue;
      }
      long blanked = clock.get().timeOf(clock.get().ticksAt(lastEdges[gate]) + blanking);
      if ((gates.bitsAt(now) >> gate & 1) == 0) {
        next = Math.min(next, gates.nextEdge(now, 1 << gate));
      } else if (now < blanked) {
        next = Math.min(next, blanked);
      } else {
        flags |= (high ? 0x10 : 1) << gate / 2;
      }
    }
    timer.at(next);
    if (flags != 0) {
      registers.gphl.set(stage.phaseStatus());
      trip.accept(flags);
    }
  }
}
