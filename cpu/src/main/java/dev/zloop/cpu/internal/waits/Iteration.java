package dev.zloop.cpu.internal.waits;

import dev.zloop.bus.Region;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.bus.internal.Memory;
import dev.zloop.cpu.internal.datapath.AccessObserver;
import dev.zloop.cpu.internal.datapath.BigEndian;
import dev.zloop.cpu.internal.datapath.DataBus;
import dev.zloop.cpu.internal.datapath.Datapath;
import dev.zloop.cpu.internal.datapath.RegisterFile;
import dev.zloop.cpu.internal.datapath.VariableObserver;
import dev.zloop.cpu.internal.isa.Register;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * What the instructions since {@link #begin} have done, as far as it decides whether they repeat.
 */
final class Iteration implements AccessObserver {
  private static final int MAX_STORES = 256;
  private static final int NOWHERE = -1;
  private static final Register[] REGISTERS = Register.values();

  private final RegisterFile registers;
  private final DataBus bus;
  private final AddressSpace space;
  private final int[] cellsBefore = new int[RegisterFile.ZERO_CELL + 1];
  private final int[] storeAddresses = new int[MAX_STORES];
  private final int[] storeSizes = new int[MAX_STORES];
  private final int[] overwritten = new int[MAX_STORES];
  private final List<Access> lastAccesses = new ArrayList<>();
  private int flagsBefore;
  private int stores;
  private int variables;
  private boolean disturbed;
  private boolean readRegister;
  private boolean wroteRegister;
  private long steadyUntil;
  private long counterSteadyUntil;
  private int counterReader;

  Iteration(Datapath datapath, AddressSpace space) {
    registers = datapath.registers();
    bus = datapath.bus();
    this.space = space;
  }

  void begin() {
    System.arraycopy(registers.cells(), 0, cellsBefore, 0, cellsBefore.length);
    flagsBefore = registers.flags;
    stores = 0;
    variables = 0;
    disturbed = false;
    readRegister = false;
    wroteRegister = false;
    steadyUntil = Time.NEVER;
    counterSteadyUntil = Time.NEVER;
    counterReader = NOWHERE;
  }

  void beforeInstruction() {
    lastAccesses.clear();
  }

  /** Only a write that has been made can be judged. */
  void afterInstruction() {
    for (int i = 0; wroteRegister && i < lastAccesses.size(); i++) {
      Access access = lastAccesses.get(i);
      if (access.write() && access.address() < AddressSpace.REGISTER_SPACE) {
        disturbed |= !space.isWriteRepeatable(access.address(), access.size());
      }
    }
  }

  /** Those of the last instruction, in order. */
  List<Access> lastAccesses() {
    return lastAccesses;
  }

  /** Whether something has happened that cannot be left out. */
  boolean isDisturbed() {
    return disturbed;
  }

  boolean hasReadRegister() {
    return readRegister;
  }

  boolean hasWrittenRegister() {
    return wroteRegister;
  }

  boolean hasReadCounter() {
    return counterReader != NOWHERE;
  }

  /** The first instruction that has read a counter, or a negative number. */
  int counterReader() {
    return counterReader;
  }

  /** The time before which the registers that were read, counters apart, read the same. */
  long steadyUntil() {
    return steadyUntil;
  }

  long counterSteadyUntil() {
    return counterSteadyUntil;
  }

  /** How many more iterations the {@link VariableObserver} must hear, if there is one. */
  int repeatsForObserver() {
    VariableObserver observer = bus.variableObserver();
    return observer == null || variables == 0 ? 0 : observer.iterationsToHear(variables);
  }

  boolean hasSameStack() {
    return registers.get(Register.S) == cellsBefore[Register.S.ordinal()];
  }

  boolean hasChangedNothing() {
    return registers.flags == flagsBefore
        && Arrays.equals(registers.cells(), cellsBefore)
        && isMemoryAsBefore();
  }

  /** A guess where stores overlap, which {@link CountingLoop} does not rely on. */
  List<Change> changes() {
    List<Change> changes = new ArrayList<>();
    for (int i = 0; i < RegisterFile.ZERO_CELL; i++) {
      changes.add(
          new Change(
              Change.addressOf(REGISTERS[i]),
              REGISTERS[i].size(),
              registers.cells()[i] - cellsBefore[i]));
    }
    for (int i = 0; i < stores; i++) {
      changes.add(
          new Change(
              storeAddresses[i],
              storeSizes[i],
              space.peek(storeAddresses[i], storeSizes[i]) - overwritten[i]));
    }
    changes.removeIf(change -> change.difference() == 0);
    return changes;
  }

  @Override
  public void accessed(Kind kind, int address, int size, int value, int instructionAddress) {
    Memory memory = address < AddressSpace.REGISTER_SPACE ? null : space.memoryAt(address);
    boolean plain = memory != null && address + size <= memory.end() && !memory.isGuarded();
    boolean isCounter = false;
    if (!kind.isWrite() && !plain) {
      isCounter = noteRead(address, size, instructionAddress);
    } else if (kind.isWrite() && memory != null && plain && memory.region() == Region.RAM) {
      noteStore(address, size, BigEndian.get(memory.bytes(), address - memory.start(), size));
    } else if (kind.isWrite()) {
      wroteRegister = true;
      disturbed |= address >= AddressSpace.REGISTER_SPACE;
    }
    if ((kind == Kind.READ || kind == Kind.WRITE)
        && bus.isVariable(address, registers.get(Register.S))) {
      variables++;
    }
    lastAccesses.add(new Access(kind.isWrite(), address, size, value, isCounter));
  }

  /** Returns whether these bytes are a counter. */
  private boolean noteRead(int address, int size, int instructionAddress) {
    readRegister = true;
    long until = space.steadyUntil(address, size);
    disturbed |= until == 0;
    if (space.withinUntil(address, size, 0, Long.MAX_VALUE) == 0) {
      steadyUntil = Math.min(steadyUntil, until);
      return false;
    }
    counterSteadyUntil = Math.min(counterSteadyUntil, until);
    counterReader = counterReader == NOWHERE ? instructionAddress : counterReader;
    return true;
  }

  private void noteStore(int address, int size, int before) {
    for (int i = 0; i < stores; i++) {
      if (storeAddresses[i] == address && storeSizes[i] >= size) {
        return;
      }
    }
    if (stores == MAX_STORES) {
      disturbed = true;
      return;
    }
    storeAddresses[stores] = address;
    storeSizes[stores] = size;
    overwritten[stores++] = before;
  }

  /** Each byte must hold what the first store to it overwrote. */
  private boolean isMemoryAsBefore() {
    for (int i = 0; i < stores; i++) {
      int changes = space.peek(storeAddresses[i], storeSizes[i]) ^ overwritten[i];
      for (int at = storeAddresses[i] + storeSizes[i] - 1; changes != 0; at--) {
        if ((byte) changes != 0 && !wasStoredBefore(i, at)) {
          return false;
        }
        changes >>>= Byte.SIZE;
      }
    }
    return true;
  }

  private boolean wasStoredBefore(int store, int address) {
    for (int i = 0; i < store; i++) {
      if (address >= storeAddresses[i] && address < storeAddresses[i] + storeSizes[i]) {
        return true;
      }
    }
    return false;
  }
}
