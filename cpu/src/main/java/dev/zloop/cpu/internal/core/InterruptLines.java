package dev.zloop.cpu.internal.core;

import dev.zloop.bus.Output;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Port;
import dev.zloop.bus.PortType;
import dev.zloop.cpu.internal.datapath.Ccw;
import dev.zloop.cpu.internal.datapath.RegisterFile;
import dev.zloop.cpu.internal.datapath.Timeline;

/** The ports to the interrupt controller and the MMC, seen through the masks in the CCR. */
final class InterruptLines {
  private static final int MAX_LEVEL = 7;

  private final RegisterFile registers;
  private final Timeline time;
  private final Port<Integer> vector;
  private final Port<Integer> vectorBase;
  private final Port<Boolean> xirq;
  private final Output<Integer> acknowledge;
  private final Output<Integer> ipl;
  private final Output<Boolean> xirqEnabled;
  private boolean xirqWasUnmasked;
  private int level;
  private int publishedIpl;
  private boolean machineExceptionLatched;

  /** An injected request of the highest level, which is gone by the vector fetch. */
  private boolean phantom;

  InterruptLines(PeripheralContext ports, RegisterFile registers, Timeline time) {
    this.registers = registers;
    this.time = time;
    ports.input("level", PortType.INTEGER).onChange(this::levelChanged);
    vector = ports.input("vector", PortType.INTEGER);
    vectorBase = ports.input("vectorBase", PortType.INTEGER, Vectors.DEFAULT_BASE);
    xirq = ports.input("xirq", PortType.LEVEL).onChange(unused -> time.endBurst());
    ports
        .input("machineException", PortType.LEVEL)
        .onChange(
            raised -> {
              machineExceptionLatched |= raised;
              time.endBurst();
            });
    acknowledge = ports.output("acknowledge", PortType.EVENT);
    ipl = ports.output("ipl", PortType.INTEGER);
    xirqEnabled = ports.output("xirqEnabled", PortType.LEVEL);
  }

  boolean hasMachineException() {
    return machineExceptionLatched;
  }

  void clearMachineException() {
    machineExceptionLatched = false;
  }

  /** Whether the masks let XIRQ or the controller's winner in. */
  boolean hasInterrupt() {
    return hasXirq() || (hasMaskable() && !registers.isUnmaskingDelayed());
  }

  /** XIRQ ends WAI and STOP even while X masks it. */
  boolean wakesCpu() {
    return machineExceptionLatched || xirq.get() || hasMaskable();
  }

  boolean hasXirq() {
    return xirq.get() && !registers.isSet(Ccw.X);
  }

  boolean hasMaskable() {
    return hasWinner() || (phantom && !registers.isSet(Ccw.I) && registers.ipl() < MAX_LEVEL);
  }

  void setPhantom(boolean present) {
    phantom = present;
  }

  /** Whether the masks let the controller's winner in. */
  boolean hasWinner() {
    return !registers.isSet(Ccw.I) && level() > registers.ipl();
  }

  int level() {
    return level;
  }

  int vector() {
    return vector.get();
  }

  int slotOf(int number) {
    return Vectors.slot(vectorBase.get(), number);
  }

  void acknowledge(int number) {
    acknowledge.set(number);
  }

  /** Drives the IPL output from the CCR, and returns whether that changed it. */
  boolean publishIpl() {
    if (publishedIpl == registers.ipl()) {
      return false;
    }
    publishedIpl = registers.ipl();
    ipl.set(publishedIpl);
    return true;
  }

  /** Tells of the first clearing of X since reset, and returns whether that is now. */
  boolean publishXirqEnabled() {
    if (xirqWasUnmasked || registers.isSet(Ccw.X)) {
      return false;
    }
    xirqWasUnmasked = true;
    xirqEnabled.set(true);
    return true;
  }

  void disableXirq() {
    xirqWasUnmasked = false;
    xirqEnabled.set(false);
  }

  /** A request that is masked need not end the burst, since a change of the masks will. */
  private void levelChanged(int requested) {
    level = Math.min(requested, MAX_LEVEL);
    if (hasMaskable()) {
      time.endBurst();
    }
  }
}
