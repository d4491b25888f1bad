package dev.zloop.ecu.internal.place;

/** A debugger's reach into memory. An unmapped address is an InputException. */
public interface MemoryAccess {
  /** Reads with no side effect. */
  byte[] peek(int address, int length);

  /** Writes 1 to 4 bytes in one access. */
  void poke(int address, int size, int value);
}
