package dev.zloop.bench.internal.interrupts.race;

import dev.zloop.ecu.internal.stack.SavedStack;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The bytes that one vector's handler has read and written. */
final class Footprint {
  /** An instruction, and the calls that led to it if they are known. */
  record Accessor(int pc, @Nullable SavedStack calls) {}

  private final BitSet read = new BitSet();
  private final BitSet written = new BitSet();
  private final Map<Integer, Accessor> readers = new HashMap<>();
  private final Map<Integer, Accessor> writers = new HashMap<>();

  /** A bit for each level at which it has run. */
  int levels;

  /** Whether one of these bytes has had no such access yet. */
  boolean isNew(int address, int size, boolean write) {
    BitSet bytes = write ? written : read;
    for (int at = address; at < address + size; at++) {
      if (!bytes.get(at)) {
        return true;
      }
    }
    return false;
  }

  void add(int address, int size, boolean write, Accessor by) {
    BitSet bytes = write ? written : read;
    for (int at = address; at < address + size; at++) {
      if (!bytes.get(at)) {
        bytes.set(at);
        (write ? writers : readers).put(at, by);
      }
    }
  }

  /** The first instruction that made such an access to one of these bytes. */
  Optional<Accessor> accessor(int address, int size, boolean write) {
    int at = (write ? written : read).nextSetBit(address);
    return Optional.ofNullable(at < address + size ? (write ? writers : readers).get(at) : null);
  }
}
