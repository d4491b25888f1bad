package dev.zloop.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.zloop.bench.internal.Cancellation;
import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.core.Environment;
import dev.zloop.bench.internal.core.RunningBench;
import dev.zloop.bench.internal.features.Features;
import dev.zloop.bus.Time;
import dev.zloop.ecu.internal.sim.RunTarget;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BenchFileTest {
  /** Copies PP0 to PP1 for ever, and has two variables. */
  static final String FIRMWARE =
      """
              .bss
      minus:  .space 2
      copy:   .space 1
              .text
      reset:  ld s, #0x1400
              mov.w #-5, minus
              mov.b #2, DDRP
      loop:   ld d0, PTIP
              lsl d0, d0, #1
              st d0, PTP
              and d0, #2
              st d0, copy
              bra loop
      """;

  private static final String HEAD = "version: 1\npart: zvc64\nfirmware: app.s\n";
  private static final String PULSE = "time_ms,PP0\n0,0\n2,1\n3,0\n";

  @TempDir Path folder;

  @BeforeEach
  void writeFiles() {
    Command.write(folder.resolve("app.s"), FIRMWARE);
    Command.write(folder.resolve("pulse.csv"), PULSE);
  }

  private Path bench(String body) {
    return Command.write(folder.resolve("bench.yaml"), HEAD + body);
  }

  private Command run(String body, Object... flags) {
    return Command.zloop(Stream.concat(Stream.of("run", bench(body)), Stream.of(flags)).toArray());
  }

  @Test
  void fileSaysWhatFlagsSayWithPathsRelativeToItself() throws IOException {
    Command byFile =
        run(
            """
            crystal: 4MHz
            special-mode: true
            start: reset
            stop: {for: 4ms}
            inputs: [pulse.csv]
            uart: {SCI0: "file:uart.txt"}
            outputs: {vcd: a.vcd, trace: a.txt, report: a.json, dump: ["minus:2"]}
            """);
    Command byFlags =
        Command.zloop(
            "run",
            folder.resolve("app.s"),
            "--part",
            "zvc64",
            "--crystal",
            "4MHz",
            "--special-mode",
            "--start",
            "reset",
            "--for",
            "4ms",
            "--inputs",
            folder.resolve("pulse.csv"),
            "--vcd",
            folder.resolve("b.vcd"),
            "--trace",
            folder.resolve("b.txt"),
            "--report",
            folder.resolve("b.json"),
            "--dump",
            "minus:2");
    assertThat(byFile).isEqualTo(byFlags);
    assertThat(folder.resolve("a.json")).content().contains("\"minus:2\" : \"FFFB\"");
    assertThat(folder.resolve("uart.txt")).exists();
    for (String ending : List.of(".vcd", ".txt", ".json")) {
      assertThat(Files.mismatch(folder.resolve("a" + ending), folder.resolve("b" + ending)))
          .isNegative();
    }
  }

  @Test
  void flagsOverrideTheFileAndDefinitionsNameByName() {
    Path other =
        Command.write(folder.resolve("other.s"), "reset: mov.w #A * 256 + B, 0x1000\n bra *");
    Command result =
        run(
            "stop: {for: 1s}\ndefine: {A: 1, B: 2}",
            other,
            "--for",
            "1ms",
            "-D",
            "B=7",
            "--dump",
            "0x1000:2");
    assertThat(result.err()).contains("01 07", "stopped at 1.000 ms");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          stopp: {for: 1ms}                                 | did you mean "stop"
          stop: {for: 1mss}                                 | ps, ns, us, ms
          inputs: [nothing.csv]                             | there is no file
          wires: [PP9 -> PP0]                               | port P has PP0 to PP7
          wires: [TIM0.overflw -> PP0]                      | did you mean "overflow"
          wires: [PP1 PP0]                                  | must be a wire such as
          wires: [CPMU.bus -> PP0]                          | nothing converts
          wires: [PP1 -> PP0, PP2 -> PP0]                   | already driven
          wires: [{from: PP1, to: PP0, scael: 2}]           | did you mean "scale"
          wires: [{from: PP1, to: PP0, as: mean}]           | for a plant's input
          models: {X: {type: timm}}                         | did you mean "tim"
          wires: [ADC0.AN0 -> PP0]                          | that is an input
          wires: [PP0 -> TIM0.overflow]                     | that is an output
          wires: [PP0 -> vrh1]                              | the port "ADC0.VRH1"
          models: {X: {type: doubler}}                      | ZLOOP_CLASSPATH
          models: {TIM9: remote}                            | did you mean "TIM0"
          models: {TIM0: remot}                             | did you mean "remote"
          models: {TIM0: {step: 1ms}}                       | is for a stepped plant
          models: {TIM0: {remote: true, grpc: 5000}}        | lives in one place
          models: {X: {launch: python3 plant.py}}           | no shell splits it
          models: {X: {type: sci}}                          | needs a "base"
          models: {X: {type: sci, base: 0x700}}             | SCI0
          models: {X: {type: sci, base: 0xF00, vector: 12}} | vector 12 is tim0ch0
          models: {TIM0: {settings: {chanels: 2}}}          | did you mean "channels"
          expect: [{signal: PP0}]                           | give either
          expect: [{signal: PP0, min: 2, max: 1}]           | no value lies between
          expect: [{signal: PP0, equals: 1 V}]              | unknown unit "V"
          expect: [{signal: PP0, equals: 1, size: 2}]       | does not apply to a signal
          expect: [{signal: PP0, min: 1, from: 2s, to: 1s}] | ends before it starts
          expect: [{variable: minsu, size: 2, equals: 1}]   | did you mean "minus"
          expect: [{uart: SCI0, matches: "("}]              | not a regular expression
          expect: [{uart: SCI0, contains: ""}]              | could never fail
          outputs: {signals: {file: s.csv, columns: [PTP]}} | every: 1ms
          outputs: {vcd: bench.yaml}                        | would overwrite
          """)
  void mistakeNamesItsLineAndTheRemedy(String line, String message) {
    Command result = run(line + (line.startsWith("stop") ? "" : "\nstop: {for: 1ms}"));
    assertThat(result.err()).contains("bench.yaml:4", message);
    assertThat(result.status()).isEqualTo(2);
  }

  @Test
  void laterVersionIsRefusedBeforeItsKeys() {
    Path file = Command.write(folder.resolve("next.yaml"), "novelty: 1\nversion: 2\n");
    assertThat(Command.zloop("run", file).err()).contains("next.yaml:2", "must be 1");
  }

  @Test
  void fragmentAndPartFileAreToldFromABench() {
    Path fragment = Command.write(folder.resolve("fragment.yaml"), "wires: [PP0 -> PP1]\n");
    assertThat(Command.zloop("run", fragment).err()).contains("fragment.yaml:1", "\"version: 1\"");
    Path part = Command.write(folder.resolve("part.yaml"), "version: 1\nname: X\nextends: zvc64\n");
    assertThat(Command.zloop("run", part).err()).contains("part.yaml:3", "--part");
  }

  @Test
  void addedModuleWithNoClockIsPointedOut() {
    String timer = "stop: {for: 1ms}\nmodels: {extra: {type: pwm, base: 0xF00}}\n";
    assertThat(run(timer).err()).containsOnlyOnce("has no clock").contains("-> extra.clock");
    assertThat(run(timer + "wires: [CPMU.bus -> extra.clock]").err()).doesNotContain("warning");
  }

  // The table holds PP0 high from 2 ms until 3 ms, in a run of 5 ms.
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          signal: PP0, equals: 1, at: 2ms                       | 0 | 1 of 1 passed
          signal: PP0, equals: high, at: 3ms                    | 1 | actual    0, at 3.000 ms
          signal: PP0, equals: 1, from: 2ms, to: 2.999999ms     | 0 | 1 of 1 passed
          signal: PP0, max: 0.5, from: 1ms                      | 1 | actual    1, at 2.000 ms
          signal: PP1, equals: 1, eventually: true              | 0 | 1 of 1 passed
          signal: PP0, equals: 1, eventually: true, from: 3ms   | 1 | never; the nearest was 0
          signal: PP0, equals: 1, eventually: true, to: 9ms     | 0 | 1 of 1 passed
          signal: PP0, equals: 0                                | 0 | 1 of 1 passed
          signal: PP0, equals: 0, from: 4ms, to: 6ms            | 1 | the run ended before 6.000 ms
          signal: PP0, equals: 0, from: 7ms                     | 1 | the run ended before 7.000 ms
          variable: minus, size: 2, signed: true, equals: -5    | 0 | 1 of 1 passed
          variable: minus, size: 2, equals: -5                  | 1 | actual    65531
          variable: minus, size: 2, equals: 65530, tolerance: 1 | 0 | 1 of 1 passed
          variable: copy, size: 1, max: 0, from: 1.05ms         | 1 | actual    2, at 2.050 ms
          variable: PTP, equals: 0, at: 6ms                     | 1 | not evaluated
          uart: SCI0, contains: x                               | 1 | actual    ""
          """)
  void expectationIsJudged(String expectation, int status, String message) {
    Command result =
        run(
            "expect: [{"
                + expectation
                + "}]\nstop: {for: 5ms}\ninputs: pulse.csv\noutputs: {report: r.json}");
    assertThat(result.err()).contains(message);
    assertThat(result.status()).isEqualTo(status);
    assertThat(folder.resolve("r.json")).content().contains("\"passed\" : " + (status == 0));
  }

  @Test
  void runThatIsCutShortPassesNothingThatNeedsItsEnd() {
    Command.write(folder.resolve("app.s"), "reset: ld s, #0x1400\n jmp 0xFF8000");
    Command result = run("expect: [{signal: PP0, min: 0}, {signal: PP0, min: 0, from: 0}]");
    assertThat(result.err()).contains("0 of 2 passed", "the run was cut short");
  }

  @Test
  void uartTextIncludesWhatWasStillBeingSentAtUntil() {
    Command.write(
        folder.resolve("app.s"),
        """
        reset: mov.w #326, SCI0BD
               mov.b #mSCI0CR2_TE, SCI0CR2
               ld d0, #'a'
        1:     brclr.b SCI0SR1, #SCI0SR1_TDRE, 1b
               st d0, SCI0DRL
               inc d0
               cmp d0, #'d'
               bne 1b
        done:  bra done
        """);
    Command result =
        run(
            """
            stop: {until: done}
            expect:
              - {uart: SCI0, equals: abc}
              - {uart: sci0, matches: "^a.c$"}
              - {uart: SCI0, equals: "", at: 400us}
            """);
    assertThat(result.err()).contains("3 of 3 passed");
  }

  @Test
  void wiresConvertAndTheirNumbersAreTraced() {
    Command result =
        run(
            """
            stop: {for: 4ms}
            inputs: [pulse.csv]
            models: {meter: {type: test-meter}}
            wires:
              - {from: PP0, to: meter.in, scale: "2,5", offset: 1}
              - {from: meter.out, to: PP2, threshold: 3.5}
              - {from: PP0, to: PP3, scale: -1, offset: 1}
            outputs:
              vcd: w.vcd
              signals: {file: s.csv, columns: [meter.out, PP2, PP3]}
            expect: [{signal: meter.out, equals: 3.5 V, at: 2.5ms}]
            """);
    assertThat(result.status()).as(result.err()).isZero();
    assertThat(folder.resolve("s.csv"))
        .hasContent("time_s,meter.out,PP2,PP3\n0,1,0,1\n0.002,3.5,1,0\n0.003,1,0,1\n");
    assertThat(folder.resolve("w.vcd"))
        .content()
        .contains("$scope module meter", "$var real 64", "r3.5 ");
  }

  @Test
  void unitsThatDifferNeedAScaleAndANumberNeedsAThreshold() {
    String meter = "stop: {for: 1ms}\nmodels: {meter: {type: test-meter}}\n";
    assertThat(run(meter + "wires: [meter.resets -> meter.in]").err()).contains(":6:", "\"scale\"");
    assertThat(run(meter + "wires: [meter.out -> PP0]").err())
        .contains(":6:", "\"threshold\"")
        .doesNotContain("ADC0");
    assertThat(run(meter + "wires: [meter.out -> PAD0]").status()).isZero();
  }

  @Test
  void wireThatInvertsItsOwnSourceIsRefused() {
    Command result = run("stop: {for: 1ms}\nwires: [{from: PP0, to: PP0, scale: -1, offset: 1}]");
    assertThat(result.err()).contains("PP0 is in a loop that never settles");
    assertThat(result.status()).isEqualTo(2);
  }

  @Test
  void sampledRowHoldsTheValuesAfterAllEventsAtItsTime() {
    run(
        """
        stop: {for: 3ms}
        inputs: [pulse.csv]
        outputs:
          signals: {file: s.csv, every: 1ms, columns: [PP0, {variable: copy, size: 1}]}
        """);
    assertThat(folder.resolve("s.csv"))
        .hasContent("time_s,PP0,copy\n0,0,0\n0.001,0,0\n0.002,1,0\n0.003,0,2\n");
  }

  @Test
  void chipResetLeavesWhatIsOffTheChipAlone() {
    Command.write(folder.resolve("reset.csv"), "time_ms,RESET\n1,0\n2,1\n");
    Command result =
        run(
            """
            stop: {for: 5ms}
            inputs: [reset.csv]
            models: {plant: {type: test-meter}, module: {type: test-meter, on-chip: true}}
            expect: [{signal: plant.resets, equals: 1}, {signal: module.resets, equals: 2}]
            """);
    assertThat(result.err()).contains("2 of 2 passed");
  }

  @Test
  void addedModelInterruptsThroughAReservedVector() {
    Command.write(
        folder.resolve("app.s"),
        """
        reset:  ld s, #0x1400
                mov.b #0x80, 0xF0D      ; TOI
                mov.b #0x80, 0xF06      ; TEN
                cli
                bra *
        served: rti
                .vector extra, served
        """);
    Command result =
        run(
            """
            stop: {for: 20ms, until: served}
            models:
              extra: {type: tim, base: 0xF00, settings: {channels: 2}, vector: {number: 123, port: overflow}}
            wires: [CPMU.bus -> extra.clock]
            """);
    // 65,536 counts at 6.25 MHz take 10.486 ms.
    assertThat(result.err()).containsPattern("reached served at 10\\.[4-7]");
  }

  @Test
  void benchRestoredFromASnapshotIsJudgedAfresh() {
    Path file =
        bench("inputs: pulse.csv\nexpect: [{signal: PP1, max: 0, from: 0}]\noutputs: {vcd: w.vcd}");
    Config config =
        Config.read(Features.keys(), List.of(file), Map.of())
            .without(key -> key.name().startsWith("outputs."));

    try (RunningBench bench = Features.assemble(config, Environment.silent(new Cancellation()))) {
      bench.open();
      Runnable restore = bench.save();
      List<Integer> statuses = new ArrayList<>();
      for (long millis : new long[] {4, 1, 4}) {
        restore.run();
        statuses.add(
            bench.finish(bench.runUnattended(RunTarget.to(Time.millis(millis)))).exitStatus());
      }
      assertThat(statuses).containsExactly(1, 0, 1);
    }
    assertThat(folder.resolve("w.vcd")).doesNotExist();
  }
}
