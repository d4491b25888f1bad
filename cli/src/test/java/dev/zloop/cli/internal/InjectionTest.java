package dev.zloop.cli.internal;

import static dev.zloop.cli.internal.Command.write;
import static dev.zloop.cli.internal.Command.zloop;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InjectionTest {
  /** The one handler counts its runs, and notes the lap of the main loop and the flags. */
  private static final String FIRMWARE =
      """
              .equ    runs, 0x1000
              .equ    lap, 0x1001
              .equ    lap_seen, 0x1002
              .equ    flags_seen, 0x1003
              .equ    spare, 0x1004
      reset:  ld      s, #0x1400
              %s
              cli
              nop
      loop:   inc.b   lap
              bra     loop
      serve:  inc.b   runs
              mov.b   lap, lap_seen
              %s
              rti
              .vector %s, serve
      """;

  @TempDir Path folder;

  private Command run(String setUp, String service, String vector, String inject, String expect) {
    write(
        folder.resolve("app.s"),
        FIRMWARE.formatted(setUp.replace(";", "\n "), service.replace(";", "\n "), vector));
    return zloop(
        "run",
        write(
            folder.resolve("bench.yaml"),
            "version: 1\npart: zvc64\nfirmware: app.s\nstop: {for: 100us}\ninject: [%s]\nexpect: [%s]"
                .formatted(inject, expect)));
  }

  private static String holds(String variable, int value) {
    return "{variable: %s, size: 1, equals: %s},".formatted(variable, value);
  }

  private static void assertPasses(Command run) {
    assertThat(run.status()).as(run.err()).isZero();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "tim0ch2|mov.b #4, TIM0TIE; mov.b #0x80, TIM0TSCR1|TIM0TFLG1|''|4",
        "tim0ovf|mov.b #0x80, TIM0TSCR2; mov.b #0x80, TIM0TSCR1|TIM0TFLG2|''|128",
        "rti|mov.b #0x80, CPMUINT|CPMUIFLG|''|128",
        "portp|mov.b #0x0C, PIEP|PIFP|''|4",
        "portp|mov.b #0x0C, PIEP|PIFP|value: 3|8",
        "adc0conv_compl|mov.b #0x02, ADC0CONIE_1|ADC0CONIF_1|''|2",
        "iic|mov.b #0xC0, IIC0IBCR|IIC0IBSR|''|2",
        "tim0paie|mov.b #0x41, TIM0PACTL|TIM0PAFLG|''|1",
        "tim0paaovf|mov.b #0x42, TIM0PACTL|TIM0PAFLG|''|2",
        "RAM_err|mov.b #1, ECCIE|ECCIF|''|1"
      })
  void requestRaisesTheRealFlag(
      String vector, String setUp, String register, String more, int flag) {
    String service =
        "ld d0, %s; and d0, #%s; st d0, flags_seen; st d0, %s".formatted(register, flag, register);
    assertPasses(
        run(
            setUp,
            service,
            vector,
            "{at: 20us, request: %s, %s}".formatted(vector, more),
            holds("runs", 1) + holds("flags_seen", flag)));
  }

  @Test
  void sciReceivesTheValue() {
    assertPasses(
        run(
            "mov.b #0x24, SCI0CR2",
            "ld d0, SCI0SR1; mov.b SCI0DRL, flags_seen",
            "sci0",
            "{at: 20us, request: sci0, value: 0x41}",
            holds("runs", 1) + holds("flags_seen", 0x41)));
  }

  @Test
  void spiReceivesTheValue() {
    assertPasses(
        run(
            "mov.b #0xD0, SPI0CR1",
            "ld d0, SPI0SR; mov.b SPI0DRL, flags_seen",
            "spi0",
            "{at: 20us, request: spi0, value: 0x5A}",
            holds("runs", 1) + holds("flags_seen", 0x5A)));
  }

  /** A standard identifier has its top eight bits in IDR0: 0x123 gives 0x24. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"0xFF|value: 0x123|0x24", "0|''|0x64", "0|value: 0x320|0x64"})
  void mscanReceivesAnIdentifierThatItsFilterAccepts(String mask, String more, int first) {
    assertPasses(receiveCan(mask, more, holds("runs", 1) + holds("flags_seen", first)));
  }

  @ParameterizedTest
  @CsvSource({"0, 0x123", "0xFF, 0x800"})
  void mscanRefusesOtherIdentifiers(String mask, String identifier) {
    Command run = receiveCan(mask, "value: " + identifier, "");
    assertThat(run.err()).contains("CAN0 was not set up");
    assertThat(run.status()).isOne();
  }

  private Command receiveCan(String mask, String more, String expect) {
    String setUp =
        "mov.b #0xC0, CAN0CTL1; mov.b #0x14, CAN0BTR1; mov.b #0x64, CAN0IDAR0; mov.b #%1$s, CAN0IDMR0;"
            + "mov.b #%1$s, CAN0IDMR1; clr.b CAN0CTL0; 1: brset.b CAN0CTL1, #0, 1b; mov.b #1, CAN0RIER";
    return run(
        setUp.formatted(mask),
        "mov.b CAN0RXIDR0, flags_seen; mov.b #1, CAN0RFLG",
        "can0rx",
        "{at: 70us, request: can0rx, %s}".formatted(more),
        expect);
  }

  /** The SPI holds two frames, and the others one event. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "spi0|mov.b #0xD0, SPI0CR1|2", "iic|mov.b #0xC0, IIC0IBCR|3",
        "tim0paie|mov.b #0x41, TIM0PACTL|3", "tim0paaovf|mov.b #0x42, TIM0PACTL|3"
      })
  void eventsThatNobodyServesAreLost(String vector, String setUp, int lost) {
    run(setUp + "; 1: bra 1b", "", vector, ("{at: 20us, request: " + vector + "},").repeat(4), "");
    assertThat(zloop("run", folder.resolve("bench.yaml"), "--interrupts").err())
        .containsPattern(vector + " +\\S+ +0 +" + lost + " ");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "si|nop|exception: spurious",
        "xirq|andcc #0xBF|request: xirq",
        "irq|mov.b #0x40, IRQCR|request: irq",
        "irq|mov.b #0xC0, IRQCR|request: irq",
        "spi0|nop|request: spi0, line-only: true"
      })
  void strikesBeforeTheNthArrival(String vector, String setUp, String fault) {
    String inject =
        "{at: {place: loop, nth: 3}, %s}, {at: {place: loop, nth: 5}, %s}".formatted(fault, fault);
    assertPasses(run(setUp, "", vector, inject, holds("runs", 2) + holds("lap_seen", 4)));
  }

  @Test
  void machineExceptionFillsInTheErrorCode() {
    // The low byte of MMCEC: a data load (3), and an illegal access (1).
    String service = "mov.b MMCECL, flags_seen; stay: bra stay";
    assertPasses(
        run(
            "",
            service,
            "me",
            "{at: 20us, exception: machine}",
            holds("runs", 1) + holds("flags_seen", 0x31)));
  }

  @Test
  void flippedBitIsSeenUnlessEccMendsIt() {
    String read = "mov.b spare, flags_seen";
    String inject = "{at: 10us, flip: spare, bit: 5, ecc: %s}, {at: 20us, exception: spurious}";
    assertPasses(
        run("", read, "si", inject.formatted(false), holds("flags_seen", 32) + holds("ECCIF", 0)));
    assertPasses(
        run("", read, "si", inject.formatted(true), holds("flags_seen", 0) + holds("ECCIF", 1)));
  }

  @Test
  void stuckPinOutlastsItsDriverAndIsFreed() {
    assertPasses(
        run(
            "mov.b #1, DDRP; mov.b #1, PTP",
            "mov.b PTIP, flags_seen",
            "si",
            "{at: 20us, stuck: PP0, level: low, for: 30us}, {at: 20us, stuck: PP1, level: high}, {at: 60us, exception: spurious}",
            "{signal: PP0, equals: 0, from: 20us, to: 49us}, {signal: PP0, equals: 1, from: 50us},"
                + holds("flags_seen", 3)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "at: 1s, request: tim0ch0|1|never happened: the run ended",
        "at: {place: serve}, request: tim0ch0|1|count of arrivals at 0",
        "at: 20us, request: sci0|1|SCI0 was not set up",
        "at: 20, request: tim0ch0|2|bench.yaml:5: ",
        "at: 20us, request: swi|2|no line requests",
        "at: 20us, flip: reset, bit: 0|2|is not in RAM",
        "at: 20us, flip: spare, bit: 8|2|from 0 to 7",
        "at: 20us, stuck: PP0|2|needs \"level\"",
        "at: 20us, request: rti, bit: 1|2|does not go with",
        "at: 20us|2|an injection is one"
      })
  void saysWhatDidNotHappen(String inject, int status, String message) {
    Command run = run("", "", "si", "{" + inject + "}", "");
    assertThat(run.err()).contains(message);
    assertThat(run.status()).isEqualTo(status);
  }

  @Test
  void scheduleOfALaterVersionOrOtherFirmwareIsNoticed() {
    run("", "", "si", "", "");
    Path bench = folder.resolve("bench.yaml");
    Path schedule = write(folder.resolve("s.yaml"), "schedule-version: 2\nfor: 5us");
    assertThat(zloop("run", bench, "--schedule", schedule).err())
        .contains("s.yaml:1", "the only version");
    write(schedule, "schedule-version: 1\nfor: 5us\nfirmware-sha256: abc");
    assertThat(zloop("run", bench, "--schedule", schedule).err())
        .contains("other firmware", "stopped at 5.");
  }
}
