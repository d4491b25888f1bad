package dev.zloop.ecu.internal.place;

import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.bus.internal.text.Quantities;
import dev.zloop.ecu.internal.debug.SourceFinder;
import dev.zloop.ecu.internal.debug.Type;
import dev.zloop.ecu.internal.image.LoadedImages;
import dev.zloop.ecu.internal.image.Symbol;
import dev.zloop.ecu.internal.part.RegisterTable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Turns what a user types for a place or a variable into one. docs/reference/debug-information.md
 * has the forms.
 */
public final class Resolver {
  private static final Pattern LINE = Pattern.compile("(.*\\S):(\\d{1,9})");
  private static final Pattern OFFSET =
      Pattern.compile("([^+]*[^+\\s])\\s*+([+-])\\s*+([$\\d]\\w*)");

  private static final int MAX_KNOWN = 1024;

  private final Map<String, Variable> known = new HashMap<>();
  private final LoadedImages images;
  private final RegisterNames registers;
  private final Supplier<SourceFinder> sources;
  private final MemoryAccess memory;

  public Resolver(
      LoadedImages images,
      RegisterNames registers,
      Supplier<SourceFinder> sources,
      MemoryAccess memory) {
    this.images = images;
    this.registers = registers;
    this.sources = sources;
    this.memory = memory;
  }

  /**
   * The address and size of a place. An address, a symbol or a register loads no debug information.
   *
   * @param followsPointers false while pointers have no values yet
   */
  public Place place(String typed, boolean followsPointers) {
    String text = typed.strip();
    OptionalLong number = Quantities.integer(text);
    if (number.isPresent()) {
      return new Place(List.of(address(text, number.getAsLong())), 0, 0, 0, true);
    }
    var names = new Names(images, registers, memory, null);
    Optional<Symbol> symbol = names.symbol(text);
    if (symbol.isPresent()) {
      boolean constant = symbol.get().kind() == Symbol.Kind.CONSTANT;
      return new Place(List.of(symbol.get().address()), symbol.get().size(), 0, 0, constant);
    }
    Matcher line = LINE.matcher(text);
    if (line.matches()) {
      List<Integer> addresses =
          Lines.addresses(
              images.debugInfo().lines(),
              sources.get(),
              line.group(1),
              Integer.parseInt(line.group(2)));
      return new Place(addresses, 0, 0, 0, false);
    }
    Variable variable = variable(text, null);
    if (!variable.isFixed() && !followsPointers) {
      throw new InputException(
          text + " goes through a pointer, so it has no address before the run");
    }
    return variable.place();
  }

  public boolean isFor(LoadedImages loaded) {
    return images == loaded;
  }

  /** A condition may ask for the same variable before each instruction, so the answer is kept. */
  public Variable variable(String typed) {
    if (known.size() == MAX_KNOWN) {
      known.clear();
    }
    return known.computeIfAbsent(typed, text -> variable(text, null));
  }

  /** With a scope, its locals come first, and an index may be a variable. */
  public Variable variable(String typed, @Nullable Scope scope) {
    String text = typed.strip();
    var names = new Names(images, registers, memory, scope);
    if (Quantities.integer(text).isPresent() || LINE.matcher(text).matches()) {
      var storage = new Storage.Fixed(place(text, false).address());
      return new Variable(memory, text, Type.untyped(0), storage);
    }
    // Assembly allows a dot in a symbol, so the whole text is tried before its parts.
    Optional<Variable> named = names.find(text);
    if (named.isPresent()) {
      return named.get();
    }
    Matcher offset = OFFSET.matcher(text);
    if (offset.matches() && Quantities.integer(offset.group(3)).isPresent()) {
      long bytes = Quantities.integer(offset.group(2) + offset.group(3)).orElseThrow();
      return variable(offset.group(1), scope).plus(text, bytes);
    }
    return PathParser.parse(text, names::get, scope != null);
  }

  /** A register with its fields, even if a symbol of the firmware has its name. */
  public static Variable register(RegisterTable.Entry entry, MemoryAccess memory) {
    return new Variable(
        memory, entry.name(), Names.typeOf(entry), new Storage.Fixed(entry.address()));
  }

  private static int address(String text, long number) {
    if (number < 0 || number > AddressSpace.ADDRESS_MASK) {
      throw new InputException(text + " is outside the 24-bit address space");
    }
    return (int) number;
  }
}
