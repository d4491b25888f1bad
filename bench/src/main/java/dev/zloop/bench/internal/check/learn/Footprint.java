package dev.zloop.bench.internal.check.learn;

import java.util.BitSet;

/** The bytes that a handler is known to read and to write. */
public final class Footprint {
  /** The registers and the largest RAM lie below this address. */
  public static final int SHARED_END = 0x10000;

  private final BitSet read = new BitSet();
  private final BitSet written = new BitSet();

  /** Returns whether that is news. */
  public boolean add(int address, int size, boolean isWrite) {
    BitSet bytes = isWrite ? written : read;
    boolean isNew = bytes.nextClearBit(address) < address + size;
    if (isNew) {
      bytes.set(address, address + size);
    }
    return isNew;
  }

  public Footprint copy() {
    var copy = new Footprint();
    copy.read.or(read);
    copy.written.or(written);
    return copy;
  }

  public boolean touches(int address, int size) {
    return conflictsWith(address, size, true);
  }

  /** Whether the order of this access and the handler could matter. */
  public boolean conflictsWith(int address, int size, boolean isWrite) {
    for (int at = address; at < address + size; at++) {
      if (written.get(at) || (isWrite && read.get(at))) {
        return true;
      }
    }
    return false;
  }
}
