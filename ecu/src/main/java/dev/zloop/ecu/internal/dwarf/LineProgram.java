package dev.zloop.ecu.internal.dwarf;

import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.ecu.internal.debug.LineTable.Row;
import dev.zloop.ecu.internal.debug.SourceFile;
import dev.zloop.ecu.internal.debug.SourceLine;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Runs one unit's program in {@code .debug_line}. It keeps every row, since CodeWarrior clears
 * {@code is_stmt} on the first statement of each function.
 */
final class LineProgram {
  private static final Pattern ABSOLUTE = Pattern.compile("[/\\\\]|[A-Za-z]:");

  private static final int LNS_EXTENDED = 0;
  private static final int LNS_COPY = 1;
  private static final int LNS_ADVANCE_PC = 2;
  private static final int LNS_ADVANCE_LINE = 3;
  private static final int LNS_SET_FILE = 4;
  private static final int LNS_CONST_ADD_PC = 8;
  private static final int LNS_FIXED_ADVANCE_PC = 9;
  private static final int LNE_END_SEQUENCE = 1;
  private static final int LNE_SET_ADDRESS = 2;
  private static final int LNE_DEFINE_FILE = 3;

  private final Cursor in;
  private final Budget budget;
  private final String image;
  private final List<String> folders = new ArrayList<>();
  private final List<SourceFile> files = new ArrayList<>();
  private final List<List<Row>> sequences = new ArrayList<>();
  private final int addressStep;
  private final int lineBase;
  private final int lineRange;
  private final int[] operandCounts;
  private List<Row> sequence = new ArrayList<>();
  private long address;
  private long file = 1;
  private long line = 1;

  private LineProgram(Cursor start, Budget budget, String image, String folder) {
    in = start.take(start.unsigned(4));
    this.budget = budget;
    this.image = image;
    int version = Unit.version(in);
    Cursor header = in.take(in.unsigned(4));
    addressStep = header.nextByte();
    header.take(version < 4 ? 1 : 2);
    lineBase = (byte) header.nextByte();
    lineRange = header.nextByte();
    operandCounts = new int[header.nextByte()];
    if (lineRange == 0 || operandCounts.length == 0) {
      throw header.error("a line table has no range or no opcodes");
    }
    for (int opcode = 1; opcode < operandCounts.length; opcode++) {
      operandCounts[opcode] = header.nextByte();
    }
    folders.add(folder);
    for (String name = header.string(); !name.isEmpty(); name = header.string()) {
      folders.add(counted(join(folder, name)));
    }
    for (String name = header.string(); !name.isEmpty(); name = header.string()) {
      addFile(name, header);
    }
  }

  /** The rows of each sequence that was linked. {@code folder} is where the compiler ran. */
  static List<List<Row>> sequences(Cursor start, Budget budget, String image, String folder) {
    var program = new LineProgram(start, budget, image, folder);
    while (program.in.hasMore()) {
      program.execute(program.in.nextByte());
    }
    if (!program.sequence.isEmpty()) {
      throw program.in.error("a sequence of lines has no end");
    }
    return program.sequences;
  }

  static String join(String folder, String name) {
    if (folder.isEmpty() || ABSOLUTE.matcher(name).lookingAt()) {
      return name;
    }
    return folder + (folder.endsWith("\\") || folder.endsWith("/") ? "" : "/") + name;
  }

  private String counted(String path) {
    budget.addItem();
    budget.addBytes(path.length());
    return path;
  }

  private void addFile(String name, Cursor from) {
    long folder = from.uleb();
    from.uleb();
    from.uleb();
    if (folder < 0 || folder >= folders.size()) {
      throw from.error("folder " + folder + " is not in the table");
    }
    files.add(new SourceFile(counted(join(folders.get((int) folder), name)), image));
  }

  private void execute(int opcode) {
    int special = opcode - operandCounts.length;
    if (special >= 0) {
      address += (long) (special / lineRange) * addressStep;
      line += lineBase + special % lineRange;
      addRow();
      return;
    }
    switch (opcode) {
      case LNS_EXTENDED -> executeExtended(in.uleb());
      case LNS_COPY -> addRow();
      case LNS_ADVANCE_PC -> address += in.uleb() * addressStep;
      case LNS_ADVANCE_LINE -> line += in.sleb();
      case LNS_SET_FILE -> file = in.uleb();
      case LNS_CONST_ADD_PC ->
          address += (long) ((255 - operandCounts.length) / lineRange) * addressStep;
      case LNS_FIXED_ADVANCE_PC -> address += in.unsigned(2);
      default -> {
        for (int i = 0; i < operandCounts[opcode]; i++) {
          in.uleb();
        }
      }
    }
  }

  private void executeExtended(long length) {
    Cursor operation = in.take(length);
    switch (operation.nextByte()) {
      case LNE_END_SEQUENCE -> endSequence();
      case LNE_SET_ADDRESS -> address = operation.unsigned((int) length - 1);
      case LNE_DEFINE_FILE -> addFile(operation.string(), operation);
      default -> {}
    }
  }

  private void addRow() {
    budget.addItem();
    if (file < 1 || file > files.size() || line < 0 || line > Integer.MAX_VALUE) {
      throw in.error("line " + line + " of file " + file + " does not exist");
    }
    endRow();
    var source = new SourceLine(files.get((int) file - 1), (int) line);
    sequence.add(new Row((int) address, (int) address, source, false));
  }

  private void endRow() {
    int last = sequence.size() - 1;
    int start = last < 0 ? 0 : sequence.get(last).start();
    if (address < start || address > AddressSpace.ADDRESS_MASK + 1L) {
      throw in.error("the address of a line goes back or leaves the address space");
    }
    if (last >= 0) {
      sequence.set(last, new Row(start, (int) address, sequence.get(last).line(), false));
    }
  }

  private void endSequence() {
    endRow();
    // A function that the linker has stripped keeps its lines, at address 0.
    if (!sequence.isEmpty() && sequence.get(0).start() != 0) {
      sequences.add(sequence);
    }
    sequence = new ArrayList<>();
    address = 0;
    file = 1;
    line = 1;
  }
}
