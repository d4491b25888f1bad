package dev.zloop.cpu.internal.waits;

import dev.zloop.cpu.internal.isa.Register;

/**
 * By how much an iteration has changed a register of the CPU or some bytes of RAM.
 *
 * @param address of RAM, or as {@link #addressOf} gives it
 */
record Change(int address, int size, int difference) {
  /**
   * The CPU's registers are taken to lie below address 0, so that they are followed as memory is.
   */
  static int addressOf(Register register) {
    return -Integer.BYTES * (register.ordinal() + 1);
  }

  static int ordinalAt(int address) {
    return -address / Integer.BYTES - 1;
  }
}
