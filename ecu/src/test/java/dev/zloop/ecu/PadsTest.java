package dev.zloop.ecu;

import static dev.zloop.bus.Time.micros;
import static dev.zloop.bus.Time.millis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Functions are on their pads, follow MODRR, take the pad from the port, and keep their names. */
class PadsTest {
  private static final String PWM = "PWM0PER%1$s=10 PWM0DTY%1$s=5 PWM0POL=0xFF PWM0E=%2$s";

  private static List<Long> times(Pin pin, long from) {
    return pin.edges().stream().map(Pin.Edge::time).filter(time -> time > from).toList();
  }

  @ParameterizedTest
  @CsvSource({
    "zvl32, MODRR0=6, 0, PS1",
    "zvl32, MODRR0=4, 0, PS1",
    "zvl32, '', 1, PT1",
    "zvc64, MODRR0=0x20, 1, PT1",
    "zvml128, '', 1, PS1",
    "zvml128, MODRR0=8, 1, PS3"
  })
  void aSerialPortSendsOnItsPad(String part, String routing, int sci, String pad) {
    Ecu ecu = IdleChip.of(part, routing + " SCI" + sci + "CR2=8").runFor(millis(1));
    Pin named = ecu.pin("TXD" + sci);
    Pin real = ecu.pin(pad);
    ecu.write("SCI" + sci + "CR2", 1, 9).write("SCI" + sci + "CR2", 1, 8).runFor(millis(1));
    assertThat(real.edges()).hasSize(2).isEqualTo(named.edges());
    assertThat(ecu.messages()).isEmpty();
  }

