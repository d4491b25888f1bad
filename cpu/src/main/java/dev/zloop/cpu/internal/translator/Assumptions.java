package dev.zloop.cpu.internal.translator;

import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.bus.internal.Memory;
import dev.zloop.cpu.internal.datapath.ExecutionCounts;
import dev.zloop.cpu.internal.datapath.StackMark;
import dev.zloop.cpu.internal.datapath.Watchpoints;
import org.jspecify.annotations.Nullable;

/**
 * What translated code takes as constant. All translations are dropped when any of it changes.
 *
 * @param ram the memory that is reached directly
 * @param codeStart with {@code codeEnd}, the part of RAM where a store might hit decoded code
 */
record Assumptions(
    AddressSpace space,
    Memory ram,
    int codeStart,
    int codeEnd,
    @Nullable StackMark stackMark,
    Watchpoints watchpoints,
    @Nullable ExecutionCounts counts) {

  boolean isInRam(int address, int size) {
    return address >= ram.start() && address + size <= ram.end();
  }

  boolean mayHoldCode(int address, int size) {
    return address + size > codeStart && address < codeEnd;
  }
}
