package dev.zloop.peripherals.internal.iic;

import dev.zloop.bus.Clock;
import dev.zloop.bus.I2cCommand;
import dev.zloop.bus.Output;
import dev.zloop.bus.Peripheral;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Port;
import dev.zloop.bus.PortType;
import dev.zloop.bus.ResetCause;

/** The inter-integrated circuit module (IICV3). */
final class Iic implements Peripheral {
  private final IicRegisters registers;
  private final Master master;
  private final Slave slave;
  private final Port<Clock> clock;
  private final Port<Boolean> waiting;
  private final Output<Boolean> ownsPins;

  Iic(PeripheralContext context) {
    registers = new IicRegisters(context);
    clock = context.input("clock", PortType.CLOCK);
    master = new Master(context, registers, clock, this::isAwake);
    slave = new Slave(context, registers);
    waiting = context.input("waiting", PortType.LEVEL).onChange(level -> master.wake());
    context.input("command", PortType.I2C_COMMAND).onChange(this::otherMasterActed);
    ownsPins = context.output("ownsPins", PortType.LEVEL);
    registers.enabled.onChange(() -> ownsPins.set(registers.enabled.isSet()));
    registers.control.onWrite(this::controlWritten);
    registers.dataRegister.onRead(() -> dataAccessed(true)).onWrite(() -> dataAccessed(false));
  }

  @Override
  public void reset(ResetCause cause) {
    registers.reset();
    ownsPins.set(false);
    switchOff();
  }

  private boolean isAwake() {
    return !(waiting.get() && registers.stopsInWait.isSet());
  }

  private void switchOff() {
    master.abort();
    slave.abort();
    registers.busy.set(false);
    registers.complete.set(true);
  }

  private void controlWritten() {
    boolean repeats = registers.repeatsStart.isSet();
    registers.addressed.set(false);
    if (!registers.enabled.isSet()) {
      switchOff();
    } else if (!master.ownsBus()) {
      if (registers.master.isSet()) {
        master.start();
      } else if (repeats) {
        registers.loseArbitration();
      }
    } else if (!registers.master.isSet()) {
      master.stop();
    } else if (repeats) {
      master.restart();
    }
  }

  /** Only an access in the direction that TX_RX names moves the bus on. */
  private void dataAccessed(boolean reading) {
    if (reading != registers.transmits.isSet()) {
      slave.release();
      if (master.ownsBus()) {
        master.transfer(reading);
      }
    }
  }

  private void otherMasterActed(I2cCommand command) {
    boolean listens = isAwake() && clock.get().isRunning();
    if (registers.enabled.isSet() && (listens || command.kind() == I2cCommand.Kind.STOP)) {
      master.yieldBus();
      slave.handle(command);
    }
  }
}
