package dev.zloop.peripherals.internal.sci;

import dev.zloop.bus.Output;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.PortType;
import dev.zloop.bus.UartFormat;
import dev.zloop.bus.UartFrame;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The transmit buffer and shifter, with preambles, breaks and bit error detection. */
final class Transmitter {
  private static final int LONG_BREAK_EXTRA_BITS = 3;
  private static final int COMPARE_EARLY = 1;
  private static final int COMPARE_LATE = 2;
  private static final int EARLY_SAMPLE = 9;
  private static final int LATE_SAMPLE = 13;

  /** The shifter takes the next byte 9/16 of the way through the stop bit. */
  private static final int TRANSFER_SAMPLE = 9;

  private static final int NOTHING = -1;

  private final PeripheralContext context;
  private final SciRegisters registers;
  private final BaudClock clock;
  private final BooleanSupplier receivedLevel;
  private final Runnable update;
  private final Output<UartFrame> frames;
  private final Output<Boolean> busy;
  private final Output<UartFrame> unsent;
  private final BaudClock.Alarm nextBit;
  private final BaudClock.Alarm comparison;
  private final BaudClock.Alarm transfer;

  private boolean emptySeen;
  private boolean preambleQueued;
  private boolean breakQueued;

  /** What the shifter holds; null during a preamble and when it is empty. */
  private @Nullable UartFrame frame;

  /** The data that has left the buffer and waits for the stop bit to end. */
  private int transferred = NOTHING;

  private boolean shifting;
  private int bit;
  private boolean level = true;

  /** The tick of a bit boundary. Frames begin a whole number of bits after it. */
  private long boundary;

  Transmitter(
      PeripheralContext context,
      SciRegisters registers,
      BaudClock clock,
      BooleanSupplier receivedLevel,
      Runnable update) {
    this.context = context;
    this.registers = registers;
    this.clock = clock;
    this.receivedLevel = receivedLevel;
    this.update = update;
    frames = context.output("tx", PortType.UART_FRAME);
    busy = context.output("sending", PortType.LEVEL);
    unsent = context.output("unsent", PortType.UART_FRAME);
    context.input("peek", PortType.EVENT).onChange(any -> listUnsent());
    registers.transmitComplete.onChange(this::updateBusy);
    nextBit = clock.alarm(this::shift);
    comparison = clock.alarm(this::compare);
    transfer = clock.alarm(this::transferEarly);
    registers.status.onRead(() -> emptySeen |= registers.transmitEmpty.isSet());
    registers.data.onWrite(data -> dataWritten());
    registers.transmitterEnabled.onChange(this::enableChanged);
    registers.sendBreak.onChange(this::breakChanged);
    registers.bitError.onChange(this::wake);
  }

  void reset() {
    busy.set(false);
    emptySeen = false;
    preambleQueued = false;
    breakQueued = false;
    transferred = NOTHING;
    empty();
  }

  /** The output after TXPOL, whether or not it reaches the pin. */
  boolean output() {
    return level != registers.transmitInverted.isSet();
  }

  boolean drivesPin() {
    boolean listening =
        registers.loops.isSet()
            && registers.singleWire.isSet()
            && !registers.singleWireOutput.isSet();
    return (shifting || registers.transmitterEnabled.isSet()) && !listening;
  }

  private void dataWritten() {
    if (emptySeen) {
      emptySeen = false;
      registers.transmitEmpty.set(false);
      registers.transmitComplete.set(false);
      wake();
    } else {
      String name = context.name();
      context.warn(
          name + "DRL",
          name
              + "DRL was written without first reading TDRE = 1 in "
              + name
              + "SR1, so a byte is lost");
    }
  }

  private void enableChanged() {
    preambleQueued = registers.transmitterEnabled.isSet();
    if (preambleQueued) {
      registers.transmitComplete.set(false);
      if (!shifting) {
        boundary = clock.now();
        nextBit.at(boundary);
      }
    }
  }

  private void breakChanged() {
    if (registers.sendBreak.isSet() && registers.transmitterEnabled.isSet()) {
      breakQueued = true;
      registers.transmitComplete.set(false);
      wake();
    }
  }

  private void wake() {
    if (!nextBit.isSet() && registers.transmitterEnabled.isSet()) {
      long now = clock.now();
      boundary = now + clock.ticksPerBit() - Math.floorMod(now - boundary, clock.ticksPerBit());
      nextBit.at(boundary);
    }
  }

