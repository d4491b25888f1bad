package dev.zloop.peripherals.internal.ecc;

import dev.zloop.bus.IllegalAccess;
import dev.zloop.bus.MemoryArray;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/**
 * The words of one memory whose cells differ from what was written. The memory itself holds what a
 * reader gets: the right data while one bit is wrong, and the raw data once more are. So a word
 * with no error needs no check bits, and a memory with none costs nothing.
 */
public final class WrongBits implements MemoryArray.Guard {
  /** Decides what an access to a word with an error does. */
  public interface Handler {
    /** Returns whether the access may go ahead. It may mend the word. */
    boolean reached(int word, IllegalAccess.Kind kind, boolean wholeWord);
  }

  /** In a mask of wrong bits, the check bits start here and the data bits lie below. */
  static final int CHECK_BITS = Integer.SIZE;

  private final MemoryArray memory;
  private final int wordSize;
  private final Handler handler;
  private final NavigableMap<Integer, Long> masks = new TreeMap<>();
  private boolean writing;

  /** {@code wordSize} is how many bytes share their check bits: 2 or 4. */
  public WrongBits(MemoryArray memory, int wordSize, Handler handler) {
    this.memory = memory;
    this.wordSize = wordSize;
    this.handler = handler;
  }

  /**
   * The message for a {@code flip} port that inverts one bit, 0 to 7, of the byte at an address.
   */
  public static int flipMessage(int address, int bit) {
    return address * Byte.SIZE + bit;
  }

  /** Obeys a {@link #flipMessage} if it is about this memory, and returns whether it is. */
  public boolean flip(int message) {
    int address = Math.floorDiv(message, Byte.SIZE);
    if (address < memory.start() || address >= memory.end()) {
      return false;
    }
    int word = wordOf(address);
    int bit = 1 << (word + wordSize - 1 - address) * Byte.SIZE + message % Byte.SIZE;
    set(word, rawData(word) ^ bit, mask(word) ^ Integer.toUnsignedLong(bit));
    return true;
  }

  public int wordOf(int address) {
    return address & -wordSize;
  }

  public int wordSize() {
    return wordSize;
  }

  public boolean isCorrectable(int word) {
    return Long.bitCount(mask(word)) <= 1;
  }

  /** Whether every word that starts in this range is free of errors. */
  public boolean isSound(int address, int length) {
    return masks.subMap(address, address + length).isEmpty();
  }

  /** Makes a word uncorrectable, by way of its check bits. */
  public void spoil(int word) {
    set(word, rawData(word), 3L << CHECK_BITS);
  }

  /** The wrong bits of each word that has any. */
  public Map<Integer, Long> masks() {
    return Collections.unmodifiableMap(masks);
  }

  /** Gives a word these wrong bits, and keeps what a reader gets. */
  public void restore(int word, long mask) {
    masks.put(word, mask);
    moveGuard();
  }

  /** Forgets a word's error, keeping what a reader gets. */
  void mend(int word) {
    replaced(word, wordSize);
  }

  long mask(int word) {
    return masks.getOrDefault(word, 0L);
  }

  /** The data cells, uncorrected. */
  int rawData(int word) {
    int data = 0;
    for (byte next : memory.read(word, wordSize)) {
      data = data << Byte.SIZE | Byte.toUnsignedInt(next);
    }
    return isCorrectable(word) ? data ^ (int) mask(word) : data;
  }

  /** Sets the data cells of a word, and which of its cells are wrong. */
  void set(int word, int rawData, long mask) {
    int seen = Long.bitCount(mask) <= 1 ? rawData ^ (int) mask : rawData;
    byte[] bytes = ByteBuffer.allocate(Integer.BYTES).putInt(seen).array();
    writing = true;
    memory.write(word, Arrays.copyOfRange(bytes, Integer.BYTES - wordSize, Integer.BYTES));
    writing = false;
    if (mask == 0) {
      masks.remove(word);
    } else {
      masks.put(word, mask);
    }
    moveGuard();
  }

  @Override
  public Optional<IllegalAccess.Cause> check(IllegalAccess.Kind kind, int address, int size) {
    boolean allowed = true;
    for (int word = wordOf(address); word < address + size; word += wordSize) {
      if (masks.containsKey(word)) {
        // Only an aligned store of whole words goes unchecked.
        allowed &= handler.reached(word, kind, address % wordSize == 0 && size % wordSize == 0);
      }
    }
    return allowed ? Optional.empty() : Optional.of(IllegalAccess.Cause.UNCORRECTABLE_ECC);
  }

  @Override
  public void replaced(int address, int length) {
    if (!writing) {
      masks.subMap(wordOf(address), address + length).clear();
      moveGuard();
    }
  }

  private void moveGuard() {
    if (masks.isEmpty()) {
      memory.guard(0, 0, this);
    } else {
      memory.guard(masks.firstKey(), masks.lastKey() + wordSize - masks.firstKey(), this);
    }
  }
}
