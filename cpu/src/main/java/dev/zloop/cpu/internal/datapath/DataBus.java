package dev.zloop.cpu.internal.datapath;

import static dev.zloop.bus.internal.AddressSpace.ADDRESS_MASK;
import static dev.zloop.cpu.internal.datapath.RegisterFile.STACK_POINTER;

import dev.zloop.bus.IllegalAccess;
import dev.zloop.bus.Region;
import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.bus.internal.Memory;
import dev.zloop.cpu.internal.alu.Width;
import dev.zloop.cpu.internal.datapath.AccessObserver.Kind;
import dev.zloop.cpu.internal.timing.BusTiming;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The CPU's loads and stores of 1 to 4 bytes. Memory is reached through two windows, one on the RAM
 * and one on the other memory last used. Everything else goes to the address space, at its time.
 */
public final class DataBus {
  public static final int POINTER_BYTES = 3;

  private static final byte[] NO_MEMORY = {};

  private final AddressSpace space;
  private final Timeline time;
  private final int[] cells;
  private final RegisterFile registers;
  private final Observers<AccessObserver> observers = new Observers<>(new AccessObserver[0]);
  private final List<Watchpoint.Hit> hits = new ArrayList<>();
  private boolean abandoned;

  private final transient RegisterProfile profile = new RegisterProfile();
  private transient @Nullable VariableObserver variableObserver;
  private transient int version;
  private transient boolean guarded;
  private transient Watchpoints watchpoints = new Watchpoints();

  private transient byte[] ram = NO_MEMORY;
  private transient int ramStart;

  /** The window for exception frames, which a {@link VariableObserver} does not shut. */
  private transient byte[] frameRam = NO_MEMORY;

  /** The window for loads, which is that on {@link #ram} unless loads from there are watched. */
  private transient byte[] readableRam = NO_MEMORY;

  private transient byte[] rom = NO_MEMORY;
  private transient int romStart;

  private transient int codeStart = Integer.MAX_VALUE;
  private transient int codeEnd;

  /** A store from here up hits neither decoded code nor a watchpoint in RAM. */
  private transient int plainStoresFrom;

  private transient Memory.@Nullable ChangeListener codeListener;

  public DataBus(AddressSpace space, Timeline time, RegisterFile registers) {
    this.space = space;
    this.time = time;
    this.registers = registers;
    this.cells = registers.cells();
  }

  /** An operand's read. */
  public int read(int address, int size) {
    return read(Kind.READ, address, size);
  }

  /** An operand's write. */
  public void write(int address, int size, int value) {
    write(Kind.WRITE, address, size, value);
  }

  public void push(int size, int value) {
    int address = (cells[STACK_POINTER] - size) & ADDRESS_MASK;
    cells[STACK_POINTER] = address;
    write(Kind.PUSH, address, size, value);
  }

  public int pull(int size) {
    int address = cells[STACK_POINTER];
    cells[STACK_POINTER] = (address + size) & ADDRESS_MASK;
    return read(Kind.PULL, address, size);
  }

  /** A read of an exception frame, whose time does not depend on alignment. */
  public int readFrame(int address, int size) {
    return load(Kind.FRAME_READ, address, size);
  }

  /** A write of an exception frame, whose time does not depend on alignment. */
  public void writeFrame(int address, int size, int value) {
    store(Kind.FRAME_WRITE, address, size, value);
  }

  /**
   * Copies bytes to RAM at once, if nothing needs to hear of each store, and returns whether it
   * did.
   */
  public boolean tryWrite(int address, byte[] bytes) {
    int offset = address - ramStart;
    boolean mayHitCode = address < codeEnd && address + bytes.length > codeStart;
    if (offset < 0
        || offset > frameRam.length - bytes.length
        || mayHitCode
        || watchpoints.covers(true, address, bytes.length)) {
      return false;
    }
    System.arraycopy(bytes, 0, frameRam, offset, bytes.length);
    return true;
  }

  /** The reverse of {@link #tryWrite}. */
  public boolean tryRead(int address, byte[] bytes) {
    int offset = address - ramStart;
    if (offset < 0
        || offset > frameRam.length - bytes.length
        || watchpoints.covers(false, address, bytes.length)) {
      return false;
    }
    System.arraycopy(frameRam, offset, bytes, 0, bytes.length);
    return true;
  }

  /** The windows stay shut while there is an observer. */
  public void addObserver(AccessObserver observer) {
    observers.add(observer);
    shutWindows();
  }

