package dev.zloop.ecu.internal.dwarf;

import dev.zloop.ecu.internal.dwarf.Entry.Abbreviation;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;

/** The debug sections of one image, with what its units share. */
final class Sections {
  private final DwarfReader.Container container;
  private final Budget budget = new Budget();
  private final Map<String, Cursor> sections = new HashMap<>();
  private final Map<Long, Map<Long, Abbreviation>> abbreviations = new HashMap<>();

  Sections(DwarfReader.Container container) {
    this.container = container;
  }

  Budget budget() {
    return budget;
  }

  /** A cursor at the start of a section. One that is missing is empty. */
  Cursor get(String name) {
    return sections
        .computeIfAbsent(
            name,
            key -> new Cursor(name, container.section(name).orElse(ByteBuffer.allocate(0)), budget))
        .copy();
  }

  Map<Long, Abbreviation> abbreviations(long offset) {
    return abbreviations.computeIfAbsent(
        offset, key -> Unit.readAbbreviations(get(".debug_abbrev").at(offset), budget));
  }
}
