package dev.zloop.ecu;

import static dev.zloop.bus.Time.micros;
import static dev.zloop.bus.Time.millis;
import static org.assertj.core.api.Assertions.assertThat;

import dev.zloop.bus.CanNode;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Waveform;
import dev.zloop.bus.internal.Wire;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The real-time counter and the LCD of the ZVH, and the drivers of the ZVMA and ZVMB. */
class ClusterModulesTest {
  private static final String WATCH = "RTCCTL2=0x40 RTCMOD=32768 ";

  private static List<Long> time(Ecu ecu) {
    return List.of(ecu.read("RTCHRR"), ecu.read("RTCMINR"), ecu.read("RTCSECR"));
  }

  @Test
  void theClockCarriesOverMidnight() {
    Ecu ecu = IdleChip.of("zvh128", WATCH + "RTCHRR=23 RTCMINR=59 RTCSECR=58 RTCCTL1=0x80");
    assertThat(ecu.runFor(millis(260)).read("RTCS1")).isEqualTo(0x01);
    assertThat(ecu.runFor(millis(990)).read("RTCS1")).isEqualTo(0x09);
    assertThat(ecu.read("RTCCNT")).isEqualTo(32768 / 4);
    assertThat(ecu.runFor(millis(760)).read("RTCS1")).isEqualTo(0x39);
    assertThat(time(ecu)).containsExactly(0L, 0L, 0L);
  }

  @Test
  void compensationLengthensTheFirstSecondsOfEachCycle() {
    // Seconds of 100 counts at 31.25 kHz; 2 in each 5 have one more.
    Ecu ecu = IdleChip.of("zvh128", "RTCCTL2=0x80 RTCMOD=100 RTCCCR=2 RTCCTL1=0x82");
    assertThat(ecu.runFor(micros(32 * 401)).read("RTCS1") & 0x84).isZero();
    assertThat(ecu.runFor(micros(32)).read("RTCS1") & 0x84).isEqualTo(0x84);
    assertThat(time(ecu.runFor(micros(32 * (502 * 2 - 402 - 1))))).containsExactly(0L, 0L, 9L);
    assertThat(time(ecu.runFor(micros(32)))).containsExactly(0L, 0L, 10L);
  }

  @Test
  void theTimeOutlastsAReset() {
    Ecu ecu = IdleChip.of("zvhy64", WATCH + "RTCCTL1=0x80").runFor(millis(1500));
    ecu.pin("RESET").drive(false);
    ecu.runFor(millis(1));
    ecu.pin("RESET").release();
    assertThat(time(ecu.runFor(millis(1500)))).containsExactly(0L, 0L, 3L);
  }

  @Test
  void aClockWithNoOscillatorSaysSo() {
    assertThat(IdleChip.of("zvh64", "RTCCTL1=0x80").messages())
        .singleElement()
        .asString()
        .contains("--crystal");
  }

  @Test
  void segmentsNeedTheirPlaneAndAreLimitedByTheDuty() {
    Ecu ecu = IdleChip.of("zvhl32", "LCDRAM4=0xDF LCDFPENR1=2 LCDCR0=0x80");
    assertThat(IdleChip.port(ecu, "LCD.FP8")).isEqualTo(0);
    assertThat(IdleChip.port(ecu, "LCD.FP9")).isEqualTo(0b1101);
    assertThat(IdleChip.port(ecu, "LCD.FP9BP3")).isEqualTo(true);
    assertThat(IdleChip.port(IdleChip.write(ecu, "LCDCR0=0x83"), "LCD.FP9")).isEqualTo(0b0101);
    assertThat(IdleChip.port(IdleChip.write(ecu, "LCDCR0=0x03"), "LCD.FP9")).isEqualTo(0);
  }

  @Test
  void anOvercurrentKeepsAHighSideOffUntilItsFlagIsCleared() {
    Ecu ecu = IdleChip.of("zvmba64", "HSCR=3 HSDR=3 HSIE=0x80");
    Wire<Boolean> overcurrent = ecu.chip().board().input("HSDRV.overcurrent1").as(PortType.LEVEL);
    overcurrent.set(true);
    overcurrent.set(false);
    assertThat(IdleChip.port(ecu, "HSDRV.HS0")).isEqualTo(true);
    assertThat(IdleChip.port(ecu, "HSDRV.HS1")).isEqualTo(false);
    assertThat(IdleChip.port(ecu, "INT.hsdrv")).isEqualTo(true);
    assertThat(IdleChip.port(IdleChip.write(ecu, "HSIF=2"), "HSDRV.HS1")).isEqualTo(true);
  }

  @ParameterizedTest
  @CsvSource({"zvml128, 0x15", "zvmba64, 0x05", "zvmal32, 0x01"})
  void theGateDriverHasThePartsHalfBridges(String part, String highSides) {
    Ecu ecu = IdleChip.of(part, "GDUF=0xFF PMFOUTB=0x15 PMFOUTC=0x3F");
    var gates = (Waveform) IdleChip.port(ecu.runFor(millis(1)), "GDU.gates");
    assertThat(gates.bitsAt(ecu.now())).isEqualTo(Integer.decode(highSides));
  }

  @Test
  void canOnItsPinsNeedsNoTransceiver() {
    String start = " CAN0CTL1=0xC0 CAN0BTR1=0x14 CAN0CTL0=0";
    for (String routing : List.of("MODRR0=0", "MODRR0=0x0E")) {
      Ecu ecu = IdleChip.of("zvh128", routing + start).runFor(millis(1));
      assertThat(IdleChip.port(ecu, "CANPHY0.node").equals(CanNode.OFF))
          .isEqualTo(routing.endsWith("=0"));
    }
  }
}
