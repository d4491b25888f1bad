package dev.zloop.peripherals.internal.ptu;

import static org.assertj.core.api.Assertions.assertThat;

import dev.zloop.bus.PortType;
import dev.zloop.bus.Region;
import dev.zloop.peripherals.internal.IoBench;
import dev.zloop.peripherals.internal.flag.Reload;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PtuTest {
  private static final int PTUE = 0x00;
  private static final int PTUC = 0x01;
  private static final int PTUIEH = 0x02;
  private static final int PTUIEL = 0x03;
  private static final int PTUIFH = 0x04;
  private static final int PTUIFL = 0x05;
  private static final int TG0LIST = 0x06;
  private static final int TG0TNUM = 0x07;
  private static final int TG0TV = 0x08;
  private static final int PTUCNT = 0x0E;
  private static final int PTUPTR = 0x11;
  private static final int TG0L1IDX = 0x15;
  private static final int TG1L0IDX = 0x16;
  private static final int PTUDEBUG = 0x1F;
  private static final int DIF = 1;
  private static final int TEIF = 2;
  private static final int REIF = 4;
  private static final int AEIF = 8;
  private static final int RAM = 0x1000;

  private IoBench ptu;
  private List<String> triggers;

  @BeforeEach
  void inNormalMode() {
    build(false);
  }

  private void build(boolean special) {
    ptu = new IoBench(new PtuFactory(), "PTU", Map.of(), special);
    ptu.board.space().addMemory(Region.RAM, RAM, 0x200);
    ptu.board.space().write(PTUPTR, 3, RAM);
    ptu.write(TG0L1IDX, 40);
    ptu.write(TG1L0IDX, 50);
    ptu.write(PTUE, 1);
    triggers = ptu.log("trigger0");
  }

  private void list(int index, int... delays) {
    for (int i = 0; i < delays.length; i++) {
      ptu.writeWord(RAM + 2 * (index + i), delays[i]);
    }
  }

  private void reload(int kind) {
    ptu.set("reload", PortType.EVENT, kind);
  }

  @Test
  void delaysCountFromTheReloadAndZeroEndsTheList() {
    list(0, 10, 25, 0);
    ptu.write(PTUIEL, DIF);
    ptu.run(100);
    reload(0);
    ptu.run(12);
    assertThat(List.of(ptu.read(TG0TNUM), ptu.readWord(TG0TV), ptu.readWord(PTUCNT)))
        .containsExactly(1, 25, 12);
    assertThat(ptu.level("done0")).isFalse();
    ptu.run(100);
    assertThat(triggers).containsExactly("110:0", "125:1");
    assertThat(List.of(ptu.read(TG0TNUM), ptu.readWord(TG0TV), ptu.readWord(PTUCNT)))
        .containsExactly(2, 0, 25);
    assertThat(ptu.level("done0")).isTrue();
    ptu.write(PTUIFL, DIF);
    assertThat(ptu.read(PTUIFL)).isZero();
  }

  @Test
  void anEntryIsFetchedAtTheTriggerBeforeIt() {
    list(0, 10, 20, 30, 0);
    reload(0);
    ptu.run(15);
    list(0, 11, 21, 31);
    ptu.run(50);
    assertThat(triggers).containsExactly("10:0", "20:1", "31:2");
  }

  @Test
  void theGeneratorsShareTheTimeBaseAndTheSecondHasTheHighFlags() {
    ptu.write(PTUE, 2);
    list(50, 7, 0);
    List<String> second = ptu.log("trigger1");
    reload(0);
    ptu.run(20);
    assertThat(second).containsExactly("7:0");
    assertThat(ptu.read(PTUIFL)).isEqualTo(DIF << 4);
  }

  @Test
  void loadOkSwapsTheListsOnceAndWithoutItTheSameListRunsAgain() {
    list(0, 10, 0);
    list(40, 20, 0);
    List<String> passedOn = ptu.log("reload");
    ptu.write(PTUIEH, 1);
    ptu.write(PTUC, 1);
    ptu.write(PTUC, 0);
    assertThat(ptu.level("loadOk")).isTrue();
    reload(0);
    assertThat(List.of(ptu.read(PTUC), ptu.read(TG0LIST), ptu.read(PTUIFH)))
        .containsExactly(0, 1, 0);
    ptu.run(50);
    reload(0);
    ptu.run(50);
    assertThat(ptu.level("overrun")).isTrue();
    assertThat(triggers).containsExactly("20:0", "70:0");
    assertThat(passedOn).containsExactly("0:" + Reload.LOAD_OK, "50:0");
  }

  @Test
  void aDisabledPtuPassesNothingOnAndUnlocksItsRegisters() {
    List<String> passedOn = ptu.log("reload");
    ptu.write(TG0L1IDX, 9);
    ptu.write(TG0LIST, 1);
    ptu.write(PTUPTR + 2, 0x40);
    assertThat(List.of(ptu.read(TG0L1IDX), ptu.read(TG0LIST), ptu.read(PTUPTR + 2)))
        .containsExactly(40, 0, 0);
    ptu.write(PTUE, 0);
    ptu.write(TG0L1IDX, 9);
    ptu.write(PTUC, 1);
    ptu.write(PTUC, 0);
    reload(0);
    assertThat(List.of(ptu.read(TG0L1IDX), ptu.read(PTUC), ptu.read(PTUIFH)))
        .containsExactly(9, 0, 0);
    assertThat(passedOn).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"5,1,2", "10,1,2", "12,1,2", "13,2,1"})
  void anEntryWithinSixCoreClocksOfTheLastIsATimingError(int second, int count, int flags) {
    list(0, 10, second, 0);
    reload(0);
    ptu.run(50);
    assertThat(triggers).hasSize(count);
    assertThat(ptu.read(PTUIFL)).isEqualTo(flags);
    assertThat(ptu.warnings.toString().contains("TG0TEIF")).isEqualTo(flags == TEIF);
  }

  @Test
  void aReloadBeforeTheEndIsAnErrorUnlessItIsAsynchronous() {
    list(0, 30, 0);
    ptu.write(PTUIEL, REIF);
    reload(Reload.ASYNCHRONOUS);
    ptu.run(20);
    reload(Reload.ASYNCHRONOUS);
    assertThat(ptu.readWord(PTUIFH)).isZero();
    ptu.run(20);
    reload(0);
    assertThat(ptu.level("error0")).isTrue();
    ptu.run(50);
    assertThat(triggers).containsExactly("70:0");
  }

  @Test
  void theThirtySecondTriggerEndsTheList() {
    for (int i = 0; i < 34; i++) {
      list(i, 5 * i + 5);
    }
    reload(0);
    ptu.run(500);
    assertThat(triggers).hasSize(32);
    assertThat(ptu.read(PTUIFL)).isEqualTo(DIF);
  }

  @Test
  void aListOutsideMemoryIsAnAccessError() {
    ptu.write(PTUE, 0);
    ptu.board.space().write(PTUPTR, 3, 0x500);
    ptu.write(PTUE, 1);
    reload(0);
    assertThat(ptu.read(PTUIFL)).isEqualTo(AEIF);
    assertThat(ptu.warnings).singleElement().asString().contains("TG0AEIF", "0x000500");
  }

  @Test
  void theDebugRegisterWorksInSpecialModeOnly() {
    list(0, 10, 0);
    ptu.write(PTUDEBUG, 0x14);
    assertThat(ptu.hasEvents()).isFalse();
    assertThat(ptu.warnings).isEmpty();
    build(true);
    list(0, 10, 0);
    List<String> pin = ptu.log("PTUT0");
    ptu.write(PTUDEBUG, 0x14);
    ptu.run(20);
    ptu.write(PTUDEBUG, 0x01);
    assertThat(pin).containsExactly("0:LOW", "10:HIGH", "11:LOW", "20:FLOATING");
    assertThat(triggers).containsExactly("10:0", "20:1");
    assertThat(ptu.read(PTUIFH)).isZero();
  }
}
