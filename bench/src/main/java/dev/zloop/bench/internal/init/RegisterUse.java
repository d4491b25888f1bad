package dev.zloop.bench.internal.init;

import dev.zloop.bench.internal.init.BenchText.Section;
import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.cpu.internal.datapath.AccessObserver;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.part.RegisterTable;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Which registers the firmware reads and writes. */
final class RegisterUse implements Topic, AccessObserver {
  /** A register that is read this often is taken to be polled. */
  private static final int POLLED = 100;

  private final Chip chip;
  private final long[] reads = new long[AddressSpace.REGISTER_SPACE];
  private final BitSet written = new BitSet();

  RegisterUse(Chip chip) {
    this.chip = chip;
    chip.cpu().addAccessObserver(this);
  }

  @Override
  public void accessed(Kind kind, int address, int size, int value, int instructionAddress) {
    for (int at = address; at < Math.min(address + size, reads.length); at++) {
      if (kind.isWrite()) {
        written.set(at);
      } else {
        reads[at]++;
      }
    }
  }

  private IntStream used() {
    return IntStream.range(0, reads.length).filter(at -> reads[at] > 0 || written.get(at));
  }

  private Stream<RegisterTable.Entry> registers(IntStream addresses) {
    return addresses.mapToObj(chip.part().registers()::at).flatMap(Optional::stream).distinct();
  }

  /** In address order. */
  List<String> modules() {
    return registers(used()).map(RegisterTable.Entry::module).distinct().toList();
  }

  /** How many of the bytes that were used belong to no register of this part. */
  long unknown() {
    return used()
        .filter(at -> !chip.board().space().isModelled(at))
        .filter(at -> chip.part().registers().at(at).isEmpty())
        .count();
  }

  private Optional<RegisterTable.Entry> named(String register) {
    return chip.part().registers().entries().stream()
        .filter(entry -> entry.name().equals(register))
        .findFirst();
  }

  boolean wasWritten(String register) {
    return named(register).filter(entry -> written.get(entry.address())).isPresent();
  }

  /** What a register holds now; 0 if the part has none of that name. */
  int value(String register) {
    return named(register)
        .map(entry -> chip.board().space().peek(entry.address(), entry.size()))
        .orElse(0);
  }

  /** Whether a register has a bit of this name, and that is 1. */
  boolean isSet(String register, String bit) {
    return named(register).stream()
        .flatMap(entry -> entry.fields().stream())
        .anyMatch(
            field -> field.name().equals(bit) && (value(register) >> field.lowestBit() & 1) == 1);
  }

  @Override
  public void write(BenchText text) {
    List<String> polled =
        registers(used().filter(at -> reads[at] >= POLLED && !chip.board().space().isModelled(at)))
            .filter(entry -> !chip.board().space().isModelled(entry.address()))
            .filter(entry -> value(entry.name()) == 0)
            .map(entry -> entry.name() + ": 0")
            .toList();
    if (!polled.isEmpty()) {
      text.in(Section.SURROUNDINGS)
          .paragraph(
              "The firmware keeps reading registers that zloop does not model, and which read as 0."
                  + " If it waits for one, give it the value here.")
          .offer("unmodelled: {" + String.join(", ", polled) + "}");
    }
    if (wasWritten("FCCOBIX")) {
      text.in(Section.SURROUNDINGS)
          .paragraph("The firmware gives flash commands. To keep flash and EEPROM between runs:")
          .offer("nvm: nvm.s19");
    }
  }
}
