package dev.zloop.cpu.internal.waits;

import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.bus.internal.Memory;
import dev.zloop.cpu.internal.alu.Width;
import dev.zloop.cpu.internal.datapath.BigEndian;
import dev.zloop.cpu.internal.isa.Register;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The trends of the CPU's registers and of RAM during one iteration. It starts from the guess that
 * what changed in the iteration before changes by as much in each, and ends by checking that by
 * induction.
 */
final class Variables {
  private static final Register[] REGISTERS = Register.values();

  /** A value that varies, which all of its bytes share. */
  private record Varying(int address, int size, Trend trend) {}

  /** A read of what the iteration before has left. */
  private record Carried(int address, int size, Trend trend, int value) {}

  private static final class ByteState {
    @Nullable Varying part;

    /** Whether it has been written, or its read is among the carried ones. */
    boolean isAccountedFor;
  }

  private final int[] cells;
  private final AddressSpace space;
  private final Map<Integer, ByteState> bytes = new HashMap<>();
  private final List<Carried> carried = new ArrayList<>();
  private boolean confused;

  Variables(int[] cells, AddressSpace space, List<Change> guesses) {
    this.cells = cells;
    this.space = space;
    for (Change guess : guesses) {
      var trend = new Trend(Width.signExtend(guess.difference(), guess.size() * Byte.SIZE), 0, 0);
      var varying = new Varying(guess.address(), guess.size(), trend);
      for (int i = 0; i < guess.size(); i++) {
        at(guess.address() + i).part = varying;
      }
    }
  }

  Trend read(int address, int size, int value) {
    Trend trend = trendOf(address, size);
    if (!trend.isConstant() && !at(address).isAccountedFor) {
      carried.add(new Carried(address, size, trend, value));
    }
    // A constant goes byte by byte, since some may have been written.
    for (int i = 0; i < size; i++) {
      ByteState state = at(address + i);
      if (trend.isConstant() && !state.isAccountedFor) {
        carried.add(new Carried(address + i, 1, trend, value >>> Byte.SIZE * (size - 1 - i)));
      }
      state.isAccountedFor = true;
    }
    return trend;
  }

  void write(int address, int size, Trend trend) {
    Varying varying = trend.isConstant() ? null : new Varying(address, size, trend);
    for (int i = 0; i < size; i++) {
      ByteState state = at(address + i);
      state.part = varying;
      state.isAccountedFor = true;
    }
  }

  /** Whether something that varies has been read in pieces, or together with its neighbour. */
  boolean isConfused() {
    return confused;
  }

  /** Whether the iteration leaves to the next what it took from the last, one step further on. */
  boolean closesInduction() {
    for (Carried each : carried) {
      Trend left = trendOf(each.address(), each.size());
      int expected =
          Width.truncate(each.value() + (int) each.trend().step(), each.size() * Byte.SIZE);
      if (left.step() != each.trend().step()
          || left.up() + left.down() > 0
          || get(each.address(), each.size()) != expected) {
        return false;
      }
    }
    return !confused;
  }

  /** Steps the counters on. Whatever else varies is written before it is read. */
  void advance(long iterations) {
    for (Carried each : carried) {
      if (!each.trend().isConstant()) {
        int size = each.size();
        int value = get(each.address(), size) + (int) (iterations * each.trend().step());
        put(each.address(), size, Width.truncate(value, size * Byte.SIZE));
      }
    }
  }

  private Trend trendOf(int address, int size) {
    Varying varying = at(address).part;
    for (int i = 1; i < size; i++) {
      confused |= at(address + i).part != varying;
    }
    confused |= varying != null && (varying.address() != address || varying.size() != size);
    return varying == null ? Trend.CONSTANT : varying.trend();
  }

  private ByteState at(int address) {
    return bytes.computeIfAbsent(address, unknown -> new ByteState());
  }

  private int get(int address, int size) {
    if (address >= 0) {
      return space.peek(address, size);
    }
    int start = address & -Integer.BYTES;
    Register register = REGISTERS[Change.ordinalAt(start)];
    int bytesAfter = start + register.size() - address - size;
    return Width.truncate(cells[register.ordinal()] >>> Byte.SIZE * bytesAfter, size * Byte.SIZE);
  }

  private void put(int address, int size, int value) {
    if (address < 0) {
      cells[Change.ordinalAt(address)] = value;
      return;
    }
    Memory ram = Objects.requireNonNull(space.memoryAt(address));
    BigEndian.put(ram.bytes(), address - ram.start(), size, value);
  }
}