  public void removeObserver(AccessObserver observer) {
    observers.remove(observer);
  }

  public boolean isObserved() {
    return !observers.isEmpty();
  }

  public @Nullable VariableObserver variableObserver() {
    return variableObserver;
  }

  public void setVariableObserver(VariableObserver observer) {
    variableObserver = observer;
    shutWindows();
    changeVersion();
  }

  public RegisterProfile profile() {
    return profile;
  }

  /** Goes up whenever something changes that translated code takes as constant. */
  public int version() {
    return version;
  }

  public void changeVersion() {
    version++;
    time.endBurst();
  }

  public Watchpoints watchpoints() {
    return watchpoints;
  }

  public void setWatchpoints(Watchpoints next) {
    watchpoints = next;
    plainStoresFrom = codeEnd;
    for (Watchpoint watchpoint : next.distinct()) {
      if (watchpoint.onWrite()) {
        plainStoresFrom = Math.max(plainStoresFrom, watchpoint.address() + watchpoint.length());
      }
    }
    shutWindows();
    changeVersion();
  }

  public boolean hasHits() {
    return !hits.isEmpty();
  }

  /** The hits since the last call, of the watchpoints that are still set. */
  public List<Watchpoint.Hit> takeHits() {
    List<Watchpoint.Hit> taken =
        hits.stream().filter(hit -> watchpoints.contains(hit.watchpoint())).toList();
    hits.clear();
    return taken;
  }

  /** Whether any memory has a guard. */
  public boolean hasGuards() {
    return guarded;
  }

  public void guardsChanged() {
    guarded = space.isGuarded(0, ADDRESS_MASK + 1);
    shutWindows();
    time.endBurst();
  }

  /** The unsigned contents of unguarded memory, or -1 for bytes that need a real {@link #read}. */
  public long readPlain(int address, int size) {
    int offset = address - romStart;
    if (offset >= 0 && offset <= rom.length - size) {
      return Integer.toUnsignedLong(BigEndian.get(rom, offset, size));
    }
    Memory memory = moveWindowTo(address, size);
    return memory == null || watchpoints.covers(false, address, size)
        ? -1
        : Integer.toUnsignedLong(BigEndian.get(memory.bytes(), address - memory.start(), size));
  }

  /** The first address of the range that holds every {@linkplain #watchCode decoded} byte. */
  public int codeStart() {
    return codeStart;
  }

  public int codeEnd() {
    return codeEnd;
  }

  /** Reads a handler's address, now, from the low three bytes of a vector's slot. */
  public int readVector(int slot) {
    int address = (slot + 1) & ADDRESS_MASK;
    long plain = readPlain(address, POINTER_BYTES);
    return plain >= 0
        ? (int) plain
        : space.read(IllegalAccess.Kind.VECTOR_FETCH, address, POINTER_BYTES);
  }

  /**
   * Tells {@code listener} of the stores to these bytes of RAM, which {@link Memory} does not
   * announce. It replaces any earlier listener, and may hear of other stores too.
   */
  public void watchCode(int address, int length, Memory.ChangeListener listener) {
    if (address < codeStart || address + length > codeEnd) {
      version++;
    }
    codeStart = Math.min(codeStart, address);
    codeEnd = Math.max(codeEnd, address + length);
    plainStoresFrom = Math.max(plainStoresFrom, codeEnd);
    codeListener = listener;
  }

  /** Whether a reset has cut the instruction in progress short, so that it reaches no register. */
  public boolean isAbandoned() {
    return abandoned;
  }

  public void setAbandoned(boolean abandoned) {
    this.abandoned = abandoned;
  }

  private void reportStore(int address, int size) {
    if (address < codeEnd && address + size > codeStart && codeListener != null) {
      codeListener.changed(address, size);
    }
  }

  private void shutWindows() {
    ram = NO_MEMORY;
    readableRam = NO_MEMORY;
    frameRam = NO_MEMORY;
    rom = NO_MEMORY;
  }

  private int read(Kind kind, int address, int size) {
    if (BusTiming.splits(address, size)) {
      time.spend(BusTiming.READ);
    }
    return load(kind, address, size);
  }

  private void write(Kind kind, int address, int size, int value) {
    if (BusTiming.splits(address, size)) {
      time.spend(BusTiming.WRITE);
    }
    store(kind, address, size, value);
  }

