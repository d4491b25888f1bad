package dev.zloop.ecu.internal.place;

import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.Board;
import dev.zloop.bus.internal.RegisterPlace;
import dev.zloop.bus.internal.Slot;
import dev.zloop.ecu.internal.part.Part;
import dev.zloop.ecu.internal.part.RegisterTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * The names of registers: the part's, and those that models declare, in this process or another.
 */
public final class RegisterNames {
  private final Part part;
  private final Board board;

  public RegisterNames(Part part, Board board) {
    this.part = part;
    this.board = board;
  }

  Optional<RegisterTable.Entry> ofPart(String name) {
    return part.registers().entries().stream()
        .filter(entry -> entry.name().equalsIgnoreCase(name))
        .findFirst();
  }

  /** Finds {@code DAC.VALUE} or {@code DACVALUE}, and for an added model also {@code VALUE}. */
  Optional<RegisterTable.Entry> ofModel(String name) {
    List<RegisterTable.Entry> found = new ArrayList<>();
    for (Slot slot : board.slots()) {
      for (RegisterPlace register : slot.registerPlaces()) {
        // The built-in models put their own names before those of their registers.
        String declared = register.name();
        String own =
            declared.startsWith(slot.name()) ? declared.substring(slot.name().length()) : declared;
        String full = slot.name() + "." + own;
        if (name.equalsIgnoreCase(full)
            || name.equalsIgnoreCase(slot.name() + "." + declared)
            || name.equalsIgnoreCase(slot.name() + own)
            || (name.equalsIgnoreCase(own) && isAdded(slot))) {
          int address = slot.base() + register.offset();
          found.add(
              new RegisterTable.Entry(full, slot.name(), address, register.size(), List.of()));
        }
      }
    }
    if (found.stream().map(RegisterTable.Entry::address).distinct().count() > 1) {
      throw new InputException(
          "\""
              + name
              + "\" is ambiguous: it could be "
              + found.stream().map(RegisterTable.Entry::name).collect(Collectors.joining(" or ")));
    }
    return found.stream().findFirst();
  }

  private boolean isAdded(Slot slot) {
    return part.modules().stream().noneMatch(module -> module.name().equals(slot.name()));
  }
}
