package dev.zloop.peripherals.internal.can;

import dev.zloop.bus.CanEvent;
import dev.zloop.bus.CanFrame;
import dev.zloop.bus.CanNode;
import dev.zloop.bus.Clock;
import dev.zloop.bus.InterruptSource;
import dev.zloop.bus.Output;
import dev.zloop.bus.Peripheral;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Port;
import dev.zloop.bus.PortType;
import dev.zloop.bus.ResetCause;
import dev.zloop.bus.Time;
import dev.zloop.bus.Timer;
import java.util.OptionalInt;

/** The MSCAN's modes, and what joins its buffers and counters to the bus. */
final class Mscan implements Peripheral {
  private static final int RUNS_TO_RECOVER = 128;
  private static final int HANDSHAKE_BUS_CLOCKS = 2;
  private static final int HANDSHAKE_CAN_CLOCKS = 3;

  /** 1 Mbit/s, less 1 % for a clock that is not quite round. */
  private static final long SHORTEST_BIT = Time.nanos(990);

  private final PeripheralContext context;
  private final MscanRegisters registers;
  private final TransmitBuffers transmit;
  private final ReceiveFifo receive;
  private final ErrorCounters errors;
  private final IdleCounter idle;
  private final Loopback loopback;
  private final Timer handshake;
  private final Port<Clock> busClock;
  private final Port<Clock> oscillator;
  private final Port<Boolean> waiting;
  private final Port<Boolean> stopped;
  private final Output<CanNode> node;
  private final Output<Boolean> ownsPins;
  private final Output<Boolean> wakeRequest;
  private final Output<Boolean> errorRequest;
  private final Output<Boolean> receiveRequest;
  private final Output<Boolean> transmitRequest;

  /** 0 while the protocol engine has no clock. */
  private long bitTime;

  private long stampOrigin;
  private boolean busBusy;

  Mscan(PeripheralContext context) {
    this.context = context;
    registers = new MscanRegisters(context, this::update);
    transmit = new TransmitBuffers(context, registers);
    receiveRequest = context.output("receive", PortType.LEVEL);
    InterruptSource reception =
        context.interruptSource(receiveRequest, registers.receiveInterrupt::isSet);
    receive = new ReceiveFifo(registers, reception.raisedBy(new InjectedReception()), context::now);
    errors = new ErrorCounters(registers);
    idle = new IdleCounter(context, this::update);
    loopback = new Loopback(context, this::hear);
    handshake = context.timer(this::answerInitRequest);
    busClock = context.input("clock", PortType.CLOCK).onChange(clock -> retime());
    oscillator = context.input("oscillator", PortType.CLOCK).onChange(clock -> retime());
    waiting = context.input("waiting", PortType.LEVEL).onChange(level -> followWait());
    stopped = context.input("stopped", PortType.LEVEL).onChange(level -> powerChanged());
    context.input("event", PortType.CAN_EVENT).onChange(this::hearBus);
    node = context.output("node", PortType.CAN_NODE);
    ownsPins = context.output("ownsPins", PortType.LEVEL);
    registers.enabled.onChange(() -> ownsPins.set(registers.enabled.isSet()));
    wakeRequest = context.output("wakeUp", PortType.LEVEL);
    errorRequest = context.output("error", PortType.LEVEL);
    transmitRequest = context.output("transmit", PortType.LEVEL);
    // A buffer cannot empty again until its flag is cleared, so this source loses nothing.
    context.interruptSource(transmitRequest, registers.emptyInterrupts::isSet);
  }

  @Override
  public void reset(ResetCause cause) {
    ownsPins.set(false);
    transmit.reset();
    receive.reset();
    errors.clear();
    idle.reset();
    retime();
  }

  private Clock canClock() {
    return (registers.busClocked.isSet() ? busClock : oscillator).get();
  }

  private void followWait() {
    if (registers.stopsInWait.isSet()) {
      powerChanged();
    }
  }

  private void powerChanged() {
    if (!registers.initialising.isSet()) {
      update();
    }
  }

  private void retime() {
    boolean runs = !registers.initialising.isSet() && canClock().isRunning();
    bitTime = runs ? Math.max(1, canClock().durationOf(registers.clocksPerBit())) : 0;
    idle.pause(context.now());
    update();
  }

  private void askForHandshake() {
    boolean entering = registers.initRequest.isSet();
    if (entering == registers.initialising.isSet() || handshake.isSet()) {
      return;
    }
    if (!entering && !registers.enabled.isSet()) {
      context.warn(
          "CANE",
          context.name()
              + " cannot leave initialisation mode while CANE is 0; only the first write to CTL1 can set it");
    } else if (!entering && !canClock().isRunning()) {
      context.warn(
          "clock",
          context.name()
              + " cannot leave initialisation mode: CLKSRC = 0 selects the oscillator, which is not running (see CPMUOSC.OSCE and --crystal)");
    } else {
      long canPart = canClock().isRunning() ? canClock().durationOf(HANDSHAKE_CAN_CLOCKS) : 0;
      handshake.after(Time.after(canPart, busClock.get().durationOf(HANDSHAKE_BUS_CLOCKS)));
    }
  }

  private void answerInitRequest() {
    registers.initialising.set(registers.initRequest.isSet());
    if (registers.isInitMode()) {
      registers.enterInitMode();
      transmit.reset();
      receive.reset();
    }
    stampOrigin = context.now();
    retime();
    if (bitTime != 0 && bitTime < SHORTEST_BIT) {
      context.warn(
          "rate", context.name() + " is set to more than 1 Mbit/s; check BTR0, BTR1 and CLKSRC");
    }
  }

  private boolean isPoweredDown() {
    return stopped.get() || (waiting.get() && registers.stopsInWait.isSet());
  }

