package dev.zloop.peripherals.internal.timer;

import dev.zloop.bus.Access;
import dev.zloop.bus.Field;
import dev.zloop.bus.InterruptSource;
import dev.zloop.bus.Output;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Register;

/** Counts the edges on IOC7, or the time for which it is active. */
final class PulseAccumulator {
  private static final int RANGE = 0x10000;
  private static final int TICKS_PER_GATED_COUNT = 64;

  private final TimRegisters timer;
  private final Field enabled;
  private final Field gated;
  private final Field risingEdge;
  private final Field overflowInterruptEnabled;
  private final Field inputInterruptEnabled;
  private final Field overflowed;
  private final Field edgeSeen;
  private final Field count;
  private final Output<Boolean> overflowRequest;
  private final Output<Boolean> inputRequest;
  private final InterruptSource overflowSource;
  private final InterruptSource inputSource;

  private boolean input;

  /** The divide-by-64 stage, which is part of the timer's prescaler and so needs TEN. */
  private long divider;

  PulseAccumulator(PeripheralContext context, TimRegisters timer, Runnable update) {
    this.timer = timer;
    overflowRequest = context.output("accumulatorOverflow", PortType.LEVEL);
    inputRequest = context.output("accumulatorInput", PortType.LEVEL);

    Register control = timer.add("PACTL", 0x20, 1);
    enabled = control.flag("PAEN", 6);
    gated = control.flag("PAMOD", 5);
    risingEdge = control.flag("PEDGE", 4);
    control.field("CLK", 2, 2).notModelled();
    overflowInterruptEnabled = control.flag("PAOVI", 1);
    inputInterruptEnabled = control.flag("PAI", 0);

    Register flags = timer.add("PAFLG", 0x21, 1);
    flags.writableWhen(() -> enabled.isSet() || timer.enabled.isSet(), TimRegisters.OFF);
    overflowed = flags.flag("PAOVF", 1, Access.WRITE_1_TO_CLEAR);
    edgeSeen = flags.flag("PAIF", 0, Access.WRITE_1_TO_CLEAR);

    Runnable clearFast =
        () -> {
          if (timer.fastFlagClear.isSet()) {
            overflowed.set(false);
            edgeSeen.set(false);
            update.run();
          }
        };
    count = timer.add("PACNT", 0x22, 2).onRead(clearFast).onWrite(clearFast).field("PACNT", 0, 16);
    overflowSource =
        declare(context, overflowRequest, overflowed, overflowInterruptEnabled, update);
    inputSource = declare(context, inputRequest, edgeSeen, inputInterruptEnabled, update);
  }

  private InterruptSource declare(
      PeripheralContext context,
      Output<Boolean> request,
      Field flag,
      Field enable,
      Runnable update) {
    InterruptSource source =
        context.interruptSource(request, enable::isSet).flaggedBy(flag, enable::get);
    return source.raisedBy(
        unused -> {
          if (enabled.isSet()) {
            raise(source, flag, enable, 1);
            update.run();
          }
          return enabled.isSet();
        });
  }

  private static void raise(InterruptSource source, Field flag, Field enable, long events) {
    if (enable.isSet()) {
      source.lost(flag.isSet() ? events : events - 1);
    }
    flag.set(true);
  }

  boolean isEnabled() {
    return enabled.isSet();
  }

  boolean canInterrupt() {
    return overflowInterruptEnabled.isSet() || inputInterruptEnabled.isSet();
  }

  void clearDivider() {
    divider = 0;
  }

  /** The edge that counts an event is also the one that closes the gate. */
  void inputChanged(boolean level, boolean awake) {
    input = level;
    if (awake && enabled.isSet() && level == risingEdge.isSet()) {
      raise(inputSource, edgeSeen, inputInterruptEnabled, 1);
      add(gated.isSet() ? 0 : 1);
    }
  }

  void advance(long ticks) {
    if (isGateOpen()) {
      add((divider + ticks) / TICKS_PER_GATED_COUNT);
    }
    divider = (divider + ticks) & TICKS_PER_GATED_COUNT - 1;
  }

  long ticksUntilInterrupt() {
    return isGateOpen() && overflowInterruptEnabled.isSet() && !overflowed.isSet()
        ? (long) (RANGE - count.get()) * TICKS_PER_GATED_COUNT - divider
        : Counter.NEVER;
  }

  void driveOutputs() {
    overflowRequest.set(overflowInterruptEnabled.isSet() && overflowed.isSet());
    inputRequest.set(inputInterruptEnabled.isSet() && edgeSeen.isSet());
  }

  private boolean isGateOpen() {
    return enabled.isSet() && gated.isSet() && input != risingEdge.isSet();
  }

  private void add(long counts) {
    long total = count.get() + counts;
    count.set((int) (total % RANGE));
    if (total >= RANGE) {
      raise(overflowSource, overflowed, overflowInterruptEnabled, total / RANGE);
    }
  }
}
