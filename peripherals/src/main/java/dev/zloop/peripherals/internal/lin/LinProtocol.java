package dev.zloop.peripherals.internal.lin;

import java.util.List;
import java.util.stream.Collectors;

/** The arithmetic of LIN frames. */
public final class LinProtocol {
  public static final int HIGHEST_ID = 0x3F;
  public static final int MASTER_REQUEST = 0x3C;
  public static final int SLAVE_RESPONSE = 0x3D;
  public static final int MAX_BYTES = 8;
  static final int SYNC = 0x55;

  private static final int HEADER_BITS = 34;
  private static final int BYTE_BITS = 10;

  /** What a checksum covers. */
  public enum Checksum {
    /** The data. */
    CLASSIC,
    /** The protected identifier and the data. */
    ENHANCED;

    public int of(int id, List<Integer> data) {
      int sum = this == ENHANCED ? protect(id) : 0;
      for (int next : data) {
        sum += next;
        sum -= sum > 0xFF ? 0xFF : 0;
      }
      return ~sum & 0xFF;
    }
  }

  private LinProtocol() {}

  /** The identifier with its two parity bits. */
  public static int protect(int id) {
    int even = Integer.bitCount(id & 0b010111) & 1;
    int odd = ~Integer.bitCount(id & 0b111010) & 1;
    return id | even << 6 | odd << 7;
  }

  /** The time that a frame of {@code length} data bytes may take: 1.4 times the nominal. */
  public static long longestFrame(int length, long bitTime) {
    return shortestFrame(length, bitTime) * 14 / 10;
  }

  public static long shortestFrame(int length, long bitTime) {
    return (HEADER_BITS + BYTE_BITS * (length + 1)) * bitTime;
  }

  /** Such as {@code 01 A2}. */
  public static String spell(List<Integer> bytes) {
    return bytes.stream().map("%02X"::formatted).collect(Collectors.joining(" "));
  }
}
