package dev.zloop.cpu.internal.translator;

import dev.zloop.bus.Region;
import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.bus.internal.Memory;
import dev.zloop.cpu.internal.datapath.DataBus;
import dev.zloop.cpu.internal.datapath.Datapath;
import dev.zloop.cpu.internal.datapath.ExecutionCounts;
import dev.zloop.cpu.internal.datapath.RegisterProfile;
import dev.zloop.cpu.internal.datapath.StackMark;
import dev.zloop.cpu.internal.datapath.Watchpoints;
import org.jspecify.annotations.Nullable;

/**
 * What translated code takes as constant. All translations are dropped when any of it changes.
 *
 * @param version the {@link DataBus#version} that all this belongs to
 * @param ram the memory that is reached directly
 * @param codeStart with {@code codeEnd}, the part of RAM where a store might hit decoded code
 * @param observesVariables whether there is a {@link VariableObserver}
 */
record Assumptions(
    int version,
    AddressSpace space,
    Memory ram,
    int codeStart,
    int codeEnd,
    @Nullable StackMark stackMark,
    Watchpoints watchpoints,
    @Nullable ExecutionCounts counts,
    RegisterProfile profile,
    boolean observesVariables,
    boolean watchesRegisters) {

  /** Null on a board without RAM. */
  static @Nullable Assumptions of(Datapath datapath, AddressSpace space) {
    DataBus bus = datapath.bus();
    for (Memory memory : space.memories()) {
      if (memory.region() == Region.RAM) {
        return new Assumptions(
            bus.version(),
            space,
            memory,
            bus.codeStart(),
            bus.codeEnd(),
            datapath.registers().stackMark,
            bus.watchpoints(),
            datapath.registers().counts,
            bus.profile(),
            bus.variableObserver() != null,
            bus.areRegistersWatched());
      }
    }
    return null;
  }

  boolean isInRam(int address, int size) {
    return address >= ram.start() && address + size <= ram.end();
  }

  boolean mayHoldCode(int address, int size) {
    return address + size > codeStart && address < codeEnd;
  }
}
