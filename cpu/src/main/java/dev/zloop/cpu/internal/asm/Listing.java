package dev.zloop.cpu.internal.asm;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The statements of a program in the order they were read, each in its section. */
final class Listing {
  static final int STATEMENT_LIMIT = 250_000;

  /** A statement and, once laid out, its place. */
  static final class Entry {
    final Statement statement;
    final Location location;
    final Section section;
    int address;
    int size;

    Entry(Statement statement, Location location, Section section) {
      this.statement = statement;
      this.location = location;
      this.section = section;
    }
  }

  private final List<Entry> entries = new ArrayList<>();
  private final Map<String, Section> sections = new LinkedHashMap<>();
  private final Errors readingErrors = new Errors();
  private Section current = new Section(".text", Section.Kind.FLASH);

  Listing() {
    sections.put(".text", current);
    sections.put(".data", new Section(".data", Section.Kind.INITIALISED));
    sections.put(".bss", new Section(".bss", Section.Kind.RESERVED));
  }

  List<Entry> entries() {
    return entries;
  }

  /** Where each instruction comes from, once the program is laid out. */
  List<Program.Line> lines() {
    List<Program.Line> lines = new ArrayList<>();
    Location previous = null;
    for (Entry entry : entries) {
      if (entry.statement instanceof Code) {
        Location origin = entry.location.outsideMacros();
        int start = entry.address;
        if (origin.equals(previous) && lines.get(lines.size() - 1).end() == start) {
          start = lines.remove(lines.size() - 1).start();
        }
        lines.add(
            new Program.Line(start, entry.address + entry.size, origin.file(), origin.line()));
        previous = origin;
      }
    }
    return lines;
  }

  /** The labels in RAM, each with the size of the one line of data that follows it. */
  Map<String, Integer> variables() {
    Map<String, Integer> sizes = new LinkedHashMap<>();
    for (int i = 0; i + 1 < entries.size(); i++) {
      Entry label = entries.get(i);
      if (label.section.kind != Section.Kind.FLASH
          && label.statement instanceof Statement.Definition definition) {
        Location line = entries.get(i + 1).location;
        for (int next = i + 1;
            next < entries.size() && isData(entries.get(next), label, line);
            next++) {
          sizes.merge(definition.symbol().name, entries.get(next).size, Integer::sum);
        }
      }
    }
    return sizes;
  }

  private static boolean isData(Entry entry, Entry label, Location line) {
    return entry.section == label.section
        && entry.location.equals(line)
        && (entry.statement instanceof Statement.Bytes
            || entry.statement instanceof Statement.Value
            || entry.statement instanceof Statement.Fill);
  }

  Collection<Section> sections() {
    return sections.values();
  }

  Section section() {
    return current;
  }

  /** Continues a section, or opens it as the given kind if it is new. */
  void enter(String name, Section.Kind kind) {
    Section known = sections.get(name);
    current = known != null ? known : new Section(name, kind);
    sections.put(name, current);
  }

  void add(Statement statement, Location location) {
    if (entries.size() >= STATEMENT_LIMIT) {
      throw Problem.fatal(
          "the program has more than the limit of "
              + STATEMENT_LIMIT
              + " instructions, values and symbols");
    }
    entries.add(new Entry(statement, location, current));
  }

  /** Notes a line that could not be read. Gives up at once if it is fatal or one too many. */
  void fault(Location location, Problem problem) {
    readingErrors.add(location, problem);
    entries.add(new Entry(new Statement.Fault(problem), location, current));
  }
}
