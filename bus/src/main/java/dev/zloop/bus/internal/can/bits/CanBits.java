package dev.zloop.bus.internal.can.bits;

import java.util.Arrays;

/** A frame as it lies on the wire, where 0 is dominant (CAN 2.0 part B, sections 3 and 5). */
public final class CanBits {
  private static final int CRC_POLYNOMIAL = 0x4599;
  private static final int CRC_BITS = 15;
  private static final int RUN_BEFORE_STUFFING = 5;
  private static final int EXTENSION_BITS = 18;

  /** The CRC delimiter, the acknowledge field and the end of frame, which are not stuffed. */
  private static final int TAIL_BITS = 10;

  /** 118 bits can take 29 stuff bits. */
  private final boolean[] levels = new boolean[147];

  private int count;
  private int run;
  private int crc;

  public CanBits(int id, boolean extended, boolean remote, int dlc, byte[] bytes) {
    append(0, 1);
    if (extended) {
      append(priority(id, extended, remote), Integer.SIZE);
    } else {
      append(id, 11);
      append(remote ? 1 : 0, 1);
    }
    append(0, 2);
    append(dlc, 4);
    for (byte next : bytes) {
      append(next, Byte.SIZE);
    }
    append(crc, CRC_BITS);
  }

  /** The bits that arbitrate, from the top of 32 down. The lowest value wins. */
  public static long priority(long id, boolean extended, boolean remoteFrame) {
    long remote = remoteFrame ? 1 : 0;
    return extended
        ? id >> EXTENSION_BITS << 21 | 3 << 19 | (id & (1 << EXTENSION_BITS) - 1) << 1 | remote
        : id << 21 | remote << 20;
  }

  public int length() {
    return count + TAIL_BITS;
  }

  /** The first bit in which the frames differ, or -1. */
  public int firstDifference(CanBits other) {
    return Arrays.mismatch(levels, 0, count, other.levels, 0, other.count);
  }

  public boolean isRecessive(int index) {
    return levels[index];
  }

  private void append(long value, int bits) {
    for (int bit = bits - 1; bit >= 0; bit--) {
      boolean level = (value >> bit & 1) != 0;
      boolean feedback = level != (crc >> CRC_BITS - 1 != 0);
      crc = (crc << 1 ^ (feedback ? CRC_POLYNOMIAL : 0)) & (1 << CRC_BITS) - 1;
      put(level);
      if (run == RUN_BEFORE_STUFFING) {
        put(!level);
      }
    }
  }

  private void put(boolean level) {
    run = count > 0 && levels[count - 1] == level ? run + 1 : 1;
    levels[count++] = level;
  }
}
