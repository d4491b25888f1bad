package dev.zloop.bench.internal.interrupts.measure;

import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.cpu.internal.core.Cpu;
import dev.zloop.cpu.internal.isa.Register;
import java.util.HashSet;
import java.util.Set;

/** Tells when the CPU and RAM are as they were before, with no peripheral read in between. */
public final class LoopDetector {
  private static final Register[] REGISTERS = Register.values();

  private final Cpu cpu;
  private final Set<Long> seen = new HashSet<>();
  private long memory;

  public LoopDetector(Cpu cpu) {
    this.cpu = cpu;
  }

  public void accessed(boolean isWrite, int address, int size, int value, int previous) {
    if (address < AddressSpace.REGISTER_SPACE) {
      if (!isWrite) {
        forget();
      }
      return;
    }
    for (int i = 0; isWrite && i < size; i++) {
      int shift = (size - 1 - i) * Byte.SIZE;
      long place = (long) (address + i) << Byte.SIZE;
      memory ^= mix(place | value >>> shift & 0xFF) ^ mix(place | previous >>> shift & 0xFF);
    }
  }

  /** Call this after each backward jump. */
  public boolean repeats(int pc) {
    long state = mix(memory ^ pc);
    for (Register register : REGISTERS) {
      state = mix(state ^ cpu.get(register));
    }
    return !seen.add(state);
  }

  public void forget() {
    if (!seen.isEmpty()) {
      seen.clear();
    }
  }

  private static long mix(long value) {
    long mixed = (value + 1) * 0x9E3779B97F4A7C15L;
    mixed = (mixed ^ mixed >>> 32) * 0xD6E8FEB86659FD93L;
    return mixed ^ mixed >>> 32;
  }
}
