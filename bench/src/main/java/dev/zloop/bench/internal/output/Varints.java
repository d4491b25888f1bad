package dev.zloop.bench.internal.output;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** A growing run of bytes in the base-128 form of protocol buffers, made to be used again. */
public final class Varints {
  private static final int BITS = 7;
  private static final int MORE = 1 << BITS;
  private static final int LONGEST = 10;
  private static final int TYPE_BITS = 3;
  private static final int LENGTH_DELIMITED = 2;

  private byte[] bytes = new byte[0];
  private int size;

  public Varints add(long value) {
    reserve(LONGEST);
    long rest = value;
    while ((rest & -MORE) != 0) {
      bytes[size++] = (byte) (rest | MORE);
      rest >>>= BITS;
    }
    bytes[size++] = (byte) rest;
    return this;
  }

  /** In zigzag form, which keeps small negative numbers short. */
  public Varints addSigned(long value) {
    return add((value << 1) ^ (value >> (Long.SIZE - 1)));
  }

  /** Its length in bytes, and then its UTF-8. */
  public Varints add(String text) {
    byte[] encoded = text.getBytes(StandardCharsets.UTF_8);
    return add(encoded, encoded.length);
  }

  public Varints field(int number, long value) {
    return add((long) number << TYPE_BITS).add(value);
  }

  public Varints field(int number, String text) {
    byte[] encoded = text.getBytes(StandardCharsets.UTF_8);
    return field(number, encoded, encoded.length);
  }

  public Varints field(int number, Varints message) {
    return field(number, message.bytes, message.size);
  }

  private Varints field(int number, byte[] content, int length) {
    return add(((long) number << TYPE_BITS) | LENGTH_DELIMITED).add(content, length);
  }

  private Varints add(byte[] content, int length) {
    add(length).reserve(length);
    System.arraycopy(content, 0, bytes, size, length);
    size += length;
    return this;
  }

  public int size() {
    return size;
  }

  public Varints clear() {
    size = 0;
    return this;
  }

  /** Returns the bytes and starts afresh. */
  public byte[] take() {
    byte[] taken = Arrays.copyOf(bytes, size);
    clear();
    return taken;
  }

  private void reserve(int more) {
    if (size + more > bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * (size + more));
    }
  }
}
