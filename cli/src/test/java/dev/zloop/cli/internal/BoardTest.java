package dev.zloop.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.api.io.TempDir;

/** Firmware and test wait for each other's pins, and so nothing depends on the machine's speed. */
@Timeout(180)
@EnabledIf(
    value = "dev.zloop.cli.internal.SimulatedUno#isExpected",
    disabledReason =
        "needs Debian's make, gcc, gcc-avr, avr-libc, arduino-core-avr and libsimavr-dev")
class BoardTest {
  private static final String EVERYTHING =
      """
      reset:  ld      s, #0x1400
              mov.p   #list, ADC0CBP
              mov.p   #0x1100, ADC0RBP
              mov.b   #0x82, ADC0FMT
              mov.b   #0x89, ADC0CTL_0
              mov.b   #mADC0FLWCTL_RSTA, ADC0FLWCTL

              mov.w   #0xBEEF, 0xF04
              mov.w   0xF04, 0x1102
              ld      d0, 0xF06
              mov.b   0xF06, 0x1104

              .macro  sent
      1:      brclr.b IIC0IBSR, #1, 1b
              mov.b   #2, IIC0IBSR
              .endm
              .macro  send byte
              mov.b   #\\byte, IIC0IBDR
              sent
              .endm
              mov.b   #0x80, IIC0IBCR
              mov.b   #0xB0, IIC0IBCR
              send    0x92
              ld      d0, IIC0IBSR
              and     d0, #1
              st      d0, 0x1105
              mov.b   #0xB4, IIC0IBCR
              send    0x90
              send    10
              mov.b   #0xB4, IIC0IBCR
              send    0x91
              mov.b   #0xA0, IIC0IBCR
              ld      d0, IIC0IBDR
              sent
              mov.b   #0xA8, IIC0IBCR
              mov.b   IIC0IBDR, 0x1106
              sent
              mov.b   #0x80, IIC0IBCR
              mov.b   IIC0IBDR, 0x1107

              .macro  shift byte
              ld      d0, SPI0SR
              mov.b   #\\byte, SPI0DRL
      1:      brclr.b SPI0SR, #7, 1b
              ld      d0, SPI0DRL
              .endm
              mov.b   #1, PTT
              mov.b   #1, DDRT
              mov.b   #8, MODRR0
              mov.b   #0x50, SPI0CR1
              clr.b   PTT
              shift   0x85
              shift   0
              st      d0, 0x1108
              mov.b   #1, PTT

              mov.b   #2, PWM0POL
              mov.b   #200, PWM0PER1
              mov.b   #50, PWM0DTY1
              mov.b   #2, PWM0E

              clr.b   0x1109
              andcc   #0xBF
              mov.b   #2, DDRP
              mov.b   #2, PTP
      2:      wai
              ld      d0, 0x1109
              beq     2b
      3:      brclr.b PTIP, #2, 3b
      done:   bra     done
      urgent: brclr.b PTIS, #3, urgent
              inc.b   0x1109
              rti
              .vector xirq, urgent
              .align  2
      list:   .long   0xC0D00000
      """;

  /** Raises PP1, and sleeps until IRQ falls. */
  private static final String WAITING =
      """
      reset:  ld      s, #0x1400
              mov.b   #2, DDRP
              mov.b   #2, PTP
              mov.b   #0x40, IRQCR
              cli
      1:      wai
              bra     1b
      done:   bra     done
              .vector irq, done
      """;

  private static final String WAITING_BENCH =
      """
      models:
        uno:
          board: uno
          timeout: 30s
          start-timeout: 60s
          settings: {pins: {D3: interrupt, D7: output}, poll: 50ms, watchdog: %s}
      wires: [PP1 -> uno.D7, uno.D3 -> IRQ]
      stop: {until: done}
      """;

  @TempDir Path folder;
  private SimulatedUno uno;

  @BeforeAll
  static void build() throws Exception {
    SimulatedUno.build();
  }

  @BeforeEach
  void plugIn() throws Exception {
    uno = new SimulatedUno(folder.resolve("uno"));
    uno.tell("level 2 1");
    uno.tell("level 3 1");
  }

  @AfterEach
  void unplug() {
    uno.close();
  }

  private Path bench(String source, String body) {
    Command.write(folder.resolve("app.s"), source);
    return Command.write(
        folder.resolve("bench.yaml"), "version: 1\npart: zvc64\nfirmware: app.s\n" + body);
  }

  private static CompletableFuture<Command> start(Path bench, Object... options) {
    Object[] words = Stream.concat(Stream.of("run", bench), Stream.of(options)).toArray();
    return CompletableFuture.supplyAsync(
        () -> Command.zloop(words), work -> new Thread(work).start());
  }

  private String read(String name) throws IOException {
    return Files.readString(folder.resolve(name));
  }

