package dev.zloop.ecu.internal.debug;

import dev.zloop.cpu.internal.isa.Register;
import java.util.List;
import java.util.Optional;

/**
 * A parameter or an automatic variable. The locals of inner blocks count as the function's own, so
 * names can repeat.
 */
public record Local(String name, Type type, boolean parameter, List<Range> ranges) {
  /** Where a local is kept. Locations that cannot be trusted are left out. */
  public sealed interface Storage {}

  /**
   * The register that a parameter arrives in. It holds the parameter only until it is first
   * written, whatever the range says.
   */
  public record InRegister(Register register) implements Storage {}

  /**
   * On the stack. A parameter with a negative offset came in a register, and is there only once it
   * has been stored, whatever the range says.
   *
   * @param offset from the SP at the function's entry, where the return address is
   */
  public record OnStack(int offset) implements Storage {}

  /** The storage while the PC is from {@code start} up to {@code end}. */
  public record Range(int start, int end, Storage storage) {}

  public Local {
    ranges = List.copyOf(ranges);
  }

  public Optional<Storage> storageAt(int pc) {
    return ranges.stream()
        .filter(range -> pc >= range.start && pc < range.end)
        .map(Range::storage)
        .findFirst();
  }
}
