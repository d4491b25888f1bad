package dev.zloop.ecu.internal.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.zloop.ecu.internal.part.Parts;
import dev.zloop.ecu.internal.part.RegisterTable;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PartChoiceTest {
  private static final int GLOBAL_OBJECT = 0x11;

  @TempDir Path folder;

  private List<FirmwareFile> files(ElfBuilder... builders) throws IOException {
    List<FirmwareFile> files = new ArrayList<>();
    for (ElfBuilder elf : builders) {
      files.add(
          FirmwareFile.read(
              Files.write(folder.resolve(files.size() + ".elf"), elf.build()), file -> {}));
    }
    return files;
  }

  private static ElfBuilder codeAt(int address) {
    return new ElfBuilder(1 << 16).segment(address, 0, 1, "01");
  }

  private static ElfBuilder builtWith(String header, int address) {
    return codeAt(address)
        .contents(".debug_line", ("\0" + header + "\0").getBytes(StandardCharsets.US_ASCII));
  }

  /**
   * As Processor Expert declares them: the widest register at each address, and no header's name.
   */
  private static ElfBuilder registersOf(String part, String leftOut, int address) {
    ElfBuilder elf = codeAt(address);
    int next = 0;
    for (RegisterTable.Entry entry : Parts.find(part).registers().entries()) {
      if (entry.address() >= next && entry.address() < 0x1000 && !entry.name().matches(leftOut)) {
        elf.symbol("_" + entry.name(), entry.address(), entry.size(), GLOBAL_OBJECT, 1);
        next = entry.address() + entry.size();
      }
    }
    return elf;
  }

  private Optional<String> chosen(ElfBuilder... builders) throws IOException {
    return PartChoice.of(files(builders)).map(choice -> choice.part().name());
  }

  @Test
  void theVendorsHeaderNamesThePart() throws IOException {
    List<FirmwareFile> files = files(builtWith("Lib\\mc9s12zvl128.h", 0xFFF000));
    assertThat(PartChoice.of(files).orElseThrow().reason())
        .endsWith("0.elf was built with mc9s12zvl128.h");
    assertThat(PartChoice.of(files).orElseThrow().part().name()).isEqualTo("MC9S12ZVL128");
    assertThat(PartChoice.contradiction(Parts.find("zvl128"), files)).isEmpty();
    assertThat(PartChoice.contradiction(Parts.find("zvl32"), files).orElseThrow())
        .contains("ZVL32", "mc9s12zvl128.h");
  }

  @ParameterizedTest
  @CsvSource({
    "zvc64, -, 0xFF0000, ZVC64",
    "zvc64, -, 0xFD0000, ZVC192",
    "zvca192, SPI1.*, 0xFE8000, ZVCA96",
    "zvl32, -, 0xFF8000, ZVL32",
    "zvl128, -, 0xFE0000, ZVL128",
    "zvml128, -, 0xFF8000, ZVML31",
    "zvmc128, -, 0xFE0000, ZVMC128",
    "zvmba64, -, 0xFF0000, ZVMBA64",
    "zvhl32, -, 0xFF8000, ZVHL32",
    "zvhy64, -, 0xFF0000, ZVHY64",
    "zvh128, CP0.*|.*V|MC..[4-7]|...[23](CTL|FLG|CNT|ACC), 0xFF0000, ZVH64"
  })
  void registersShowTheFamilyAndAddressesTheSize(
      String part, String leftOut, String address, String expected) throws IOException {
    assertThat(chosen(registersOf(part, leftOut, Integer.decode(address))))
        .hasValue("MC9S12" + expected);
  }

  @Test
  void variablesMustFitToo() throws IOException {
    ElfBuilder elf =
        registersOf("zvc64", "-", 0xFF0000).symbol("buffer", 0x1F00, 0x200, GLOBAL_OBJECT, 1);
    assertThat(chosen(elf)).hasValue("MC9S12ZVC96");
  }

  @Test
  void anotherFamilysRegistersContradictThePart() throws IOException {
    List<FirmwareFile> files = files(registersOf("zvc64", "-", 0xFF0000));
    assertThat(PartChoice.contradiction(Parts.find("zvc192"), files)).isEmpty();
    assertThat(PartChoice.contradiction(Parts.find("zvl128"), files).orElseThrow())
        .contains("ZVC64");
  }

  @Test
  void tooLittleEvidenceChoosesNothing() throws IOException {
    assertThat(chosen(codeAt(0xFF8000))).isEmpty();
    assertThat(chosen(codeAt(0xFF8000).symbol("_PTP", 0x2F0, 1, GLOBAL_OBJECT, 1))).isEmpty();
  }

  @Test
  void aMissingFamilyOrTwoPartsAreRefused() {
    assertThatThrownBy(() -> chosen(builtWith("MM9Z1J638.h", 0xFF8000)))
        .hasMessageContaining("MM9Z1 family is not built in");
    assertThatThrownBy(
            () ->
                chosen(builtWith("mc9s12zvl32.h", 0xFF8000), builtWith("mc9s12zvc64.c", 0xFF9000)))
        .hasMessageContainingAll("mc9s12zvl32.h", "mc9s12zvc64.h", "--part");
  }
}
