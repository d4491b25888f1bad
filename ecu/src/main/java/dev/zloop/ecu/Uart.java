package dev.zloop.ecu;

import dev.zloop.bus.internal.Board;
import dev.zloop.bus.internal.UartReceiver;
import dev.zloop.bus.internal.UartSender;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.function.BooleanSupplier;

/**
 * The far end of one of an {@link Ecu}'s serial lines. It always uses the firmware's own rate and
 * format.
 */
public final class Uart {
  private final transient History<Byte> received;
  private final transient BooleanSupplier isHalted;
  private final UartSender sender;
  private final UartReceiver receiver;

  Uart(Board board, String name, History<Byte> received, BooleanSupplier isHalted) {
    this.isHalted = isHalted;
    this.received = received;
    sender = board.uartSender(name);
    receiver =
        new UartReceiver(
            board,
            name,
            frame -> {
              if (!frame.isBreak()) {
                received.add((byte) frame.data());
              }
            });
  }

  /** Queues bytes, which wait until the receiver is on and then arrive back to back. */
  public void send(byte... bytes) {
    sender.send(bytes.clone());
  }

  /** Sends text as UTF-8. */
  public void send(String text) {
    send(text.getBytes(StandardCharsets.UTF_8));
  }

  /**
   * The characters that the firmware has finished sending, without breaks or a ninth bit. While the
   * CPU is halted at a place or by a crash, those that its transmitter still holds count too.
   */
  public byte[] received() {
    if (isHalted.getAsBoolean()) {
      receiver.flush();
    }
    var bytes = new ByteArrayOutputStream();
    received.entries().forEach(bytes::write);
    return bytes.toByteArray();
  }

  /** {@link #received} as UTF-8. */
  public String text() {
    return new String(received(), StandardCharsets.UTF_8);
  }
}
