package dev.zloop.bus;

import java.util.OptionalInt;

/**
 * Memory as a bus master other than the CPU sees it. A refused access raises no machine exception,
 * unless the chip's own ADC or PTU meets a double ECC error.
 */
public interface DirectMemory {
  /** Reads 1 to 4 big-endian bytes of RAM, EEPROM or P-flash; empty anywhere else. */
  OptionalInt read(int address, int size);

  /** Writes 1 to 4 big-endian bytes of RAM; false, with nothing written, anywhere else. */
  boolean write(int address, int size, int value);

  /** Whether the last access was refused for a double ECC error. */
  default boolean failedEcc() {
    return false;
  }
}
