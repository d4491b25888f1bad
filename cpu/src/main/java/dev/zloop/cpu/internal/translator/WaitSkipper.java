package dev.zloop.cpu.internal.translator;

import dev.zloop.bus.Region;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.bus.internal.Memory;
import dev.zloop.cpu.internal.datapath.AccessObserver;
import dev.zloop.cpu.internal.datapath.BigEndian;
import dev.zloop.cpu.internal.datapath.DataBus;
import dev.zloop.cpu.internal.datapath.Datapath;
import dev.zloop.cpu.internal.datapath.ExecutionCounts;
import dev.zloop.cpu.internal.datapath.RegisterFile;
import dev.zloop.cpu.internal.datapath.Timeline;
import dev.zloop.cpu.internal.interpreter.Interpreter;
import dev.zloop.cpu.internal.isa.Instruction;
import java.util.Arrays;
import java.util.Objects;

/**
 * Skips loops that only wait. Now and then it watches the interpreter for one iteration. If that
 * leaves the registers and memory as they were, writes to no peripheral and reads only registers
 * that are steady, then every further iteration is the same until the burst ends, and only its time
 * and its instructions are counted. The shape of the loop does not matter: it may call subroutines.
 */
final class WaitSkipper implements AccessObserver {
  // A probe that fails puts the next a quarter further off, so busy code is seldom watched.
  private static final long MIN_INTERVAL = 64;
  private static final long MAX_INTERVAL = 1 << 22;

  // Probes that are close together look only for iterations as long as the last one found.
  private static final long THOROUGH_INTERVAL = 1 << 14;
  private static final int MAX_ITERATION = 1024;
  private static final int ITERATION_MARGIN = 16;

  /** Fewer instructions than this take less time than a probe does. */
  private static final int MIN_SKIP = 32;

  private static final int MAX_STORES = 256;

  private final RegisterFile registers;
  private final Timeline time;
  private final DataBus bus;
  private final AddressSpace space;
  private final Interpreter interpreter;

  private final int[] cellsBefore = new int[RegisterFile.ZERO_CELL + 1];
  private final int[] storeAddresses = new int[MAX_STORES];
  private final int[] storeSizes = new int[MAX_STORES];
  private final int[] overwritten = new int[MAX_STORES];

  /** The address of each instruction of the iteration. */
  private final int[] route = new int[MAX_ITERATION + ITERATION_MARGIN];

  private int stores;
  private boolean disturbed;
  private long steadyUntil;

  private long interval = MIN_INTERVAL;
  private long lastProbe;
  private int lastIteration;
  private long skipped;
  private long waitsUntil;

  WaitSkipper(Datapath datapath, AddressSpace space, Interpreter interpreter) {
    registers = datapath.registers();
    time = datapath.time();
    bus = datapath.bus();
    this.space = space;
    this.interpreter = interpreter;
  }

  long skipped() {
    return skipped;
  }

  /**
   * The time before which the last iteration found repeats unless something disturbs it; else past.
   */
  long waitsUntil() {
    return waitsUntil;
  }

  void forgetWait() {
    waitsUntil = 0;
  }

  /** The tick at which {@link #probe} is next due. */
  long nextProbe() {
    // Restoring a snapshot takes the ticks back.
    lastProbe = Math.min(lastProbe, time.ticks());
    return lastProbe + interval;
  }

  /** Executes at least one instruction. */
  void probe() {
    long ticksBefore = time.ticks();
    bus.addObserver(this);
    int iteration;
    try {
      iteration =
          runIteration(
              interval >= THOROUGH_INTERVAL ? MAX_ITERATION : lastIteration + ITERATION_MARGIN);
    } finally {
      bus.removeObserver(this);
    }
    if (iteration > 0) {
      waitsUntil = Math.min(steadyUntil, time.nextEventTime());
    }
    if (iteration > 0 && skip(iteration, time.ticks() - ticksBefore)) {
      lastIteration = Math.min(iteration, MAX_ITERATION);
      interval = MIN_INTERVAL;
    } else {
      interval = Math.min(interval + interval / 4, MAX_INTERVAL);
    }
    lastProbe = time.ticks();
  }

  /** Returns the instructions after which everything is as it was, or 0. */
  private int runIteration(int longest) {
    int pc = registers.pc;
    int flags = registers.flags;
    System.arraycopy(registers.cells(), 0, cellsBefore, 0, cellsBefore.length);
    stores = 0;
    disturbed = false;
    steadyUntil = Time.NEVER;
    for (int count = 1; count <= longest; count++) {
      disturbed |= bus.hasGuards() && space.isGuarded(registers.pc, Instruction.MAX_LENGTH);
      route[count - 1] = registers.pc;
      interpreter.step();
      if (disturbed || !time.burstContinues()) {
        return 0;
      }
      if (registers.pc == pc
          && registers.flags == flags
          && Arrays.equals(registers.cells(), cellsBefore)
          && isMemoryAsBefore()) {
        return count;
      }
    }
    return 0;
  }

  private boolean skip(int iterationInstructions, long iterationTicks) {
    long end = Math.min(time.limit(), time.firstTickAt(steadyUntil));
    // With nothing to wait for, the run is as endless as it is in the interpreter.
    long iterations = end == Long.MAX_VALUE ? 0 : (end - 1 - time.ticks()) / iterationTicks;
    if (iterations * iterationInstructions < MIN_SKIP) {
      return false;
    }
    time.skip(iterations * iterationTicks);
    registers.instructions += iterations * iterationInstructions;
    skipped += iterations * iterationInstructions;
    if (registers.counts != null) {
      count(registers.counts, iterationInstructions, iterations);
    }
    return true;
  }

  private void count(ExecutionCounts counts, int length, long iterations) {
    for (int i = 0; i < length; i++) {
      Instruction instruction = Objects.requireNonNull(interpreter.decodedAt(route[i]));
      counts.counterOf(instruction).add(iterations, route[(i + 1) % length] != instruction.next());
    }
  }

  @Override
  public void accessed(Kind kind, int address, int size, int value, int instructionAddress) {
    Memory memory = address < AddressSpace.REGISTER_SPACE ? null : space.memoryAt(address);
    boolean plain = memory != null && address + size <= memory.end() && !memory.isGuarded();
    if (!kind.isWrite()) {
      if (!plain) {
        steadyUntil = Math.min(steadyUntil, space.steadyUntil(address, size));
        disturbed |= steadyUntil == 0;
      }
    } else if (memory != null && plain && memory.region() == Region.RAM) {
      noteStore(address, size, BigEndian.get(memory.bytes(), address - memory.start(), size));
    } else {
      disturbed = true;
    }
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
