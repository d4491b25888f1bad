package dev.zloop.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The pmsm plant on a chip: its wiring, its reports, and runs that must not differ. */
@Timeout(120)
class MotorBenchTest {
  private static final Path PUMP = Command.ROOT.resolve("examples/motor-drive/pump.s");
  private static final String CONSTANTS =
      "pole-pairs: 4, resistance: 0.12, ld: 80e-6, lq: 80e-6, flux: 0.0035, inertia: 1e-5, sense-gain: 0.1";
  private static final String HALLS = "motor.hallA -> PP0, motor.hallB -> PP1, motor.hallC -> PP2";

  /** Puts the supply across A and the other two, and then converts a list of two channels. */
  private static final String STEP =
      """
      reset:  mov.b #mGDUE_GFDE | mGDUE_GCSE0, GDUE
              mov.b #0x2B, PMFOUTB
              mov.b #0x3F, PMFOUTC
              mov.b #mADC0FMT_DJM | 4, ADC0FMT
              mov.p #commands, ADC0CBP
              mov.p #0x1000, ADC0RBP
              mov.b #0x89, ADC0CTL_0
              ld d2, #30000
      1:      dbne d2, 1b
              mov.b #mADC0FLWCTL_RSTA, ADC0FLWCTL
      2:      brclr.b ADC0CONIF_1, #0, 2b
      done:   bra done
              .balign 4
      commands:
              .long 0x00D00000, 0xC0C00000 | SECOND << 16
      """;

  @TempDir Path folder;

  private static String motor(String settings) {
    return "motor: {type: pmsm, settings: {" + CONSTANTS + settings + "}}";
  }

  private Path bench(Object firmware, String body) {
    return Command.write(
        folder.resolve("bench.yaml"),
        "version: 1\npart: zvml128\nfirmware: ['" + firmware + "']\n" + body);
  }

  private Command run(String source, String body, Object... flags) {
    Command.write(folder.resolve("app.s"), source);
    Object[] arguments = new Object[flags.length + 2];
    arguments[0] = "run";
    arguments[1] = bench("app.s", body);
    System.arraycopy(flags, 0, arguments, 2, flags.length);
    return Command.zloop(arguments);
  }

  private static void assertPasses(Command result) {
    assertThat(result.status()).as(result.err()).isZero();
    assertThat(result.err()).doesNotContain("warning");
  }

  @Test
  void theShuntAndTheSupplyReachTheAdcWithNoWires() {
    // 9 V across 0.18 ohm is 50 A, of which the amplifier makes 2.5 V + 50 * 0.02 V.
    assertPasses(
        run(
            STEP,
            """
            define: {SECOND: 11}
            models: {%s}
            stop: {until: done}
            expect:
              - {variable: 0x1000, size: 2, equals: %d, tolerance: 1}
              - {variable: 0x1002, size: 2, equals: %d, tolerance: 1}
              - {signal: BATS.VSUP, equals: 9}
            """
                .formatted(
                    motor(", supply: 9").replace("0.1,", "0.02,"),
                    Math.round(3.5 / 5 * 4096),
                    Math.round(9.0 / 5 / 5 * 4096))));
  }

  @Test
  void aThirdShuntIsExactAtTheSamplesOfTheAdcThatItIsWiredTo() {
    // The output step is too long to bring the value, and C returns half of 66.7 A.
    assertPasses(
        run(
            STEP,
            """
            define: {SECOND: 17}
            models: {%s}
            wires: [motor.sense2 -> ADC0.AN1]
            stop: {until: done}
            expect:
              - {variable: 0x1000, size: 2, equals: 2048}
              - {variable: 0x1002, size: 2, equals: %d, tolerance: 1}
            """
                .formatted(
                    motor(", shunts: triple, output-step: 1").replace("0.1,", "0.03,"),
                    Math.round(3.5 / 5 * 4096))));
  }

  @Test
  void theBenchsOwnWiresAndTablesComeFirst() {
    Command.write(folder.resolve("in.csv"), "time_ms,BATS.VSUP,motor.supply\n1,14,\n2,,10\n");
    assertPasses(
        run(
            "reset: bra reset",
            """
            models: {%s}
            wires: [{from: motor.supply, to: GDU.HD, offset: -0.5}]
            inputs: in.csv
            stop: {for: 3ms}
            expect: [{signal: GDU.HD, equals: 9.5}, {signal: BATS.VSUP, equals: 14}]
            """
                .formatted(motor(""))));
  }

