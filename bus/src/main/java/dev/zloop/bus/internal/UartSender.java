package dev.zloop.bus.internal;

import dev.zloop.bus.PortType;
import dev.zloop.bus.Time;
import dev.zloop.bus.Timer;
import dev.zloop.bus.UartFormat;
import dev.zloop.bus.UartFrame;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * Sends bytes to a UART's receiver, back to back and in the firmware's own rate and format. All who
 * write to one UART share its {@linkplain Board#uartSender sender}.
 */
public final class UartSender {
  /** A source that supplies bytes only as they are needed. */
  public interface Source {
    /** The receiver listens in this format from now on. */
    void listen(UartFormat format);

    /** A byte could be sent and none waits. */
    void refill();
  }

  private final Scheduler scheduler;
  private final Wire<UartFrame> rx;
  private final Timer lineFree;
  private final Deque<byte[]> queue = new ArrayDeque<>();
  private transient @Nullable Source source;
  private int position;
  private int waiting;
  private UartFormat format = UartFormat.OFF;
  private boolean formatIsNew;
  private long frameEnd;
  private long sent;

  UartSender(Board board, String uart) {
    scheduler = board.scheduler();
    rx = board.input(uart + ".rx").as(PortType.UART_FRAME);
    lineFree = scheduler.timer(this::sendNext);
    Wire<UartFormat> receiver = board.output(uart + ".format").as(PortType.UART_FORMAT);
    receiver.watch(this::formatChanged);
    formatChanged(receiver.get());
  }

  /** Sets the source, or removes it if null. */
  public void setSource(@Nullable Source source) {
    this.source = source;
  }

  /** Queues bytes, which wait until the receiver is on. Nobody may change the array afterwards. */
  public void send(byte[] bytes) {
    if (bytes.length == 0) {
      return;
    }
    queue.add(bytes);
    waiting += bytes.length;
    if (format.isOn() && !lineFree.isSet()) {
      lineFree.after(0);
    }
  }

  /** How many bytes are queued. */
  public int waiting() {
    return waiting;
  }

  /** How many characters have been put on the wire. */
  public long sent() {
    return sent;
  }

  /**
   * The line first idles for one frame, as after a transmitter's preamble. That lets firmware that
   * enables its receiver before it sets the rate finish doing so.
   */
  private void formatChanged(UartFormat next) {
    format = next;
    formatIsNew = true;
    if (next.isOn()) {
      lineFree.at(
          Math.max(frameEnd, Time.after(scheduler.now(), next.frameBits() * next.bitTime())));
    } else {
      lineFree.cancel();
    }
  }

  private void sendNext() {
    if (source != null && formatIsNew) {
      formatIsNew = false;
      source.listen(format);
    }
    if (source != null && waiting == 0) {
      source.refill();
    }
    if (waiting == 0) {
      return;
    }
    byte[] first = queue.element();
    UartFrame frame = UartFrame.character(format, first[position++] & 0xFF);
    if (position == first.length) {
      queue.remove();
      position = 0;
    }
    waiting--;
    sent++;
    frameEnd = Time.after(scheduler.now(), frame.duration());
    lineFree.at(frameEnd);
    rx.set(frame);
  }
}
