package dev.zloop.cpu.internal.asm;

import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.cpu.internal.asm.Listing.Entry;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Gives every statement an address and a size. Sizes depend on addresses and addresses on sizes, so
 * passes repeat, each using what the last one found, until one changes nothing. A statement that
 * cannot be evaluated keeps its old size; {@link Image} reports it if it is still wrong at the end.
 */
final class Layout implements Expression.Scope {
  /** After this many passes, an instruction that changes length takes its longest form. */
  private static final int FREE_PASSES = 24;

  /** After this many, so does every instruction that could change. */
  private static final int PINNING_PASSES = 48;

  /** Only data whose size or place depends on itself is still moving after this many. */
  private static final int PASS_LIMIT = 100;

  private final Assembler.Target target;

  /** Each section's statements, with the sections in the order that they follow one another. */
  private final Map<Section, List<Entry>> sections = new LinkedHashMap<>();

  private final Problem notYetKnown = new Problem("not yet known");
  private @Nullable Entry moved;
  private int here;

  Layout(Listing listing, Assembler.Target target) {
    this.target = target;
    for (Section.Kind kind : Section.Kind.values()) {
      for (Section section : listing.sections()) {
        if (section.kind == kind) {
          sections.put(section, new ArrayList<>());
        }
      }
    }
    for (Entry entry : listing.entries()) {
      Objects.requireNonNull(sections.get(entry.section)).add(entry);
    }
  }

  void settle() {
    for (int pass = 1; ; pass++) {
      moved = null;
      int flash = target.codeStart();
      int ram = target.dataStart();
      for (Map.Entry<Section, List<Entry>> section : sections.entrySet()) {
        if (section.getKey().kind == Section.Kind.FLASH) {
          flash = place(section.getValue(), flash, pass);
        } else {
          ram = place(section.getValue(), ram, pass);
        }
      }
      Entry unsettled = moved;
      if (unsettled == null) {
        return;
      }
      if (pass >= PASS_LIMIT) {
        throw new InputException(
            unsettled.location.describe(
                "this is still changing after "
                    + PASS_LIMIT
                    + " passes; look for a size, .org or symbol that depends on itself"));
      }
    }
  }

  @Override
  public long here() {
    return here;
  }

  @Override
  public long valueOf(Symbol symbol) {
    if (!symbol.hasValue) {
      throw notYetKnown;
    }
    return symbol.value;
  }

  /** Lays out a section. Returns the end of its first run of bytes, where the next one starts. */
  private int place(List<Entry> section, int start, int pass) {
    int next = start;
    int firstRunEnd = -1;
    for (Entry entry : section) {
      Statement statement = entry.statement;
      here = statement instanceof Statement.Vector vector ? vector.slot() : next;
      note(entry, entry.address != here);
      entry.address = here;
      if (statement instanceof Statement.Definition definition) {
        define(entry, definition.symbol());
      } else if (statement instanceof Statement.Origin origin) {
        next = addressOf(origin);
      } else if (statement instanceof Statement.Content content) {
        resize(entry, content, pass);
        if (entry.size > 0 && !(content instanceof Statement.Vector)) {
          next = Math.min(here + entry.size, Statement.MEMORY_SIZE);
          firstRunEnd = firstRunEnd < 0 || firstRunEnd == here ? next : firstRunEnd;
        }
      }
    }
    return firstRunEnd < 0 ? start : firstRunEnd;
  }

  private void define(Entry entry, Symbol symbol) {
    if (symbol.isConstant) {
      return;
    }
    try {
      long value = symbol.expression == null ? here : symbol.expression.value(this);
      note(entry, !symbol.hasValue || symbol.value != value);
      symbol.value = value;
      symbol.hasValue = true;
    } catch (Problem reportedLater) {
      return;
    }
  }

  private int addressOf(Statement.Origin origin) {
    try {
      long address = origin.address().value(this);
      return (int) Problem.within("address", address, 0, AddressSpace.ADDRESS_MASK);
    } catch (Problem reportedLater) {
      return here;
    }
  }

  private void resize(Entry entry, Statement.Content content, int pass) {
    if (pass > PINNING_PASSES && content instanceof Code code && code.canMove()) {
      code.pinLength();
    }
    try {
      int size = content.size(this);
      if (size != entry.size && pass > FREE_PASSES && content instanceof Code code) {
        code.pinLength();
        size = code.size(this);
      }
      note(entry, size != entry.size);
      entry.size = size;
    } catch (Problem reportedLater) {
      // No instruction with an operand to evaluate is shorter than this.
      entry.size = Math.max(entry.size, content instanceof Code ? 2 : 0);
    }
  }

  private void note(Entry entry, boolean changed) {
    if (changed && moved == null) {
      moved = entry;
    }
  }
}
