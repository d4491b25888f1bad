package dev.zloop.bench.internal.master;

import dev.zloop.bus.Drive;
import dev.zloop.bus.Output;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.PortType;
import dev.zloop.bus.SpiFrame;
import dev.zloop.bus.SpiReply;
import dev.zloop.bus.Timer;
import dev.zloop.bus.internal.text.Counts;

/** Holds SS low for each transfer, and exchanges its frames. */
final class SpiMaster extends ScriptedMaster {
  /**
   * How frames are sent.
   *
   * @param gap after each change of SS, and between frames
   */
  record Format(int mode, int bits, boolean lsbFirst, long gap) {}

  private final Format format;
  private final Output<SpiFrame> frames;
  private final Output<Drive> select;
  private final Timer frameStart;
  private final Timer frameEnd;
  private int incoming;
  private int silentFrames;
  private boolean answered;

  SpiMaster(PeripheralContext context, Script script, Format format) {
    super(context, script);
    this.format = format;
    frames = context.output("frame", PortType.SPI_FRAME);
    select = context.output("SS", PortType.DRIVE, Drive.HIGH);
    context.input("reply", PortType.SPI_REPLY).onChange(this::replied);
    frameStart = context.timer(this::sendFrame);
    frameEnd = context.timer(this::endFrame);
  }

  @Override
  void begin() {
    silentFrames = 0;
    select.set(Drive.LOW);
    frameStart.after(format.gap());
  }

  private void sendFrame() {
    int data = 0;
    for (int i = 0; i < format.bits() / Byte.SIZE; i++) {
      data = data << Byte.SIZE | transfer().sent().get(received.size() + i);
    }
    incoming = -1;
    answered = false;
    frames.set(
        new SpiFrame(data, format.bits(), format.mode(), format.lsbFirst(), script.bitTime()));
    frameEnd.after(format.bits() * script.bitTime());
  }

  private void replied(SpiReply reply) {
    answered = true;
    incoming &= reply.data();
  }

  private void endFrame() {
    silentFrames += answered ? 0 : 1;
    for (int shift = format.bits() - Byte.SIZE; shift >= 0; shift -= Byte.SIZE) {
      received.add(incoming >> shift & 0xFF);
    }
    if (received.size() < transfer().sent().size()) {
      frameStart.after(format.gap());
      return;
    }
    select.set(Drive.HIGH);
    if (silentFrames == 0) {
      finish(Status.OK, "", format.gap());
    } else {
      finish(
          Status.REFUSED,
          "no slave answered "
              + Counts.of(silentFrames, "frame")
              + "; it must be enabled, as a slave, for frames of this width",
          format.gap());
    }
  }
}
