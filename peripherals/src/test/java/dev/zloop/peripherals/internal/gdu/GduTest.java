package dev.zloop.peripherals.internal.gdu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.zloop.bus.PortType;
import dev.zloop.bus.Region;
import dev.zloop.bus.ResetCause;
import dev.zloop.bus.Waveform;
import dev.zloop.peripherals.internal.IoBench;
import dev.zloop.peripherals.internal.flag.Reload;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GduTest {
  private static final int GDUE = 0x0;
  private static final int GDUCTR = 0x1;
  private static final int GDUIE = 0x2;
  private static final int GDUDSE = 0x3;
  private static final int GDUSTAT = 0x4;
  private static final int GDUF = 0x6;
  private static final int GDUPHMUX = 0x9;
  private static final int GDUCSO = 0xA;
  private static final int GDUDSLVL = 0xB;
  private static final int GDUPHL = 0xC;
  private static final int GDUOC0 = 0xE;
  private static final int LOW_SIDES = 0x2A;
  private static final PortType<Double> VOLTS = PortType.number("V");

  /** The high side of phase 0, and the low sides of the others. */
  private static final int ASKED = 0x29;

  private final IoBench gdu = new IoBench(new GduFactory(), "GDU", Map.of());

  @BeforeEach
  void ask() {
    gdu.set("pwm", PortType.WAVEFORM, Waveform.steady(ASKED));
  }

  private int gates() {
    return gdu.output("gates", PortType.WAVEFORM).get().bitsAt(gdu.ticks() * IoBench.TICK);
  }

  private double volts(String output) {
    return gdu.output(output, VOLTS).get();
  }

  private String faults() {
    var text = new StringBuilder();
    for (int m = 0; m < 5; m++) {
      text.append(gdu.level("FAULT" + m) ? m : "");
    }
    return text.toString();
  }

  /** The high side of phase 0 is on from tick 10 to 13, and from 20. */
  private void switchPhase0() {
    long[] times = {0, 10 * IoBench.TICK, 13 * IoBench.TICK, 20 * IoBench.TICK};
    gdu.set("pwm", PortType.WAVEFORM, Waveform.of(times, new int[] {0, 1, 0, 1}, 4));
  }

  @Test
  void driversAreOnAfterResetUntilGfdeIsClearedWhichGwpPrevents() {
    assertThat(gates()).isEqualTo(ASKED);
    assertThat(gdu.read(GDUF) | gdu.read(GDUDSE)).isZero();
    gdu.write(GDUE, 0);
    assertThat(gates()).isZero();
    gdu.write(GDUE, 0x81);
    gdu.write(GDUE, 0x04);
    assertThat(gdu.read(GDUE)).isEqualTo(0x85);
  }

  @Test
  void gateLevelsCostEventsOnlyOnceSomeoneLooks() {
    switchPhase0();
    assertThat(gdu.hasEvents()).isFalse();
    gdu.run(11);
    assertThat(gdu.level("HG0")).isTrue();
    List<String> log = gdu.log("HG0");
    gdu.run(20);
    assertThat(log).containsExactly("13:false", "20:true");
  }

  @Test
  void startUpFlagComesFromFoptAndHoldsTheLowSidesOn() {
    gdu.board.space().addMemory(Region.P_FLASH, 0xFFFE00, 0x200).load(0xFFFE0E, new byte[1], 0, 1);
    gdu.board.reset(ResetCause.PIN);
    assertThat(List.of(gdu.read(GDUF), gates())).containsExactly(0x80, LOW_SIDES);
    gdu.write(GDUF, 0x80);
    assertThat(gates()).isEqualTo(ASKED);
  }

  @Test
  void amplifierAddsItsOffsetTimesTheGainAndClamps() {
    gdu.set("sense1", VOLTS, 2.5);
    assertThat(volts("AMP1")).isZero();
    gdu.write(GDUE, 0x11);
    gdu.write(GDUCSO, 0x50);
    assertThat(volts("AMP1")).isCloseTo(2.5 - 20 * 0.015, within(1e-12));
    gdu.set("sense1", VOLTS, 7.0);
    assertThat(volts("AMP1")).isEqualTo(5);
  }

  @Test
  void aLazySourceIsAskedAtTheInstantOfASample() {
    gdu.write(GDUE, 0x05);
    gdu.output("sample", PortType.EVENT)
        .onChange(wanted -> gdu.set("sense0", VOLTS, gdu.ticks() / 10.0));
    gdu.run(17);
    gdu.set("sampling0", PortType.EVENT, 17);
    assertThat(volts("AMP0")).isZero();
    gdu.set("sampling0", PortType.EVENT, 16);
    assertThat(volts("AMP0")).isEqualTo(1.7);
  }

  @ParameterizedTest
  @CsvSource({"0x80,0", "0,0x2A"})
  void overcurrentLatchesUntilClearedWithTheCurrentGone(int goca, int gates) {
    gdu.write(GDUE, 0x05);
    gdu.write(GDUIE, 0x08);
    gdu.write(GDUOC0, goca | 0x40 | 12);
    assertThat(volts("senseLimit0")).isEqualTo(60 / 64.0 * 5);
    gdu.set("sense0", VOLTS, 4.68);
    assertThat(gates()).isEqualTo(ASKED);
    gdu.set("sense0", VOLTS, 4.69);
    assertThat(List.of(gates(), gdu.read(GDUSTAT))).containsExactly(gates, 0x08);
    assertThat(faults()).isEqualTo("012");
    assertThat(gdu.level("limit")).isTrue();
    gdu.write(GDUF, 0xFF);
    gdu.set("sense0", VOLTS, 2.5);
    assertThat(List.of(gates(), gdu.read(GDUSTAT), gdu.read(GDUF))).containsExactly(gates, 0, 0x08);
    gdu.write(GDUF, 0xFF);
    assertThat(gates()).isEqualTo(ASKED);
    assertThat(faults()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"0,21,20.5", "0x80,28.3,27.9"})
  void overvoltageTurnsTheLowSidesOnAndInterruptsAtBothEnds(
      int ctr, double trips, double releases) {
    gdu.write(GDUCTR, ctr);
    gdu.set("HD", VOLTS, trips - 0.01);
    assertThat(gdu.read(GDUF)).isZero();
    gdu.set("HD", VOLTS, trips + 0.01);
    assertThat(List.of(gdu.read(GDUF), gates())).containsExactly(0x42, LOW_SIDES);
    assertThat(faults()).isEqualTo("4");
    gdu.set("HD", VOLTS, releases + 0.01);
    gdu.write(GDUF, 0xFF);
    assertThat(gdu.read(GDUF)).isEqualTo(0x40);
    gdu.set("HD", VOLTS, releases - 0.01);
    assertThat(gdu.read(GDUF)).isEqualTo(0x42);
    gdu.write(GDUF, 0xFF);
    assertThat(gates()).isEqualTo(ASKED);
  }

  @Test
  void undervoltageTurnsAllOffUnlessTheBoostConverterRuns() {
    gdu.set("VSUP", VOLTS, 7.0);
    assertThat(gates()).isEqualTo(ASKED);
    gdu.set("VSUP", VOLTS, 6.9);
    assertThat(List.of(gdu.read(GDUF), gdu.read(GDUSTAT), gates())).containsExactly(0x21, 1, 0);
    assertThat(faults()).isEqualTo("3");
    gdu.write(GDUE, 0x09);
    gdu.write(GDUF, 0xFF);
    assertThat(gates()).isEqualTo(ASKED);
  }

  @Test
  void phaseComparatorsSwitchAtHalfTheDcLink() {
    gdu.set("phase0", VOLTS, 5.9);
    gdu.set("phase2", VOLTS, 6.1);
    assertThat(gdu.read(GDUSTAT)).isEqualTo(0x80);
  }

  @Test
  void multiplexerChangesAtAReloadWithLoadOk() {
    gdu.set("phase1", VOLTS, 9.0);
    gdu.write(GDUPHMUX, 2);
    gdu.set("reload", PortType.EVENT, 0);
    gdu.set("sampling1", PortType.EVENT, 10);
    assertThat(List.of(volts("mux"), volts("dcLink"))).containsExactly(1.0, 2.4);
    gdu.set("reload", PortType.EVENT, Reload.LOAD_OK);
    gdu.set("sampling1", PortType.EVENT, 10);
    assertThat(volts("mux")).isEqualTo(1.5);
  }

  @Test
  void desaturationCountsOnlyAfterTheBlankingTime() {
    gdu.write(GDUCTR, 2 << 2 | 1);
    gdu.write(GDUIE, 0x04);
    gdu.set("phase1", VOLTS, 12.0);
    switchPhase0();
    gdu.set("drop0", VOLTS, 0.36);
    List<String> requests = gdu.log("desaturation");
    gdu.run(50);
    assertThat(requests).containsExactly(20 + (2 + 1) * 4 + ":true");
    assertThat(List.of(gdu.read(GDUDSE), gdu.read(GDUPHL), gates())).containsExactly(0x10, 2, 0);
    assertThat(faults()).isEqualTo("0");
  }

  @Test
  void eachSideHasItsOwnLevelAndOnlyThatPhaseGoesOff() {
    gdu.write(GDUDSLVL, 0x72);
    gdu.set("drop0", VOLTS, 1.39);
    gdu.set("drop1", VOLTS, 0.64);
    gdu.set("drop2", VOLTS, 0.66);
    gdu.run(10);
    assertThat(List.of(gdu.read(GDUDSE), gates())).containsExactly(0x04, 0x09);
    gdu.set("drop2", VOLTS, 0.0);
    gdu.write(GDUDSE, 0x77);
    gdu.run(10);
    assertThat(gates()).isEqualTo(ASKED);
  }
}
