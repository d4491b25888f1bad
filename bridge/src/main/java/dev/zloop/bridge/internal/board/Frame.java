package dev.zloop.bridge.internal.board;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Optional;
import java.util.zip.CRC32;

/** What crosses the line in one piece. Nobody changes the payload. */
record Frame(Kind kind, short sequence, byte[] payload) {
  static final byte LINK_VERSION = 1;

  /** A frame of this much fits the 64 bytes that an Arduino buffers. */
  static final int MAX_PAYLOAD_LENGTH = 48;

  private static final int HEADER = 3;
  private static final int OVERHEAD = HEADER + Integer.BYTES;

  /** With both flags, and no escapes. */
  static final int MAX_LENGTH = MAX_PAYLOAD_LENGTH + OVERHEAD + 2;

  private static final byte FLAG = 0x7E;
  private static final byte ESCAPE = 0x7D;
  private static final int ESCAPED_BIT = 0x20;

  /** The two ends have different codes, so that neither takes an echo for an answer. */
  enum Kind {
    OPEN(0x01),
    PART(0x02),
    LAST(0x03),
    NEXT(0x04),
    PING(0x05),
    CLOSE(0x06),
    OPENED(0x81),
    REPLY_PART(0x82),
    REPLY_LAST(0x83),
    TAKEN(0x84),
    ALIVE(0x85),
    UNKNOWN(0x86);

    private final byte code;

    Kind(int code) {
      this.code = (byte) code;
    }

    boolean isFromModel() {
      return code < 0;
    }
  }

  Frame(Kind kind, short sequence) {
    this(kind, sequence, new byte[0]);
  }

  /** The piece of a message that starts at {@code offset}. */
  static Frame piece(Kind ifMore, Kind ifLast, short sequence, byte[] message, int offset) {
    int end = Math.min(message.length, offset + MAX_PAYLOAD_LENGTH);
    return new Frame(
        end < message.length ? ifMore : ifLast, sequence, Arrays.copyOfRange(message, offset, end));
  }

  byte[] encode() {
    ByteBuffer plain = ByteBuffer.allocate(OVERHEAD + payload.length);
    plain.order(ByteOrder.LITTLE_ENDIAN).put(kind.code).putShort(sequence).put(payload);
    plain.putInt(crc(plain.array(), plain.position()));
    var line = new ByteArrayOutputStream(MAX_LENGTH);
    line.write(FLAG);
    for (byte next : plain.array()) {
      if (next == FLAG || next == ESCAPE) {
        line.write(ESCAPE);
        line.write(next ^ ESCAPED_BIT);
      } else {
        line.write(next);
      }
    }
    line.write(FLAG);
    return line.toByteArray();
  }

  private static int crc(byte[] bytes, int length) {
    var crc = new CRC32();
    crc.update(bytes, 0, length);
    return (int) crc.getValue();
  }

  /** Finds the undamaged frames in a stream of bytes. Each flag is a fresh start. */
  static final class Reader {
    private final ByteBuffer plain =
        ByteBuffer.allocate(OVERHEAD + MAX_PAYLOAD_LENGTH).order(ByteOrder.LITTLE_ENDIAN);
    private boolean escaped;
    private boolean overlong;

    /** The frame that this byte completes. */
    Optional<Frame> take(byte next) {
      if (next == FLAG) {
        Optional<Frame> frame = escaped || overlong ? Optional.empty() : decode();
        plain.clear();
        escaped = false;
        overlong = false;
        return frame;
      }
      if (next == ESCAPE && !escaped) {
        escaped = true;
      } else if (plain.hasRemaining()) {
        plain.put(escaped ? (byte) (next ^ ESCAPED_BIT) : next);
        escaped = false;
      } else {
        overlong = true;
      }
      return Optional.empty();
    }

    private Optional<Frame> decode() {
      int end = plain.position() - Integer.BYTES;
      if (end < HEADER || plain.getInt(end) != crc(plain.array(), end)) {
        return Optional.empty();
      }
      for (Kind kind : Kind.values()) {
        if (kind.code == plain.get(0)) {
          return Optional.of(
              new Frame(kind, plain.getShort(1), Arrays.copyOfRange(plain.array(), HEADER, end)));
        }
      }
      return Optional.empty();
    }
  }
}