  @Test
  void theLinTransceiverKeepsSci0OffItsPads() {
    Ecu ecu = IdleChip.of("zvl32", "DDRS=3 SCI0CR2=0x0C").runFor(millis(1));
    assertThat(ecu.read("PTIS") & 3).isZero();
    assertThat(ecu.pin("TXD0").isHigh()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({
    "zvl32, '', 2, PP2, PT0",
    "zvl32, MODRR1=4, 2, PT0, PP2",
    "zvl32, MODRR1=0x40, 6, PS1, PP6",
    "zvc64, MODRR2=8, 3, PT2, PP1"
  })
  void aChannelFollowsItsRoutingAndKeepsItsName(
      String part, String routing, int channel, String pad, String other) {
    Ecu ecu = IdleChip.of(part, routing);
    List<Pin> pins = List.of(ecu.pin(pad), ecu.pin("PWM0_" + channel), ecu.pin(other));
    IdleChip.write(ecu, PWM.formatted(channel, 1 << channel)).runFor(micros(20));
    long from = micros(12);
    assertThat(times(pins.get(0), from)).hasSizeGreaterThan(10).isEqualTo(times(pins.get(1), from));
    assertThat(pins.get(2).edges()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "zvl32, DDRT=1, PT0, SCI1CR2=4",
    "zvl32, DDRS=1, PS0, SPI0CR1=0x50",
    "zvl32, MODRR0=0x10 DDRT=1, PT0, IIC0IBCR=0x80",
    "zvh128, DDRS=0x10, PS4, IIC0IBCR=0x80",
    "zvh128, DDRA=0x40 PERA=0x40, PA6, LCDFPENR0=0x40 LCDCR0=0x80"
  })
  void anEnabledInputTakesThePadFromThePort(String part, String output, String pad, String enable) {
    Ecu ecu = IdleChip.of(part, output);
    assertThat(ecu.pin(pad).isHigh()).isFalse();
    assertThat(IdleChip.write(ecu, enable).pin(pad).isHigh()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(strings = {"PT0", "IOC0_0"})
  void aCaptureAndThePortSeeEitherName(String name) {
    Ecu ecu = IdleChip.of("zvl32", "TIM0TCTL4=1 TIM0TSCR1=0x80");
    ecu.pin(name).drive(true);
    assertThat(ecu.read("TIM0TFLG1")).isOne();
    assertThat(ecu.read("PTIT")).isOne();
    assertThat(ecu.pin("IOC0_0").isHigh()).isTrue();
  }

  @Test
  void bytesForTheReceiverAppearOnItsPad() {
    Ecu ecu = IdleChip.of("zvl32", "PERT=1 PPST=1 SCI1CR2=4");
    Pin pad = ecu.pin("PT0");
    ecu.uart("SCI1").send("U");
    ecu.runFor(millis(1));
    assertThat(pad.edges()).hasSize(10);
    assertThat(ecu.read("SCI1DRL")).isEqualTo('U');
  }

  @Test
  void xirqTakesItsPadOnlyOnceXIsCleared() {
    String source =
        """
        reset:  ld s, #0x1400
                ld d6, #100
        wait:   dbne d6, wait
        open:   andcc #0xBF
        idle:   bra idle
        nmi:    bra nmi
                .vector xirq, nmi
        """;
    Ecu ecu = Ecu.of("zvml128").assemble(source);
    ecu.pin("PP0").drive(false);
    assertThat(IdleChip.port(ecu.runUntil("open", millis(1)), "IRQ.xirq")).isEqualTo(false);
    assertThat(ecu.runFor(micros(20)).interruptLog()).containsExactly("enter xirq");
  }

  private static long convert(Ecu ecu, int adc, int channel) {
    ecu.write("0x1100", 4, 0xC0D0_0000L | channel << 16);
    String writes = "ADC#CBP=0x1100 ADC#RBP=0x1200 ADC#FMT=0x80 ADC#CTL_0=0x89 ADC#FLWCTL=0x20";
    return IdleChip.write(ecu, writes.replace("#", "" + adc)).runFor(micros(100)).read("0x1200", 2);
  }

  @ParameterizedTest
  @CsvSource({
    "zvl32, PAD3, 0, 3",
    "zvc64, PAD12, 0, 12",
    "zvml128, PAD0, 0, 0",
    "zvml128, PAD6, 1, 1",
    "zvh64, AN7, 0, 7"
  })
  void aVoltageOnAPadReachesTheConverter(String part, String pad, int adc, int channel) {
    Ecu ecu = IdleChip.of(part, "");
    ecu.pin(pad).driveVolts(1.25);
    assertThat(convert(ecu, adc, channel)).isEqualTo(256 / 4);
  }

  @Test
  void theConverterSeesWhatThePortDrives() {
    assertThat(convert(IdleChip.of("zvl32", "DDRAD=8 PTAD=8"), 0, 3)).isEqualTo(255);
  }

  @Test
  void aPadHasAVoltageAndALevelAtOnce() {
    Ecu ecu = IdleChip.of("zvl32", "DIENAD=0x0C");
    ecu.pin("PAD2").driveVolts(4);
    ecu.pin("PAD3").drive(true);
    assertThat(ecu.read("PTIAD") & 0x0C).isEqualTo(0x0C);
    assertThat(convert(ecu, 0, 3)).isEqualTo(255);
    ecu.pin("PAD2").driveVolts(1);
    assertThat(ecu.read("PTIAD") & 0x0C).isEqualTo(0x08);
    assertThatThrownBy(() -> ecu.pin("PT0").driveVolts(1))
        .hasMessageContaining("no analog function");
    assertThatThrownBy(() -> ecu.pin("MISO0")).hasMessageContaining("PS0", "not modelled");
  }

  @Test
  void theStallDetectorTakesItsMotorsPadsFromTheController() {
    Ecu ecu = IdleChip.of("zvhy32", "MCCC0=0x90 MCCC1=0x90 MCPER=100");
    assertThat(ecu.read("PTIU")).isEqualTo(0x0F);
    assertThat(IdleChip.write(ecu, "SSD0CTL=0x80 RTZ0CTL=0x41").read("PTIU")).isEqualTo(0x08);
  }
}
