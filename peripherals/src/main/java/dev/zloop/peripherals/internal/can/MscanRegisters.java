package dev.zloop.peripherals.internal.can;

import dev.zloop.bus.Access;
import dev.zloop.bus.Field;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Register;
import java.util.List;
import java.util.function.BooleanSupplier;

/** The control and status registers. Buffers and filters declare their own. */
final class MscanRegisters {
  private static final String INITIALISING =
      "the module is in initialisation mode; clear INITRQ and wait for INITAK to fall";

  static final int ALL_BUFFERS = 0b111;

  final Field initRequest;
  final Field sleepRequest;
  final Field wakeEnabled;
  final Field timeStamps;
  final Field synchronised;
  final Field stopsInWait;
  final Field receiving;
  final Field frameSeen;

  final Field initialising;
  final Field asleep;
  final Field manualRecovery;
  final Field listenOnly;
  final Field loopback;
  final Field busClocked;
  final Field enabled;

  final Field receiveFull;
  final Field overrun;
  final Field transmitStatus;
  final Field receiveStatus;
  final Field statusChanged;
  final Field woken;

  final Field receiveInterrupt;
  final Field overrunInterrupt;
  final Field transmitSensitivity;
  final Field receiveSensitivity;
  final Field statusInterrupt;
  final Field wakeInterrupt;

  final Field empty;
  final Field emptyInterrupts;
  final Field abortRequests;
  final Field aborted;
  final Field selected;

  final Field busOffHold;
  final Field receiveErrors;
  final Field transmitErrors;

  private final PeripheralContext context;
  private final Runnable written;
  private final Field prescaler;
  private final Field segment1;
  private final Field segment2;

  MscanRegisters(PeripheralContext context, Runnable written) {
    this.context = context;
    this.written = written;
    BooleanSupplier running = () -> !isInitMode();

    Register control0 = add("CTL0", 0x00).resetTo(0x01);
    initRequest = control0.flag("INITRQ", 0).writableWhen(this::initRequestIsAnswered);
    sleepRequest = control0.flag("SLPRQ", 1).writableWhen(this::sleepRequestMayChange);
    wakeEnabled = control0.flag("WUPE", 2);
    timeStamps = control0.flag("TIME", 3).writableWhen(running, INITIALISING);
    synchronised = control0.flag("SYNCH", 4, Access.READ_ONLY);
    stopsInWait = control0.flag("CSWAI", 5).writableWhen(running, INITIALISING);
    receiving = control0.flag("RXACT", 6, Access.READ_ONLY);
    frameSeen = control0.flag("RXFRM", 7, Access.WRITE_1_TO_CLEAR);

    Register control1 = addSetting("CTL1", 0x01).resetTo(0x11);
    initialising = control1.flag("INITAK", 0, Access.READ_ONLY);
    asleep = control1.flag("SLPAK", 1, Access.READ_ONLY);
    // Every frame is longer than the wake-up filter.
    control1.flag("WUPM", 2);
    manualRecovery = control1.flag("BORM", 3);
    listenOnly = control1.flag("LISTEN", 4);
    loopback = control1.flag("LOOPB", 5);
    busClocked = control1.flag("CLKSRC", 6);
    enabled = control1.flag("CANE", 7, Access.WRITE_ONCE);

    Register timing0 = addSetting("BTR0", 0x02);
    prescaler = timing0.field("BRP", 0, 6);
    timing0.field("SJW", 6, 2);
    Register timing1 = addSetting("BTR1", 0x03);
    segment1 = timing1.field("TSEG1", 0, 4);
    segment2 = timing1.field("TSEG2", 4, 3);
    timing1.flag("SAMP", 7);

    Register flags = add("RFLG", 0x04).writableWhen(running, INITIALISING);
    receiveFull = flags.flag("RXF", 0, Access.WRITE_1_TO_CLEAR);
    overrun = flags.flag("OVRIF", 1, Access.WRITE_1_TO_CLEAR);
    transmitStatus = flags.field("TSTAT", 2, 2, Access.READ_ONLY);
    receiveStatus = flags.field("RSTAT", 4, 2, Access.READ_ONLY);
    statusChanged = flags.flag("CSCIF", 6, Access.WRITE_1_TO_CLEAR);
    woken = flags.flag("WUPIF", 7, Access.WRITE_1_TO_CLEAR);

    Register enables = add("RIER", 0x05).writableWhen(running, INITIALISING);
    receiveInterrupt = enables.flag("RXFIE", 0);
    overrunInterrupt = enables.flag("OVRIE", 1);
    transmitSensitivity = enables.field("TSTATE", 2, 2);
    receiveSensitivity = enables.field("RSTATE", 4, 2);
    statusInterrupt = enables.flag("CSCIE", 6);
    wakeInterrupt = enables.flag("WUPIE", 7);

    empty =
        add("TFLG", 0x06)
            .resetTo(ALL_BUFFERS)
            .writableWhen(running, INITIALISING)
            .field("TXE", 0, 3, Access.WRITE_1_TO_CLEAR)
            .writableWhen(() -> !listenOnly.isSet(), "LISTEN is set");
    emptyInterrupts = add("TIER", 0x07).writableWhen(running, INITIALISING).field("TXEIE", 0, 3);
    abortRequests = add("TARQ", 0x08).writableWhen(running, INITIALISING).field("ABTRQ", 0, 3);
    aborted = add("TAAK", 0x09).field("ABTAK", 0, 3, Access.READ_ONLY);
    selected = add("TBSEL", 0x0A).writableWhen(running, INITIALISING).field("TX", 0, 3);
    busOffHold = add("MISC", 0x0D).flag("BOHOLD", 0, Access.WRITE_1_TO_CLEAR);
    receiveErrors = add("RXERR", 0x0E).field("RXERR", 0, 8, Access.READ_ONLY);
    transmitErrors = add("TXERR", 0x0F).field("TXERR", 0, 8, Access.READ_ONLY);
  }

  private Register add(String name, int offset) {
    return addPassive(name, offset).onWrite(written);
  }

  /** A register whose writes change nothing else at once. */
  Register addPassive(String name, int offset) {
    return context.registers().add(context.name() + name, offset, 1);
  }

  /** A register that is locked outside initialisation mode. */
  Register addSetting(String name, int offset) {
    return add(name, offset)
        .writableWhen(
            this::isInitMode,
            "the module is not in initialisation mode; set INITRQ and wait for INITAK");
  }

  boolean isInitMode() {
    return initRequest.isSet() && initialising.isSet();
  }

  /** How many periods of the CAN clock make one bit. */
  int clocksPerBit() {
    return (prescaler.get() + 1) * (3 + segment1.get() + segment2.get());
  }

  /** Gives the fields that initialisation mode holds their reset values. */
  void enterInitMode() {
    for (Field field :
        List.of(
            timeStamps,
            stopsInWait,
            frameSeen,
            receiveFull,
            overrun,
            statusChanged,
            woken,
            receiveInterrupt,
            overrunInterrupt,
            statusInterrupt,
            wakeInterrupt,
            emptyInterrupts,
            abortRequests,
            aborted,
            selected)) {
      field.set(0);
    }
    empty.set(ALL_BUFFERS);
  }

  private boolean initRequestIsAnswered() {
    return !initRequest.isSet() || initialising.isSet();
  }

  private boolean sleepRequestMayChange() {
    return sleepRequest.isSet() ? asleep.isSet() || isInitMode() : !woken.isSet();
  }
}