  private int load(Kind kind, int address, int size) {
    int offset = address - ramStart;
    if (offset >= 0 && offset <= readableRam.length - size) {
      return BigEndian.get(readableRam, offset, size);
    }
    offset = address - romStart;
    if (offset >= 0 && offset <= rom.length - size) {
      return BigEndian.get(rom, offset, size);
    }
    return loadOutsideWindows(kind, address, size);
  }

  private void store(Kind kind, int address, int size, int value) {
    int offset = address - ramStart;
    if (offset >= 0 && offset <= ram.length - size) {
      BigEndian.put(ram, offset, size, value);
      if (address < plainStoresFrom) {
        checkWatchpoints(kind, address, size, value);
        reportStore(address, size);
      }
    } else {
      storeOutsideWindow(kind, address, size, value);
    }
  }

  private int loadOutsideWindows(Kind kind, int address, int size) {
    Memory memory = moveWindowTo(address, size);
    int value;
    if (memory != null) {
      value = BigEndian.get(memory.bytes(), address - memory.start(), size);
    } else {
      profile.note(registers.instructionAddress, false, address);
      time.catchUp(BusTiming.READ);
      value = abandoned ? 0 : space.read(address, size);
      time.noticeNewEvents();
    }
    tell(kind, address, size, value);
    return value;
  }

  private void storeOutsideWindow(Kind kind, int address, int size, int value) {
    Memory memory = moveWindowTo(address, size);
    if (memory != null && memory.region() == Region.RAM) {
      tell(kind, address, size, value);
      BigEndian.put(memory.bytes(), address - memory.start(), size, value);
      reportStore(address, size);
    } else {
      profile.note(registers.instructionAddress, true, address);
      time.catchUp(BusTiming.WRITE);
      if (!abandoned) {
        tell(kind, address, size, value);
        space.write(address, size, value);
      }
      time.noticeNewEvents();
    }
  }

  /** Whether anything may need to {@linkplain #tell hear} of an access to a peripheral register. */
  public boolean areRegistersWatched() {
    return variableObserver != null
        || watchpoints.covers(false, 0, AddressSpace.REGISTER_SPACE)
        || watchpoints.covers(true, 0, AddressSpace.REGISTER_SPACE);
  }

  /** Tells observers and watchpoints of an access. */
  public void tell(Kind kind, int address, int size, int value) {
    for (AccessObserver observer : observers.all()) {
      observer.accessed(kind, address, size, value, registers.instructionAddress);
    }
    if (variableObserver != null && kind == Kind.PULL && size == POINTER_BYTES) {
      variableObserver.returned(registers.instructionAddress, value);
    } else if (variableObserver != null
        && (kind == Kind.READ || kind == Kind.WRITE)
        && isVariable(address, cells[STACK_POINTER])) {
      variableObserver.accessed(kind.isWrite(), address, size, registers.instructionAddress);
    }
    checkWatchpoints(kind, address, size, value);
  }

  /** Whether there is a {@link VariableObserver} that wants to hear of this address. */
  public boolean isVariable(int address, int stackPointer) {
    return variableObserver != null
        && address < VariableObserver.END
        && (address < stackPointer || address >= variableObserver.stackTop());
  }

  private void checkWatchpoints(Kind kind, int address, int size, int value) {
    for (Watchpoint watchpoint : watchpoints.distinct()) {
      if (watchpoint.covers(kind.isWrite(), address, size) && !abandoned) {
        int bytes = Width.truncate(value, size * Byte.SIZE);
        hits.add(
            new Watchpoint.Hit(
                watchpoint, kind, address, size, bytes, registers.instructionAddress));
        time.endBurst();
      }
    }
  }

  /** Finds the unguarded memory that holds all of these bytes, and opens a window on it. */
  private @Nullable Memory moveWindowTo(int address, int size) {
    Memory memory = address < AddressSpace.REGISTER_SPACE ? null : space.memoryAt(address);
    if (memory == null || address + size > memory.end() || memory.isGuarded()) {
      return null;
    }
    if (isObserved()) {
      return memory;
    }
    boolean readable = !watchpoints.covers(false, memory);
    if (memory.region() == Region.RAM) {
      frameRam = memory.bytes();
      ram = variableObserver == null ? frameRam : NO_MEMORY;
      readableRam = readable ? ram : NO_MEMORY;
      ramStart = memory.start();
    } else if (readable && (variableObserver == null || memory.start() >= VariableObserver.END)) {
      rom = memory.bytes();
      romStart = memory.start();
    }
    return memory;
  }
}
