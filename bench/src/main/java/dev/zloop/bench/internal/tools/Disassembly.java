package dev.zloop.bench.internal.tools;

import dev.zloop.bench.internal.Terminal;
import dev.zloop.bench.internal.config.Target;
import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.text.Hex;
import dev.zloop.bus.internal.text.Printable;
import dev.zloop.cpu.internal.isa.Instruction;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.diagnosis.Places;
import dev.zloop.ecu.internal.image.Image;
import dev.zloop.ecu.internal.image.Segment;
import dev.zloop.ecu.internal.image.Symbol;
import dev.zloop.ecu.internal.part.Part;
import dev.zloop.ecu.internal.stack.ControlFlow;
import dev.zloop.ecu.internal.stack.SwitchTable;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Lists firmware: code as instructions, and what is known to be data or vectors as such. */
public final class Disassembly {
  private static final int VECTOR_TABLE = 0xFFFE10;
  private static final int CONFIGURATION_FIELD = 0xFFFE00;
  private static final int SLOT_BYTES = 4;
  private static final int DATA_PER_LINE = 8;
  private static final int BYTE_COLUMNS = 3 * DATA_PER_LINE;

  private final Chip chip;
  private final Places places;
  private final NavigableMap<Integer, List<Symbol>> labels = new TreeMap<>();
  private final NavigableMap<Integer, SwitchTable> tables = new TreeMap<>();
  private final StringBuilder text = new StringBuilder();

  /** The label whose code was last searched for switch tables. */
  private int followed = -1;

  private Disassembly(Chip chip) {
    this.chip = chip;
    places = chip.diagnosis().places();
    for (Image image : chip.images().images()) {
      for (Symbol symbol : image.symbols()) {
        if (symbol.kind() != Symbol.Kind.CONSTANT) {
          labels.computeIfAbsent(symbol.address(), address -> new ArrayList<>()).add(symbol);
        }
      }
    }
  }

  /**
   * Lists what is loaded from the place {@code from} up to the place {@code to}; null means no
   * bound.
   */
  public static void print(
      Target target, @Nullable String from, @Nullable String to, Terminal terminal) {
    Target.Loaded firmware = target.read(terminal, file -> {});
    var chip =
        new Chip(
            firmware.part(),
            new Chip.Options(0, false),
            diagnostic -> terminal.log(diagnostic.text()));
    chip.load(firmware.images());
    int first = from == null ? 0 : chip.address(from);
    int end = to == null ? Integer.MAX_VALUE : chip.address(to);
    var listing = new Disassembly(chip);
    for (Segment run : chip.images().runs()) {
      int at = Math.max(first, run.address());
      while (at < Math.min(end, run.end())) {
        at += listing.line(at, run.end());
      }
    }
    if (listing.text.isEmpty()) {
      throw new InputException("nothing is loaded in that range");
    }
    terminal.print(Printable.of(listing.text.toString().stripLeading()));
  }

  /** Adds the line for {@code address} and returns its length. No line runs over a label. */
  private int line(int address, int runEnd) {
    for (Symbol symbol : labels.getOrDefault(address, List.of())) {
      text.append('\n').append(symbol.name()).append(":\n");
    }
    Integer nextLabel = labels.higherKey(address);
    int end = Math.min(runEnd, nextLabel == null ? runEnd : nextLabel);
    for (int boundary : new int[] {CONFIGURATION_FIELD, VECTOR_TABLE}) {
      end = address < boundary ? Math.min(end, boundary) : end;
    }
    int slotEnd = (address | SLOT_BYTES - 1) + 1;
    int vector = (Part.vectorSlot(0) + SLOT_BYTES - slotEnd) / SLOT_BYTES;
    if (address >= VECTOR_TABLE && slotEnd - address >= 3 && slotEnd <= end) {
      int handler = chip.board().space().peek(slotEnd - 3, 3);
      return add(
          address,
          slotEnd - address,
          "; vector " + vector + ", " + places.vector(vector) + ": " + places.address(handler));
    }
    Map.Entry<Integer, List<Symbol>> label = labels.floorEntry(address);
    if (label != null && label.getKey() != followed) {
      followed = label.getKey();
      ControlFlow.ofFunction(chip.images()::byteAt, followed, end)
          .tables()
          .forEach(table -> tables.put(table.start(), table));
    }
    Map.Entry<Integer, SwitchTable> table = tables.floorEntry(address);
    if (table != null && address < table.getValue().end()) {
      return tableEntry(address, table.getValue());
    }
    boolean data =
        address >= CONFIGURATION_FIELD
            || chip.images()
                .symbols()
                .containing(address)
                .filter(symbol -> symbol.kind() == Symbol.Kind.OBJECT)
                .isPresent();
    Instruction instruction = places.instructionAt(address);
    if (!data && address + instruction.length() <= end) {
      return add(address, instruction.length(), places.text(instruction) + source(address));
    }
    int length =
        Math.min(DATA_PER_LINE, (address >= VECTOR_TABLE ? Math.min(end, slotEnd) : end) - address);
    return add(
        address,
        length,
        ".byte "
            + HexFormat.ofDelimiter(", ")
                .withPrefix("0x")
                .withUpperCase()
                .formatHex(chip.peek(address, length)));
  }

  /** Names a source line at its first instruction. */
  private String source(int address) {
    return chip.images()
        .debugInfo()
        .lines()
        .rowAt(address)
        .filter(row -> row.start() == address)
        .map(row -> " ; " + row.line())
        .orElse("");
  }

  private int tableEntry(int address, SwitchTable table) {
    int size = (table.end() - table.start()) / table.targets().size();
    int index = (address - table.start()) / size;
    return add(
        address,
        table.start() + (index + 1) * size - address,
        "; switch entry " + index + ": " + places.address(table.targets().get(index)));
  }

  private int add(int address, int length, String meaning) {
    String bytes = HexFormat.ofDelimiter(" ").withUpperCase().formatHex(chip.peek(address, length));
    text.append(Hex.address(address))
        .append("  ")
        .append(bytes)
        .append(" ".repeat(Math.max(1, BYTE_COLUMNS + 1 - bytes.length())));
    text.append(meaning).append('\n');
    return length;
  }
}
