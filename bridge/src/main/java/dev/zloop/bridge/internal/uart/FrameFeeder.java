package dev.zloop.bridge.internal.uart;

import dev.zloop.bridge.internal.inbox.Inbox;
import dev.zloop.bus.Output;
import dev.zloop.bus.Time;
import dev.zloop.bus.Timer;
import dev.zloop.bus.UartFormat;
import dev.zloop.bus.UartFrame;
import dev.zloop.bus.internal.Scheduler;
import java.util.ArrayDeque;
import java.util.Deque;

/** Sends the host's bytes to the firmware's receiver, back to back and in its format. */
final class FrameFeeder implements Inbox.Recipient {
  /** More than a UART receives between two drains of the inbox, so a burst has no gaps. */
  private static final int LOOKAHEAD = 64 << 10;

  private final Scheduler scheduler;
  private final Output<UartFrame> rx;
  private final Timer lineFree;
  private final transient Framing framing;
  private final transient Runnable onEmpty;
  private final Deque<byte[]> pending = new ArrayDeque<>();
  private int position;
  private int waiting;
  private UartFormat format = UartFormat.OFF;
  private boolean formatIsNew;
  private long frameEnd;
  private long characters;
  private boolean stopped;

  /** {@code onEmpty} runs when a byte could be sent and none is there; it may supply some. */
  FrameFeeder(Scheduler scheduler, Output<UartFrame> rx, Framing framing, Runnable onEmpty) {
    this.scheduler = scheduler;
    this.rx = rx;
    this.framing = framing;
    this.onEmpty = onEmpty;
    this.lineFree = scheduler.timer(this::sendNext);
  }

  /**
   * The line first idles for one frame, as after a transmitter's preamble. That lets firmware that
   * enables its receiver before it sets the rate finish doing so.
   */
  void receiverChanged(UartFormat next) {
    format = next;
    formatIsNew = true;
    if (next.isOn() && !stopped) {
      lineFree.at(
          Math.max(frameEnd, Time.after(scheduler.now(), next.frameBits() * next.bitTime())));
    } else {
      lineFree.cancel();
    }
  }

  @Override
  public boolean hasRoom() {
    return waiting < LOOKAHEAD;
  }

  @Override
  public void accept(Inbox.Entry entry) {
    if (entry.payload().length == 0 || stopped) {
      return;
    }
    pending.add(entry.payload());
    waiting += entry.payload().length;
    if (format.isOn() && !lineFree.isSet()) {
      lineFree.after(0);
    }
  }

  private void sendNext() {
    if (formatIsNew) {
      formatIsNew = false;
      framing.listen(format);
    }
    if (waiting == 0) {
      onEmpty.run();
    }
    if (waiting == 0) {
      return;
    }
    byte[] first = pending.element();
    UartFrame frame = UartFrame.character(format, first[position++] & 0xFF);
    if (position == first.length) {
      pending.remove();
      position = 0;
    }
    waiting--;
    characters++;
    frameEnd = Time.after(scheduler.now(), frame.duration());
    lineFree.at(frameEnd);
    rx.set(frame);
  }

  long characters() {
    return characters;
  }

  void stop() {
    lineFree.cancel();
    stopped = true;
  }
}
