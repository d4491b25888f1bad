package dev.zloop.peripherals.internal.irq;

import dev.zloop.bus.Access;
import dev.zloop.bus.Field;
import dev.zloop.bus.InterruptSource;
import dev.zloop.bus.Output;
import dev.zloop.bus.Peripheral;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Port;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Register;
import dev.zloop.bus.ResetCause;

/** Turns the levels of the active-low IRQ and XIRQ pins into requests, as IRQCR says. */
final class InterruptPins implements Peripheral {
  private static final int IRQ_VECTOR = 10;

  private final Port<Boolean> pin;
  private final Output<Boolean> request;
  private final Output<Boolean> ownsPin;
  private final Field edgeSensitive;
  private final Field enabled;
  private final InterruptSource source;
  private boolean edgeSeen;

  /** An injected low level, which lasts until its vector is fetched. */
  private boolean heldLow;

  InterruptPins(PeripheralContext context) {
    pin = context.input("IRQ", PortType.LEVEL, true);
    request = context.output("irq", PortType.LEVEL);
    Register control = context.registers().add("IRQCR", 0, 1);
    edgeSensitive = control.flag("IRQE", 7, Access.WRITE_ONCE);
    enabled = control.flag("IRQEN", 6);
    source = context.interruptSource(request, enabled::isSet).raisedBy(value -> pulled());

    ownsPin = context.output("ownsIRQ", PortType.LEVEL);
    control.onWrite(this::configure);
    pin.onChange(this::pinChanged);
    context.input("acknowledge", PortType.EVENT).onChange(this::vectorFetched);

    Output<Boolean> xirq = context.output("xirq", PortType.LEVEL);
    context.input("XIRQ", PortType.LEVEL, true).onChange(high -> xirq.set(!high));
  }

  @Override
  public void reset(ResetCause cause) {
    edgeSeen = false;
    heldLow = false;
    configure();
  }

  /** Joining a pad that is low already is no edge. */
  private void configure() {
    boolean seen = edgeSeen;
    ownsPin.set(enabled.isSet());
    edgeSeen = seen;
    updateRequest();
  }

  private void pinChanged(boolean high) {
    if (!high && enabled.isSet() && edgeSensitive.isSet()) {
      source.lost(edgeSeen ? 1 : 0);
      edgeSeen = true;
    }
    updateRequest();
  }

  private boolean pulled() {
    heldLow |= !edgeSensitive.isSet();
    pinChanged(false);
    return enabled.isSet() || heldLow;
  }

  private void vectorFetched(int vector) {
    if (vector == IRQ_VECTOR) {
      heldLow = false;
      edgeSeen = false;
      updateRequest();
    }
  }

  private void updateRequest() {
    request.set(enabled.isSet() && (edgeSensitive.isSet() ? edgeSeen : heldLow || !pin.get()));
  }
}
