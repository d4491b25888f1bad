package dev.zloop.bridge.internal.can;

import dev.zloop.bus.CanFrame;
import dev.zloop.bus.InputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.zip.InflaterInputStream;

/** Reads Vector's binary log: a series of objects, which containers hold cut at any byte. */
final class BlfReader {
  private static final int FILE_SIGNATURE = 0x47474F4C;
  private static final int OBJECT_SIGNATURE = 0x4A424F4C;
  private static final int BASE_HEADER = 16;
  private static final int CONTAINER_HEADER = 32;
  private static final int MAX_PADDING = 7;
  private static final int MAX_OBJECT_BYTES = 4 << 20;
  private static final long MAX_UNPACKED_BYTES = 256 << 20;

  private static final int MESSAGE = 1;
  private static final int ERROR = 2;
  private static final int CONTAINER = 10;
  private static final int EXTENDED_ERROR = 73;
  private static final int MESSAGE_2 = 86;
  private static final int FD_MESSAGE = 100;
  private static final int FD_MESSAGE_64 = 101;
  private static final int FD_ERROR_64 = 104;

  private final Path file;
  private final LogFrames frames;

  /** What the containers so far have held of an object that is not yet whole. */
  private ByteBuffer pending = ByteBuffer.allocate(0);

  private long unpacked;
  private long objects;

  BlfReader(Path file, LogFrames frames) {
    this.file = file;
    this.frames = frames;
  }

  static boolean recognises(byte[] bytes) {
    return bytes.length >= Long.BYTES && little(bytes).getInt(0) == FILE_SIGNATURE;
  }

  private static ByteBuffer little(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  void read(byte[] bytes) {
    ByteBuffer all = little(bytes);
    try {
      int start = all.getInt(4);
      if (start < Long.BYTES || start > bytes.length) {
        throw new InputException("its header is damaged");
      }
      readObjects(all.position(start), true);
      if (all.remaining() > MAX_PADDING || pending.remaining() > MAX_PADDING) {
        throw new InputException("the file is cut short");
      }
    } catch (IndexOutOfBoundsException | IOException e) {
      throw InputException.in(file, "BLF object " + objects + " is damaged");
    } catch (InputException e) {
      throw InputException.in(file, "at BLF object " + objects + ": " + e.getMessage());
    }
  }

  /** Takes the whole objects, and leaves the buffer at the rest. */
  private void readObjects(ByteBuffer buffer, boolean mayContain) throws IOException {
    while (true) {
      int at = buffer.position();
      while (at + BASE_HEADER <= buffer.limit() && buffer.getInt(at) != OBJECT_SIGNATURE) {
        if (++at - buffer.position() > MAX_PADDING) {
          throw new InputException("no object follows it");
        }
      }
      if (at + BASE_HEADER > buffer.limit()) {
        return;
      }
      int size = buffer.getInt(at + 8);
      if (size < BASE_HEADER || size > MAX_OBJECT_BYTES) {
        throw new InputException("the size of the next is not from 16 bytes to the limit of 4 MiB");
      }
      if (size > buffer.limit() - at) {
        return;
      }
      objects++;
      ByteBuffer object = buffer.slice(at, size).order(ByteOrder.LITTLE_ENDIAN);
      buffer.position(at + size);
      if (object.getInt(12) == CONTAINER && mayContain) {
        unpack(object);
      } else {
        readEvent(object);
      }
    }
  }

  private void unpack(ByteBuffer container) throws IOException {
    int method = container.getShort(BASE_HEADER);
    if (method != 0 && method != 2) {
      throw new InputException("its compression method is " + method + ", which is not zlib");
    }
    var stored = new byte[Math.max(0, container.limit() - CONTAINER_HEADER)];
    container.get(CONTAINER_HEADER, stored);
    byte[] contents = stored;
    if (method != 0) {
      try (var in = new InflaterInputStream(new ByteArrayInputStream(stored))) {
        contents = in.readNBytes(MAX_OBJECT_BYTES + 1);
      }
    }
    unpacked += contents.length;
    if (contents.length > MAX_OBJECT_BYTES || unpacked > MAX_UNPACKED_BYTES) {
      throw new InputException(
          "it unpacks to more than the limit of 4 MiB an object, or 256 MiB in all");
    }
    append(contents);
    readObjects(pending, false);
  }

  private void append(byte[] contents) {
    if (pending.capacity() - pending.limit() < contents.length) {
      pending = little(new byte[2 * (pending.remaining() + contents.length)]).put(pending).flip();
    }
    int end = pending.limit();
    pending.limit(end + contents.length).put(end, contents);
  }

  private void readEvent(ByteBuffer object) {
    int type = object.getInt(12);
    int body = object.getChar(4);
    switch (type) {
      case MESSAGE, MESSAGE_2, FD_MESSAGE -> {
        String channel = Integer.toString(object.getChar(body));
        if (type == FD_MESSAGE && (object.get(body + 13) & 1) != 0) {
          frames.addFd(channel);
        } else {
          add(
              object,
              channel,
              (object.get(body + 2) & 0x80) != 0,
              object.get(body + 3),
              body + (type == FD_MESSAGE ? 20 : 8));
        }
      }
      case FD_MESSAGE_64 -> {
        String channel = Integer.toString(object.get(body) & 0xFF);
        int flags = object.getInt(body + 12);
        if ((flags & 0x1000) != 0) {
          frames.addFd(channel);
        } else {
          add(object, channel, (flags & 0x10) != 0, object.get(body + 1), body + 40);
        }
      }
      case ERROR, EXTENDED_ERROR -> frames.addError(Integer.toString(object.getChar(body)));
      case FD_ERROR_64 -> frames.addError(Integer.toString(object.get(body) & 0xFF));
      default -> {
        // Another bus, a statistic or a remark.
      }
    }
  }

  private void add(ByteBuffer object, String channel, boolean remote, int dlc, int dataAt) {
    int id = object.getInt(object.getChar(4) + 4);
    long data = 0;
    for (int i = 0; i < Long.BYTES; i++) {
      data = data << Byte.SIZE | (i < dlc && !remote ? object.get(dataAt + i) & 0xFF : 0);
    }
    // Both versions of the header have the unit's flag and the stamp here: 10 us, or else 1 ns.
    BigDecimal time =
        BigDecimal.valueOf(object.getLong(24), object.getInt(BASE_HEADER) == 1 ? 5 : 9);
    frames.add(time, channel, new CanFrame(id & 0x1FFFFFFF, id < 0, remote, dlc, data));
  }
}
