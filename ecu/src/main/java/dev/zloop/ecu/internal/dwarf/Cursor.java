package dev.zloop.ecu.internal.dwarf;

import dev.zloop.bus.internal.text.InputFile;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;

/** Reads big-endian values from a part of a section. Positions count from the section's start. */
final class Cursor {
  private static final int MAX_STRING = 4096;

  private final String section;
  private final ByteBuffer bytes;
  private final Budget budget;
  private final int end;
  private int position;

  Cursor(String section, ByteBuffer bytes, Budget budget) {
    this(section, bytes, budget, 0, bytes.limit());
  }

  private Cursor(String section, ByteBuffer bytes, Budget budget, int position, int end) {
    this.section = section;
    this.bytes = bytes;
    this.budget = budget;
    this.position = position;
    this.end = end;
  }

  int position() {
    return position;
  }

  boolean hasMore() {
    return position < end;
  }

  /** A new cursor at this position. */
  Cursor at(long offset) {
    if (offset < 0 || offset > end) {
      throw new DwarfException("an offset lies outside " + section);
    }
    return new Cursor(section, bytes, budget, (int) offset, end);
  }

  /** Skips {@code length} bytes, and returns a cursor over just those. */
  Cursor take(long length) {
    require(length);
    position += (int) length;
    return new Cursor(section, bytes, budget, position - (int) length, position);
  }

  /** A cursor over what is left, which moves by itself. */
  Cursor copy() {
    return at(position);
  }

  long unsigned(int size) {
    require(size);
    budget.addBytes(size);
    long value = 0;
    for (int i = 0; i < size; i++) {
      value = value << Byte.SIZE | bytes.get(position++) & 0xFF;
    }
    return value;
  }

  int nextByte() {
    return (int) unsigned(1);
  }

  long uleb() {
    return leb(false);
  }

  long sleb() {
    return leb(true);
  }

  /** Text up to a zero byte. What is not UTF-8 is in the code page of the build's computer. */
  String string() {
    int start = position;
    int highBits = 0;
    for (int next = nextByte(); next != 0; next = nextByte()) {
      highBits |= next;
      if (position - start > MAX_STRING) {
        throw error("a name is longer than the limit of " + MAX_STRING + " bytes");
      }
    }
    byte[] text = new byte[position - start - 1];
    bytes.get(start, text);
    for (int i = 0; i < text.length; i++) {
      text[i] = text[i] >= 0 && Character.isISOControl(text[i]) ? (byte) '?' : text[i];
    }
    return highBits < 0x80 ? new String(text, StandardCharsets.US_ASCII) : InputFile.decode(text);
  }

  DwarfException error(String cause) {
    return new DwarfException("%s at byte %d of %s".formatted(cause, position, section));
  }

  private long leb(boolean signed) {
    long value = 0;
    for (int shift = 0; shift < Long.SIZE; shift += 7) {
      int next = nextByte();
      value |= (next & 0x7FL) << shift;
      if (next < 0x80) {
        int unused = Math.max(0, Long.SIZE - shift - 7);
        return signed ? value << unused >> unused : value;
      }
    }
    throw error("a number is too long");
  }

  private void require(long length) {
    if (length < 0 || length > end - position) {
      throw error("the data is cut short");
    }
  }
}