  private boolean isClocked() {
    return bitTime != 0 && !registers.initRequest.isSet() && !isPoweredDown();
  }

  private boolean isRunning() {
    return isClocked() && !registers.asleep.isSet();
  }

  private void update() {
    askForHandshake();
    if (!registers.sleepRequest.isSet()) {
      registers.asleep.set(false);
    }
    transmit.abort(!registers.asleep.isSet());
    boolean engaged = registers.synchronised.isSet() && isBusBusy();
    if (registers.sleepRequest.isSet()
        && isClocked()
        && !engaged
        && (transmit.areEmpty() || errors.isBusOff())) {
      registers.asleep.set(true);
    }
    synchronise();
    receive.shift();
    errors.showStatus();
    showNode(true);
    updateRequests();
  }

  private boolean isBusBusy() {
    return registers.loopback.isSet() ? transmit.isSending() : busBusy;
  }

  private void synchronise() {
    if (!isRunning()) {
      idle.require(1);
    } else if (!isBusBusy()) {
      idle.resume(bitTime);
    }
    if (errors.isBusOff() && idle.isDone() && !registers.busOffHold.isSet()) {
      errors.clear();
    }
    registers.synchronised.set(idle.isDone() && !errors.isBusOff());
    if (!registers.synchronised.isSet()) {
      transmit.interrupt();
      transmit.abort(!registers.asleep.isSet());
    }
    registers.receiving.set(registers.synchronised.isSet() && isBusBusy() && !transmit.isSending());
  }

  private void showNode(boolean offering) {
    CanNode state = CanNode.OFF;
    if (registers.asleep.isSet() && !registers.initRequest.isSet()) {
      state = new CanNode(CanNode.Mode.ASLEEP, 0, null);
    } else if (registers.synchronised.isSet() && registers.listenOnly.isSet()) {
      state = new CanNode(CanNode.Mode.LISTENING, bitTime, null);
    } else if (registers.synchronised.isSet()) {
      state =
          new CanNode(
              errors.isPassive() ? CanNode.Mode.ERROR_PASSIVE : CanNode.Mode.ERROR_ACTIVE,
              bitTime,
              offering ? transmit.offer(!isBusBusy()) : null);
    }
    loopback.show(registers.loopback.isSet() ? state : CanNode.OFF);
    node.set(registers.loopback.isSet() ? CanNode.OFF : state);
  }

  private void updateRequests() {
    wakeRequest.set(registers.woken.isSet() && registers.wakeInterrupt.isSet());
    errorRequest.set(
        (registers.overrun.isSet() && registers.overrunInterrupt.isSet())
            || (registers.statusChanged.isSet() && registers.statusInterrupt.isSet()));
    receiveRequest.set(registers.receiveFull.isSet() && registers.receiveInterrupt.isSet());
    transmitRequest.set((registers.empty.get() & registers.emptyInterrupts.get()) != 0);
  }

  private void hearBus(CanEvent event) {
    busBusy = isOpening(event);
    if (!registers.loopback.isSet()) {
      hear(event);
    }
  }

  private static boolean isOpening(CanEvent event) {
    return event.kind() == CanEvent.Kind.BUSY || event.kind() == CanEvent.Kind.SENDING;
  }

  private void hear(CanEvent event) {
    if (isOpening(event)) {
      idle.pause(context.now() - CanEvent.START_DELAY);
      transmit.started(event.kind() == CanEvent.Kind.SENDING ? event.frame() : null);
      wakeUp();
    } else if (registers.synchronised.isSet()) {
      finishFrame(event);
    } else if (isRunning()) {
      idle.frameEnded(bitTime);
    }
    update();
  }

  private void wakeUp() {
    if (registers.asleep.isSet()
        && registers.wakeEnabled.isSet()
        && !registers.isInitMode()
        && (!isPoweredDown() || registers.wakeInterrupt.isSet())) {
      registers.sleepRequest.set(false);
      registers.woken.set(true);
    }
  }

  private final class InjectedReception implements InterruptSource.Event {
    @Override
    public boolean happen(OptionalInt identifier) {
      boolean taken = registers.synchronised.isSet() && receive.inject(identifier, stamp());
      update();
      return taken;
    }

    /** No frame can have ended sooner after the module started than it takes to send. */
    @Override
    public boolean receive(CanFrame frame) {
      boolean hasHadTime = bitTime != 0 && stamp() >= frame.bits();
      boolean taken =
          registers.synchronised.isSet() && hasHadTime && receive.inject(frame, stamp());
      update();
      return taken;
    }
  }

  private long stamp() {
    return (context.now() - stampOrigin) / bitTime;
  }

  private void finishFrame(CanEvent event) {
    CanEvent.Kind kind = event.kind();
    long stamp = stamp();
    boolean heard = kind == CanEvent.Kind.RECEIVED || kind == CanEvent.Kind.RECEIVE_ERROR;
    if ((heard || transmit.isSending()) && !registers.listenOnly.isSet()) {
      errors.count(kind);
    }
    if (kind == CanEvent.Kind.RECEIVED
        || (kind == CanEvent.Kind.SENT && registers.loopback.isSet())) {
      receive.receive(event.frame(), stamp);
    }
    if (kind == CanEvent.Kind.SENT && transmit.isSending()) {
      transmit.sent(stamp);
    }
    transmit.interrupt();
    if (kind == CanEvent.Kind.SENT) {
      showNode(false);
    }
    if (errors.isBusOff()) {
      idle.require(RUNS_TO_RECOVER);
      context.warn(
          "bus-off", context.name() + " is bus-off: its transmit error counter has passed 255");
    }
  }
}