  private void shift() {
    boundary = clock.now();
    bit++;
    if (frame == null || bit == frame.bits() || breakGoesOn(frame)) {
      load();
    }
    UartFrame sending = frame;
    if (sending != null) {
      level = sending.level(bit);
      nextBit.at(boundary + clock.ticksPerBit());
      if (bit == sending.bits() - 1) {
        transfer.at(boundary + clock.ticksOfSamples(TRANSFER_SAMPLE));
        // The high bit after a break is no stop bit, so TC does not wait for it.
        registers.transmitComplete.set(sending.isBreak() && !hasQueued());
      }
      int mode = registers.bitErrorMode.get();
      if (mode == COMPARE_EARLY || mode == COMPARE_LATE) {
        int sample = mode == COMPARE_EARLY ? EARLY_SAMPLE : LATE_SAMPLE;
        comparison.at(boundary + clock.ticksOfSamples(sample));
      }
    }
    update.run();
    if (sending != null && bit == 0 && drivesPin()) {
      announce(sending);
    }
  }

  /** While SBK stays set, breaks follow each other with no high bit between them. */
  private boolean breakGoesOn(UartFrame current) {
    return current.isBreak()
        && bit == current.breakBits()
        && registers.sendBreak.isSet()
        && registers.transmitterEnabled.isSet();
  }

  private void load() {
    empty();
    transfer();
    boolean allowed = maySend();
    UartFormat format = registers.format(clock.bitTime());
    if (transferred != NOTHING) {
      frame = UartFrame.character(format, transferred);
      transferred = NOTHING;
    } else if (allowed && preambleQueued) {
      preambleQueued = false;
      shifting = true;
      nextBit.at(boundary + (long) registers.frameBits() * clock.ticksPerBit());
    } else if (allowed && (breakQueued || registers.sendBreak.isSet())) {
      breakQueued = false;
      int extra = registers.longBreak.isSet() ? LONG_BREAK_EXTRA_BITS : 0;
      frame = UartFrame.lineBreak(format, registers.frameBits() + extra);
    }
    shifting |= frame != null;
    registers.transmitComplete.set(!shifting && registers.transmitEmpty.isSet());
    updateBusy();
  }

  private void updateBusy() {
    busy.set(!registers.transmitComplete.isSet() || (frame != null && !frame.isBreak()));
  }

  private boolean hasQueued() {
    return preambleQueued || breakQueued || !registers.transmitEmpty.isSet();
  }

  private boolean maySend() {
    return registers.transmitterEnabled.isSet() && !registers.bitError.isSet();
  }

  /**
   * TC cannot wait for the stop bit to end: NXP's LIN driver needs it with the RDRF of the echo.
   */
  private void transferEarly() {
    transfer();
    if (transferred == NOTHING && !hasQueued() && !registers.sendBreak.isSet()) {
      registers.transmitComplete.set(true);
    }
    update.run();
  }

  /** Empties the buffer into the shifter, unless a preamble or a break comes first. */
  private void transfer() {
    boolean shifterFree =
        transferred == NOTHING && !preambleQueued && !breakQueued && !registers.sendBreak.isSet();
    if (shifterFree && maySend() && !registers.transmitEmpty.isSet()) {
      transferred = buffered();
      registers.transmitEmpty.set(true);
    }
  }

  private int buffered() {
    return registers.transmitBit8.get() << Byte.SIZE | registers.data.get();
  }

  /** The characters that would still reach the pin if the CPU did nothing more. */
  private void listUnsent() {
    UartFormat format = registers.format(clock.bitTime());
    if (!format.isOn() || !drivesPin()) {
      return;
    }
    if (transferred != NOTHING) {
      unsent.set(UartFrame.character(format, transferred));
    }
    if (maySend() && !registers.transmitEmpty.isSet() && !registers.sendBreak.isSet()) {
      unsent.set(UartFrame.character(format, buffered()));
    }
  }

  private void announce(UartFrame sending) {
    if (registers.transmitInverted.isSet()) {
      context.warn(
          "TXPOL",
          context.name()
              + "SR2.TXPOL inverts the TXD pin only; a serial port gets the frames uninverted");
    }
    frames.set(sending);
  }

  private void compare() {
    boolean received = receivedLevel.getAsBoolean();
    if (received != level) {
      empty();
      nextBit.cancel();
      transferred = NOTHING;
      breakQueued = false;
      registers.transmitEmpty.set(true);
      registers.transmitComplete.set(true);
      updateBusy();
      registers.bitErrorValue.set(received);
      registers.bitError.set(true);
      update.run();
    }
  }

  private void empty() {
    frame = null;
    shifting = false;
    bit = 0;
    level = true;
  }
}
