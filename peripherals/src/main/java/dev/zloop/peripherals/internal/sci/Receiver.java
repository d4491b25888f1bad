package dev.zloop.peripherals.internal.sci;

import dev.zloop.bus.Field;
import dev.zloop.bus.InterruptSource;
import dev.zloop.bus.InterruptSource.Payload;
import dev.zloop.bus.PeripheralContext;
import java.util.Optional;
import java.util.OptionalInt;

/** The receive buffer and its flags, with idle line and break detection and wake-up. */
final class Receiver implements Sampler.Listener {
  private final PeripheralContext context;
  private final SciRegisters registers;
  private final BaudClock clock;
  private final Runnable updateRequest;
  private final InterruptSource source;
  private final Sampler sampler;
  private final BaudClock.Alarm idleLine;
  private final BaudClock.Alarm longLow;

  /** The flags that clear when SCISR1 is read with the flag set and SCIDRL is read after it. */
  private final Field[] flags;

  private int flagsSeen;
  private int buffer;
  private boolean line = true;
  private long roseAt;
  private boolean receivedSinceIdle;

  Receiver(
      PeripheralContext context,
      SciRegisters registers,
      BaudClock clock,
      InterruptSource source,
      Runnable updateRequest) {
    this.source = source;
    this.context = context;
    this.registers = registers;
    this.clock = clock;
    this.updateRequest = updateRequest;
    sampler = new Sampler(registers, clock, this);
    idleLine = clock.alarm(this::becameIdle);
    longLow = clock.alarm(this::breakDetected);
    flags =
        new Field[] {
          registers.receiveFull,
          registers.idle,
          registers.overrun,
          registers.noise,
          registers.framingError,
          registers.parityError
        };
    source.raisedBy(this::characterInjected).carrying(this::waitingCharacter);
    source.gatedBy(registers.receiveFull, registers.receiveInterrupt, 1);
    registers.status.onRead(this::statusRead);
    registers.dataLow.onRead(this::dataRead);
    registers.data.readsAs(() -> buffer);
    registers.receiverEnabled.onChange(this::restart);
  }

  /** Takes the line's level without seeing an edge in it. */
  void reset(boolean level) {
    flagsSeen = 0;
    buffer = 0;
    receivedSinceIdle = false;
    line = level;
    roseAt = clock.now();
    sampler.lineChanged(level, false);
    restart();
  }

  boolean line() {
    return line;
  }

  /** Follows the input, after RXPOL. */
  void setLine(boolean high) {
    if (high == line) {
      return;
    }
    sampler.catchUp();
    line = high;
    boolean listening = registers.receiverEnabled.isSet() && clock.bitTime() != 0;
    sampler.lineChanged(high, listening);
    if (high) {
      roseAt = clock.now();
      longLow.cancel();
      awaitIdle(roseAt);
      return;
    }
    idleLine.cancel();
    registers.edgeSeen.set(true);
    if (listening) {
      registers.receiverActive.set(true);
    }
    if (listening && registers.detectsBreaks.isSet()) {
      long wholeBits = (registers.frameBits() - 1L) * clock.ticksPerBit();
      longLow.at(clock.now() + wholeBits + clock.ticksOfSamples(Sampler.LAST_SAMPLE));
    }
  }

  @Override
  public void falseStart() {
    awaitIdle(roseAt);
  }

  @Override
  public void frame(int data, boolean stopBit, boolean noisy) {
    awaitIdle(registers.idleAfterStop.isSet() ? sampler.frameEnd() : roseAt);
    if (data == 0 && !stopBit && registers.detectsBreaks.isSet()) {
      breakDetected();
      return;
    }
    boolean addressMark = (data >> (registers.frameBits() - 3) & 1) != 0;
    if (addressMark && registers.wakesOnAddress.isSet()) {
      registers.asleep.set(false);
    }
    if (!registers.asleep.isSet() && !registers.framingError.isSet()) {
      receive(data, stopBit, noisy);
    }
  }

  private boolean characterInjected(OptionalInt data) {
    boolean heard =
        registers.receiverEnabled.isSet()
            && !registers.asleep.isSet()
            && !registers.framingError.isSet()
            && data.orElse(0) >> (registers.frameBits() - 2) == 0;
    if (heard) {
      receive(data.orElse(0), true, false);
    }
    return heard;
  }

  /** The vector's other causes, such as an empty transmitter, cannot come at any time. */
  private Optional<Payload> waitingCharacter() {
    int data = registers.receivedBit8.get() << Byte.SIZE | buffer;
    return registers.receiveFull.isSet() && registers.receiveInterrupt.isSet()
        ? Optional.of(Payload.of(data & (1 << registers.frameBits() - 2) - 1))
        : Optional.empty();
  }

  private void receive(int data, boolean stopBit, boolean noisy) {
    source.happened(1, 1, context.now());
    if (registers.receiveFull.isSet()) {
      registers.overrun.set(true);
    } else {
      store(data, stopBit, noisy);
    }
    updateRequest.run();
  }

  private void store(int data, boolean stopBit, boolean noisy) {
    buffer = data & 0xFF;
    receivedSinceIdle = true;
    registers.receivedBit8.set(data >> 8);
    registers.receiveFull.set(true);
    if (noisy) {
      registers.noise.set(true);
    }
    if (registers.parityEnabled.isSet()
        && Integer.bitCount(data) % 2 != registers.oddParity.get()) {
      registers.parityError.set(true);
    }
    registers.framingError.set(!stopBit);
    if (!stopBit && data != 0) {
      context.warn(
          "FE",
          context.name()
              + " received a frame with no stop bit; the sender's baud rate or format may differ");
    }
  }

  private void restart() {
    sampler.abandon();
    idleLine.cancel();
    longLow.cancel();
    registers.receiverActive.set(false);
  }

  private void awaitIdle(long from) {
    if (line && !sampler.isInFrame() && registers.receiverActive.isSet()) {
      idleLine.at(from + (long) registers.frameBits() * clock.ticksPerBit());
    }
  }

  private void becameIdle() {
    registers.receiverActive.set(false);
    if (registers.asleep.isSet()) {
      registers.asleep.set(registers.wakesOnAddress.isSet());
    } else if (receivedSinceIdle) {
      registers.idle.set(true);
      updateRequest.run();
    }
    receivedSinceIdle = false;
  }

  private void breakDetected() {
    longLow.cancel();
    registers.breakSeen.set(true);
    updateRequest.run();
  }

  private void statusRead() {
    for (int i = 0; i < flags.length; i++) {
      flagsSeen |= flags[i].get() << i;
    }
  }

  private void dataRead() {
    for (int i = 0; i < flags.length; i++) {
      if ((flagsSeen >> i & 1) != 0) {
        flags[i].set(false);
      }
    }
    flagsSeen = 0;
    updateRequest.run();
  }
}
