package dev.zloop.ecu.internal.dwarf;

import dev.zloop.ecu.internal.debug.DebugInfo;
import dev.zloop.ecu.internal.debug.Global;
import dev.zloop.ecu.internal.debug.LineTable.Row;
import dev.zloop.ecu.internal.debug.Subprogram;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Reads the debug information of one image. A damaged unit is left out, with one warning for all.
 */
public final class DwarfReader {
  /** The file around the debug information. */
  public interface Container {
    String name();

    /** The bytes of a section such as {@code .debug_info}, from index 0 to the limit. */
    Optional<ByteBuffer> section(String name);

    /** The names that the symbol table has for this address. */
    List<String> symbolsAt(int address);

    /** Negative where the image has none. */
    int byteAt(int address);
  }

  private final List<Row> rows = new ArrayList<>();
  private final List<Subprogram> functions = new ArrayList<>();
  private final List<Global> globals = new ArrayList<>();
  private final Container container;
  private final Sections sections;
  private @Nullable String damage;

  private DwarfReader(Container container) {
    this.container = container;
    sections = new Sections(container);
  }

  public static DebugInfo read(Container container) {
    return new DwarfReader(container).read();
  }

  private DebugInfo read() {
    try {
      Cursor info = sections.get(".debug_info");
      while (info.hasMore() && !sections.budget().isSpent()) {
        int start = info.position();
        readUnit(info.take(info.unsigned(4)), start);
      }
    } catch (DwarfException e) {
      note(e);
    }
    List<String> warnings =
        damage == null
            ? List.of()
            : List.of(
                container.name()
                    + ": not all of the debug information can be read: "
                    + damage
                    + "; some source lines and types will be missing");
    return new DebugInfo(rows, functions, globals, warnings);
  }

  private void readUnit(Cursor bytes, int start) {
    try {
      sections.budget().addItem();
      var unit = new UnitReader(container, sections, new Unit(sections, bytes, start));
      rows.addAll(unit.rows());
      functions.addAll(unit.functions());
      globals.addAll(unit.globals());
    } catch (DwarfException e) {
      note(e);
    }
  }

  private void note(DwarfException fault) {
    damage = damage == null ? fault.getMessage() : damage;
  }
}
