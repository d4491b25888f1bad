package dev.zloop.cpu.internal.datapath;

import static dev.zloop.bus.internal.AddressSpace.ADDRESS_MASK;

import dev.zloop.bus.InputException;

/** A range of addresses whose loads or stores by the CPU, or both, halt a run. */
public record Watchpoint(int address, int length, boolean onRead, boolean onWrite) {
  /**
   * One access to a watched byte.
   *
   * @param address with {@code size} and {@code value}, the whole access, which may reach outside
   *     the watchpoint
   * @param pc the accessing instruction; for the frame of an interrupt, the last one executed
   */
  public record Hit(
      Watchpoint watchpoint, AccessObserver.Kind kind, int address, int size, int value, int pc) {}

  public Watchpoint {
    if (address < 0 || length < 1 || length > ADDRESS_MASK + 1 - address) {
      throw new InputException("a watchpoint needs at least one byte in the 24-bit address space");
    }
    if (!onRead && !onWrite) {
      throw new InputException("a watchpoint must watch reads, writes or both");
    }
  }

  boolean covers(boolean write, int start, int size) {
    return (write ? onWrite : onRead) && start < address + length && address < start + size;
  }
}
