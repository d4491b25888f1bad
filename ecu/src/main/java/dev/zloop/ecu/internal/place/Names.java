package dev.zloop.ecu.internal.place;

import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.text.Hex;
import dev.zloop.ecu.internal.debug.Global;
import dev.zloop.ecu.internal.debug.SourceFile;
import dev.zloop.ecu.internal.debug.Subprogram;
import dev.zloop.ecu.internal.debug.Type;
import dev.zloop.ecu.internal.image.LoadedImages;
import dev.zloop.ecu.internal.image.Symbol;
import dev.zloop.ecu.internal.image.Symbols;
import dev.zloop.ecu.internal.part.RegisterTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Looks up the name at the start of a path: in the scope, the symbols, the part's registers, the
 * statics that only the debug information has, and the registers that models declare.
 */
final class Names {
  private static final int MAX_LISTED = 4;

  private final LoadedImages images;
  private final RegisterNames registers;
  private final MemoryAccess memory;
  private final @Nullable Scope scope;

  Names(LoadedImages images, RegisterNames registers, MemoryAccess memory, @Nullable Scope scope) {
    this.images = images;
    this.registers = registers;
    this.memory = memory;
    this.scope = scope;
  }

  Variable get(String name) {
    return find(name).orElseThrow(() -> unknown(name));
  }

  Optional<Variable> find(String name) {
    return inScope(name)
        .or(() -> symbol(name).map(symbol -> at(name, typeOf(symbol), symbol.address())))
        .or(() -> register(name))
        .or(() -> declared(name))
        .or(() -> registerField(name))
        .or(() -> modelRegister(name));
  }

  /** From the symbol table alone, unless the name is ambiguous there. */
  Optional<Symbol> symbol(String name) {
    try {
      return images.symbols().find(name);
    } catch (InputException ambiguous) {
      List<Global> globals = images.debugInfo().globals(name);
      throw globals.stream().map(Global::address).distinct().count() > 1
          ? ambiguous(name, globals)
          : ambiguous;
    }
  }

  private Optional<Variable> inScope(String name) {
    Subprogram function = scope == null ? null : scope.function().orElse(null);
    if (scope == null || function == null) {
      return Optional.empty();
    }
    List<Variable> locals =
        scope.locals().stream().filter(local -> local.name().equals(name)).toList();
    if (locals.size() > 1) {
      String reason = function.name() + " has several of this name, in blocks of unknown extent";
      return Optional.of(
          new Variable(memory, name, locals.get(0).type(), new Storage.Unavailable(reason)));
    }
    List<Global> ofUnit =
        images.debugInfo().globals(name).stream()
            .filter(global -> global.unit().equals(function.unit()))
            .toList();
    return locals.stream()
        .findFirst()
        .or(
            () ->
                single(
                    name, ofUnit.stream().filter(each -> function.name().equals(each.function()))))
        .or(() -> single(name, ofUnit.stream().filter(each -> each.function() == null)));
  }

  private Type typeOf(Symbol symbol) {
    if (symbol.kind() == Symbol.Kind.OBJECT) {
      for (Global global : images.debugInfo().globals(symbol.name())) {
        if (global.address() == symbol.address() && global.type().size() > 0) {
          return global.type();
        }
      }
    }
    return scope == null || symbol.kind() == Symbol.Kind.FUNCTION
        ? Type.untyped(symbol.size())
        : Type.plain(declaredSize(symbol));
  }

  /** A label of assembly source has no size, but a debugger takes that of its line of data. */
  private int declaredSize(Symbol symbol) {
    return images.debugInfo().globals(symbol.name()).stream()
        .filter(global -> symbol.size() == 0 && global.address() == symbol.address())
        .map(global -> global.type().size())
        .findFirst()
        .orElse(symbol.size());
  }

  private Optional<Variable> register(String name) {
    return registers.ofPart(name).map(entry -> at(name, typeOf(entry), entry.address()));
  }

  /** A path that starts with one of the firmware's names is the firmware's. */
  private Optional<Variable> modelRegister(String name) {
    int dot = name.indexOf('.');
    if (dot > 0
        && symbol(name.substring(0, dot))
            .filter(each -> each.kind() == Symbol.Kind.OBJECT)
            .isPresent()) {
      return Optional.empty();
    }
    return registers.ofModel(name).map(entry -> at(name, typeOf(entry), entry.address()));
  }

  /** CodeWarrior's headers spell a field as a macro such as SCI0CR2_TE, which leaves no symbol. */
  private Optional<Variable> registerField(String name) {
    for (int at = name.indexOf('_'); at >= 0; at = name.indexOf('_', at + 1)) {
      String field = name.substring(at + 1);
      Optional<Variable> found =
          register(name.substring(0, at)).stream()
              .flatMap(register -> register.children().stream())
              .filter(child -> child.name().equalsIgnoreCase(field))
              .findFirst();
      if (found.isPresent()) {
        return found;
      }
    }
    return Optional.empty();
  }

