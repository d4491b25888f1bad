package dev.zloop.ecu.internal.diagnosis;

import dev.zloop.bus.CodeLocation;
import dev.zloop.bus.Region;
import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.bus.internal.text.Hex;
import dev.zloop.cpu.internal.isa.Decoder;
import dev.zloop.cpu.internal.isa.Disassembler;
import dev.zloop.cpu.internal.isa.Instruction;
import dev.zloop.ecu.internal.debug.Global;
import dev.zloop.ecu.internal.debug.SourceLine;
import dev.zloop.ecu.internal.debug.Subobject;
import dev.zloop.ecu.internal.image.LoadedImages;
import dev.zloop.ecu.internal.image.Symbol;
import dev.zloop.ecu.internal.part.Part;
import dev.zloop.ecu.internal.part.RegisterTable;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Puts addresses, instructions and vectors into words, with the firmware's symbols. */
public final class Places {
  private final transient Part part;
  private final transient Map<Integer, String> vectorNames = new HashMap<>();
  private final transient AddressSpace space;
  private final transient Supplier<LoadedImages> images;

  public Places(Part part, AddressSpace space, Supplier<LoadedImages> images) {
    this.part = part;
    this.space = space;
    this.images = images;
  }

  /** Such as {@code 0xFF83A2 (save_config+0x1C)}. */
  public String address(int address) {
    return Hex.address(address) + symbol(address).map(name -> " (" + name + ")").orElse("");
  }

  /** Such as {@code table[3].state} for bytes of a C variable, and otherwise as {@link #symbol}. */
  public Optional<String> variable(int address, int size) {
    if (address < AddressSpace.REGISTER_SPACE) {
      return symbol(address);
    }
    return images
        .get()
        .debugInfo()
        .globalAt(address)
        .map(
            global -> {
              Subobject part = Subobject.of(global.type(), address - global.address(), size);
              String offset = part.offset() == 0 ? "" : "+0x%X".formatted(part.offset());
              return global.qualifiedName() + part.path() + offset;
            })
        .or(() -> symbol(address));
  }

  /** Of an instruction, such as {@code 0xFF83A2 (save_config+0x1C) in config.c:42}. */
  public String code(int address) {
    return address(address) + line(address).map(line -> " in " + line).orElse("");
  }

  /** The address of an instruction, with its symbol and its source line. */
  public CodeLocation locate(int address) {
    CodeLocation bare = CodeLocation.of(address);
    CodeLocation named = symbol(address).map(bare::withSymbol).orElse(bare);
    return line(address)
        .map(line -> named.withLine(line.file().path(), line.number()))
        .orElse(named);
  }

  /** Loads the debug information. */
  public Optional<SourceLine> line(int address) {
    return images.get().debugInfo().lines().lineAt(address);
  }

  /** Such as {@code save_config+0x1C}, or a register's name. */
  public Optional<String> symbol(int address) {
    if (address < AddressSpace.REGISTER_SPACE) {
      return part.registers().at(address).map(RegisterTable.Entry::name);
    }
    return images.get().symbols().describe(address);
  }

  /** The instruction in GNU syntax, with names for the addresses that have one of their own. */
  public String text(Instruction instruction) {
    return new Disassembler(this::exactName).text(instruction);
  }

  /** The instruction that memory now holds at this address. */
  public Instruction instructionAt(int address) {
    return Decoder.decode(at -> space.peek(at & AddressSpace.ADDRESS_MASK, 1), address);
  }

  /** The part's name for a vector, such as {@code tim0ch0}. */
  public String vector(int number) {
    if (vectorNames.isEmpty()) {
      part.vectors().forEach((name, each) -> vectorNames.putIfAbsent(each, name));
    }
    String name = vectorNames.get(number);
    return name != null ? name : "vector" + number;
  }

  /** Whether this is non-volatile memory that no image filled and that still reads as erased. */
  boolean isErased(int address) {
    Region region = space.regionAt(address);
    return (region == Region.P_FLASH || region == Region.EEPROM)
        && !images.get().isLoaded(address)
        && space.peek(address, 1) == 0xFF;
  }

  /** The name or C path of this very address, with no offset. */
  public @Nullable String exactName(int address) {
    if (address < AddressSpace.REGISTER_SPACE) {
      return part.registers()
          .at(address)
          .filter(entry -> entry.address() == address)
          .map(RegisterTable.Entry::name)
          .orElse(null);
    }
    Symbol symbol = images.get().symbols().containing(address).orElse(null);
    if (symbol == null) {
      return null;
    }
    boolean atStart = symbol.address() == address;
    Global global =
        symbol.kind() == Symbol.Kind.OBJECT
            ? images.get().debugInfo().globalAt(address).orElse(null)
            : null;
    if (global == null) {
      return atStart ? symbol.name() : null;
    }
    if (global.address() == address) {
      return global.qualifiedName();
    }
    Subobject part = Subobject.of(global.type(), address - global.address(), 1);
    return part.offset() == 0 ? global.qualifiedName() + part.path() : null;
  }
}