  @Test
  void ofTwoMotorsTheBenchHasToChooseOne() {
    String body =
        "define: {SECOND: 11}\nstop: {until: done}\nmodels: {%s, %s}\n"
            .formatted(motor(""), motor("").replace("motor:", "other:"));
    Command refused = run(STEP, body);
    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err()).contains("bench.yaml", "\"GDU.gates -> motor.gates\"");
    assertPasses(
        run(
            STEP,
            body
                + """
                wires: [GDU.gates -> other.gates]
                expect: [{signal: motor.ia, equals: 0}, {signal: other.ia, min: 66}, {variable: 0x1000, size: 2, min: 4000}]
                """));
  }

  @Test
  void anImpossibleSettingIsRefusedWithItsFileAndName() {
    Command result = run("reset: bra reset", "models:\n  " + motor(", friction: -1"));
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains("bench.yaml:5", "\"friction\" must be from 0");
  }

  @Test
  void shootThroughNamesTheEarlierWriteThatAllowedIt() {
    Command result =
        run(
            """
            reset:  mov.b #0x3F, PMFCFG2
                    mov.b #mPMFCFG0_INDEPB, PMFCFG0
                    mov.w #100, PMFDTMA
                    mov.w #1000, PMFMODA
                    mov.b #0x0C, PMFCINV
                    mov.w #400, PMFVAL2
                    mov.w #600, PMFVAL3
                    mov.b #mPMFENCA_PWMENA | mPMFENCA_LDOKA, PMFENCA
            unmask: clr.b PMFCFG2
            idle:   bra idle
            """,
            "models: {%s}\nexpect: [{signal: motor.shootThroughs, equals: 0}]".formatted(motor("")),
            "--for",
            "1ms");
    assertThat(result.status()).isEqualTo(1);
    assertThat(result.err())
        .containsPattern(
            "warning at (\\S+ us), PC .*idle.*: shoot-through in phase B(?s:.*)"
                + "warning at \\S+ us, PC .*unmask.*allowed the shoot-through at \\1");
  }

  @Test
  void shootThroughWithinAWriteNamesThatWriteOnce() {
    Command result =
        run(
            """
            reset:  nop
            invert: mov.b #mPMFCFG1_TOPNEGC | mPMFCFG1_BOTNEGC, PMFCFG1
            idle:   bra idle
            """,
            "models: {%s}".formatted(motor("")),
            "--for",
            "1ms");
    assertThat(result.err()).containsPattern("PC .*invert.*: shoot-through in phase C");
    assertThat(result.err()).containsOnlyOnce("shoot-through");
  }

  private String pumpRun(String model, String more) throws IOException {
    Path bench =
        bench(
            PUMP,
            """
            models: {%s}
            wires: [%s]
            stop: {for: 20ms}
            expect: [{signal: motor.speed, min: 1000}%s]
            outputs:
              trace: trace.txt
              signals: {file: run.csv, columns: [motor.speed, motor.ia, motor.angle], every: 1ms}
            """
                .formatted(model, HALLS, more));
    assertPasses(Command.zloop("run", bench));
    return Files.readString(folder.resolve("run.csv"))
        + Files.readString(folder.resolve("trace.txt"));
  }

  @Test
  void aMotorInAnotherProcessGivesTheSameTraceAndValues() throws IOException {
    String local = pumpRun(motor(""), "");
    assertThat(pumpRun(motor("").replace("pmsm", "pmsm, remote: true"), "")).isEqualTo(local);
  }

  @Test
  void watchingTheMotorOrTheGduChangesNothing() throws IOException {
    String watched =
        """
        , {variable: GDUSTAT, max: 255, from: 0s, every: 3us}, {signal: GDU.HG0, max: 1, from: 0s},
          {signal: motor.sense0, max: 5, from: 0s}""";
    String unwatched = pumpRun(motor(""), "");
    assertThat(pumpRun(motor(", output-step: 2e-6"), watched)).isEqualTo(unwatched);
  }

  @Test
  void aSweepRestoresTheMotorForEachSchedule() throws IOException {
    String angleAt20ms = pumpRun(motor(""), "").lines().toList().get(21).split(",")[3];
    // The swept handler does nothing, so every schedule has to end as that run did.
    Command.write(
        folder.resolve("app.s"),
        Files.readString(PUMP).replace(" cli", " mov.b #0x80, CPMUINT\n cli")
            + "extra: mov.b #0x80, CPMUIFLG\n rti\n.vector rti, extra\n");
    Path bench =
        bench(
            "app.s",
            """
            models: {%s}
            wires: [%s]
            stop: {for: 20ms}
            sweep: {sources: [rti], from: {place: control, nth: 150}, to: regulate, follow: end}
            expect: [{signal: motor.angle, equals: %s}]
            """
                .formatted(motor(""), HALLS, angleAt20ms));
    Command result = Command.zloop("sweep", bench);
    assertThat(result.status()).as(result.out() + result.err()).isZero();
    assertThat(result.out() + result.err()).containsPattern("1 arrival: [1-9]\\d+ of");
  }
}
