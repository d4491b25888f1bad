package dev.zloop.peripherals.internal.lin;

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
import dev.zloop.bus.Time;
import dev.zloop.bus.Timer;

/** The on-chip transceiver, S12LINPHYV2. */
final class LinPhy implements Peripheral {
  private static final int DR = 0;
  private static final int CR = 1;
  private static final int SLRM = 3;
  private static final int SR = 5;
  private static final int IE = 6;
  private static final int IF = 7;

  /** tDTLIM, at 1 MHz. */
  private static final long DOMINANT_LIMIT = Time.micros(16_388);

  /** The typical tWUFR. */
  private static final long SHORTEST_WAKE_UP = Time.micros(72);

  private final PeripheralContext context;
  private final LinLine line;
  private final Port<Boolean> transmit;
  private final Port<Boolean> stopped;
  private final Port<Boolean> overcurrent;
  private final Output<Boolean> receive;
  private final Output<Drive> receivePin;
  private final Output<Boolean> direct;
  private final Output<Boolean> request;
  private final Timer dominantTooLong;
  private final Field received;
  private final Field directLevel;
  private final Field enabled;
  private final Field receiveOnly;
  private final Field wakeUpEnabled;
  private final Field timeoutDisabled;
  private final Field stillDominant;
  private final Field interruptEnables;
  private final Field timedOut;
  private final Field overloaded;
  private long fellAt;

  LinPhy(PeripheralContext context) {
    this.context = context;
    line = new LinLine(context, "LIN");
    line.level().onChange(this::busChanged);
    transmit = context.input("TXD", PortType.LEVEL, true).onChange(level -> update());
    stopped = context.input("stopped", PortType.LEVEL).onChange(level -> update());
    overcurrent = context.input("overcurrent", PortType.LEVEL).onChange(level -> update());
    receive = context.output("RXD", PortType.LEVEL, true);
    receivePin = context.output("LPRXD", PortType.DRIVE);
    receive.onChange(high -> receivePin.set(Drive.of(high)));
    direct = context.output("LPDR1", PortType.LEVEL, true);
    request = context.output("request", PortType.LEVEL);
    dominantTooLong = context.timer(this::timeOut);

    Register data = add("DR", DR).resetTo(0x03);
    received = data.flag("LPDR0", 0, Access.READ_ONLY);
    directLevel = data.flag("LPDR1", 1);
    Register control = add("CR", CR);
    control.flag("LPPUE", 0);
    wakeUpEnabled = control.flag("LPWUE", 1);
    receiveOnly = control.flag("RXONLY", 2);
    enabled = control.flag("LPE", 3);
    Register slewRate = add("SLRM", SLRM).writableWhen(() -> !enabled.isSet(), "LPE is set");
    slewRate.field("LPSLR", 0, 2);
    timeoutDisabled = slewRate.flag("LPDTDIS", 7);
    stillDominant = add("SR", SR).flag("LPDT", 7, Access.READ_ONLY);
    interruptEnables = add("IE", IE).field("LPDTIE_LPOCIE", 6, 2);
    Register flags = add("IF", IF);
    overloaded = flags.flag("LPOCIF", 6, Access.WRITE_1_TO_CLEAR);
    timedOut = flags.flag("LPDTIF", 7, Access.WRITE_1_TO_CLEAR);
  }

  private Register add(String name, int offset) {
    return context.registers().add("LP0" + name, offset, 1).onWrite(this::update);
  }

  @Override
  public void reset(ResetCause cause) {
    receivePin.set(Drive.of(receive.get()));
    update();
  }

  private boolean isAwake() {
    return enabled.isSet() && !stopped.get();
  }

  private void update() {
    direct.set(directLevel.isSet());
    boolean dominant = isAwake() && !receiveOnly.isSet() && !transmit.get();
    if (!dominant || timeoutDisabled.isSet()) {
      dominantTooLong.cancel();
      stillDominant.set(false);
    } else if (stillDominant.isSet()) {
      timedOut.set(true);
    } else if (!dominantTooLong.isSet()) {
      dominantTooLong.after(DOMINANT_LIMIT);
    }
    if (dominant && overcurrent.get() && !timedOut.isSet()) {
      overloaded.set(true);
    }
    line.pull(dominant && !timedOut.isSet() && !overloaded.isSet());
    updateReceiver();
    request.set((interruptEnables.get() & (timedOut.get() << 1 | overloaded.get())) != 0);
  }

  private void timeOut() {
    stillDominant.set(true);
    context.warn(
        "LPDT",
        context.name()
            + " was held dominant for 16 ms, so its transmitter is off until LP0IF.LPDTIF is cleared");
    update();
  }

  private void busChanged(boolean high) {
    boolean standby = enabled.isSet() && stopped.get() && wakeUpEnabled.isSet();
    if (!high) {
      fellAt = context.now();
    } else if (standby && context.now() - fellAt >= SHORTEST_WAKE_UP) {
      // The SCI sees a wake-up as one edge, when the pulse ends.
      receive.set(false);
    }
    updateReceiver();
  }

  private void updateReceiver() {
    received.set(!isAwake() || line.level().get());
    receive.set(received.isSet());
  }
}
