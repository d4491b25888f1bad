package dev.zloop.bench.internal.interrupts;

import static dev.zloop.bench.internal.interrupts.Rig.SETUP;
import static dev.zloop.bench.internal.interrupts.Rig.handler;
import static dev.zloop.bench.internal.interrupts.Rig.timer;
import static org.assertj.core.api.Assertions.assertThat;

import dev.zloop.bus.Time;
import dev.zloop.ecu.Ecu;
import dev.zloop.ecu.run.CheckResult;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** I stays set unless a test clears it, so each event but the first is lost. */
class LostEventTest {
  private static final String STAY = "9: bra 9b\n";
  private static final int LAP = 65_536;

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 7, 100})
  void aTimerCountsTheLapsThatItSkips(int laps) {
    var rig = new Rig(SETUP + " mov.b #0x80, TIM0TSCR2\n" + timer(100) + STAY);
    rig.run(laps * LAP + 1000);

    assertThat(rig.of("tim0ch0").lost().count()).isEqualTo(laps);
    assertThat(rig.of("tim0ovf").lost().count()).isEqualTo(Math.max(0, laps - 1));
    // Channel 1 matches too, but its interrupt is off.
    assertThat(rig.of("tim0ch1").lost().count()).isZero();
  }

  @Test
  void aRequestThatStarvesFailsItsLatencyCheck() {
    var rig = new Rig(SETUP + timer(100) + STAY).run(1000);
    CheckResult result = rig.monitor.checks().latency(12, Time.micros(100)).judge();

    assertThat(result.passed()).isFalse();
    assertThat(result.actual()).doesNotContain("not evaluated");
  }

  @Test
  void aHandlerThatKeepsUpLosesNone() {
    var rig = new Rig(SETUP + timer(100) + " cli\n" + STAY + handler(0, "")).run(5 * LAP);

    assertThat(rig.of("tim0ch0").entries().count()).isEqualTo(5);
    assertThat(rig.monitor.checks().noLost().judge().passed()).isTrue();
  }

  @Test
  void theRealTimeAndAutonomousInterrupts() {
    // The RTI has a period of 1000 us, and the API one of 2 * 500 bus cycles, or 160 us.
    String code =
        " mov.b #0x80, CPMURTI\n mov.b #0x80, CPMUINT\n mov.b #0x80, CPMUAPICTL\n"
            + " mov.w #499, CPMUAPIR\n mov.b #0x86, CPMUAPICTL\n";
    var rig = new Rig(SETUP + code + STAY).run(65_500);

    // 10.48 ms hold 10 and 65 periods.
    assertThat(rig.of("rti").lost().count()).isEqualTo(9);
    assertThat(rig.of("api").lost().count()).isEqualTo(64);
  }

  @ParameterizedTest
  @CsvSource({"IRQ,irq,IRQCR,0xC0", "PP0,portp,PIEP,1"})
  void edgesOnAPin(String pin, String vector, String register, String value) {
    Ecu ecu = Ecu.of("zvc64").assemble(SETUP + " mov.b #" + value + "," + register + "\n" + STAY);
    InterruptMonitor monitor = InterruptMonitor.of(ecu.chip());
    ecu.pin(pin).drive(true);
    for (int edge = 0; edge < 4; edge++) {
      ecu.runFor(Time.micros(50)).pin(pin).drive(false);
      ecu.runFor(Time.micros(50)).pin(pin).drive(true);
    }

    assertThat(monitor.measurements().of(monitor.names().vector(vector)).lost().count())
        .isEqualTo(3);
  }

  @Test
  void anOverrunOfTheSci() {
    Ecu ecu =
        Ecu.of("zvc64").assemble(SETUP + " mov.w #625, SCI0BD\n mov.b #0x24, SCI0CR2\n" + STAY);
    InterruptMonitor monitor = InterruptMonitor.of(ecu.chip());
    ecu.runFor(Time.millis(2)).uart("SCI0").send("abcde");
    ecu.runFor(Time.millis(10));

    assertThat(monitor.measurements().of(monitor.names().vector("sci0")).lost().count())
        .isEqualTo(4);
  }
}
