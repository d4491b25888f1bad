package dev.zloop.ecu.internal.image;

import static dev.zloop.ecu.internal.image.Images.dump;
import static dev.zloop.ecu.internal.image.Images.parse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.zloop.bus.InputException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ElfReaderTest {
  private static byte[] codeWarrior() {
    return new ElfBuilder()
        .segment(0x000010, 0, 2)
        .segment(0xFF0000, 0, 8, "010203")
        .segment(0xFFFFFD, 0, 3, "FF0000")
        .symbol("main.c", 0, 0, ElfBuilder.FILE, ElfBuilder.ABSOLUTE)
        .symbol("count", 0x1000, 2, ElfBuilder.LOCAL_OBJECT, 1)
        .symbol("main", 0xFF0000, 3, ElfBuilder.GLOBAL_FUNCTION, 1)
        .symbol("loop", 0xFF0001, 0, ElfBuilder.GLOBAL_LABEL, 1)
        .symbol("SIZE", 5, 0, ElfBuilder.GLOBAL_LABEL, ElfBuilder.ABSOLUTE)
        .symbol("missing", 0, 0, ElfBuilder.GLOBAL_LABEL, 0)
        .build();
  }

  private static byte[] gnu() {
    return new ElfBuilder()
        .segment(0xFF0000, 0xFF0000, 7, "-7F45", "0102", "-0000", "03")
        .segment(0x001000, 0xFF0007, 6, "AABB")
        .build();
  }

  @Test
  void theStackSectionGivesCodeWarriorsStackSymbols() {
    byte[] file =
        new ElfBuilder()
            .segment(0xFF0000, 0, 1, "01")
            .reserve(".stacked", 0x1000, 0x30)
            .reserve(".stack", 0x1030, 0x200)
            .build();

    assertThat(parse("a.elf", file).symbols())
        .extracting(symbol -> symbol.name() + " " + Integer.toHexString(symbol.address()))
        .containsExactly("__SEG_START_SSTACK 1030", "__SEG_END_SSTACK 1230");
  }

  @Test
  void codeWarriorFilesLoadAtTheVirtualAddressWithNoZeroFill() {
    assertThat(dump(parse("a.abs", codeWarrior())))
        .containsExactly("FF0000:010203", "FFFFFD:FF0000");
  }

  @Test
  void gnuFilesLoadAtThePhysicalAddressWithoutPadding() {
    assertThat(dump(parse("misnamed.s19", gnu()))).containsExactly("FF0002:0102", "FF0006:03AABB");
  }

  @Test
  void symbolsHaveSizeKindAndScope() {
    assertThat(parse("a.elf", codeWarrior()).symbols())
        .containsExactly(
            new Symbol("count", 0x1000, 2, Symbol.Kind.OBJECT, true),
            new Symbol("main", 0xFF0000, 3, Symbol.Kind.FUNCTION, false),
            new Symbol("loop", 0xFF0001, 0, Symbol.Kind.LABEL, false),
            new Symbol("SIZE", 5, 0, Symbol.Kind.CONSTANT, false));
  }

  @Test
  void aFileWithoutSectionsStillLoads() {
    Image image = parse("a.elf", ByteBuffer.wrap(codeWarrior()).putInt(48, 0).array());
    assertThat(dump(image)).containsExactly("FF0000:010203", "FFFFFD:FF0000");
    assertThat(image.symbols()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "18, 0035, built for the HC12/S12 CPU",
    "18, 0014, a 32-bit big-endian ELF file for machine 0x0014",
    "4, 0201, a 64-bit little-endian ELF file",
    "5, 01, a 32-bit little-endian ELF file",
    "16, 0001, an object file that is not linked yet",
    "44, 0000, the image holds no bytes to load",
    "44, FFFF, the segment table has 65535 entries",
    "28, FFFFFFF0, the ELF file is cut short or damaged: the segment table",
    "0, 00, not an ELF file"
  })
  void refusesAWrongHeader(int offset, String bytes, String message) {
    byte[] file =
        ByteBuffer.wrap(codeWarrior()).put(offset, HexFormat.of().parseHex(bytes)).array();
    assertThatThrownBy(() -> parse("a.elf", file))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("a.elf: " + message);
  }

  @Test
  void takes250000Symbols() {
    assertThat(parse("a.elf", withSymbols(250_000)).symbols()).hasSize(250_000);
    assertThatThrownBy(() -> parse("a.elf", withSymbols(250_001)))
        .hasMessage("a.elf: more than the limit of 250000 symbols");
  }

  private static byte[] withSymbols(int count) {
    var builder = new ElfBuilder(count * 20).segment(0xFF0000, 0, 1, "01");
    for (int number = 0; number < count; number++) {
      builder.symbol("s", number, 0, ElfBuilder.GLOBAL_LABEL, 1);
    }
    return builder.build();
  }

  @Test
  void everyTruncationIsRefused() {
    byte[] whole = codeWarrior();
    for (int length = 4; length < whole.length; length++) {
      byte[] cut = Arrays.copyOf(whole, length);
      assertThatThrownBy(() -> parse("a.elf", cut))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("cut short");
    }
  }

  @Test
  void aMutatedFileIsReadOrRefusedByName() {
    var random = new Random(2);
    byte[] extremes = {0, 1, 2, 0x7F, (byte) 0x80, -1};
    int refused = 0;
    for (int round = 0; round < 20_000; round++) {
      byte[] file = round % 2 == 0 ? codeWarrior() : gnu();
      for (int edits = 1 + random.nextInt(4); edits > 0; edits--) {
        file[random.nextInt(file.length)] =
            random.nextBoolean()
                ? extremes[random.nextInt(extremes.length)]
                : (byte) random.nextInt();
      }
      try {
        Image image = parse("a.elf", file);
        assertThat(image.runs()).isNotEmpty();
        new Symbols(List.of(image))
            .describe(0xFF0001)
            .ifPresent(name -> assertThat(name).isNotEmpty());
      } catch (InputException e) {
        assertThat(e).hasMessageStartingWith("a.elf: ");
        refused++;
      }
    }
    assertThat(refused).isBetween(1, 19_999);
  }
}
