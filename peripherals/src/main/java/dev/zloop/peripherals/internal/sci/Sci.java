package dev.zloop.peripherals.internal.sci;

import dev.zloop.bus.Drive;
import dev.zloop.bus.InterruptSource;
import dev.zloop.bus.Output;
import dev.zloop.bus.Peripheral;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Port;
import dev.zloop.bus.PortType;
import dev.zloop.bus.ResetCause;
import dev.zloop.bus.Time;
import dev.zloop.bus.UartFormat;
import dev.zloop.bus.UartFrame;

/** The serial communication interface: what joins the transmitter and receiver to the outside. */
final class Sci implements Peripheral {
  /** Just inside what the receiver tolerates in every format, which is 3.4 % for a fast sender. */
  private static final double RATE_TOLERANCE = 0.03;

  private final PeripheralContext context;
  private final SciRegisters registers;
  private final BaudClock clock;
  private final Transmitter transmitter;
  private final Receiver receiver;
  private final FramePlayer arriving;
  private final Port<Boolean> receivePin;
  private final Port<Boolean> transmitPinLevel;
  private final Output<Drive> transmitPin;
  private final Output<Drive> arrivingLevel;
  private final Output<Boolean> ownsReceivePin;
  private final Output<Boolean> receiveLine;
  private final Output<Boolean> request;
  private final Output<UartFormat> format;

  Sci(PeripheralContext context) {
    this.context = context;
    registers = new SciRegisters(context, this::update);
    clock = new BaudClock(context, registers, this::update);
    request = context.output("request", PortType.LEVEL);
    InterruptSource source = context.interruptSource(request, registers::enablesInterrupt);
    receiver = new Receiver(context, registers, clock, source, this::updateRequest);
    transmitter = new Transmitter(context, registers, clock, receiver::line, this::updateLines);
    arriving = new FramePlayer(context, this::showArriving);
    context.input("rx", PortType.UART_FRAME).onChange(this::frameArrived);
    receivePin = context.input("RXD", PortType.LEVEL, true).onChange(level -> updateLines());
    transmitPinLevel = context.input("TXD", PortType.LEVEL, true).onChange(level -> updateLines());
    transmitPin = context.output("TXD", PortType.DRIVE);
    arrivingLevel = context.output("arriving", PortType.DRIVE);
    ownsReceivePin = context.output("ownsRXD", PortType.LEVEL);
    receiveLine = context.output("line", PortType.LEVEL, true);
    format = context.output("format", PortType.UART_FORMAT);
  }

  @Override
  public void reset(ResetCause cause) {
    clock.reset();
    arriving.reset();
    transmitter.reset();
    receiver.reset(receiverInput());
    update();
  }

  /** Frames that come as messages appear on the pad as if the outside drove them. */
  private void showArriving() {
    arrivingLevel.set(arriving.level() ? Drive.FLOATING : Drive.LOW);
    updateLines();
  }

  private void update() {
    ownsReceivePin.set(registers.receiverEnabled.isSet() && !registers.loops.isSet());
    showArriving();
    long bitTime = clock.bitTime();
    if (bitTime == 0 && registers.edgeInterrupt.isSet()) {
      // An edge can end the sleep, so the far end must go on sending at the rate that it knows.
      bitTime = format.get().bitTime();
    }
    boolean on = registers.receiverEnabled.isSet() && bitTime != 0;
    format.set(on ? registers.format(bitTime) : UartFormat.OFF);
  }

  private void updateLines() {
    transmitPin.set(transmitter.drivesPin() ? Drive.of(transmitter.output()) : Drive.FLOATING);
    receiveLine.set(receivePin.get() && arriving.level());
    receiver.setLine(receiverInput() != registers.receiveInverted.isSet());
    updateRequest();
  }

  private void updateRequest() {
    request.set(registers.requestsInterrupt());
  }

  /** Where several sources share the line, low wins. */
  private boolean receiverInput() {
    if (!registers.loops.isSet()) {
      return receivePin.get() && arriving.level();
    }
    if (!registers.singleWire.isSet()) {
      return transmitter.output();
    }
    return transmitPinLevel.get() && transmitPin.get() != Drive.LOW && arriving.level();
  }

  private void frameArrived(UartFrame frame) {
    UartFormat sent = frame.format();
    if (!sent.isOn()) {
      context.warn("no rate", context.name() + " was sent a frame with no baud rate; it is lost");
      return;
    }
    UartFormat own = format.get();
    if (own.isOn() && !frame.isBreak() && differ(own, sent)) {
      context.warn(
          "mismatch",
          context.name() + " is set to " + describe(own) + " but was sent " + describe(sent));
    }
    if (own.isOn() && registers.receiveInverted.isSet()) {
      context.warn(
          "RXPOL", context.name() + "SR2.RXPOL is set, but frames arrive with normal polarity");
    }
    arriving.play(frame);
  }

  private static boolean differ(UartFormat own, UartFormat sent) {
    return own.dataBits() != sent.dataBits()
        || own.parity() != sent.parity()
        || Math.abs(own.bitTime() - sent.bitTime()) > RATE_TOLERANCE * own.bitTime();
  }

  /** Such as {@code 9600 Bd 8N1}. */
  private static String describe(UartFormat format) {
    long baud = Math.round((double) Time.seconds(1) / format.bitTime());
    return baud + " Bd " + format.dataBits() + format.parity().name().charAt(0) + "1";
  }
}
