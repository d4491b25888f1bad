package dev.zloop.ecu.internal.image;

import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.text.Hex;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;

/** One line of an S-record or Intel HEX file, without the blanks around it. */
record RecordLine(String file, int number, String text) {
  private static final int MAX_RECORDS = 250_000;

  /** The lines that are neither blank nor comments. */
  static List<RecordLine> split(String file, String text) {
    List<RecordLine> records = new ArrayList<>();
    int number = 0;
    for (Iterator<String> lines = text.lines().iterator(); lines.hasNext(); ) {
      // Joined files keep their byte-order marks, and trim() also drops NUL padding and Ctrl-Z.
      String line = lines.next().replace('\uFEFF', ' ').trim();
      number++;
      if (!line.isEmpty() && !isComment(line)) {
        records.add(new RecordLine(file, number, line));
      }
      if (records.size() > MAX_RECORDS) {
        throw InputException.in(file, "more than the limit of " + MAX_RECORDS + " lines");
      }
    }
    return records;
  }

  private static boolean isComment(String line) {
    return line.startsWith(";") || line.startsWith("#") || line.startsWith("//");
  }

  String origin() {
    return file + ":" + number;
  }

  InputException error(String cause) {
    return InputException.at(file, number, cause);
  }

  /**
   * The bytes spelled from {@code column} on. The first counts all but {@code uncounted} of them,
   * and the last is a checksum that brings their sum to {@code total}.
   */
  byte[] checkedBytes(int column, int uncounted, int total) {
    for (int at = column; at < text.length(); at++) {
      char digit = text.charAt(at);
      if (!HexFormat.isHexDigit(digit)) {
        String shown = digit >= ' ' && digit <= '~' ? "\"" + digit + "\"" : Hex.of(digit, 4);
        throw error(
            "character " + (at + 1) + " of the record, " + shown + ", is not a hexadecimal digit");
      }
    }
    int digits = text.length() - column;
    if (digits < 2) {
      throw error("the record is cut short before its byte count");
    }
    int count = HexFormat.fromHexDigits(text, column, column + 2);
    int wanted = 2 * (count + uncounted);
    if (digits != wanted) {
      throw error(
          "the record is %s: its byte count of %s calls for %s characters, but it has %s"
              .formatted(
                  digits < wanted ? "cut short" : "too long",
                  Hex.of(count, 2),
                  column + wanted,
                  text.length()));
    }
    byte[] bytes = HexFormat.of().parseHex(text, column, text.length());
    byte checksum = checksum(bytes, total);
    if (checksum != bytes[bytes.length - 1]) {
      throw error(
          "checksum is %s but the record sums to %s"
              .formatted(Hex.of(bytes[bytes.length - 1], 2), Hex.of(checksum, 2)));
    }
    return bytes;
  }

  /** Fills in the checksum, the last of {@code bytes}, and spells the record as a line. */
  static String spell(String mark, byte[] bytes, int total) {
    bytes[bytes.length - 1] = checksum(bytes, total);
    return mark + HexFormat.of().withUpperCase().formatHex(bytes) + "\n";
  }

  static long bigEndian(byte[] bytes, int from, int length) {
    long value = 0;
    for (int i = 0; i < length; i++) {
      value = value << Byte.SIZE | bytes[from + i] & 0xFF;
    }
    return value;
  }

  private static byte checksum(byte[] bytes, int total) {
    int rest = total;
    for (int i = 0; i < bytes.length - 1; i++) {
      rest -= bytes[i];
    }
    return (byte) rest;
  }
}