  static Type typeOf(RegisterTable.Entry register) {
    Type unsigned = Type.integer(register.size(), false);
    List<Type.Member> fields = new ArrayList<>();
    for (RegisterTable.BitField field : register.fields()) {
      fields.add(
          new Type.Member(
              field.name(), unsigned, 0, register.size(), field.lowestBit(), field.width()));
    }
    return new Type.Struct("", register.size(), fields);
  }

  /** A variable or a function, after any {@code image:}, {@code file::} and {@code function::}. */
  private Optional<Variable> declared(String typed) {
    int colon = typed.lastIndexOf(':');
    String name = typed.substring(colon + 1);
    String prefix = typed.substring(0, colon + 1);
    if (!name.matches("[\\w$]+")) {
      return Optional.empty();
    }
    return single(
            typed,
            images.debugInfo().globals(name).stream()
                .filter(global -> qualifies(prefix, global.unit(), global.function())))
        .or(() -> function(typed, prefix, name));
  }

  private Optional<Variable> function(String typed, String prefix, String name) {
    List<Subprogram> functions =
        images.debugInfo().functions().stream()
            .filter(
                function ->
                    function.name().equals(name) && qualifies(prefix, function.unit(), null))
            .toList();
    if (functions.size() > 1) {
      throw new InputException("\"" + typed + "\" is ambiguous; give more of the file's path");
    }
    return functions.stream()
        .findFirst()
        .map(each -> at(typed, Type.untyped(each.end() - each.start()), each.start()));
  }

  private static boolean qualifies(String prefix, SourceFile unit, @Nullable String function) {
    String own = function + "::";
    if (function != null && (prefix.equals(own) || prefix.endsWith(":" + own))) {
      return qualifies(prefix.substring(0, prefix.length() - own.length()), unit, null);
    }
    if (prefix.endsWith("::")) {
      return Lines.names(prefix.substring(0, prefix.length() - 2), unit);
    }
    return prefix.isEmpty()
        || Symbols.isCalled(unit.image(), prefix.substring(0, prefix.length() - 1));
  }

  /** As in C, a variable of a file comes before the static locals in it. */
  private Optional<Variable> single(String typed, Stream<Global> candidates) {
    List<Global> all = candidates.toList();
    List<Global> outer = all.stream().filter(global -> global.function() == null).toList();
    List<Global> globals = outer.isEmpty() ? all : outer;
    if (globals.stream().map(Global::address).distinct().count() > 1) {
      throw ambiguous(typed, globals);
    }
    return globals.stream().findFirst().map(global -> at(typed, global.type(), global.address()));
  }

  private Variable at(String name, Type type, int address) {
    return new Variable(memory, name, type, new Storage.Fixed(address));
  }

  private InputException ambiguous(String typed, List<Global> globals) {
    boolean oneImage = globals.stream().map(each -> each.unit().image()).distinct().count() == 1;
    String choices =
        globals.stream()
            .limit(MAX_LISTED)
            .map(
                global ->
                    (oneImage ? "" : global.unit().image() + ":")
                        + (global.function() == null && !global.external()
                            ? global.unit().name() + "::"
                            : "")
                        + global.qualifiedName()
                        + " ("
                        + Hex.address(global.address())
                        + ")")
            .collect(Collectors.joining(" or ", "", globals.size() > MAX_LISTED ? " or ..." : ""));
    return new InputException("\"" + typed + "\" is ambiguous; write " + choices);
  }

  private InputException unknown(String typed) {
    String name = typed.substring(typed.lastIndexOf(':') + 1);
    List<String> names = new ArrayList<>();
    if (scope != null) {
      scope.locals().forEach(local -> names.add(local.name()));
    }
    for (Global global : images.debugInfo().globals()) {
      if (global.name().equals(name) && typed.contains("::")) {
        String owner = global.function() == null ? global.unit().name() : global.function();
        return new InputException("no symbol \"" + typed + "\"; " + name + " is in " + owner);
      }
      names.add(global.name());
    }
    if (scope == null) {
      for (Subprogram function : images.debugInfo().functions()) {
        if (function.locals().stream().anyMatch(local -> local.name().equals(name))) {
          return new InputException(
              "no symbol \"%s\"; the %s in %s is a local, which has no fixed address"
                  .formatted(typed, name, function.name()));
        }
      }
    }
    return images.symbols().unknown(typed, names);
  }
}
