package dev.zloop.bench.internal.debug.view;

import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.bus.internal.text.Hex;
import dev.zloop.cpu.internal.isa.Instruction;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.debug.DebugInfo;
import dev.zloop.ecu.internal.diagnosis.Places;
import dev.zloop.ecu.internal.stack.ControlFlow;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Disassembles what memory holds now, around an address. Instructions differ in length, so going
 * backwards means starting early, and letting no row run over an address that is known to start
 * one.
 */
public final class Listing {
  /** {@code bytes} is empty where there is no memory. */
  public record Row(int address, byte[] bytes, String text) {}

  private final Chip chip;
  private final Places places;
  private final DebugInfo info;
  private final Map<Integer, ControlFlow> flows = new HashMap<>();

  public Listing(Chip chip) {
    this.chip = chip;
    places = chip.diagnosis().places();
    info = chip.images().debugInfo();
  }

  /** Exactly {@code count} rows, of which the first lies {@code offset} rows from the address. */
  public List<Row> around(int address, int offset, int count) {
    List<Row> rows = new ArrayList<>();
    int before = Math.max(0, -offset);
    for (int at = address - before * Instruction.MAX_LENGTH; at < address; at = next(rows)) {
      rows.add(row(at, address));
    }
    int first = rows.size() + offset;
    for (int at = address; rows.size() < first + count; at = next(rows)) {
      rows.add(row(at, Integer.MAX_VALUE));
    }
    return rows.subList(first, first + count);
  }

  private static int next(List<Row> rows) {
    Row last = rows.get(rows.size() - 1);
    return last.address() + Math.max(1, last.bytes().length);
  }

  private Row row(int address, int limit) {
    if (!isMemory(address)) {
      return new Row(address, new byte[0], "");
    }
    Instruction instruction = places.instructionAt(address);
    boolean isWhole =
        instruction.next() <= limit
            && !isTable(address)
            && IntStream.range(address + 1, instruction.next())
                .allMatch(at -> isMemory(at) && !startsRow(at));
    byte[] bytes = chip.peek(address, isWhole ? instruction.length() : 1);
    return new Row(
        address, bytes, isWhole ? places.text(instruction) : ".byte " + Hex.of(bytes[0] & 0xFF, 2));
  }

  private boolean isMemory(int address) {
    return address >= 0
        && address <= AddressSpace.ADDRESS_MASK
        && chip.board().space().memoryAt(address) != null;
  }

  private boolean startsRow(int address) {
    return address == chip.cpu().pc()
        || places.exactName(address) != null
        || info.lines().rowAt(address).filter(row -> row.start() == address).isPresent();
  }

  private boolean isTable(int address) {
    return info.functionAt(address).stream()
        .map(
            each ->
                flows.computeIfAbsent(
                    each.start(), start -> ControlFlow.ofFunction(this::byteAt, start, each.end())))
        .flatMap(flow -> flow.tables().stream())
        .anyMatch(table -> address >= table.start() && address < table.end());
  }

  private int byteAt(int address) {
    return isMemory(address) ? chip.board().space().peek(address, 1) : -1;
  }
}
