package dev.zloop.bridge.internal.recording;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.zip.CRC32;

/** How entries are framed in a file. {@code recording.proto} has the layout. */
final class Frames {
  static final int FORMAT = 1;
  static final String MAGIC = "zloop recording\n";

  /** Room for the largest request and reply together. */
  static final int MAX_ENTRY_BYTES = 16 << 20;

  static final int HEAD_BYTES = 2 * Integer.BYTES;
  static final int TAIL_BYTES = Integer.BYTES;

  private final CRC32 crc = new CRC32();
  private final ByteBuffer scratch = ByteBuffer.allocate(Long.BYTES);

  static byte[] magic() {
    return MAGIC.getBytes(StandardCharsets.US_ASCII);
  }

  /** The length has a check of its own, so that a damaged one cannot pass for a cut file. */
  int lengthCheck(int length) {
    crc.reset();
    crc.update(scratch.clear().putInt(length).flip());
    return (int) crc.getValue();
  }

  /** The number is included, so that a missing, doubled or moved entry is noticed. */
  int entryCheck(long number, byte[] entry) {
    crc.reset();
    crc.update(scratch.clear().putLong(number).flip());
    crc.update(entry);
    return (int) crc.getValue();
  }
}
