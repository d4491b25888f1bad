package dev.zloop.bus.internal;

import dev.zloop.bus.IllegalAccess;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Output;
import dev.zloop.bus.Region;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.text.Hex;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The 24-bit, big-endian address space and the CPU's rights in it. The CPU reaches RAM and flash
 * through {@link Memory#bytes()} and comes here for everything else.
 */
public final class AddressSpace {
  public static final int ADDRESS_MASK = 0xFFFFFF;

  /** The size of the register space, which starts at 0. */
  public static final int REGISTER_SPACE = 0x1000;

  /** NZVC, which have no defined value in the middle of an instruction. */
  private static final int STATUS_FLAGS = 0xF;

  /** The CPU, as far as error reports need it. */
  public interface Initiator {
    /** The address of the first byte of the instruction being executed. */
    int instructionAddress();

    int ccw();

    /** A memory may have gained or lost a guard. */
    default void guardsChanged() {}

    /** Each {@link RegisterHandle} must be looked up again. */
    default void handlesStale() {}
  }

  /** Told once of each access to register space that no model answers, with its first such byte. */
  public interface UnmodelledListener {
    void accessed(int address, boolean write);

    /** Told of each byte that such an access writes. */
    default void wrote(int address, int value) {}
  }

  private record Mapping(String owner, int base, RegisterWindow window) {}

  private record GeneralHandle(AddressSpace space, int address, int size)
      implements RegisterHandle {
    @Override
    public int read() {
      return space.read(address, size);
    }

    @Override
    public void write(int value) {
      space.write(address, size, value);
    }
  }

  private final Output<IllegalAccess> illegalAccess;
  private final boolean specialMode;
  private final List<Memory> memories = new ArrayList<>();
  private final transient @Nullable Mapping[] registerSpace = new Mapping[REGISTER_SPACE];
  private final transient Map<Integer, Mapping> elsewhere = new HashMap<>();
  private final transient byte[] unmodelledValues = new byte[REGISTER_SPACE];
  private final transient List<RegisterWindow> givingWay = new ArrayList<>();
  private transient @Nullable Initiator initiator;
  private transient @Nullable UnmodelledListener unmodelled;

  AddressSpace(Output<IllegalAccess> illegalAccess, boolean specialMode) {
    this.illegalAccess = illegalAccess;
    this.specialMode = specialMode;
  }

  public void setInitiator(Initiator cpu) {
    initiator = cpu;
  }

  public void onUnmodelled(UnmodelledListener listener) {
    unmodelled = listener;
  }

  /** Sets what a byte of register space reads as while no model answers there. */
  public void setUnmodelledValue(int address, byte value) {
    unmodelledValues[address] = value;
  }

  /** The address of the instruction being executed; 0 on a board with no CPU. */
  public int pc() {
    return initiator == null ? 0 : initiator.instructionAddress();
  }

  public Memory addMemory(Region region, int start, int size) {
    String range = region + " at " + Hex.address(start);
    if (start < REGISTER_SPACE || size < 1 || size > ADDRESS_MASK + 1 - start) {
      throw new InputException(range + " must lie between 0x001000 and 0xFFFFFF");
    }
    for (Memory other : memories) {
      if (start < other.end() && other.start() < start + size) {
        throw new InputException(range + " overlaps " + other.region());
      }
    }
    var memory = new Memory(region, start, size);
    memory.onGuardChange(this::announceGuards);
    memories.add(memory);
    return memory;
  }

  private void announceGuards() {
    if (initiator != null) {
      initiator.guardsChanged();
    }
  }

  /** Whether a guard covers any of these bytes. */
  public boolean isGuarded(int address, int length) {
    for (int i = 0; i < memories.size(); i++) {
      if (memories.get(i).isGuarded(address, length)) {
        return true;
      }
    }
    return false;
  }

  /** Whether the guards of these bytes let the CPU fetch them as an instruction. */
  public boolean fetch(int address, int length) {
    return passGuards(IllegalAccess.Kind.OPCODE_FETCH, address, length);
  }

  private boolean passGuards(IllegalAccess.Kind kind, int address, int size) {
    for (int i = 0; i < memories.size(); i++) {
      IllegalAccess.Cause cause = memories.get(i).askGuards(kind, address, size);
      if (cause != null) {
        refuse(kind, address, size, memories.get(i).region(), cause);
        return false;
      }
    }
    return true;
  }

  /** Lets {@code window} answer at the given offsets from {@code base}, which must all be free. */
  public void map(String owner, int base, BitSet offsets, RegisterWindow window) {
    for (int offset = offsets.nextSetBit(0); offset >= 0; offset = offsets.nextSetBit(offset + 1)) {
      int address = base + offset;
      if (address < 0 || address > ADDRESS_MASK) {
        throw new InputException(owner + " has registers outside the 24-bit address space");
      }
      Mapping taken = mappingAt(address);
      if ((taken != null && !givesWay(address)) || memoryAt(address) != null) {
        Object user = taken != null ? taken.owner() : regionAt(address);
        throw new InputException(
            owner + " has a register at " + Hex.address(address) + ", which belongs to " + user);
      }
    }
    var mapping = new Mapping(owner, base, window);
    for (int offset = offsets.nextSetBit(0); offset >= 0; offset = offsets.nextSetBit(offset + 1)) {
      if (base + offset < REGISTER_SPACE) {
        registerSpace[base + offset] = mapping;
      } else {
        elsewhere.put(base + offset, mapping);
      }
    }
    announceHandlesStale();
  }

  void announceHandlesStale() {
    if (initiator != null) {
      initiator.handlesStale();
    }
  }

  public List<Memory> memories() {
    return Collections.unmodifiableList(memories);
  }

  public @Nullable Memory memoryAt(int address) {
    for (int i = 0; i < memories.size(); i++) {
      if (memories.get(i).contains(address)) {
        return memories.get(i);
      }
    }
    return null;
  }

  public Region regionAt(int address) {
    Memory memory = memoryAt(address);
    if (memory != null) {
      return memory.region();
    }
    return address < REGISTER_SPACE || mappingAt(address) != null
        ? Region.REGISTERS
        : Region.UNMAPPED;
  }

  /** Lets other models take over the registers of this one. */
  void letGiveWay(RegisterWindow window) {
    givingWay.add(window);
  }

  /** Whether the model that answers here would let another take its place. */
  public boolean givesWay(int address) {
    Mapping mapping = mappingAt(address);
    return mapping != null && givesWay(mapping.window());
  }

  boolean givesWay(RegisterWindow window) {
    return givingWay.contains(window);
  }

  /** Whether a model answers at this address. */
  public boolean isModelled(int address) {
    return mappingAt(address) != null;
  }

  /** Whether the CPU has the right to this kind of access at {@code address}. */
  public boolean allows(IllegalAccess.Kind kind, int address) {
    Region region = regionAt(address);
    return switch (kind) {
      case OPCODE_FETCH -> holdsCode(region);
      case VECTOR_FETCH, LOAD -> region != Region.UNMAPPED;
      case STORE ->
          region == Region.RAM
              || region == Region.REGISTERS
              || (region == Region.RESERVED && specialMode);
    };
  }

  static boolean holdsCode(Region region) {
    return region == Region.RAM || region == Region.EEPROM || region == Region.P_FLASH;
  }

  /** Tells the MMC if any of these bytes is refused, and returns whether all are allowed. */
  public boolean check(IllegalAccess.Kind kind, int address, int size) {
    for (int i = 0; i < size; i++) {
      int at = (address + i) & ADDRESS_MASK;
      if (!allows(kind, at)) {
        refuse(kind, address, size, regionAt(at));
        return false;
      }
    }
    return true;
  }

  /** Tells the MMC of a refused access by the instruction being executed. */
  public void refuse(IllegalAccess.Kind kind, int address, int size, Region region) {
    refuse(kind, address, size, region, IllegalAccess.Cause.FORBIDDEN);
  }

  private void refuse(
      IllegalAccess.Kind kind, int address, int size, Region region, IllegalAccess.Cause cause) {
    illegalAccess.set(new IllegalAccess(kind, address, size, region, pc(), ccw(), cause));
  }

  /** A load of 1 to 4 bytes by the CPU. Refused bytes are reported, and read as 0. */
  public int read(int address, int size) {
    Mapping mapping = soleMapping(address, size);
    return mapping != null
        ? mapping.window().read(address - mapping.base(), size)
        : read(IllegalAccess.Kind.LOAD, address, size);
  }

  /** A load or a vector fetch. */
  public int read(IllegalAccess.Kind kind, int address, int size) {
    if (address + size <= REGISTER_SPACE) {
      return gather(address, size, true);
    }
    check(kind, address, size);
    passGuards(kind, address, size);
    return gather(address, size, true);
  }

  /** A debugger's read of 1 to 4 bytes: no side effect and no report. Unmapped bytes read as 0. */
  public int peek(int address, int size) {
    return gather(address, size, false);
  }

  /** {@link RegisterWindow#steadyUntil} for any bytes. Each unmodelled read must be heard. */
  public long steadyUntil(int address, int size) {
    long until = Time.NEVER;
    for (int at = address; at < address + size; at++) {
      Mapping mapping = mappingAt(at);
      if (mapping == null) {
        return 0;
      }
      until = Math.min(until, mapping.window().steadyUntil(at - mapping.base(), 1));
    }
    return until;
  }

  /** {@link RegisterWindow#withinUntil} by address. */
  public long withinUntil(int address, int size, long lowest, long highest) {
    Mapping mapping = soleMapping(address, size);
    return mapping == null
        ? 0
        : mapping.window().withinUntil(address - mapping.base(), size, lowest, highest);
  }

  /** {@link RegisterWindow#isWriteRepeatable} by address. */
  public boolean isWriteRepeatable(int address, int size) {
    Mapping mapping = soleMapping(address, size);
    return mapping != null && mapping.window().isWriteRepeatable(address - mapping.base(), size);
  }

  /** A handle on these bytes of register space. */
  public RegisterHandle handle(int address, int size) {
    var general = new GeneralHandle(this, address, size);
    Mapping mapping = soleMapping(address, size);
    return mapping == null
        ? general
        : mapping.window().handle(address - mapping.base(), size, general);
  }

  /** A store of 1 to 4 bytes by the CPU. Refused bytes are reported, and left as they were. */
  public void write(int address, int size, int value) {
    Mapping mapping = soleMapping(address, size);
    if (mapping != null) {
      mapping.window().write(address - mapping.base(), size, lowBytes(value, size));
    } else {
      scatter(address, size, value);
    }
  }

  /**
   * The window that answers all of these bytes of register space, as one does for most accesses.
   */
  private @Nullable Mapping soleMapping(int address, int size) {
    if (address + size > REGISTER_SPACE) {
      return null;
    }
    Mapping mapping = registerSpace[address];
    return size == 1 || (mapping != null && sharedLength(mapping, address, size) == size)
        ? mapping
        : null;
  }

  private static int lowBytes(int value, int count) {
    return value & -1 >>> Byte.SIZE * (Integer.BYTES - count);
  }

  private void scatter(int address, int size, int value) {
    if (address + size > REGISTER_SPACE) {
      check(IllegalAccess.Kind.STORE, address, size);
      if (!passGuards(IllegalAccess.Kind.STORE, address, size)) {
        return;
      }
    }
    for (int done = 0; done < size; ) {
      int at = (address + done) & ADDRESS_MASK;
      Mapping mapping = mappingAt(at);
      int length = mapping == null ? 1 : sharedLength(mapping, at, size - done);
      done += length;
      int part = lowBytes(value >>> Byte.SIZE * (size - done), length);
      if (mapping != null) {
        mapping.window().write(at - mapping.base(), length, part);
      } else if (at < REGISTER_SPACE) {
        reportUnmodelled(address, at, true);
        if (unmodelled != null) {
          unmodelled.wrote(at, part);
        }
      } else if (allows(IllegalAccess.Kind.STORE, at)) {
        Objects.requireNonNull(memoryAt(at)).write(at, 1, part);
      }
    }
  }

  private int gather(int address, int size, boolean byFirmware) {
    long value = 0;
    for (int done = 0; done < size; ) {
      int at = (address + done) & ADDRESS_MASK;
      Mapping mapping = mappingAt(at);
      int length = mapping == null ? 1 : sharedLength(mapping, at, size - done);
      int part = 0;
      if (mapping != null) {
        int offset = at - mapping.base();
        part =
            byFirmware
                ? mapping.window().read(offset, length)
                : mapping.window().peek(offset, length);
      } else if (at >= REGISTER_SPACE) {
        Memory memory = memoryAt(at);
        part = memory == null ? 0 : memory.read(at, 1);
      } else {
        part = Byte.toUnsignedInt(unmodelledValues[at]);
        if (byFirmware) {
          reportUnmodelled(address, at, false);
        }
      }
      value = value << Byte.SIZE * length | Integer.toUnsignedLong(part);
      done += length;
    }
    return (int) value;
  }

  private void reportUnmodelled(int accessStart, int address, boolean write) {
    if (unmodelled != null && (address <= accessStart || mappingAt(address - 1) != null)) {
      unmodelled.accessed(address, write);
    }
  }

  /** How many of up to {@code most} bytes from {@code address} the same window answers. */
  private int sharedLength(Mapping mapping, int address, int most) {
    int length = 1;
    while (length < most && mappingAt(address + length) == mapping) {
      length++;
    }
    return length;
  }

  private @Nullable Mapping mappingAt(int address) {
    if (address < REGISTER_SPACE) {
      return registerSpace[address];
    }
    return elsewhere.isEmpty() ? null : elsewhere.get(address);
  }

  /** Tells the MMC of a double ECC error that a model met. */
  void refuseForEcc(String master, IllegalAccess.Kind kind, int address, int size) {
    var cause = IllegalAccess.Cause.UNCORRECTABLE_ECC;
    illegalAccess.set(
        new IllegalAccess(kind, address, size, regionAt(address), pc(), ccw(), cause, master));
  }

  private int ccw() {
    return initiator == null ? 0 : initiator.ccw() & ~STATUS_FLAGS;
  }
}
