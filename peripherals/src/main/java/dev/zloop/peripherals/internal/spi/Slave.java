package dev.zloop.peripherals.internal.spi;

import dev.zloop.bus.Output;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Port;
import dev.zloop.bus.PortType;
import dev.zloop.bus.SpiFrame;
import dev.zloop.bus.SpiReply;
import dev.zloop.bus.Timer;

/** The slave's shifter, which runs on the master's clock. */
final class Slave {
  private final PeripheralContext context;
  private final SpiRegisters registers;
  private final Port<Boolean> deselected;
  private final Output<SpiReply> replies;
  private final Timer end;

  private int shifter;
  private long lastEdge;
  private boolean selectedAnew = true;

  Slave(PeripheralContext context, SpiRegisters registers, Port<Boolean> deselected) {
    this.context = context;
    this.registers = registers;
    this.deselected = deselected;
    replies = context.output("reply", PortType.SPI_REPLY);
    end = context.timer(() -> registers.frameEnded(shifter));
    context.input("frame", PortType.SPI_FRAME).onChange(this::exchange);
    deselected.onChange(
        high -> {
          selectedAnew = true;
          cutShort();
        });
  }

  void abort() {
    end.cancel();
    shifter = 0;
    selectedAnew = true;
  }

  /** A frame that has had all its edges counts, and any other is lost. */
  private void cutShort() {
    if (end.isSet()) {
      end.cancel();
      if (context.now() >= lastEdge) {
        registers.frameEnded(shifter);
      }
    }
  }

  private void exchange(SpiFrame frame) {
    if (!registers.enabled.isSet() || registers.master.isSet() || deselected.get()) {
      return;
    }
    if (frame.bits() != registers.bits()) {
      context.warn("width", context.name() + " ignores frames of another width than its own");
      return;
    }
    if (frame.mode() != registers.mode()) {
      context.warn(
          "mode",
          context.name() + " and its master differ in CPOL or CPHA; a chip may garble the data");
    }
    cutShort();
    registers.dropWaiting();
    // With CPHA = 0 only a falling SS loads the shifter, which otherwise echoes the last frame.
    boolean loads = selectedAnew || registers.samplesOnEvenEdges.isSet();
    int outgoing = loads && registers.hasQueued() ? registers.takeQueued() : shifter;
    selectedAnew = false;
    shifter = reordered(frame.data(), frame);
    long length = frame.bits() * frame.bitTime();
    lastEdge = context.now() + length - frame.bitTime() / 2;
    end.after(length);
    replies.set(new SpiReply(reordered(outgoing, frame)));
  }

  private int reordered(int data, SpiFrame frame) {
    return frame.lsbFirst() == registers.lsbFirst.isSet()
        ? data & registers.allOnes()
        : Integer.reverse(data) >>> (Integer.SIZE - frame.bits());
  }
}
