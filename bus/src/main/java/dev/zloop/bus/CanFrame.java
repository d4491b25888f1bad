package dev.zloop.bus;

import dev.zloop.bus.internal.can.bits.CanBits;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * A classic CAN frame.
 *
 * @param dlc the data length code, 0 to 15; codes above 8 mean 8 bytes
 * @param data the bytes from the most significant end down; the unused ones are 0
 */
public record CanFrame(int id, boolean extended, boolean remote, int dlc, long data) {
  /**
   * @throws InputException if a part does not fit in a frame
   */
  public CanFrame {
    int idBits = extended ? 29 : 11;
    if (id >>> idBits != 0) {
      throw new InputException("the identifier 0x%X does not fit in %d bits".formatted(id, idBits));
    }
    if (dlc < 0 || dlc > 15) {
      throw new InputException("a CAN frame cannot have the length code " + dlc);
    }
    int used = remote ? 0 : Math.min(dlc, Long.BYTES);
    data &= used == 0 ? 0 : -1L << Byte.SIZE * (Long.BYTES - used);
  }

  /** A data frame of up to 8 bytes. */
  public static CanFrame of(int id, boolean extended, byte... bytes) {
    if (bytes.length > Long.BYTES) {
      throw new InputException("a CAN frame holds up to 8 bytes, not " + bytes.length);
    }
    long data = ByteBuffer.allocate(Long.BYTES).put(bytes).getLong(0);
    return new CanFrame(id, extended, false, bytes.length, data);
  }

  /**
   * Reads the notation of {@code cansend}: {@code 123#1122}, {@code 123#R2} for a remote frame, and
   * an identifier of eight digits for an extended one.
   */
  public static CanFrame parse(String text) {
    return CanText.parse(text);
  }

  /** The data; empty in a remote frame. */
  public byte[] bytes() {
    byte[] all = ByteBuffer.allocate(Long.BYTES).putLong(data).array();
    return Arrays.copyOf(all, remote ? 0 : Math.min(dlc, Long.BYTES));
  }

  /** The length from start of frame to end of frame, with stuff bits and without intermission. */
  public int bits() {
    return new CanBits(id, extended, remote, dlc, bytes()).length();
  }

  /** In the notation that {@link #parse} reads. */
  @Override
  public String toString() {
    return CanText.format(this);
  }
}
