package dev.zloop.ecu.internal.part;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import dev.zloop.bus.InputException;
import dev.zloop.bus.Region;
import dev.zloop.ecu.internal.part.Part.MemoryBlock;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PartsTest {
  /** End addresses as a linker file gives them, where the family files give sizes. */
  @ParameterizedTest
  @CsvSource({
    "ZVL8, 0x11FF, 0x10007F, 0xFFE000, false",
    "ZVL16 ZVLS16, 0x13FF, 0x10007F, 0xFFC000, false",
    "ZVL32 ZVLS32, 0x13FF, 0x10007F, 0xFF8000, false",
    "ZVL64 ZVLA64, 0x1FFF, 0x1003FF, 0xFF0000, true",
    "ZVL96 ZVLA96, 0x2FFF, 0x1007FF, 0xFE8000, true",
    "ZVL128, 0x2FFF, 0x1007FF, 0xFE0000, false",
    "ZVLA128, 0x2FFF, 0x1007FF, 0xFE0000, true",
    "ZVC64 ZVCA64, 0x1FFF, 0x1003FF, 0xFF0000, false",
    "ZVC96 ZVCA96, 0x2FFF, 0x1007FF, 0xFE8000, false",
    "ZVC128 ZVCA128, 0x2FFF, 0x1007FF, 0xFE0000, false",
    "ZVC192 ZVCA192, 0x3FFF, 0x1007FF, 0xFD0000, false",
    "ZVM16, 0x17FF, 0x10007F, 0xFFC000, false",
    "ZVM32, 0x1FFF, 0x10007F, 0xFF8000, false",
    "ZVML31, 0x1FFF, 0x10007F, 0xFF8000, false",
    "ZVML32, 0x1FFF, 0x1001FF, 0xFF8000, false",
    "ZVML64 ZVMC64, 0x1FFF, 0x1001FF, 0xFF0000, false",
    "ZVML128 ZVMC128, 0x2FFF, 0x1001FF, 0xFE0000, false",
    "ZVMC256, 0x8FFF, 0x1003FF, 0xFC0000, false",
    "ZVMAL32, 0x17FF, 0x10007F, 0xFF8000, false",
    "ZVMBA64, 0x1FFF, 0x1001FF, 0xFF0000, false",
    "ZVMB48 ZVMBA48, 0x1FFF, 0x1001FF, 0xFF4000, true",
    "ZVHY32 ZVHL32, 0x17FF, 0x1007FF, 0xFF8000, false",
    "ZVHY64 ZVHL64, 0x1FFF, 0x1007FF, 0xFF0000, false",
    "ZVH64, 0x1FFF, 0x100FFF, 0xFF0000, false",
    "ZVH128, 0x2FFF, 0x100FFF, 0xFE0000, false"
  })
  void memoriesMatchTheMemoryMap(
      String names, int ramEnd, int eepromEnd, int flash, boolean unverified) {
    for (String name : names.split(" ", -1)) {
      Part part = Parts.find(name);
      assertThat(part.name()).isEqualTo("MC9S12" + name);
      assertThat(name).startsWith(part.family());
      assertThat(part.sizesUnverified()).isEqualTo(unverified);
      assertThat(part.memories())
          .containsExactly(
              range(Region.RAM, 0x1000, ramEnd),
              range(Region.EEPROM, 0x100000, eepromEnd),
              range(Region.RESERVED, 0x1F4000, 0x1F41FF),
              range(Region.RESERVED_READ_ONLY, 0x1F8000, 0x1F97FF),
              range(Region.IFR, 0x1FC000, 0x1FC0FF),
              range(Region.P_FLASH, flash, 0xFFFFFF));
    }
  }

  static MemoryBlock range(Region region, int first, int last) {
    return new MemoryBlock(region, first, last - first + 1);
  }

  @Test
  void listsEveryPartOnce() {
    assertThat(Parts.all())
        .extracting(Part::name)
        .hasSize(42)
        .doesNotHaveDuplicates()
        .contains(Parts.DEFAULT);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "MC9S12ZVC64",
        "zvc64",
        "S12ZVC64",
        "mc9s12zvc64",
        "9S12ZVC64",
        "S912ZVC64",
        " zvc64 "
      })
  void findsAPartUnderItsUsualSpellings(String name) {
    assertThat(Parts.find(name).name()).isEqualTo("MC9S12ZVC64");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "zvc46 | did you mean \"MC9S12ZVC64\"?",
        "S912ZVML12 | did you mean \"MC9S12ZVML128\"?",
        "S912ZVL32F0MLF | did you mean \"MC9S12ZVL32\"?",
        "zvm | that is a family, whose parts are MC9S12ZVM16, ",
        "zvhy | that is a family, whose parts are MC9S12ZVHY32, MC9S12ZVHY64",
        "MC9S12ZVFP64 | the ZVFP family is not built in",
        "MM9Z1J638 | the MM9Z1 family is not built in",
        "atmega328 | \"zloop parts\" lists them",
        "missing.yaml | missing.yaml: cannot read it"
      })
  void anUnknownNameGetsAHint(String name, String hint) {
    assertThatThrownBy(() -> Parts.find(name))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(hint);
  }

  @Test
  void theInterruptControllerGetsOnlyTheMaskableVectors() {
    Part part = Parts.find("zvl32");
    assertThat(part.vectors())
        .contains(
            entry("reset", 0), entry("me", 5), entry("si", 8), entry("xirq", 9), entry("sci0", 24));
    assertThat(Part.vectorSlot(0)).isEqualTo(0xFFFFFC);
    assertThat(Part.vectorSlot(24)).isEqualTo(0xFFFF9C);
    Map<String, Integer> maskable = new HashMap<>(part.vectors());
    maskable.keySet().removeAll(Set.of("reset", "spare", "trap", "swi", "sys", "me", "si", "xirq"));
    assertThat(part.modules())
        .filteredOn(module -> module.name().equals("INT"))
        .extracting(Part.ModuleInstance::settings)
        .containsExactly(Map.of("vectors", maskable));
  }

  @Test
  void aDerivativeLacksTheRegistersAndVectorsOfModulesItDoesNotHave() {
    assertThat(Parts.find("zvca64").unmodelledModules())
        .contains("DBG", "ACMP0")
        .doesNotContain("TIM0", "FLASH_CONFIG");
    assertThat(Parts.find("zvc64").unmodelledModules()).doesNotContain("ACMP0");
    assertThat(Parts.find("zvml128").vectors()).containsEntry("linphy0", 46);
    assertThat(Parts.find("zvmc128").vectors()).doesNotContainKey("linphy0");
    assertThat(Parts.find("zvl32").registers().at(0x800)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "0x800, CAN0CTL0, CAN0",
    "0x5D1, TIM0TC0, TIM0",
    "0x087, MMCPC, MMC",
    "0x495, PWM0PER1, PWM0",
    "0x702, SCI0CR1, SCI0",
    "0x700, SCI0BD, SCI0",
    "0x793, SPI1SR, SPI1"
  })
  void namesTheRegisterThatAByteBelongsTo(int address, String name, String module) {
    RegisterTable.Entry register = Parts.find("zvc64").registers().at(address).orElseThrow();
    assertThat(register.name()).isEqualTo(name);
    assertThat(register.module()).isEqualTo(module);
  }

  @Test
  void symbolsGiveAddressesBitNumbersAndMasks() {
    assertThat(Parts.find("zvl32").registers().symbols())
        .contains(
            entry("CPMUIFLG", 0x6C7),
            entry("CPMUIFLG_LOCK", 3),
            entry("mSCI0SR1_TDRE", 0x80),
            entry("CPMUSYNR_VCOFRQ1", 7),
            entry("mINT_CFADDR_INT_CFADDR", 0x78),
            entry("NVFSEC", 0xFFFE0F));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"zvla128", "zvca192", "zvml128", "zvmc256", "zvmba64", "zvmal32", "zvhl32"})
  void registerTablesAreOrderedAndTheirFieldsFit(String part) {
    List<RegisterTable.Entry> entries = Parts.find(part).registers().entries();
    assertThat(entries).extracting(RegisterTable.Entry::name).doesNotHaveDuplicates();
    assertThat(entries).extracting(RegisterTable.Entry::address).isSorted();
    for (RegisterTable.Entry register : entries) {
      assertThat(register.fields())
          .as(register.name())
          .allMatch(field -> field.lowestBit() + field.width() <= Byte.SIZE * register.size());
    }
  }
}
