package dev.zloop.bench.internal.interrupts;

import static dev.zloop.bench.internal.interrupts.Rig.SETUP;
import static dev.zloop.bench.internal.interrupts.Rig.cycles;
import static dev.zloop.bench.internal.interrupts.Rig.handler;
import static dev.zloop.bench.internal.interrupts.Rig.timer;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.zloop.bus.Time;
import org.junit.jupiter.api.Test;

/** Events that come while their enable bit is clear. */
class DisabledSourceTest {
  private static final int LAP = 65_536;
  private static final String TIMER = SETUP + timer(1000) + " cli\n9: bra 9b\n" + handler(0, "");

  /** The set-up, and an entry, take less. */
  private static final long SLACK = cycles(80);

  private static void write(Rig rig, String register, int value) {
    rig.chip.poke(rig.chip.address(register), 1, value);
  }

  @Test
  void anEventWaitsFromWhenItCameAndLaterOnesAreLost() {
    var rig = new Rig(TIMER).run(500);
    write(rig, "TIM0TIE", 0);
    rig.run(2.5 * LAP);
    write(rig, "TIM0TIE", 1);
    rig.run(200);

    assertThat(rig.of("tim0ch0").latency().most())
        .isCloseTo(cycles(500 + 2.5 * LAP - 1000), within(SLACK));
    assertThat(rig.of("tim0ch0").lost().count()).isEqualTo(2);
  }

  @Test
  void aFlagThatIsClearedBeforeEnablingWasNotWanted() {
    var rig = new Rig(TIMER).run(500);
    write(rig, "TIM0TIE", 0);
    rig.run(2.5 * LAP);
    write(rig, "TIM0TFLG1", 1);
    write(rig, "TIM0TIE", 1);
    rig.run(LAP);

    assertThat(rig.of("tim0ch0").entries().count()).isOne();
    assertThat(rig.of("tim0ch0").latency().most()).isLessThan(SLACK);
    assertThat(rig.of("tim0ch0").lost().count()).isZero();
  }

  @Test
  void aFlagFromBeforeTheFirstEnablingHasNotWaited() {
    var rig = new Rig(TIMER.replace("mov.b #1, TIM0TIE", "nop")).run(2.5 * LAP);
    write(rig, "TIM0TIE", 1);
    rig.run(200);

    assertThat(rig.of("tim0ch0").entries().count()).isOne();
    assertThat(rig.of("tim0ch0").latency().most()).isLessThan(SLACK);
    assertThat(rig.of("tim0ch0").lost().count()).isZero();
  }

  @Test
  void aMaskedRequestThatIsThenDisabledGoesOnWaiting() {
    var rig = new Rig(SETUP + timer(100) + "9: bra 9b\n").run(500);
    write(rig, "TIM0TIE", 0);
    rig.run(500);
    write(rig, "TIM0TIE", 1);

    assertThat(rig.measured().worstLatency(rig.vector("tim0ch0")).value())
        .isCloseTo(cycles(900), within(SLACK));
  }

  @Test
  void theRealTimeInterruptKnowsWhenItsPeriodEnded() {
    var rig = new Rig(SETUP + " mov.b #0x80, CPMURTI\n mov.b #0x80, CPMUINT\n9: bra 9b\n").run(500);
    write(rig, "CPMUINT", 0);
    rig.chip.run(Time.micros(3500));
    write(rig, "CPMUINT", 0x80);

    // Its periods end at 1, 2 and 3 ms.
    assertThat(rig.measured().worstLatency(rig.vector("rti")).value())
        .isCloseTo(Time.micros(2500), within(SLACK));
    assertThat(rig.of("rti").lost().count()).isEqualTo(2);
  }
}
