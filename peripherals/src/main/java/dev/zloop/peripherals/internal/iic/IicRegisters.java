package dev.zloop.peripherals.internal.iic;

import static dev.zloop.bus.Access.READ_ONLY;
import static dev.zloop.bus.Access.WRITE_1_TO_CLEAR;
import static dev.zloop.bus.Access.WRITE_ONLY;

import dev.zloop.bus.Field;
import dev.zloop.bus.InterruptSource;
import dev.zloop.bus.Output;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Register;
import java.util.Optional;

/** The IIC's registers, its clock divider and its request. */
final class IicRegisters {
  // The divider's stages in bus clocks: the first by IBC2-0, the other two by IBC5-3.
  private static final int[] SCL_TAP = {5, 6, 7, 8, 9, 10, 12, 15};
  private static final int[] SCL_TO_TAP = {4, 4, 6, 6, 14, 30, 62, 126};
  private static final int[] TAP_TO_TAP = {1, 2, 4, 8, 16, 32, 64, 128};
  private static final int RESERVED_MULTIPLIER = 3;

  final Register control;
  final Register dataRegister;
  final Field address;
  final Field enabled;
  final Field master;
  final Field transmits;
  final Field withholdsAcknowledge;
  final Field repeatsStart;
  final Field stopsInWait;
  final Field complete;
  final Field addressed;
  final Field busy;
  final Field slaveTransmits;
  final Field toSend;
  final Field answersGeneralCall;

  private final PeripheralContext context;
  private final Field multiplier;
  private final Field prescaler;
  private final Field tap;
  private final Field interruptEnabled;
  private final Field lost;
  private final Field interrupt;
  private final Field unacknowledged;
  private final Output<Boolean> request;
  private final InterruptSource source;

  private int received;

  IicRegisters(PeripheralContext context) {
    this.context = context;
    request = context.output("request", PortType.LEVEL);
    address = add("IBAD", 0).field("ADR", 1, 7);
    Register divider = add("IBFD", 1);
    multiplier = divider.field("MUL", 6, 2);
    prescaler = divider.field("PRESCALER", 3, 3);
    tap = divider.field("TAP", 0, 3);
    control = add("IBCR", 2).onWrite(this::updateRequest);
    enabled = control.flag("IBEN", 7);
    interruptEnabled = control.flag("IBIE", 6);
    master = control.flag("MS_SL", 5);
    transmits = control.flag("TX_RX", 4);
    withholdsAcknowledge = control.flag("TXAK", 3);
    repeatsStart = control.flag("RSTA", 2, WRITE_ONLY);
    stopsInWait = control.flag("IBSWAI", 0);
    Register status = add("IBSR", 3).resetTo(0x80).onWrite(this::updateRequest);
    complete = status.flag("TCF", 7, READ_ONLY);
    addressed = status.flag("IAAS", 6, READ_ONLY);
    busy = status.flag("IBB", 5, READ_ONLY);
    lost = status.flag("IBAL", 4, WRITE_1_TO_CLEAR);
    slaveTransmits = status.flag("SRW", 2, READ_ONLY);
    interrupt = status.flag("IBIF", 1, WRITE_1_TO_CLEAR);
    unacknowledged = status.flag("RXAK", 0, READ_ONLY);
    dataRegister = add("IBDR", 4);
    toSend = dataRegister.field("D", 0, 8).readsAs(() -> received);
    Register control2 = add("IBCR2", 5);
    answersGeneralCall = control2.flag("GCEN", 7);
    control2.flag("ADTYPE", 6).notModelled();
    control2.field("ADR", 0, 3);
    source =
        context
            .interruptSource(request, interruptEnabled::isSet)
            .flaggedBy(interrupt, interruptEnabled::get);
    source.gatedBy(interrupt, interruptEnabled, 1).carrying(Optional::empty);
    source.raisedBy(
        unused -> {
          if (enabled.isSet()) {
            raiseFlag();
          }
          return enabled.isSet();
        });
  }

  void reset() {
    received = 0;
    updateRequest();
  }

  /** Bus clocks in one period of SCL. */
  int bitClocks() {
    if (multiplier.get() == RESERVED_MULTIPLIER) {
      String name = context.name() + "IBFD";
      context.warn(name, name + " has the reserved multiplier 3; the model multiplies by 4");
    }
    int stage = prescaler.get();
    int half = SCL_TO_TAP[stage] + (SCL_TAP[tap.get()] - 1) * TAP_TO_TAP[stage] + 2;
    return (2 * half) << Math.min(multiplier.get(), RESERVED_MULTIPLIER - 1);
  }

  void receive(int data) {
    received = data;
  }

  /** The ninth clock has fallen. */
  void byteEnded(boolean acknowledged) {
    unacknowledged.set(!acknowledged);
    complete.set(true);
    raiseFlag();
  }

  void loseArbitration() {
    master.set(false);
    lost.set(true);
    raiseFlag();
  }

  private void raiseFlag() {
    source.happened(1, 1, context.now());
    interrupt.set(true);
    updateRequest();
  }

  private Register add(String name, int offset) {
    return context.registers().add(context.name() + name, offset, 1);
  }

  private void updateRequest() {
    request.set(interruptEnabled.isSet() && interrupt.isSet());
  }
}
