package dev.zloop.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.zloop.bus.Peripheral;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Time;
import dev.zloop.ecu.Ecu;
import dev.zloop.ecu.Pin;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The PMF, PTU, GDU, BATS, ADCs and timer as the ZVM joins them, under firmware. */
class MotorModulesTest {
  /** Each cycle converts the shunt and the DC link, and its handler moves the duty. */
  private static final String FIRMWARE =
      """
              .bss
              .balign 4
      cmd0:   .space 4
      cmd1:   .space 4
      delays: .space 4
      shunt:  .space 4
      link:   .space 4
      cycles: .space 2
      faults: .space 1
              .text
      reset:  ld s, #0x1400
              clr.w cycles
              clr.b faults
              mov.l #0xC0D00000, cmd0
              mov.l #0xC0CB0000, cmd1
              mov.l #0x00640000, delays
              mov.p #cmd0, ADC0CBP
              mov.p #shunt, ADC0RBP
              mov.b #0x84, ADC0FMT
              mov.b #0x84, ADC0CTL_0
              mov.p #cmd1, ADC1CBP
              mov.p #link, ADC1RBP
              mov.b #0x84, ADC1FMT
              mov.b #0x84, ADC1CTL_0
              mov.p #delays, PTUPTR
              mov.b #3, PTUE
              mov.b #0x05, GDUE
              mov.b #0xC8, GDUOC0
              mov.b #1, PMFFEN
              mov.b #1, PMFFIE
              mov.w #0x0101, PMFDMP0
              mov.b #0x40, PMFCFG2
              mov.w #1250, PMFMODA
              mov.w #10, PMFDTMA
              mov.w #500, PMFVAL0
              mov.b #1, PTUC
              %s
              mov.b #0xC1, PMFENCA
              cli
      idle:   bra idle
      reload: inc.w cycles
              inc.w PMFVAL0
              mov.b #1, PTUC
              mov.b #1, PMFFQCA
              rti
      fault:  inc.b faults
              clr.b PMFFIE
              rti
      crash:  bra crash
              .vector pmfra, reload
              .vector pmffault, fault
              .vector me, crash
      """;

  @TempDir Path folder;

  private Command run(String setUp, String bench, Object... options) {
    Command.write(folder.resolve("app.s"), FIRMWARE.formatted(setUp));
    List<Object> arguments = new ArrayList<>(List.of("run", folder.resolve("bench.yaml")));
    arguments.addAll(List.of(options));
    Command.write(
        folder.resolve("bench.yaml"),
        "version: 1\npart: zvml128\nfirmware: app.s\nstop: {for: 3ms}\n" + bench);
    return Command.zloop(arguments.toArray());
  }

  private void passes(String setUp, String bench) {
    Command command = run(setUp, bench);
    assertThat(command.status()).as(command.err()).isZero();
    assertThat(command.err()).contains(" passed");
  }

  private static List<String> dump(Command command) {
    return command.err().lines().filter(line -> line.startsWith("  0x")).toList();
  }

  private String table(String csv) {
    Command.write(folder.resolve("in.csv"), csv);
    return "inputs: [in.csv]\n";
  }

  @Test
  void eachReloadConvertsTheAmplifierAndAFifthOfTheDcLink() {
    passes(
        "",
        table("time_ms,GDU.sense0,GDU.HD\n0,2.5,12.5\n2,3.75,6.25\n")
            + """
            expect:
              - {variable: shunt, size: 2, equals: 2048, at: 1.9ms}
              - {variable: link, size: 2, equals: 2048, at: 1.9ms}
              - {variable: shunt, size: 2, equals: 3072, at: 2.9ms}
              - {variable: link, size: 2, equals: 1024, at: 2.9ms}
              - {variable: ADC0EIF, equals: 0, at: 2.9ms}
            """);
  }

  @Test
  void aBenchThatDrivesTheAdcItselfOutranksTheGdu() {
    passes(
        "",
        table("time_ms,ADC0.AN0,ADC1.internal3,GDU.sense0,GDU.HD\n0,1.25,0,2,12\n1,1.25,0,3,14\n")
            + """
            expect:
              - {variable: shunt, size: 2, equals: 1024, at: 2.9ms}
              - {variable: link, size: 2, equals: 0, at: 2.9ms}
            """);
  }

  @Test
  void overcurrentTripsTheGduAndThePmfsFaultInput() {
    passes(
        "",
        table("time_ms,GDU.sense0\n0,4.37\n2,4.38\n2.1,2.5\n")
            + """
            expect:
              - {variable: faults, size: 1, equals: 0, at: 1.99ms}
              - {signal: GDU.LG1, equals: 1, at: 1.99ms}
              - {signal: GDU.LG1, equals: 0, at: 2.001ms}
              - {variable: GDUF, equals: 0x08, at: 2.9ms}
              - {variable: PMFFIF, equals: 1, at: 2.9ms}
              - {variable: faults, size: 1, equals: 1, at: 2.9ms}
            """);
  }

