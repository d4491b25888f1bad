package dev.zloop.ecu.internal.image;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Motorola S-records. The start address in an end record is not used: the chip boots by vector. */
public final class SRecords {
  private static final int TOTAL = 0xFF;
  private static final int BYTES_PER_LINE = 32;
  private static final int RESET_VECTOR = 0xFFFFFD;

  /** The width of the address field, by record type. There is no S4. */
  private static final List<Integer> ADDRESS_BYTES = List.of(2, 2, 3, 4, 0, 2, 3, 4, 3, 2);

  private SRecords() {}

  static Image read(String name, List<RecordLine> lines) {
    List<Segment> segments = new ArrayList<>();
    int dataRecords = 0;
    boolean ended = true;
    for (RecordLine line : lines) {
      int type = type(line);
      byte[] bytes = line.checkedBytes(2, 1, TOTAL);
      int width = ADDRESS_BYTES.get(type);
      if (bytes.length < width + 2) {
        throw line.error("an S" + type + " record needs a byte count of at least " + (width + 1));
      }
      long address = RecordLine.bigEndian(bytes, 1, width);
      switch (type) {
        case 0 -> dataRecords = 0;
        case 1, 2, 3 -> {
          byte[] data = Arrays.copyOfRange(bytes, 1 + width, bytes.length - 1);
          segments.add(new Segment(address, data, line.origin()));
          dataRecords++;
          ended = false;
        }
        case 5, 6 -> {
          if (address != dataRecords) {
            throw line.error(
                "this record counts " + address + " data records, but there are " + dataRecords);
          }
        }
        default -> {
          dataRecords = 0;
          ended = true;
        }
      }
    }
    String warning = name + ": no end record (S7, S8 or S9), so the file may be cut short";
    return new Image(name, segments, List.of(), ended ? List.of() : List.of(warning), null);
  }

  private static int type(RecordLine line) {
    String text = line.text();
    if (Character.toUpperCase(text.charAt(0)) != 'S') {
      throw line.error("not an S-record; remove the line, or start it with ; to make it a comment");
    }
    if (text.length() < 2) {
      throw line.error("the record is cut short before its type");
    }
    int type = text.charAt(1) - '0';
    if (type < 0 || type >= ADDRESS_BYTES.size() || ADDRESS_BYTES.get(type) == 0) {
      throw line.error("not an S-record: the types are S0 to S3 and S5 to S9");
    }
    return type;
  }

  /** An empty S0, S2 records, and an S8 that holds the reset vector, or 0 if there is none. */
  public static String write(Image image) {
    return write(image, List.of(""));
  }

  /** The text of the S0 record that {@code line} is; empty if it is something else. */
  static String header(RecordLine line) {
    if (!line.text().regionMatches(true, 0, "S0", 0, 2)) {
      return "";
    }
    byte[] bytes = line.checkedBytes(2, 1, TOTAL);
    int start = 1 + ADDRESS_BYTES.get(0);
    return bytes.length <= start
        ? ""
        : new String(bytes, start, bytes.length - start - 1, StandardCharsets.ISO_8859_1);
  }

  static String write(Image image, List<String> headers) {
    var text = new StringBuilder();
    headers.forEach(
        header -> text.append(record(0, 0, header.getBytes(StandardCharsets.ISO_8859_1))));
    int start = 0;
    for (Segment run : image.runs()) {
      byte[] bytes = run.bytes();
      for (int at = 0; at < bytes.length; at += BYTES_PER_LINE) {
        byte[] data = Arrays.copyOfRange(bytes, at, Math.min(bytes.length, at + BYTES_PER_LINE));
        text.append(record(2, run.address() + at, data));
      }
      if (run.contains(RESET_VECTOR) && run.contains(RESET_VECTOR + 2)) {
        start = (int) RecordLine.bigEndian(bytes, RESET_VECTOR - run.address(), 3);
      }
    }
    return text.append(record(8, start, new byte[0])).toString();
  }

  private static String record(int type, int address, byte[] data) {
    int width = ADDRESS_BYTES.get(type);
    ByteBuffer bytes = ByteBuffer.allocate(width + data.length + 2);
    bytes.put((byte) (width + data.length + 1));
    for (int i = width - 1; i >= 0; i--) {
      bytes.put((byte) (address >> Byte.SIZE * i));
    }
    return RecordLine.spell("S" + type, bytes.put(data).array(), TOTAL);
  }
}
