package dev.zloop.peripherals.internal.pmf;

import static org.assertj.core.api.Assertions.assertThat;

import dev.zloop.bus.PortType;
import dev.zloop.bus.ResetCause;
import dev.zloop.peripherals.internal.IoBench;
import dev.zloop.peripherals.internal.flag.Reload;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PmfTest extends PmfRig {
  @Test
  void edgeAlignedPulseIsValueClocksAtTheStartOfThePeriod() {
    pmf.write(CFG0, 0x08);
    start(5, 0, 2, 0);
    assertThat(draw(10)).isEqualTo("TTbbbTTbbb");
  }

  @Test
  void centreAlignedPulseIsHalfAtEachEndAndCinvPutsItInTheMiddle() {
    start(5, 0, 2, 0);
    assertThat(draw(10)).isEqualTo("TTbbbbbbTT");
    pmf.write(CINV, 1);
    assertThat(draw(10)).isEqualTo("bbTTTTTTbb");
  }

  @ParameterizedTest
  @CsvSource({"0,bbbbbbbb", "-3,bbbbbbbb", "4,TTTTTTTT", "32767,TTTTTTTT"})
  void valueIsSignedAndSaturates(int value, String expected) {
    start(4, 0, value, 0);
    assertThat(draw(8)).isEqualTo(expected);
  }

  @Test
  void deadTimeDelaysEachTurnOnAndSwallowsAShorterPulse() {
    pmf.write(CFG0, 0x08);
    start(8, 2, 5, 0);
    assertThat(draw(8)).isEqualTo("..TTT..b");
    start(8, 2, 2, 0);
    pmf.run(8);
    assertThat(draw(8)).isEqualTo("....bbbb");
  }

  @Test
  void doubleSwitchingGivesTwoPulsesBetweenTheValues() {
    pmf.write(ICCTL, 0x08);
    pmf.write(CINV, 0x01);
    start(6, 0, 2, 5);
    assertThat(draw(12)).isEqualTo("bbTTTbbTTTbb");
  }

  @Test
  void asymmetricModeUsesTheOddValueWhileCountingDown() {
    pmf.write(ICCTL, 0x01);
    start(5, 0, 1, 3);
    assertThat(draw(10)).isEqualTo("TbbbbbbTTT");
  }

  @Test
  void prescalerSlowsTheCounterButNotTheDeadTime() {
    pmf.write(CFG0, 0x08);
    pmf.write(FQCA, 2 << 1);
    start(3, 1, 1, 0);
    assertThat(draw(12)).isEqualTo(".TTT.bbbbbbb");
  }

  @ParameterizedTest
  @CsvSource({"0x08,1 2 3 1 2 3 1 2", "0,0 1 2 3 2 1 0 1"})
  void counterRunsBetweenReloads(int cfg0, String expected) {
    pmf.write(CFG0, cfg0);
    pmf.write(FQCA, 0xF0);
    start(3, 0, 1, 0);
    List<String> counts = new ArrayList<>();
    for (int i = 0; i < 8; i++, pmf.run(1)) {
      counts.add("" + pmf.readWord(CNTA));
    }
    assertThat(String.join(" ", counts)).isEqualTo(expected);
  }

  @Test
  void valuesWaitForAReloadWithLoadOkAndOneWithoutIsAnOverrun() {
    pmf.write(ROIE, 1);
    start(3, 0, 1, 0);
    pmf.writeWord(VAL0, 2);
    assertThat(pmf.readWord(VAL0)).isEqualTo(2);
    assertThat(pmf.level("overrun")).isFalse();
    assertThat(draw(6)).isEqualTo("TbbbbT");
    assertThat(pmf.level("overrun")).isTrue();
    pmf.write(ROIF, 1);
    pmf.write(ENCA, PWMEN | LDOK);
    assertThat(draw(11)).isEqualTo("TbbbbTTTbbT");
    assertThat(pmf.read(ENCA)).isEqualTo(PWMEN);
    assertThat(pmf.read(ROIF)).isZero();
  }

  @Test
  void withGldokOnlyTheGlobalLoadOkCounts() {
    start(3, 0, 1, 0);
    pmf.writeWord(VAL0, 2);
    pmf.write(ENCA, PWMEN | 0x40 | LDOK);
    assertThat(draw(11)).isEqualTo("TbbbbTTbbbb");
    pmf.set("loadOk", true);
    assertThat(draw(7)).isEqualTo("TTTbbTT");
  }

  @ParameterizedTest
  @CsvSource({"0x00,0 10 20 30", "0x10,0 20", "0x08,0 5 10 15 20 25 30", "0x28,0 15 30"})
  void reloadsComeEveryLdfqPlusOneOpportunities(int fqc, String ticks) {
    List<String> reloads = pmf.log("reload");
    pmf.write(CFG2, 0x40);
    pmf.write(FQCA, fqc);
    start(5, 0, 1, 0);
    pmf.run(30);
    assertThat(String.join(" ", reloads).replace(":0", "")).isEqualTo(ticks);
  }

  @Test
  void onlyAReloadIsAnEventAndItRequestsTheInterrupt() {
    pmf.write(FQCA, 0x10);
    pmf.write(ENCA, 1);
    start(50, 2, 20, 0);
    List<String> requests = pmf.log("reloadA");
    pmf.write(FQCA, pmf.read(FQCA));
    assertThat(pmf.board.scheduler().nextEventTime()).isEqualTo(200 * IoBench.TICK);
    pmf.run(200);
    assertThat(requests).containsExactly("0:false", "200:true");
  }

  @Test
  void generatorsBAndCExistOnlyWithMtgAndRevChoosesOne() {
    pmf.writeWord(MODA + 8, 7);
    assertThat(pmf.readWord(DTMA + 8)).isZero();
    pmf.write(CFG0, 0x40);
    pmf.write(CFG0, 0);
    assertThat(pmf.readWord(MODA + 8)).isZero();
    assertThat(pmf.readWord(DTMA + 8)).isEqualTo(0x0FFF);
    List<String> reloads = pmf.log("reload");
    pmf.write(CFG2, 0x80);
    start(5, 0, 1, 0);
    pmf.writeWord(MODA + 8, 7);
    pmf.write(ENCA + 8, PWMEN | LDOK);
    pmf.run(30);
    assertThat(reloads).containsExactly("0:0", "14:0", "28:0");
  }

  @Test
  void softwareControlKeepsTheDeadTimeAndTheOddBitEnablesTheComplement() {
    pmf.writeWord(DTMA, 2);
    pmf.write(OUTB, 3);
    pmf.write(OUTC, 3);
    assertThat(draw(4)).isEqualTo("..TT");
    pmf.write(OUTB, 2);
    assertThat(draw(4)).isEqualTo("..bb");
    pmf.write(OUTB, 0);
    assertThat(draw(2)).isEqualTo("..");
    assertThat(pmf.hasEvents()).isFalse();
  }

  @Test
  void maskComesBeforePolarity() {
    start(3, 0, 1, 0);
    pmf.write(CFG2, 3);
    assertThat(draw(3)).isEqualTo("...");
    pmf.write(CFG1, 2);
    assertThat(draw(3)).isEqualTo("bbb");
  }

  @Test
  void commutationReleasesHeldWritesAndRestartsWithNoOverrun() {
    pmf.write(CFG2, 0x43);
    pmf.write(CFG1, 0x40);
    pmf.write(ENCA, 0x04);
    start(5, 0, 2, 0);
    List<String> reloads = pmf.log("reload");
    pmf.write(CFG2, 0x40);
    assertThat(draw(3)).isEqualTo("...");
    pmf.set("commutation", true);
    assertThat(draw(4)).isEqualTo("TTbb");
    pmf.set("commutation", false);
    assertThat(reloads).containsExactly("3:" + Reload.ASYNCHRONOUS, "7:" + Reload.ASYNCHRONOUS);
    assertThat(pmf.read(ROIF)).isZero();
  }

  @ParameterizedTest
  @CsvSource({"0,0,0", "1,9,9", "2,9,0", "3,0,0"})
  void vlmodeSpreadsAWriteToTheFirstValue(int mode, int val3, int val5) {
    pmf.write(CFG3, mode << 3);
    pmf.writeWord(VAL0, 9);
    assertThat(List.of(pmf.readWord(VAL0 + 6), pmf.readWord(VAL0 + 10)))
        .containsExactly(val3, val5);
  }

  @Test
  void writeProtectionLastsUntilResetAndSparesTheMask() {
    pmf.write(CFG0, 0x80);
    for (int register : new int[] {CFG0, CFG1, CFG2, FEN, DMP0, OUTF}) {
      pmf.write(register, 0x41);
    }
    pmf.writeWord(DTMA, 5);
    assertThat(pmf.board.space().read(CFG0, 3)).isEqualTo(0x800001);
    assertThat(pmf.read(FEN) | pmf.read(DMP0) | pmf.read(OUTF)).isZero();
    assertThat(pmf.readWord(DTMA)).isEqualTo(0x0FFF);
    pmf.board.reset(ResetCause.PIN);
    assertThat(pmf.read(CFG0)).isZero();
  }

  @Test
  void ipolPicksTheValueRegisterFromTheNextPeriod() {
    pmf.write(FQCA, 0xF0);
    pmf.write(CCTL, 0x10);
    start(4, 0, 1, 3);
    pmf.write(CCTL, 0x11);
    assertThat(draw(16)).isEqualTo("TbbbbbbTTTTbbTTT");
  }

  @ParameterizedTest
  @CsvSource({"0x20,5 15", "0x30,8"})
  void currentStatusIsSampledInTheDeadTimesOrAtTheHalfCycle(int cctl, String ticks) {
    pmf.write(CCTL, cctl);
    pmf.write(CFG0, 0x06);
    start(8, 3, 3, 5);
    pmf.run(3);
    List<String> samples = pmf.log("sampling");
    pmf.set("IS", PortType.INTEGER, 1);
    pmf.run(13);
    assertThat(samples).containsAll(Arrays.stream(ticks.split(" ")).map(t -> t + ":0").toList());
    assertThat(pmf.read(DTMS)).isEqualTo(3);
    assertThat(draw(9)).isEqualTo("TTTTT...b");
  }

  @Test
  void aRoutedPairLeavesTheGduUnlessItIsOnlyProbed() {
    List<String> pin = pmf.log("pin0");
    start(3, 0, 1, 0);
    pmf.set("routing", PortType.INTEGER, 1);
    assertThat(draw(6)).isEqualTo("......");
    pmf.set("routing", PortType.INTEGER, 9);
    assertThat(draw(2)).isEqualTo("Tb");
    assertThat(pin).containsExactly("0:HIGH", "1:LOW", "5:HIGH", "7:LOW");
  }

  @Test
  void edgesFollowAChangeOfTheClock() {
    start(4, 0, 2, 0);
    pmf.run(1);
    pmf.changeClock(500_000);
    assertThat(draw(12)).isEqualTo("TTbbbbbbbbTT");
  }

  @Test
  void stopAndWaitWithPmfwaiMakeTheOutputsInactive() {
    start(4, 0, 4, 0);
    pmf.set("waiting", true);
    assertThat(draw(1)).isEqualTo("T");
    pmf.write(CFG3, 0x80);
    assertThat(draw(1)).isEqualTo(".");
    pmf.set("waiting", false);
    assertThat(draw(1)).isEqualTo("T");
    pmf.set("stopped", true);
    assertThat(draw(1)).isEqualTo(".");
  }

  @Test
  void overlapRisesInTheWriteThatAllowsItAndNotAtTheReload() {
    pmf.write(CFG0, 0x01);
    start(4, 1, 2, 0);
    assertThat(pmf.level("overlap")).isFalse();
    pmf.writeWord(VAL1, 1);
    assertThat(pmf.level("overlap")).isTrue();
    pmf.write(CINV, 1);
    assertThat(pmf.level("overlap")).isFalse();
  }

  @Test
  void overlapIsAlsoAWrongPolarityOrNoDeadTime() {
    start(4, 1, 2, 0);
    pmf.write(CFG1, 3);
    assertThat(pmf.level("overlap")).isTrue();
    pmf.write(CFG1, 0);
    assertThat(pmf.level("overlap")).isFalse();
    pmf.writeWord(DTMA, 0);
    assertThat(pmf.level("overlap")).isTrue();
  }

  @Test
  void modulusZeroIsNamed() {
    pmf.write(ENCA, PWMEN);
    assertThat(pmf.warnings).singleElement().asString().contains("modulus 0", "PMFMODA");
  }

  @Test
  void seededProgramsMatchATickByTickModel() {
    for (int seed = 0; seed < 150; seed++) {
      var random = new Random(seed);
      var reference = new TickByTickPmf();
      pmf.board.reset(ResetCause.POWER_ON);
      int cfg0 = random.nextInt(0x80) & (seed % 2 == 0 ? 0x7F : 0x78);
      write(reference, CFG0, cfg0);
      write(reference, CFG1, seed % 3 == 0 ? random.nextInt(0x40) : 0);
      int generators = cfg0 >= 0x40 ? 3 : 1;
      for (int at = 0; at < 8 * generators; at += 8) {
        write(reference, DTMA + at, 0);
        write(reference, DTMA + at + 1, random.nextInt(5));
        write(reference, MODA + at + 1, 1 + random.nextInt(9));
        write(reference, ENCA + at, PWMEN | LDOK);
      }
      for (int tick = 0; tick < 1000; tick++) {
        while (random.nextInt(6) == 0) {
          writeAtRandom(reference, random, 8 * random.nextInt(generators));
        }
        assertThat(outputs()).as("seed %d, tick %d", seed, tick).isEqualTo(reference.outputs());
        pmf.run(1);
        reference.tick();
      }
    }
  }

  private void writeAtRandom(TickByTickPmf reference, Random random, int at) {
    int any = random.nextInt(0x40);
    int few = any & random.nextInt(0x40) & random.nextInt(0x40);
    switch (random.nextInt(16)) {
      case 0 -> write(reference, CFG2, few);
      case 1 -> write(reference, CFG3, any & 7);
      case 2 -> write(reference, OUTC, few);
      case 3 -> write(reference, OUTB, any);
      case 4 -> write(reference, ICCTL, any);
      case 5 -> write(reference, CINV, any);
      case 6 -> write(reference, FQCA + at, any & (random.nextBoolean() ? 0x3A : 0x0E));
      case 7 -> write(reference, MODA + at + 1, 1 + any % 9);
      case 8, 9 -> write(reference, ENCA + at, any < 6 ? 0 : PWMEN | LDOK);
      default -> write(reference, VAL0 + 1 + 2 * random.nextInt(6), any % 11);
    }
  }

  private void write(TickByTickPmf reference, int offset, int value) {
    pmf.write(offset, value);
    reference.write(offset, value);
  }
}
