package dev.zloop.bridge.internal.fmi;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;

/**
 * What the end of a ZIP file says of its list of entries. Libraries tell that only once they hold
 * the whole list in memory.
 */
record ZipDirectory(long entries, long bytes) {
  // The record at the end of the file, and its 64-bit form, which comes just before a locator.
  private static final String END = "PK\5\6";
  private static final int END_SIZE = 22;
  private static final int END_ENTRIES = 10;
  private static final int END_BYTES = 12;
  private static final String WIDE_END = "PK\6\6";
  private static final int WIDE_END_AND_LOCATOR_SIZE = 56 + 20;
  private static final int WIDE_END_ENTRIES = 32;
  private static final int WIDE_END_BYTES = 40;
  private static final int MAX_COMMENT_LENGTH = 0xFFFF;

  /** Empty if the file has no such record. */
  static ZipDirectory of(Path file) throws IOException {
    byte[] tail;
    try (var in = new RandomAccessFile(file.toFile(), "r")) {
      int longest = WIDE_END_AND_LOCATOR_SIZE + END_SIZE + MAX_COMMENT_LENGTH;
      tail = new byte[(int) Math.min(in.length(), longest)];
      in.seek(in.length() - tail.length);
      in.readFully(tail);
    }
    var text = new String(tail, StandardCharsets.ISO_8859_1);
    ByteBuffer view = ByteBuffer.wrap(tail).order(ByteOrder.LITTLE_ENDIAN);
    int end = text.lastIndexOf(END, tail.length - END_SIZE);
    if (end < 0) {
      return new ZipDirectory(0, 0);
    }
    int wide = end - WIDE_END_AND_LOCATOR_SIZE;
    return text.startsWith(WIDE_END, wide)
        ? new ZipDirectory(
            view.getLong(wide + WIDE_END_ENTRIES), view.getLong(wide + WIDE_END_BYTES))
        : new ZipDirectory(
            view.getChar(end + END_ENTRIES), Integer.toUnsignedLong(view.getInt(end + END_BYTES)));
  }
}
