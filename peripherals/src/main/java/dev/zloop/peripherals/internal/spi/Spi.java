package dev.zloop.peripherals.internal.spi;

import dev.zloop.bus.Output;
import dev.zloop.bus.Peripheral;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Port;
import dev.zloop.bus.PortType;
import dev.zloop.bus.ResetCause;

/** The serial peripheral interface (S12SPIV5). */
final class Spi implements Peripheral {
  private final SpiRegisters registers;
  private final Master master;
  private final Slave slave;
  private final Port<Boolean> deselected;
  private final Port<Boolean> waiting;

  private final Output<Boolean> ownsPins;
  private final Output<Boolean> ownsSelect;
  private int format;

  Spi(PeripheralContext context) {
    registers = new SpiRegisters(context, this::update);
    waiting = context.input("waiting", PortType.LEVEL).onChange(level -> followWait());
    deselected = context.input("SS", PortType.LEVEL, true).onChange(level -> checkModeFault());
    master = new Master(context, registers, context.input("clock", PortType.CLOCK), this::isAwake);
    slave = new Slave(context, registers, deselected);
    ownsPins = context.output("ownsPins", PortType.LEVEL);
    ownsSelect = context.output("ownsSS", PortType.LEVEL);
  }

  @Override
  public void reset(ResetCause cause) {
    registers.reset();
    abort();
    update();
  }

  private void followWait() {
    if (registers.stopsInWait.isSet()) {
      update();
    }
  }

  private boolean isAwake() {
    return !(waiting.get() && registers.stopsInWait.isSet());
  }

  private void abort() {
    format = registers.format();
    master.abort();
    slave.abort();
  }

  private void update() {
    if (format != registers.format()) {
      abort();
    }
    master.update();
    boolean enabled = registers.enabled.isSet();
    ownsPins.set(enabled);
    ownsSelect.set(enabled && (!registers.master.isSet() || registers.usesSelect.isSet()));
    checkModeFault();
  }

  private void checkModeFault() {
    boolean watchesSelect = registers.usesSelect.isSet() && !registers.drivesSelect.isSet();
    boolean isMaster = registers.enabled.isSet() && registers.master.isSet();
    if (isMaster && watchesSelect && !deselected.get()) {
      registers.raiseModeFault();
      update();
    }
  }
}