  @Test
  void firmwareReachesPinsRegistersAndChipsAndTheRunReplaysWithNoBoard() throws Exception {
    Path bench =
        bench(
            EVERYTHING,
            """
            models:
              uno:
                board: uno@115200
                base: 0xF00
                timeout: 30s
                start-timeout: 60s
                settings:
                  pins: {A0: analog, D2: interrupt, D4: input, D7: output, D9: pwm, D10: select}
                  watchdog: 60s
                  i2c: true
                  spi: true
                  registers: true
            wires:
              - uno.A0 -> ADC0.AN0
              - uno.D2 -> XIRQ
              - uno.D4 -> PP2
              - PP1 -> uno.D7
              - PP0 -> uno.D9
              - PT0 -> uno.D10
              - IIC0.command -> uno.i2c
              - uno.i2c -> IIC0.reply
              - SPI0.frame -> uno.spi
              - uno.spi -> SPI0.reply
            stop: {until: done}
            outputs: {report: report.json}
            expect:
              # 2 V of 5 V in 10 bits is 409.6.
              - {variable: 0x1100, size: 2, min: 409, max: 410}
              - {variable: 0x1102, size: 2, equals: 0xBEEF}
              - {name: the second ticket, variable: 0x1104, size: 1, equals: 1}
              - {name: no chip at 0x49, variable: 0x1105, size: 1, equals: 1}
              - {name: I2C registers 10 and 11, variable: 0x1106, size: 2, equals: 0x1F22}
              - {name: SPI register 5, variable: 0x1108, size: 1, equals: 16}
              - {name: one XIRQ, variable: 0x1109, size: 1, equals: 1}
            """);
    Path recording = folder.resolve("run.zrec");
    uno.tell("volts 0 2000");
    CompletableFuture<Command> run = start(bench, "--record", recording);
    uno.await("D7 1");
    uno.await("D9 pwm 64");
    // Half a microsecond, which is over before the board's handler can read the pin.
    uno.tell("pulse 2 8");
    uno.tell("level 4 1");
    assertThat(run.get().status()).as(run.get().err()).isZero();
    uno.await("D7 0");
    uno.close();
    String report = read("report.json");
    assertThat(report).contains("\"realtime\"");

    Command replay = Command.zloop("run", bench, "--replay", recording);
    assertThat(replay.status()).as(replay.err()).isZero();
    assertThat(replay.err()).contains(run.get().err().replaceAll("(?s).*(reached done .*)", "$1"));
  }

  @Test
  void outputsGoSafeWhenZloopIsKilledButNotWhileItIsSlow() throws Exception {
    Path bench = bench(WAITING, WAITING_BENCH.formatted("3s"));
    Process zloop =
        Command.process("run", bench, "--realtime=0.001")
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("log").toFile())
            .start();
    try {
      uno.await("D7 1");
      uno.tell("wait 4000");
      assertThat(uno.await("waited")).doesNotContain("D7 0");
      assertThat(zloop.isAlive()).as(read("log")).isTrue();
    } finally {
      zloop.destroyForcibly().waitFor();
    }
    uno.await("D7 0");
  }

  @Test
  void interruptPinThatIsLowFromTheStartIsSeen() throws Exception {
    uno.tell("level 3 0");
    Command run = start(bench(WAITING, WAITING_BENCH.formatted("60s"))).get();
    assertThat(run.err()).contains("reached done");
    assertThat(run.status()).isZero();
  }

  @Test
  void unpluggingOrAResetEndsTheRun() throws Exception {
    Path bench = bench(WAITING, WAITING_BENCH.formatted("60s"));
    for (String mishap : new String[] {"reset", "unplug"}) {
      CompletableFuture<Command> run = start(bench);
      uno.await("D7 1");
      uno.tell(mishap);
      assertThat(run.get().status()).as(run.get().err()).isEqualTo(3);
      assertThat(run.get().err())
          .contains("model uno", mishap.equals("reset") ? "was reset" : "unplugged");
    }
  }

  @Test
  void reconnectingRestoresTheOutputsAndReplays() throws Exception {
    Path bench = bench(WAITING, WAITING_BENCH.formatted("60s") + "on-unplug: reconnect\n");
    Path recording = folder.resolve("run.zrec");
    CompletableFuture<Command> run = start(bench, "--record", recording);
    uno.await("D7 1");
    uno.tell("unplug");
    uno.tell("plug");
    uno.await("D7 z");
    uno.await("D7 1");
    uno.tell("level 3 0");
    assertThat(run.get().status()).as(run.get().err()).isZero();
    assertThat(run.get().err()).containsSubsequence("uno is lost", "uno is back", "reached done");
    uno.close();

    Command replay = Command.zloop("run", bench, "--replay", recording);
    assertThat(replay.status()).as(replay.err()).isZero();
    assertThat(replay.err()).containsSubsequence("uno is lost", "uno is back", "reached done");
  }

  @Test
  void mistakesAreNamed() {
    String body = WAITING_BENCH.formatted("1s");
    Command pin = Command.zloop("run", bench(WAITING, body.replace("D7: output", "D7: pwm")));
    assertThat(pin.status()).isEqualTo(2);
    assertThat(pin.err()).contains("bench.yaml:5", "\"D7\" has no PWM");

    Command rate = Command.zloop("run", bench(WAITING, body.replace("board: uno", "board: u@12")));
    assertThat(rate.status()).isEqualTo(2);
    assertThat(rate.err()).contains("bench.yaml:6", "9600 to");

    Command port = Command.zloop("run", bench(WAITING, body.replace("board: uno", "board: no")));
    assertThat(port.status()).isEqualTo(3);
    assertThat(port.err()).contains("model uno", "there is no such port");
  }
}
