package dev.zloop.peripherals.internal.cpmu;

import dev.zloop.bus.Access;
import dev.zloop.bus.Drive;
import dev.zloop.bus.Field;
import dev.zloop.bus.Output;
import dev.zloop.bus.Peripheral;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Port;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Register;
import dev.zloop.bus.ResetCause;

/** Puts the parts of the CPMU together, and keeps the RESET pin and the reset flags. */
final class Cpmu implements Peripheral {
  private static final int CPMURFLG = 0x03;

  private final Output<ResetCause> resetRequest;
  private final Output<Boolean> resetPin;

  /** While this is high, a reset leaves the clocks stopped. */
  private final Port<Boolean> unpowered;

  private final Field watchdogFlag;
  private final Field oscillatorMonitorFlag;
  private final SharedRegisters shared;
  private final ClockGenerator clocks;
  private final RealTimeInterrupt realTime;
  private final AutonomousInterrupt autonomous;
  private final Watchdog watchdog;
  private final Regulator regulator;

  Cpmu(PeripheralContext context) {
    resetRequest = context.output("reset", PortType.RESET);
    resetPin = context.output("RESET", PortType.LEVEL, true);

    Register flags = context.registers().add("CPMURFLG", CPMURFLG, 1).resetTo(0x60).keptOnReset();
    flags.flag("PORF", 6, Access.WRITE_1_TO_CLEAR);
    flags.flag("LVRF", 5, Access.WRITE_1_TO_CLEAR);
    watchdogFlag = flags.flag("COPRF", 3, Access.WRITE_1_TO_CLEAR);
    oscillatorMonitorFlag = flags.flag("OMRF", 1, Access.WRITE_1_TO_CLEAR);
    flags.flag("PMRF", 0, Access.WRITE_1_TO_CLEAR);

    shared = new SharedRegisters(context);
    clocks = new ClockGenerator(context, shared, resetRequest);
    realTime = new RealTimeInterrupt(context, shared, clocks);
    autonomous = new AutonomousInterrupt(context, clocks);
    watchdog = new Watchdog(context, shared, clocks, resetRequest);
    regulator = new Regulator(context, clocks);

    // To the CPMU wait mode is the same as run mode, so nothing listens here.
    context.input("waiting", PortType.LEVEL);
    unpowered = context.input("unpowered", PortType.LEVEL);
    context.input("RESET", PortType.DRIVE).onChange(this::pinDriven);
  }

  @Override
  public void reset(ResetCause cause) {
    switch (cause) {
      case COP_TIMEOUT, COP_WRONG_VALUE, COP_TOO_EARLY -> watchdogFlag.set(true);
      case OSCILLATOR_MONITOR -> oscillatorMonitorFlag.set(true);
      case POWER_ON, PIN -> {}
    }
    shared.reset();
    realTime.reset();
    autonomous.reset();
    watchdog.reset();
    regulator.reset();
    clocks.reset(!resetPin.get() || unpowered.get());
  }

  /** The clocks stop at the reset itself, so that the instruction in progress can end. */
  private void pinDriven(Drive drive) {
    resetPin.set(drive != Drive.LOW);
    if (drive == Drive.LOW) {
      resetRequest.set(ResetCause.PIN);
    } else if (!unpowered.get()) {
      clocks.release();
    }
  }
}
