package dev.zloop.cpu.internal.asm;

import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.cpu.internal.asm.Listing.Entry;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Makes the bytes of a program that has been laid out, and reports all that is wrong with it. */
final class Image implements Expression.Scope {
  /** Memory that a statement takes. A reservation has a size but no bytes. */
  private record Piece(int size, byte[] bytes, Location location) {}

  private final Listing listing;
  private final Symbols symbols;
  private final TreeMap<Integer, Piece> pieces = new TreeMap<>();
  private final Errors errors = new Errors();
  private int here;

  /** Where the last statement that did not fit ended; what runs on from it is the same error. */
  private int clashEnd = -1;

  Image(Listing listing, Symbols symbols) {
    this.listing = listing;
    this.symbols = symbols;
  }

  /** Builds the program, with a reset vector to its start label if the slot is free. */
  List<Segment> segments(Vectors vectors) {
    for (Entry entry : listing.entries()) {
      here = entry.address;
      try {
        build(entry);
      } catch (Problem problem) {
        errors.add(entry.location, problem);
      }
    }
    errors.throwIfAny();
    Integer slot = vectors.named(Vectors.RESET);
    Symbol start = symbols.startLabel();
    if (slot != null && start != null && start.location != null) {
      var vector = new Statement.Vector(slot, new Expression.Reference(start));
      if (occupant(slot, Statement.Vector.SIZE) == null && start.value < Statement.MEMORY_SIZE) {
        pieces.put(slot, new Piece(Statement.Vector.SIZE, vector.bytes(this), start.location));
      }
    }
    return joined();
  }

  @Override
  public long here() {
    return here;
  }

  @Override
  public long valueOf(Symbol symbol) {
    if (symbol.kind == Symbol.Kind.UNDEFINED) {
      throw symbols.undefined(symbol);
    }
    if (!symbol.hasValue) {
      throw new Problem(
          Problem.Weight.FOLLOW_ON,
          Problem.quoted(symbol.name) + " has no value, because its definition is circular");
    }
    return symbol.value;
  }

  private void build(Entry entry) {
    Statement statement = entry.statement;
    if (statement instanceof Statement.Fault fault) {
      throw fault.problem();
    } else if (statement instanceof Statement.Definition definition) {
      Expression expression = definition.symbol().expression;
      if (expression != null && !definition.symbol().isConstant) {
        expression.value(this);
      }
    } else if (statement instanceof Statement.Origin origin) {
      Problem.within("address", origin.address().value(this), 0, AddressSpace.ADDRESS_MASK);
    } else if (statement instanceof Statement.Content content) {
      place(entry, content);
    }
  }

  private void place(Entry entry, Statement.Content content) {
    int size = content.size(this);
    if (size == 0) {
      return;
    }
    Map.Entry<Integer, Piece> other = occupant(here, size);
    if (other != null || here + size > Statement.MEMORY_SIZE) {
      boolean continuesClash = here == clashEnd && !(content instanceof Statement.Vector);
      clashEnd = Math.min(here + size, Statement.MEMORY_SIZE);
      throw new Problem(
          continuesClash ? Problem.Weight.FOLLOW_ON : Problem.Weight.ERROR,
          other == null
              ? "this runs past the end of memory at 0xFFFFFF"
              : "address "
                  + Problem.number(Math.max(here, other.getKey()))
                  + " is already taken by "
                  + other.getValue().location());
    }
    byte[] bytes = content.bytes(this);
    if (entry.section.kind == Section.Kind.RESERVED && !(content instanceof Statement.Vector)) {
      for (byte value : bytes) {
        if (value != 0 || content instanceof Code) {
          throw new Problem(
              entry.section.name + " only reserves space; put code in .text and values in .data");
        }
      }
      bytes = new byte[0];
    }
    pieces.put(here, new Piece(size, bytes, entry.location));
  }

  private Map.@Nullable Entry<Integer, Piece> occupant(int address, int size) {
    Map.Entry<Integer, Piece> last = pieces.lowerEntry(address + size);
    return last != null && last.getKey() + last.getValue().size() > address ? last : null;
  }

  private List<Segment> joined() {
    List<Segment> segments = new ArrayList<>();
    var run = new ByteArrayOutputStream();
    int start = 0;
    for (Map.Entry<Integer, Piece> piece : pieces.entrySet()) {
      if (piece.getKey() != start + run.size()) {
        if (run.size() > 0) {
          segments.add(new Segment(start, run.toByteArray()));
        }
        run.reset();
        start = piece.getKey();
      }
      run.writeBytes(piece.getValue().bytes());
    }
    if (run.size() > 0) {
      segments.add(new Segment(start, run.toByteArray()));
    }
    return List.copyOf(segments);
  }
}
