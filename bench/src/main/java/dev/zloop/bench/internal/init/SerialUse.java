package dev.zloop.bench.internal.init;

import dev.zloop.bench.internal.init.BenchText.Section;
import dev.zloop.ecu.internal.chip.Chip;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** The SCIs, each of which is a UART or else leads to the LIN transceiver. */
final class SerialUse implements Topic {
  private static final String LIN_UART = "SCI0";

  private final List<UartUse> all;
  private final RegisterUse registers;
  private final LinUse lin;

  SerialUse(Chip chip, RegisterUse registers, LinUse lin) {
    all = chip.board().uarts().stream().map(name -> new UartUse(chip, name)).toList();
    this.registers = registers;
    this.lin = lin;
  }

  private boolean isLin(UartUse sci) {
    return sci.isUsed()
        && sci.name().equals(LIN_UART)
        && registers.isSet("LP0CR", "LPE")
        && LinUse.allows(sci.bitTime());
  }

  private List<UartUse> uarts() {
    return all.stream().filter(sci -> sci.isUsed() && !isLin(sci)).toList();
  }

  /** The UART that sends text, if there is one. */
  Optional<String> console() {
    return uarts().stream().filter(sci -> sci.text().isPresent()).map(UartUse::name).findFirst();
  }

  @Override
  public List<Double> bitRates() {
    return all.stream().flatMap(sci -> sci.bitRates().stream()).toList();
  }

  @Override
  public void write(BenchText text) {
    List<UartUse> uarts = uarts();
    if (!uarts.isEmpty()) {
      text.in(Section.SURROUNDINGS)
          .paragraph("A UART can lead to stdio, file:PATH, tcp:PORT, pty:LINK or serial:DEVICE.");
      uarts.forEach(sci -> sci.write(text));
      String shown = console().orElse(uarts.get(0).name());
      text.in(Section.SURROUNDINGS)
          .offer(
              uarts.stream()
                  .map(UartUse::name)
                  .map(
                      name ->
                          name
                              + ": "
                              + (name.equals(shown) ? "stdio" : "\"file:" + name + ".log\""))
                  .collect(Collectors.joining(", ", "uart: {", "}")));
    }
    all.stream().filter(this::isLin).forEach(sci -> lin.write(sci, text));
  }
}
