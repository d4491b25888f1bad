package dev.zloop.ecu.internal.dwarf;

import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.ecu.internal.debug.Global;
import dev.zloop.ecu.internal.debug.LineTable.Row;
import dev.zloop.ecu.internal.debug.Local;
import dev.zloop.ecu.internal.debug.SourceFile;
import dev.zloop.ecu.internal.debug.SourceLine;
import dev.zloop.ecu.internal.debug.Subprogram;
import dev.zloop.ecu.internal.debug.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The lines, functions and variables of one compilation unit. */
final class UnitReader {
  private static final int OP_ADDR = 0x03;
  private static final int RTS = 0x05;
  private static final int RTI = 0x1B90;

  /** The symbol of a static local, such as {@code _ZZ8Task_CANvE5count}, up to its function. */
  private static final Pattern STATIC_LOCAL = Pattern.compile("_ZZL?(\\d{1,4})");

  private final DwarfReader.Container container;
  private final Sections sections;
  private final Unit unit;
  private final TypeReader types;
  private final SourceFile source;
  private final List<Row> rows = new ArrayList<>();
  private final List<Subprogram> functions = new ArrayList<>();
  private final List<Global> globals = new ArrayList<>();

  /** For the first address of each sequence, its first row and those after it. */
  private final Map<Integer, List<Row>> sequences = new HashMap<>();

  UnitReader(DwarfReader.Container container, Sections sections, Unit unit) {
    this.container = container;
    this.sections = sections;
    this.unit = unit;
    types = new TypeReader(unit, sections.budget());
    Entry root = unit.root();
    String folder = root.text(Entry.AT_COMP_DIR);
    source = new SourceFile(LineProgram.join(folder, root.name()), container.name());
    if (root.hasNumber(Entry.AT_STMT_LIST)) {
      Cursor table = sections.get(".debug_line").at(root.number(Entry.AT_STMT_LIST, 0));
      LineProgram.sequences(table, sections.budget(), container.name(), folder)
          .forEach(this::addSequence);
    }
    for (Entry entry : root.children()) {
      if (entry.tag() == Entry.TAG_SUBPROGRAM) {
        addFunction(entry);
      } else if (entry.tag() == Entry.TAG_VARIABLE) {
        addGlobal(entry, null);
      }
    }
  }

  List<Row> rows() {
    return rows;
  }

  List<Subprogram> functions() {
    return functions;
  }

  List<Global> globals() {
    return globals;
  }

  private void addSequence(List<Row> sequence) {
    sequences.put(sequence.get(0).start(), sequence);
    List<Row> joined = new ArrayList<>();
    for (Row row : sequence) {
      int last = joined.size() - 1;
      if (last >= 0
          && joined.get(last).end() == row.start()
          && joined.get(last).line().equals(row.line())) {
        joined.set(last, new Row(joined.get(last).start(), row.end(), row.line(), false));
      } else if (row.line().number() != 0) {
        joined.add(row);
      }
    }
    SourceLine brace = unit.isCodeWarrior() ? closingBrace(joined) : null;
    for (Row row : joined) {
      boolean stray = row.line().equals(brace) && !endsInReturn(row);
      rows.add(stray ? new Row(row.start(), row.end(), row.line(), true) : row);
    }
  }

  /** The last line of a function of several, if the function returns there. */
  private @Nullable SourceLine closingBrace(List<Row> function) {
    int last = function.stream().mapToInt(row -> row.line().number()).max().orElse(0);
    return function.stream()
        .skip(1)
        .filter(row -> row.line().number() == last && endsInReturn(row))
        .map(Row::line)
        .filter(line -> !line.equals(function.get(0).line()))
        .findFirst()
        .orElse(null);
  }

  private boolean endsInReturn(Row row) {
    int last = container.byteAt(row.end() - 1);
    return row.end() > row.start()
        && (last == RTS || (container.byteAt(row.end() - 2) << Byte.SIZE | last) == RTI);
  }

  private void addFunction(Entry entry) {
    long low = entry.number(Entry.AT_LOW_PC, 0);
    long high = entry.number(Entry.AT_HIGH_PC, 0);
    high += entry.form(Entry.AT_HIGH_PC) == Unit.FORM_ADDR ? 0 : low;
    // A function that the linker has stripped stays, at address 0.
    if (low == 0 || high == low || entry.name().isEmpty()) {
      return;
    }
    if (low < 0 || high < low || high > AddressSpace.ADDRESS_MASK + 1L) {
      throw unit.error("the function " + entry.name() + " lies outside the address space");
    }
    int start = (int) low;
    int end = (int) high;
    List<Row> lines = sequences.getOrDefault(start, List.of());
    int body = lines.size() > 1 && lines.get(1).start() < end ? lines.get(1).start() : start;
    List<Local> locals = new ArrayList<>();
    addLocals(
        entry, entry.name(), new LocalReader(sections, unit, entry, start, end, body), locals);
    SourceLine line = lines.isEmpty() ? null : lines.get(0).line();
    functions.add(
        new Subprogram(entry.name(), start, end, body, line, source, types.of(entry), locals));
  }

  private void addLocals(Entry scope, String function, LocalReader reader, List<Local> locals) {
    for (Entry entry : scope.children()) {
      if (entry.tag() == Entry.TAG_LEXICAL_BLOCK) {
        addLocals(entry, function, reader, locals);
      } else if (entry.tag() == Entry.TAG_VARIABLE && address(entry) >= 0) {
        addGlobal(entry, function);
      } else if (entry.tag() == Entry.TAG_VARIABLE || entry.tag() == Entry.TAG_FORMAL_PARAMETER) {
        Local local = reader.read(entry, types.of(entry));
        if (TypeReader.isName(local.name())) {
          locals.add(local);
        }
      }
    }
  }

  private void addGlobal(Entry entry, @Nullable String function) {
    int address = address(entry);
    if (address < 0 || !TypeReader.isName(entry.name())) {
      return;
    }
    List<String> symbols = container.symbolsAt(address);
    sections.budget().addBytes(symbols.size());
    // A stripped variable has address 0 too, but no symbol.
    if (address == 0 && !symbols.contains(entry.name())) {
      return;
    }
    Type type = types.of(entry);
    boolean external = entry.number(Entry.AT_EXTERNAL, 0) != 0;
    String owner = function != null || external ? function : owner(symbols);
    globals.add(new Global(entry.name(), type, address, source, owner, external));
  }

  /** CodeWarrior lists static locals with the unit, and only their symbols name the function. */
  private static @Nullable String owner(List<String> symbols) {
    for (String symbol : symbols) {
      Matcher match = STATIC_LOCAL.matcher(symbol);
      if (match.lookingAt()) {
        int end = match.end() + Integer.parseInt(match.group(1));
        return end <= symbol.length() ? symbol.substring(match.end(), end) : null;
      }
    }
    return null;
  }

  /** Negative unless the variable has a fixed address. */
  private int address(Entry variable) {
    Cursor expression = variable.block(Entry.AT_LOCATION);
    if (expression == null || !expression.hasMore() || expression.nextByte() != OP_ADDR) {
      return -1;
    }
    long address = expression.unsigned(unit.addressSize());
    return expression.hasMore() || address > AddressSpace.ADDRESS_MASK ? -1 : (int) address;
  }
}
