package dev.zloop.ecu.internal.part;

import static dev.zloop.ecu.internal.part.PartsTest.range;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.zloop.bus.InputException;
import dev.zloop.bus.Region;
import dev.zloop.ecu.internal.part.Part.Connection;
import dev.zloop.ecu.internal.part.Part.ModuleInstance;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PartFileTest {
  private static final String EXAMPLE =
      """
      version: 1
      name: ZVC64-3SCI
      extends: zvc64
      memory:
        ram: 8K
      modules:
        CPMU: {settings: {maxBusHertz: 40000000}}
        SCI2: {type: sci, base: 0x720}
      vectors:
        sci2: 26
      without:
        - CPMU.core -> TIM1.clock
      wires:
        - CPMU.bus -> TIM1.clock
        - CPMU.bus -> SCI2.clock
        - SCI2.request -> INT.sci2
      """;

  @TempDir Path folder;

  private Path file() {
    return folder.resolve("mine.yaml");
  }

  private Part read(String text) throws IOException {
    return Parts.find(Files.writeString(file(), text).toString());
  }

  private static ModuleInstance module(Part part, String name) {
    return part.modules().stream()
        .filter(each -> each.name().equals(name))
        .findFirst()
        .orElseThrow();
  }

  @Test
  void extendsAPart() throws IOException {
    Part part = read(EXAMPLE);
    assertThat(part.name()).isEqualTo("ZVC64-3SCI");
    assertThat(part.evidence()).isEqualTo(Evidence.USER);
    assertThat(part.memories())
        .contains(range(Region.RAM, 0x1000, 0x2FFF), range(Region.P_FLASH, 0xFF0000, 0xFFFFFF));
    assertThat(part.modules().get(2).settings()).containsEntry("maxBusHertz", "40000000");
    assertThat(part.modules())
        .endsWith(new ModuleInstance("SCI2", "sci", 0x720, Map.of(), file() + ":8"));
    assertThat(module(part, "INT").settings().get("vectors")).extracting("sci2").isEqualTo(26);
    assertThat(part.wires())
        .filteredOn(wire -> wire.to().equals("TIM1.clock"))
        .containsExactly(new Connection("CPMU.bus", "TIM1.clock", file() + ":14"));
  }

  @Test
  void extendsAFamilyWithKeysInAnyCase() throws IOException {
    Part part =
        read(
            """
            VERSION: 1
            Extends: S12ZVM
            Memory: {RAM: 0x800, Flash: 48 KB, IFR: 0, eeprom: {start: 0x100100, size: 64}}
            Modules: {tim0: {Settings: {CHANNELS: 6}}}
            """);
    assertThat(part.name()).isEqualTo("mine");
    assertThat(part.memories())
        .contains(
            range(Region.RAM, 0x1000, 0x17FF),
            range(Region.EEPROM, 0x100100, 0x10013F),
            range(Region.P_FLASH, 0xFF4000, 0xFFFFFF));
    assertThat(part.memory(Region.IFR)).isEmpty();
    assertThat(module(part, "TIM0").settings())
        .containsEntry("channels", "6")
        .doesNotContainKey("CHANNELS");
  }

  @Test
  void aModuleTakenAwayTakesItsWiresVectorsAndRegisters() throws IOException {
    Part part = read("{version: 1, extends: zvl96, without: [sci1]}");
    assertThat(part.modules())
        .extracting(ModuleInstance::name)
        .contains("SCI0")
        .doesNotContain("SCI1");
    assertThat(part.wires())
        .noneMatch(wire -> wire.from().startsWith("SCI1.") || wire.to().startsWith("SCI1."));
    assertThat(part.vectors()).containsKey("sci0").doesNotContainKey("sci1");
    assertThat(part.registers().at(0x713)).isEmpty();
    assertThat(part.sizesUnverified()).isTrue();
  }

  @Test
  void vectorsAreAddedMovedSwappedAndRemoved() throws IOException {
    Part part =
        read(
            "{version: 1, extends: zvc64, vectors: {iic: 82, sci0: 25, sci1: 24, spi1: none, own(0-1): 110}}");
    assertThat(part.vectors())
        .containsAllEntriesOf(Map.of("iic", 82, "sci0", 25, "sci1", 24, "own0", 110, "own1", 111))
        .doesNotContainKey("spi1");
    assertThat(part.wires())
        .extracting(Connection::to)
        .contains("INT.iic")
        .doesNotContain("INT.spi1");
  }

  @Test
  void registersAreNamedMovedAndRemoved() throws IOException {
    Part part =
        read(
            """
            version: 1
            extends: zvc64
            modules:
              SCI2: {type: sci, base: 0x720}
              SPI1: {base: 0xE00}
            registers:
              LEDS: 0xF00
              GAUGE: {at: 0xF02, size: 2, module: PANEL, fields: {ON: 15, ANGLE: 9-0}}
              DBGC1: none
            """);
    assertThat(part.registers().symbols())
        .containsAllEntriesOf(
            Map.of(
                "SCI2CR2",
                0x723,
                "SPI1SR",
                0xE03,
                "LEDS",
                0xF00,
                "GAUGE_ON",
                15,
                "mGAUGE_ANGLE",
                0x3FF))
        .doesNotContainKey("DBGC1");
    assertThat(part.registers().at(0xF03).map(RegisterTable.Entry::name)).hasValue("GAUGE");
    assertThat(part.unmodelledModules()).contains("PANEL").doesNotContain("SCI2");
  }

  @Test
  void pinsChangeOneFunctionAndLeaveTheRest() throws IOException {
    var table =
        new PinTable(read("{version: 1, extends: zvl32, pins: {functions: {irq: {pin: PP3}}}}"));
    assertThat(table.on("PP3")).extracting(PinTable.Use::function).containsExactly("IRQ", "PWM0_3");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "version: 1 | version: 2 | 1: \"version\" must be 1",
        "version: 1 | '' | 2: a part file needs the line \"version: 1\"",
        "3SCI | é | 2: \"name\" must be 1 to 64 printable ASCII characters",
        "zvc64 | zvc65 | 3: no part \"zvc65\"; did you mean \"MC9S12ZVC64\"?",
        "zvc64 | zvc | 3: a family has no sizes of its own, so \"memory\" needs \"flash\"",
        "memory: | memroy: | 4: unknown key \"memroy\"; did you mean \"memory\"?",
        "8K | 1,5K | 5: \"ram\" must be a size",
        "8K | 0 | 5: a part cannot do without RAM",
        "8K | 1M | 5: RAM 0x001000-0x100FFF overlaps EEPROM",
        "8K | {start: 0x800, size: 1K} | 5: RAM must lie between",
        "ram: 8K | flash: {start: 0xFE0000, size: 1K} | 5: P-flash 0xFE0000-0xFE03FF must end at 0xFFFFFF",
        "'type: sci, ' | '' | 8: \"SCI2\" needs \"type\"",
        "0x720 | -1 | 8: \"base\" must be an address",
        "SCI2: | cpu: | 8: CPU is built in",
        "SCI2: | a.b: | 8: a key must be a name",
        "sci2: 26 | sci2: 25 | 10: vector 25 is already \"sci1\"",
        "sci2: 26 | swi: 26 | 10: \"swi\" belongs to the CPU",
        "sci2: 26 | sci3: none | 10: no vector \"sci3\"",
        "sci2: 26 | sci2: 6 | 10: vectors 0 to 9 belong to the CPU",
        "sci2: 26 | sci2: 124 | 10: \"sci2\" must be from 0 to 123",
        "CPMU.core | CPMU.cor | 12: no wire \"CPMU.cor -> TIM1.clock\"; did you mean",
        "CPMU.core -> TIM1.clock | SIC0 | 12: no module \"SIC0\"; did you mean \"SCI0\"?",
        "request -> | request to | 16: each item of \"wires\" must be of the form"
      })
  void namesTheLineAndCauseOfAMistake(String right, String wrong, String message) {
    assertThatThrownBy(() -> read(EXAMPLE.replace(right, wrong)))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith(file() + ":" + message);
  }

  @Test
  void aMutatedFileIsReadOrRefusedByName() throws IOException {
    var random = new Random(1);
    String characters = "{}[]:,-&*!|>'\"%@#?\\\t\n 0x.";
    int refused = 0;
    for (int round = 0; round < 600; round++) {
      var text = new StringBuilder(EXAMPLE);
      for (int edits = 1 + random.nextInt(2); edits > 0; edits--) {
        text.setCharAt(
            random.nextInt(text.length()), characters.charAt(random.nextInt(characters.length())));
      }
      try {
        assertThat(read(text.toString()).memory(Region.RAM)).isPresent();
      } catch (InputException e) {
        assertThat(e).hasMessageStartingWith(file() + ":");
        refused++;
      }
    }
    assertThat(refused).isBetween(1, 599);
  }
}