  @Test
  void aDoubleEccErrorInTheAdcsListHaltsItAndRaisesTheMachineException() {
    passes(
        "",
        """
        inject: [{at: 1ms, flip: cmd1, bit: [0, 1], ecc: true}]
        expect:
          - {variable: ADC1STS, equals: 0x20, at: 2.9ms}
          - {variable: ADC1EIF, equals: 0, at: 2.9ms}
          - {variable: MMCEC, equals: 0x4232, at: 2.9ms}
        """);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "models: {PTU: remote}\n"})
  void aDoubleEccErrorInThePtusListStopsBothGenerators(String models) {
    Command command =
        run(
            "",
            models
                + """
                inject: [{at: 1ms, flip: delays, bit: [0, 1], ecc: true}]
                expect:
                  - {variable: PTUIFH, equals: 3, at: 2.9ms}
                  - {variable: PTUIFL, equals: 0x11, at: 2.9ms}
                  - {variable: MMCEC, equals: 0x5232, at: 2.9ms}
                """);
    assertThat(command.err()).contains("PTU's load of 2 bytes from RAM", "3 of 3 passed");
  }

  @ParameterizedTest
  @ValueSource(strings = {"PMF: remote", "PTU: remote, GDU: remote, BATS: remote"})
  void remoteModulesGiveTheSameRun(String models) throws IOException {
    String bench =
        table("time_ms,GDU.sense0,BATS.VSUP\n0,2.5,12\n1,3,9\n2.5,4.5,6\n")
            + "outputs: {trace: trace.txt, dump: [\"shunt:11\", \"GDUE:16\", \"PMFCFG0:64\"]}\n";
    Command local = run("mov.b #8, MODRR1", bench, "--interrupts");
    String trace = Files.readString(folder.resolve("trace.txt"));
    Command remote = run("mov.b #8, MODRR1", bench + "models: {" + models + "}\n");
    assertThat(local.err()).contains("pmfra", "pmffault");
    assertThat(remote.status()).as(remote.err()).isZero();
    assertThat(dump(remote)).isEqualTo(dump(local)).hasSizeGreaterThan(5);
    assertThat(Files.readString(folder.resolve("trace.txt"))).isEqualTo(trace);
  }

  @Test
  void anInjectedFaultFlagActsLikeTheFault() {
    passes(
        "",
        """
        inject: [{at: 1ms, request: pmffault}, {at: 2ms, request: gdu_des_err, value: 1}]
        expect:
          - {variable: faults, size: 1, equals: 1, at: 1.1ms}
          - {signal: GDU.LG1, equals: 1, at: 1.9ms}
          - {signal: GDU.LG1, equals: 0, at: 2.1ms}
          - {variable: GDUDSE, equals: 2, at: 2.1ms}
        """);
  }

  @Test
  void aSweepTriesAFaultAtEachInstructionOfTheControlHandler() {
    Command.write(folder.resolve("app.s"), FIRMWARE.formatted(""));
    String bench =
        """
        version: 1
        part: zvml128
        firmware: app.s
        stop: {for: 1ms}
        sweep: {sources: [gdu_des_err], from: {place: reload, nth: 2}, to: idle, follow: end}
        expect: [{variable: GDUDSE, equals: 0, at: 0.9ms}]
        """;
    Command command = Command.zloop("sweep", Command.write(folder.resolve("sweep.yaml"), bench));
    assertThat(command.status()).as(command.err()).isEqualTo(1);
    assertThat(command.out() + command.err()).contains("1 arrival: 5 of 5 schedules");
  }

  @Test
  void theTimersChannel0CommutatesEvenWithItsPinDisconnected() {
    Ecu ecu =
        Ecu.of("zvml128")
            .assemble(
                """
                reset:  mov.b #1, MODRR1
                        mov.w #0, PMFDTMA
                        mov.b #3, PMFOUTC
                        mov.b #0x40, PMFCFG1
                        mov.b #1, PMFOUTB
                        mov.b #1, TIM0TIOS
                        mov.b #1, TIM0OCPD
                        mov.b #1, TIM0TCTL2
                        mov.w #5000, TIM0TC0
                        mov.b #0x80, TIM0TSCR1
                idle:   bra idle
                """);
    Pin top = ecu.pin("PP0");
    ecu.runUntil(() -> ecu.read("TIM0TCNT", 2) > 4900, Time.millis(5));
    assertThat(top.isHigh()).isFalse();
    ecu.runFor(Time.micros(100));
    assertThat(top.isHigh()).isTrue();
  }

  @Test
  void aRestoredCheckpointRepeatsTheRun() {
    Ecu ecu = Ecu.of("zvml128").assemble(FIRMWARE.formatted("mov.b #8, MODRR1"));
    ecu.runFor(Time.micros(1234));
    Pin pin = ecu.pin("PP0");
    Ecu.Checkpoint checkpoint = ecu.checkpoint();
    ecu.runFor(Time.millis(1));
    List<Pin.Edge> first = List.copyOf(pin.edges());
    checkpoint.restore();
    ecu.clearLogs();
    ecu.runFor(Time.millis(1));
    assertThat(pin.edges()).isEqualTo(first).hasSizeGreaterThan(3);
  }

  @Test
  void aUsersModelTakesTheNameRegistersAndVectorOfAMotorModule() {
    Ecu ecu = Ecu.of("zvml128");
    ecu.attach(
        "GDU",
        0x6A0,
        context -> {
          context.registers().add("GDUE", 0, 1).resetTo(0x42).field("ALL", 0, 8);
          context.output("request", PortType.LEVEL, true);
          return new Peripheral() {};
        });
    ecu.connect("GDU.request", "INT.gdu_vld");
    ecu.assemble("reset: ld s, #0x1400\ncli\nidle: bra idle\nisr: bra isr\n.vector gdu_vld, isr");
    assertThat(ecu.runUntil("isr", Time.micros(50)).read("GDUE")).isEqualTo(0x42);
  }

  @Test
  void aValueForARegisterThatHasGainedAModelIsIgnored() {
    Command command = run("", "unmodelled: {GDUF: 0x80}\n");
    assertThat(command.status()).isZero();
    assertThat(command.err()).contains("the value given for GDUF is not used");
  }
}
