package dev.zloop.peripherals.internal.canphy;

import dev.zloop.bus.Access;
import dev.zloop.bus.CanEvent;
import dev.zloop.bus.CanFrame;
import dev.zloop.bus.CanNode;
import dev.zloop.bus.Field;
import dev.zloop.bus.Output;
import dev.zloop.bus.Peripheral;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Port;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Register;
import dev.zloop.bus.Registers;
import dev.zloop.bus.ResetCause;
import dev.zloop.bus.Timer;
import org.jspecify.annotations.Nullable;

/** The switch between a controller and the bus. The bus's voltages are always healthy. */
final class CanPhy implements Peripheral {
  /** The start bit that is not read back, an error flag, its delimiter and the intermission. */
  private static final int FAILED_ATTEMPT_BITS = 18;

  private final PeripheralContext context;
  private final Field enabled;
  private final Field wakeEnabled;
  private final Port<CanNode> controller;
  private final Port<Boolean> stopped;

  /** High while the controller is routed to pins, and so to a transceiver on the board. */
  private final Port<Boolean> bypassed;

  private final Output<CanNode> node;
  private final Output<CanEvent> heard;
  private final Timer failure;

  /** The frame whose start the controller has been told of, and whose end it must be told of. */
  private @Nullable CanFrame open;

  private boolean openOnBus;

  /** What the bus carries, whether or not the transceiver passes it on. */
  private @Nullable CanFrame onBus;

  CanPhy(PeripheralContext context) {
    this.context = context;
    Registers registers = context.registers();
    String prefix = context.settings().has("prefix") ? context.settings().text("prefix") : "CP0";
    Register data = registers.add(prefix + "DR", 0, 1).resetTo(0x83).onRead(this::warnOfLevels);
    data.flag("CPDR0", 0, Access.READ_ONLY);
    data.flag("CPDR1", 1).notModelled();
    data.flag("CPDR7", 7, Access.READ_ONLY);
    Register control = registers.add(prefix + "CR", 1, 1).onWrite(this::update);
    control.field("SLR", 0, 3);
    wakeEnabled = control.field("WUPE", 4, 2);
    control.flag("SPE", 6);
    enabled = control.flag("CPE", 7);
    registers.add(prefix + "SR", 3, 1);
    Register interrupts = registers.add(prefix + "IE", 6, 1);
    interrupts.flag("CPOCIE", 0);
    interrupts.flag("CPDTIE", 3);
    interrupts.flag("CPVFIE", 4);
    registers.add(prefix + "IF", 7, 1);

    controller = context.input("controller", PortType.CAN_NODE).onChange(state -> update());
    stopped = context.input("stopped", PortType.LEVEL).onChange(level -> update());
    bypassed = context.input("bypassed", PortType.LEVEL).onChange(level -> update());
    context.input("event", PortType.CAN_EVENT).onChange(this::hear);
    node = context.output("node", PortType.CAN_NODE);
    heard = context.output("heard", PortType.CAN_EVENT);
    context.output("request", PortType.LEVEL);
    failure = context.timer(this::fail);
  }

  @Override
  public void reset(ResetCause cause) {
    close(CanEvent.Kind.ENDED);
    update();
  }

  private boolean passes() {
    return bypassed.get() || (enabled.isSet() && (!stopped.get() || wakeEnabled.isSet()));
  }

  private void update() {
    node.set(passes() ? controller.get() : CanNode.OFF);
    if (passes() && open == null && onBus != null) {
      pass(new CanEvent(CanEvent.Kind.BUSY, onBus));
    }
    if (!passes() && controller.get().offer() != null && !failure.isSet()) {
      failure.after(controller.get().bitTime());
    }
  }

  private void hear(CanEvent event) {
    boolean opening = event.kind() == CanEvent.Kind.BUSY || event.kind() == CanEvent.Kind.SENDING;
    onBus = null;
    if (opening && passes()) {
      close(CanEvent.Kind.SEND_ERROR);
      pass(event);
    } else if (!opening && openOnBus) {
      close(event.kind());
    }
    onBus = opening ? event.frame() : null;
  }

  private void pass(CanEvent opening) {
    open = opening.frame();
    openOnBus = true;
    heard.set(opening);
  }

  /** With the driver off, the controller never reads back its start bit. */
  private void fail() {
    CanFrame offer = controller.get().offer();
    if (open != null && !openOnBus) {
      close(CanEvent.Kind.SEND_ERROR);
    } else if (open == null && !passes() && offer != null) {
      context.warn(
          "off",
          "the CAN controller sends while CP0CR.CPE is 0, so the frame does not reach the bus");
      open = offer;
      failure.after((FAILED_ATTEMPT_BITS - 1) * controller.get().bitTime());
      heard.set(new CanEvent(CanEvent.Kind.SENDING, offer));
    }
    update();
  }

  private void close(CanEvent.Kind outcome) {
    CanFrame frame = open;
    open = null;
    openOnBus = false;
    if (frame != null) {
      heard.set(new CanEvent(outcome, frame));
    }
  }

  private void warnOfLevels() {
    if (openOnBus) {
      context.warn(
          "CP0DR", "CP0DR is not modelled bit by bit: it reads as recessive during a frame");
    }
  }
}
