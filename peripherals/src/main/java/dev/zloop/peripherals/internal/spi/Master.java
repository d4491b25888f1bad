package dev.zloop.peripherals.internal.spi;

import dev.zloop.bus.Clock;
import dev.zloop.bus.Drive;
import dev.zloop.bus.Output;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Port;
import dev.zloop.bus.PortType;
import dev.zloop.bus.SpiFrame;
import dev.zloop.bus.SpiReply;
import dev.zloop.bus.TickTimer;
import java.util.function.BooleanSupplier;

/**
 * The master's shifter. A frame of n bits takes steps of half a bit: SS falls at step 0, SCK has
 * its edges at steps 1 to 2n, the frame ends at 2n + 1, and the next can begin at 2n + 2.
 */
final class Master {
  private static final int IDLE = -1;

  private final PeripheralContext context;
  private final SpiRegisters registers;
  private final Port<Clock> clock;
  private final BooleanSupplier awake;
  private final TickTimer timer;
  private final Output<SpiFrame> frames;
  private final Output<Drive> select;
  private final Output<Drive> serialClock;
  private final Output<Drive> serialData;

  private int step = IDLE;
  private int outgoing;
  private int incoming;
  private boolean dataLevel;
  private boolean sending;
  private int answers;
  private int answersOwed;

  Master(
      PeripheralContext context, SpiRegisters registers, Port<Clock> clock, BooleanSupplier awake) {
    this.context = context;
    this.registers = registers;
    this.clock = clock;
    this.awake = awake;
    timer = context.timer(clock, this::takeStep);
    frames = context.output("frame", PortType.SPI_FRAME);
    select = context.output("SS", PortType.DRIVE);
    serialClock = context.output("SCK", PortType.DRIVE);
    serialData = context.output("MOSI", PortType.DRIVE);
    context.input("reply", PortType.SPI_REPLY).onChange(this::replied);
  }

  void abort() {
    timer.cancel();
    step = IDLE;
    answersOwed = 0;
    dataLevel = false;
  }

  /** Begins a queued frame, or carries on with one that was held up. */
  void update() {
    if (isOn() && !timer.isSet()) {
      takeStep();
    }
    drivePins();
  }

  private boolean isOn() {
    return registers.enabled.isSet() && registers.master.isSet();
  }

  private int lastEdge() {
    return 2 * registers.bits();
  }

  private void takeStep() {
    if (!awake.getAsBoolean() || (step == lastEdge() && answersOwed > 0)) {
      return;
    }
    boolean ends = step == lastEdge();
    if (step == IDLE || step > lastEdge()) {
      step = registers.hasQueued() ? 0 : IDLE;
    } else {
      // With CPHA = 1 a queued frame follows with no gap, and SS stays low.
      step = ends && registers.hasQueued() && registers.samplesOnEvenEdges.isSet() ? 1 : step + 1;
    }
    if (step == IDLE) {
      return;
    }
    timer.afterTicks(registers.halfBit());
    if (ends) {
      registers.frameEnded(incoming);
    }
    if (step == 0 || (ends && step == 1)) {
      registers.dropWaiting();
      outgoing = registers.takeQueued();
    }
    int shifts = step - registers.samplesOnEvenEdges.get();
    if (shifts >= 0 && shifts < lastEdge()) {
      int bit = registers.lsbFirst.isSet() ? shifts / 2 : registers.bits() - 1 - shifts / 2;
      dataLevel = (outgoing >> bit & 1) != 0;
    }
    drivePins();
    if (step == 1) {
      send();
    }
  }

  private void send() {
    incoming = registers.allOnes();
    answers = 0;
    long bitTime = clock.get().durationOf(2L * registers.halfBit());
    sending = true;
    frames.set(
        new SpiFrame(
            outgoing, registers.bits(), registers.mode(), registers.lsbFirst.isSet(), bitTime));
    sending = false;
    if (answers == 0) {
      context.warn("silence", "no selected device answers " + context.name() + ": it reads ones");
    } else if (answers > 1) {
      context.warn("clash", "several devices answer " + context.name() + " at once: zeros win");
    }
  }

  private void replied(SpiReply reply) {
    boolean later = reply.equals(SpiReply.LATER);
    if (sending) {
      answers++;
      answersOwed += later ? 1 : 0;
      incoming &= reply.data();
    } else if (answersOwed > 0 && !later) {
      answersOwed--;
      incoming &= reply.data();
      update();
    }
  }

  private void drivePins() {
    boolean inFrame = step != IDLE && step <= lastEdge();
    boolean selects = isOn() && registers.usesSelect.isSet() && registers.drivesSelect.isSet();
    boolean clockLevel = registers.idlesHigh.isSet() != (inFrame && step % 2 == 1);
    select.set(selects ? Drive.of(!inFrame) : Drive.FLOATING);
    serialData.set(isOn() ? Drive.of(dataLevel) : Drive.FLOATING);
    serialClock.set(isOn() ? Drive.of(clockLevel) : Drive.FLOATING);
  }
}
