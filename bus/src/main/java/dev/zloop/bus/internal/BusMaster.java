package dev.zloop.bus.internal;

import dev.zloop.bus.DirectMemory;
import dev.zloop.bus.IllegalAccess;
import dev.zloop.bus.Region;
import java.util.OptionalInt;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One model's direct access to memory. */
final class BusMaster implements DirectMemory {
  /** The masters that the MMC knows besides the CPU. */
  private static final Set<String> MONITORED = Set.of("ADC0", "ADC1", "PTU");

  private final AddressSpace space;
  private final String name;
  private transient boolean failedEcc;

  BusMaster(AddressSpace space, String name) {
    this.space = space;
    this.name = name;
  }

  @Override
  public OptionalInt read(int address, int size) {
    Memory memory = reach(IllegalAccess.Kind.LOAD, address, size);
    return memory == null ? OptionalInt.empty() : OptionalInt.of(memory.read(address, size));
  }

  @Override
  public boolean write(int address, int size, int value) {
    Memory memory = reach(IllegalAccess.Kind.STORE, address, size);
    if (memory != null) {
      memory.write(address, size, value);
    }
    return memory != null;
  }

  @Override
  public boolean failedEcc() {
    return failedEcc;
  }

  /** The memory that takes the access, if one does. */
  private @Nullable Memory reach(IllegalAccess.Kind kind, int address, int size) {
    failedEcc = false;
    Memory memory = space.memoryAt(address);
    if (memory == null
        || size > memory.end() - address
        || !(kind == IllegalAccess.Kind.LOAD
            ? AddressSpace.holdsCode(memory.region())
            : memory.region() == Region.RAM)) {
      return null;
    }
    IllegalAccess.Cause cause = memory.askGuards(kind, address, size);
    failedEcc = cause == IllegalAccess.Cause.UNCORRECTABLE_ECC;
    if (failedEcc && MONITORED.contains(name)) {
      space.refuseForEcc(name, kind, address, size);
    }
    return cause == null ? memory : null;
  }
}
