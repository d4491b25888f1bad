package dev.zloop.cli.internal;

import static dev.zloop.cli.internal.Command.write;
import static dev.zloop.cli.internal.Command.zloop;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Endless handlers, races that are called observed, and injections that stand for real traffic. */
class MeaningfulPassTest {
  private static final String START =
      """
              .bss
      one:    .space  2
      two:    .space  2
              .text
      reset:  ld      s, #0x1400
              clr.l   one
              mov.b   #0x70, INT_CFADDR
              mov.b   #4, INT_CFDATA2
              mov.b   #mTIM0TSCR1_TEN, TIM0TSCR1
              mov.b   #1, TIM0TIE
              cli
      """;

  @TempDir Path folder;

  /** A semicolon separates instructions. */
  private Path bench(String main, String handler, String more) {
    write(
        folder.resolve("app.s"),
        START
            + "%s\ndone: bra done\ntick: mov.b #1, TIM0TFLG1\n%s\nrti\n.vector tim0ch0, tick\n"
                .formatted(main, handler)
                .replace(';', '\n'));
    return write(
        folder.resolve("bench.yaml"), "version: 1\npart: zvc64\nfirmware: [app.s]\n" + more + "\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1: tbeq.w one, 1b|1ms|1|a handler never ends",
        "cli; 1: tbeq.w one, 1b|1ms|1|a handler never ends",
        "1: jsr 2f; bra 1b; 2: mov.b #0x55, CPMUARMCOP; rts|1ms|1|a handler never ends",
        "wai|1ms|1|sleeps",
        "ld d6, #100000; 1: dbne d6, 1b|1ms|0|stopped",
        "1: brclr.b TIM0TFLG1, #3, 1b|1ms|0|stopped",
        "1: brclr.b TIM0TFLG1, #3, 1b|110ms|0|it may never end",
        "mov.b #3, TIM0TIE; cli; 1: tbeq.w one, 1b|110ms|0|it may never end"
      })
  void onlyAHandlerThatNothingCanReleaseFails(
      String handler, String duration, int status, String message) {
    Command run =
        zloop(
            "run", bench("", handler, "inject: [{at: 20us, request: tim0ch0}]"), "--for", duration);

    assertThat(run.err()).contains(message);
    assertThat(run.status()).isEqualTo(status);
  }

  @Test
  void aSweepFailsOnAnEndlessHandler() {
    Path bench =
        bench(
            "work: inc.w one; nop; clr.w one",
            "1: tbne.w one, 1b",
            "sweep: {sources: [tim0ch0], from: work, to: done}");
    Command sweep = zloop("sweep", bench);

    assertThat(sweep.status()).isOne();
    assertThat(sweep.err()).contains("failed: the handler of tim0ch0 ends", "in 2 schedules");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "ld d2, one; %s; jsr put; bra done; put: st d2, one; rts|1",
        "ld d2, one; %s; ld d2, #5; jsr put; bra done; put: st d2, one; rts|0",
        "jsr get; %s; st d2, one; bra done; get: ld d2, one; rts|1",
        "jsr get; %s; clr d2; st d2, one; bra done; get: ld d2, one; rts|0",
        "mov.w one, (-s); mov.w #5, (-s); %s; mov.w (2,s), one|1",
        "mov.w one, (-s); mov.w #5, (-s); %s; mov.w (0,s), one|0",
        "ld d2, one; %s; ld d3, two|0"
      })
  void aRaceIsObservedOnlyIfTheStaleValueIsUsed(String main, int status) {
    Path bench =
        bench(
            main.formatted("ld d4, #200; 9: dbne d4, 9b"),
            "inc.w one; inc.w two",
            "inject: [{at: 50us, request: tim0ch0}]\nchecks: [{never: observed-race}]");
    Command run = zloop("run", bench, "--for", "1ms");

    assertThat(run.status()).as(run.err()).isEqualTo(status);
  }

  @ParameterizedTest
  @CsvSource({"'cmp d0, two; bne again', 0", "nop, 1"})
  void aSequenceLockIsNoRace(String end, int status) {
    Path bench =
        bench(
            "again: ld d0, two; ld d1, one; ld d4, #200; 9: dbne d4, 9b; ld d1, one + 1; " + end,
            "inc.w one; inc.b two",
            "inject: [{at: 50us, request: tim0ch0}]\nchecks: [{never: race}]");

    assertThat(zloop("run", bench, "--for", "1ms").status()).isEqualTo(status);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{at: 50us, every: 100us, request: tim0ch0}|10",
        "{at: 50us, every: 100us, times: 3, request: tim0ch0}|3",
        "{at: {place: lap, nth: 2}, times: 4, request: tim0ch0}|4",
        "{at: lap, every: 300us, request: tim0ch0}|4",
        "{at: 50us, every: 100us, request: tim0ch0}, {at: 100us, hold: tim0ch0, for: 300us}|8"
      })
  void injectionsRepeatAndCanBeHeldBack(String injections, int count) {
    Path bench =
        bench(
            "lap: ld d4, #20; 9: dbne d4, 9b; bra lap",
            "inc.w one",
            "inject: [%s]\nexpect: [{variable: one, size: 2, equals: %s}]"
                .formatted(injections, count));
    Command run = zloop("run", bench, "--for", "1ms");

    assertThat(run.status()).as(run.err()).isZero();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{at: 50us, times: 2, request: tim0ch0}|\"times\" needs \"every\"",
        "{at: 50us, every: 1ns, request: tim0ch0}|at least 1",
        "{at: 50us, request: can0rx, value: 1, frame: '123#00'}|takes no \"value\"",
        "{at: 50us, request: can0rx, value: 0x20000000}|bench.yaml:4",
        "{at: 50us, request: can0rx, frame: '123#0'}|bench.yaml:4",
        "{at: 50us, hold: swi}|the CPU's own exception"
      })
  void badInjectionsAreRefused(String injection, String message) {
    Command run = zloop("run", bench("", "", "inject: [" + injection + "]"), "--for", "1ms");

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(message);
  }

  /** 0x18DA87F1 has the base 0x636 and the extension 0x287F1, with SRR and IDE between them. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"frame: 18DA87F1#023E|0x023E|2", "value: 0x18DA87F1|0|8"})
  void aCanFrameTakesALongIdentifierAndData(String payload, String data, int length)
      throws IOException {
    String setUp =
        "mov.b #mCAN0CTL1_CANE | mCAN0CTL1_CLKSRC, CAN0CTL1; mov.b #0x7F, CAN0BTR1;"
            + "mov.l #-1, CAN0IDMR0; clr.b CAN0CTL0";
    String more =
        """
        inject: [{at: 2ms, request: can0rx, %s}]
        expect:
          - {variable: CAN0RXIDR0, size: 4, equals: 0xC6DD0FE2}
          - {variable: CAN0RXDSR0, size: 2, equals: %s}
          - {variable: CAN0RXDLR, equals: %s}
        """
            .formatted(payload, data, length);
    Command run = zloop("run", bench(setUp, "", more), "--for", "3ms");

    assertThat(run.status()).as(run.err()).isZero();
  }
}
