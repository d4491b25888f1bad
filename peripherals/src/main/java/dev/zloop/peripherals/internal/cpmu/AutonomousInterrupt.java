package dev.zloop.peripherals.internal.cpmu;

import dev.zloop.bus.Access;
import dev.zloop.bus.Field;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Register;
import dev.zloop.bus.Registers;
import java.util.List;

/** The API: a periodic interrupt from the bus clock, or from ACLK, which runs on in stop. */
final class AutonomousInterrupt {
  private static final int CPMUAPICTL = 0x12;
  private static final int CPMUACLKTR = 0x13;
  private static final int CPMUAPIR = 0x14;

  private final PeripheralContext context;
  private final ClockGenerator clocks;
  private final Field onBusClock;
  private final Field running;
  private final Field rate;
  private final TunableClock autonomous = new TunableClock();
  private final PeriodCounter counter;

  AutonomousInterrupt(PeripheralContext context, ClockGenerator clocks) {
    this.context = context;
    this.clocks = clocks;
    Registers registers = context.registers();
    Register control = registers.add("CPMUAPICTL", CPMUAPICTL, 1);
    onBusClock = control.flag("APICLK", 7);
    control.flag("APIES", 4).notModelled();
    control.flag("APIEA", 3).notModelled();
    running = control.flag("APIFE", 2);
    var expired =
        new InterruptFlag(
            context,
            control.flag("APIF", 0, Access.WRITE_1_TO_CLEAR),
            control.flag("APIE", 1),
            "api");
    registers.add("CPMUACLKTR", CPMUACLKTR, 1).field("ACLKTR", 2, 6).notModelled();
    rate = registers.add("CPMUAPIR", CPMUAPIR, 2).field("APIR", 0, 16);
    counter = new PeriodCounter(context, expired);

    control.steadyUntil(counter::periodEnd);
    for (Field setting : List.of(onBusClock, rate)) {
      setting.writableWhen(() -> !running.isSet(), "the timer is running; clear APIFE first");
    }
    running.onChange(this::restart);
    clocks.onChange(this::followBus);
  }

  void reset() {
    autonomous.clear();
    counter.reset();
  }

  private void restart() {
    autonomous.tune(context.now(), Frequency.HALF_ACLK);
    counter.restart(
        onBusClock.isSet() ? clocks.bus() : autonomous.clock(),
        running.isSet() ? 2 * (rate.get() + 1L) : PeriodCounter.OFF);
  }

  private void followBus() {
    if (onBusClock.isSet()) {
      counter.follow(clocks.bus());
    }
  }
}
