package dev.zloop.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.zloop.bench.Bench;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Time;
import dev.zloop.ecu.run.CheckResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Benches that go back in time with models in other processes. */
@Timeout(300)
class ClosedLoopTest {
  private static final Path THERMAL = Command.ROOT.resolve("examples/thermal-plant");
  private static final Path PYTHON = Command.ROOT.resolve("bridge/python/zloop-python");

  /** Counts the interrupts of a channel that only a sweep raises, and echoes SCI0 to port P. */
  private static final String COUNTER =
      """
              .equ    runs, 0x1000
      reset:  ld      s, #0x1400
              clr.b   runs
              mov.w   #39, SCI0BD
              mov.b   #0x0C, SCI0CR2
              mov.b   #1, DDRP
              mov.b   #1, TIM0TIE
              mov.b   #0x80, TIM0TSCR1
              cli
      loop:   brclr.b SCI0SR1, #5, loop
              mov.b   SCI0DRL, PTP
              ld      d2, TIM0TCNT
              bra     loop
      serve:  brclr.b TIM0TFLG1, #0, 1f
              inc.b   runs
      1:      mov.b   #1, TIM0TFLG1
              rti
              .vector tim0ch0, serve
      """;

  @TempDir Path folder;

  private Path thermal(String more) throws IOException, InterruptedException {
    Process python = new ProcessBuilder(PYTHON.toString(), "-c", "import zloop").start();
    assumeTrue(
        python.waitFor() == 0 || "true".equals(System.getenv("CI")),
        "needs Python with grpcio and protobuf");
    for (String file : List.of("controller.s", "plant.py", "draught.csv")) {
      Files.copy(THERMAL.resolve(file), folder.resolve(file));
    }
    String bench =
        Files.readString(THERMAL.resolve("bench.yaml"))
            .replace("../../bridge/python/zloop-python", "'" + PYTHON + "'");
    return Command.write(folder.resolve("bench.yaml"), bench + more);
  }

  @Test
  void theThermalExampleIsSweptWithItsPythonPlant() throws Exception {
    // A plant that stayed hot from the schedule before would overshoot, or feel no draught.
    Command result = Command.zloop("sweep", thermal(""), "--threads=2", "--budget=4");
    assertThat(result.status()).as(result.err()).isZero();
    assertThat(result.out() + result.err()).contains("4 of");
  }

  @Test
  void aSensorThatSticksLowMakesTheThermalExampleOvershoot() throws Exception {
    String fault = "inject: [{at: 8s, for: 1s, stuck: ADC0.AN0, value: 0 V}]";
    try (Bench bench = Bench.builder(thermal(fault)).set("outputs", null).build()) {
      bench.runTo(Time.seconds(7));
      Bench.Checkpoint settled = bench.save();
      for (int round = 0; round < 2; round++) {
        bench.runTo(Time.seconds(9));
        // 20 W for a second take 60 degC towards 100 degC with a time constant of 4 s.
        assertThat(bench.signal("block.temperature"))
            .isBetween(68.4, 100 - 40 * Math.exp(-0.25) + 0.2);
        assertThat(bench.signal("block.power")).isEqualTo(20);
        settled.restore();
        assertThat(bench.signal("block.power")).isBetween(9.5, 10.5);
      }
    }
  }

  private Path counter(String more) {
    Command.write(folder.resolve("app.s"), COUNTER);
    return Command.write(
        folder.resolve("bench.yaml"), "version: 1\npart: zvc64\nfirmware: app.s\n" + more);
  }

  @Test
  void aRemoteTimerIsSweptWithItsFlagAsALocalOneIs() throws IOException {
    String body =
        """
        models: {TIM0: {remote: %s}}
        sweep: {sources: [{request: tim0ch0, times: 2}], from: 30us, to: 33us, follow: 50us}
        expect: [{variable: runs, size: 1, max: 1}]
        """;
    List<String> reports = new ArrayList<>();
    for (boolean remote : List.of(false, true)) {
      Command result = Command.zloop("sweep", counter(body.formatted(remote)), "--threads=1");
      assertThat(result.status()).as(result.err()).isEqualTo(1);
      reports.add(
          (result.out() + result.err())
              .lines()
              .filter(line -> line.matches(".*(arrival|actual).*"))
              .collect(Collectors.joining("\n")));
    }
    assertThat(reports.get(1)).contains("2 arrivals", "actual").isEqualTo(reports.get(0));
  }

  @Test
  void aReplayOfAUartAndTwoPeersRewindsInAnyOrder() {
    Path file =
        counter(
            """
            models: {TIM0: remote, tank: {type: test-tank, remote: true, step: 50us}}
            wires: [{from: PP0, to: tank.flow, scale: 1000, as: mean}]
            stop: {for: 1ms}
            """);
    Path recording = folder.resolve("run.zrec");
    Command recorded =
        Command.zloopWithInput("1011001", "run", file, "--uart=SCI0=stdio", "--record", recording);
    assertThat(recorded.status()).as(recorded.err()).isZero();

    try (Bench bench = Bench.builder(file).set("replay", recording).build()) {
      List<Bench.Checkpoint> saved = new ArrayList<>();
      for (int micros = 0; micros < 1000; micros += 170) {
        bench.runTo(Time.micros(micros));
        saved.add(bench.save());
      }
      bench.run();
      double volume = bench.signal("tank.volume");
      assertThat(volume).isPositive();
      for (int index : new int[] {3, 0, 5, 1, 1}) {
        saved.get(index).restore();
        assertThat(bench.signal("tank.volume")).isLessThan(volume);
        bench.run();
        assertThat(bench.signal("tank.volume")).isEqualTo(volume);
      }
      assertThat(bench.finish().checks()).extracting(CheckResult::id).contains("replay");
      bench.finish().assertPassed();
    }
  }

  @Test
  void aBenchThatRecordsOrTakesLiveInputRefusesToBeSavedByName() {
    try (Bench recording =
            Bench.builder(counter("")).set("record", folder.resolve("run.zrec")).build();
        Bench live = Bench.builder(counter("uart: {SCI0: \"tcp:0\"}")).build()) {
      assertThatThrownBy(recording::save)
          .isInstanceOf(InputException.class)
          .hasMessageContaining("run.zrec");
      assertThatThrownBy(live::save)
          .isInstanceOf(InputException.class)
          .hasMessageContaining("SCI0 takes live input");
    }
  }
}
