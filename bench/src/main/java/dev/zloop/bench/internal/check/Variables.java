package dev.zloop.bench.internal.check;

import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.bus.internal.Slot;
import dev.zloop.bus.internal.text.Hex;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.debug.Global;
import dev.zloop.ecu.internal.debug.Subobject;
import dev.zloop.ecu.internal.debug.Type;
import dev.zloop.ecu.internal.image.Symbol;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** The bounds and names of objects: from the debug information, or else from the symbols. */
final class Variables {
  private final Chip chip;
  private final Map<Integer, Optional<Global>> globals = new HashMap<>();
  private final Map<Integer, Integer> modules = new HashMap<>();

  Variables(Chip chip) {
    this.chip = chip;
  }

  private Optional<Global> global(int address) {
    if (address < AddressSpace.REGISTER_SPACE) {
      return Optional.empty();
    }
    return globals.computeIfAbsent(
        address,
        unused ->
            chip.images().debugInfo().globals().stream()
                .filter(each -> address >= each.address() && address < each.end())
                .findFirst());
  }

  /** Where the variable begins. All the registers of a module count as one. */
  int objectAt(int address) {
    if (address < AddressSpace.REGISTER_SPACE) {
      return modules.computeIfAbsent(address, this::moduleAt);
    }
    return global(address)
        .map(Global::address)
        .or(() -> chip.images().symbols().containing(address).map(Symbol::address))
        .orElse(address);
  }

  private int moduleAt(int address) {
    for (Slot slot : chip.board().slots()) {
      if (slot.registerPlaces().stream()
          .map(place -> address - slot.base() - place.offset())
          .anyMatch(offset -> offset == 0)) {
        return slot.base();
      }
    }
    return address;
  }

  boolean isOneNumber(int address, int other) {
    int low = Math.min(address, other);
    int size = Math.abs(address - other) + 1;
    return global(low)
        .filter(whole -> low + size <= whole.end())
        .filter(
            whole -> Type.isScalar(Subobject.of(whole.type(), low - whole.address(), size).type()))
        .isPresent();
  }

  /** Of the whole object, as in a finding's identity. */
  String name(int address) {
    return global(address)
        .map(Global::name)
        .or(() -> chip.diagnosis().places().symbol(address).map(name -> name.split("\\+", -1)[0]))
        .orElse(Hex.address(address));
  }

  /** Such as {@code timers[1]}, {@code motor.speed} or {@code buffer+0x4}. */
  String path(int address, int size) {
    return global(address)
        .map(
            whole -> {
              Subobject part = Subobject.of(whole.type(), address - whole.address(), size);
              return whole.name() + part.path() + (part.offset() == 0 ? "" : "+" + part.offset());
            })
        .or(() -> chip.diagnosis().places().symbol(address))
        .orElse(Hex.address(address));
  }

  /** A value of those bytes, with its sign or its enum's name if the type is known. */
  String value(int address, int size, long bits) {
    Type type =
        global(address)
            .map(whole -> Subobject.of(whole.type(), address - whole.address(), size).type())
            .filter(part -> part.size() == size)
            .orElse(Type.VOID);
    long signed = bits << Long.SIZE - size * Byte.SIZE >> Long.SIZE - size * Byte.SIZE;
    if (type instanceof Type.Enumeration constants) {
      long value = constants.isSigned() ? signed : bits;
      return constants.nameOf(value).orElse(Long.toString(value));
    }
    if (type instanceof Type.Base base) {
      return switch (base.encoding()) {
        case SIGNED -> Long.toString(signed);
        case UNSIGNED -> Long.toString(bits);
        case FLOAT -> Float.toString(Float.intBitsToFloat((int) bits));
      };
    }
    return untyped(bits);
  }

  static String untyped(long bits) {
    return bits < 10 ? Long.toString(bits) : "0x%X".formatted(bits);
  }
}
