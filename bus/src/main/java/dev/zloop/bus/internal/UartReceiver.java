package dev.zloop.bus.internal;

import dev.zloop.bus.PortType;
import dev.zloop.bus.Timer;
import dev.zloop.bus.UartFrame;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Listens to a UART's transmitter, and passes each frame on when its stop bit ends. */
public final class UartReceiver {
  /** The output on which a UART lists the characters that it holds, when {@code peek} asks. */
  public static final String UNSENT = "unsent";

  private final Scheduler scheduler;
  private final Timer stopBit;
  private final transient Consumer<UartFrame> listener;
  private final @Nullable Wire<Integer> peek;
  private final transient List<UartFrame> peeked = new ArrayList<>();

  /** The frames that {@link #flush} has passed on ahead of their time, oldest first. */
  private final List<UartFrame> early = new ArrayList<>();

  private @Nullable UartFrame onWire;
  private long characters;

  public UartReceiver(Board board, String uart, Consumer<UartFrame> listener) {
    this.listener = listener;
    scheduler = board.scheduler();
    stopBit = scheduler.timer(this::complete);
    board.output(uart + ".tx").as(PortType.UART_FRAME).watch(this::begin);
    boolean canPeek = board.slot(uart).outputs().containsKey(UNSENT);
    peek = canPeek ? board.input(uart + ".peek").as(PortType.EVENT) : null;
    if (canPeek) {
      board.output(uart + "." + UNSENT).as(PortType.UART_FRAME).watch(peeked::add);
      board.output(uart + ".sending").as(PortType.LEVEL).watch(this::sendingChanged);
    }
  }

  /**
   * Passes on at once what the transmitter has been given, as a chip goes on sending while a
   * debugger holds its CPU. No time passes, and a run that goes on does not repeat those frames.
   */
  public void flush() {
    peeked.clear();
    if (onWire != null) {
      peeked.add(onWire);
    }
    if (peek != null) {
      peek.set(0);
    }
    while (early.size() < peeked.size()) {
      UartFrame frame = peeked.get(early.size());
      early.add(frame);
      deliver(frame);
    }
  }

  /** How many characters have been passed on. */
  public long characters() {
    return characters;
  }

  private void begin(UartFrame frame) {
    // The last frame may end at this very moment, or have been cut short by a reset.
    complete();
    onWire = frame;
    stopBit.after(frame.duration());
  }

  private void complete() {
    UartFrame frame = onWire;
    onWire = null;
    if (frame == null) {
      return;
    }
    if (!early.isEmpty()
        && early.get(0).data() == frame.data()
        && early.get(0).isBreak() == frame.isBreak()) {
      early.remove(0);
    } else {
      deliver(frame);
    }
  }

  /** A transmitter that was reset has dropped what it held. */
  private void sendingChanged(boolean sending) {
    if (!sending && !early.isEmpty()) {
      early.subList(onWire == null ? 0 : 1, early.size()).clear();
    }
  }

  private void deliver(UartFrame frame) {
    characters += frame.isBreak() ? 0 : 1;
    listener.accept(frame);
  }
}
