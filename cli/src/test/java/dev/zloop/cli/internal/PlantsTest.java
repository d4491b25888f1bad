package dev.zloop.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class PlantsTest {
  @TempDir Path folder;

  private Command run(String body) {
    Command.write(folder.resolve("app.s"), "reset: bra *");
    String head = "version: 1\npart: zvc64\nfirmware: app.s\n";
    return Command.zloop("run", Command.write(folder.resolve("bench.yaml"), head + body));
  }

  private List<String> table(String name) throws IOException {
    return Files.readAllLines(folder.resolve(name)).stream().skip(1).toList();
  }

  private static String probe(String name, String step, boolean early) {
    return "%s: {type: test-probe, step: %s, settings: {early: %s}}".formatted(name, step, early);
  }

  @ParameterizedTest
  @CsvSource({
    "10ms, false, 10ms, false, 150, 150",
    "10ms, true, 10ms, false, 150, 150",
    "10ms, true, 10ms, true, 150, 150",
    "10ms, false, 20ms, false, 140, 140",
    "20ms, true, 10ms, false, 140, 140",
    "20ms, false, 30ms, true, 130, 120"
  })
  void plantsWiredToEachOtherSampleEachOthersNewestOutputsInAnyOrder(
      String stepOfX, boolean xIsEarly, String stepOfY, boolean yIsEarly, int xSees, int ySees)
      throws IOException {
    for (String[] names : new String[][] {{"a", "b"}, {"b", "a"}}) {
      String x = probe(names[0], stepOfX, xIsEarly);
      String y = probe(names[1], stepOfY, yIsEarly);
      for (String models : List.of(x + ", " + y, y + ", " + x)) {
        String body =
            """
            models: {%s}
            wires: [a.clock -> b.u, b.clock -> a.u]
            stop: {for: 60ms}
            outputs: {signals: {file: t.csv, columns: [%s.seen, %s.seen, a.first, b.first], every: 60ms}}
            """;
        Command result = run(body.formatted(models, names[0], names[1]));
        assertThat(result.status()).as(result.err()).isZero();
        assertThat(table("t.csv")).as(models).endsWith("0.06," + xSees + "," + ySees + ",0,0");
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"a, b", "b, a"})
  void aPlantIsResetAfterThoseThatItReads(String source, String reader) {
    String body =
        """
        models: {a: {type: test-probe, step: 1ms}, b: {type: test-probe, step: 1ms}}
        wires: [%1$s.clock -> %2$s.u]
        stop: {for: 1ms}
        expect: [{signal: %2$s.first, equals: 100}, {signal: %2$s.seen, equals: 100}]
        """;
    assertThat(run(body.formatted(source, reader)).err()).contains("2 of 2 passed");
  }

  @ParameterizedTest
  @CsvSource({"5us, a, b", "5us, b, a", "1ms, a, b", "1ms, b, a"})
  void plantsOnTwoEcusSeeEachOtherAfterTheLatencyInAnyOrder(
      String latency, String one, String other) throws IOException {
    String ecu =
        """
          %1$s:
            models: {p: {type: test-probe, step: 1ms}}
            outputs: {signals: {file: %1$s.csv, columns: [p.seen, p.first], every: 1ms}}
        """;
    String rest =
        """
        wires:
          - {from: a.p.clock, to: b.p.u, latency: %1$s}
          - {from: b.p.clock, to: a.p.u, latency: %1$s}
        stop: {for: 4ms}
        """;
    Command result =
        run("ecus:\n" + ecu.formatted(one) + ecu.formatted(other) + rest.formatted(latency));
    assertThat(result.status()).as(result.err()).isZero();
    assertThat(table("a.csv"))
        .isEqualTo(table("b.csv"))
        .containsExactly("0,0,0", "0.001,100,0", "0.002,100,0", "0.003,101,0", "0.004,102,0");
  }

  @ParameterizedTest
  @CsvSource({"10ms, 10", "10.5ms, 11"})
  void theInstructionThatCrossesTheEndOfTheRunMakesNoStep(String duration, int steps) {
    String body =
        """
        models: {p: {type: test-probe, step: 1ms}}
        stop: {for: %s}
        expect: [{signal: p.steps, equals: %s}]
        """;
    assertThat(run(body.formatted(duration, steps)).err()).contains("1 of 1 passed");
  }

  @Test
  void aMeanReadsAsTheMeanWhereverThePlantRuns() throws IOException {
    Command.write(folder.resolve("pins.csv"), "time_us,PP0\n0,0\n1250,1\n1500,0\n2000,1\n");
    String body =
        """
        inputs: pins.csv
        stop: {for: 3ms}
        models: {tank: {type: test-tank, step: 1ms, remote: %s}}
        wires: [{from: PP0, to: tank.flow, scale: 4000, as: mean}]
        outputs: {signals: {file: t.csv, columns: [tank.flow, tank.volume]}}
        expect: [{signal: tank.flow, equals: 1000 l/s, from: 2ms, to: 2.9ms}]
        """;
    for (boolean remote : List.of(false, true)) {
      assertThat(run(body.formatted(remote)).err()).contains("1 of 1 passed");
      assertThat(table("t.csv")).containsExactly("0,0,0", "0.002,1000,1", "0.003,4000,5");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "nan, false, it gave p.seen the number NaN",
    "throw, false, IllegalStateException: it has melted",
    "stall, false, did not declare early return",
    "stall, true, returns early again and again"
  })
  void aPlantInProcessFailsAsARemoteOneDoes(String fault, boolean early, String message) {
    String body =
        "models: {p: {type: test-probe, step: 1ms, settings: {fault: %s, early: %s}}}\nstop: {for: 3ms}";
    Command result = run(body.formatted(fault, early));
    assertThat(result.status()).isEqualTo(3);
    assertThat(result.err()).contains("model p failed at", message).doesNotContain("\tat ");
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.clock", "b.u"})
  void theLatestOfOverlappingFaultsHoldsAWiredNumber(String port) throws IOException {
    String body =
        """
    models: {a: {type: test-probe, step: 1ms}, b: {type: test-probe, step: 1ms}}
    wires: [a.clock -> b.u]
    inject:
      - {at: 0.5ms, for: 3ms, stuck: %1$s, value: -1.5}
      - {at: 1.5ms, for: 1ms, stuck: %1$s, value: 7}
      - {at: 3.2ms, for: 1ms, stuck: %1$s, value: 8}
    stop: {for: 6ms}
    outputs: {signals: {file: t.csv, columns: [b.u]}}
    """;
    assertThat(run(body.formatted(port)).err()).contains("3 of 3 happened");
    assertThat(table("t.csv"))
        .containsExactly(
            "0,100",
            "0.0005,-1.5",
            "0.0015,7",
            "0.0025,-1.5",
            "0.0032,8",
            "0.0042,104",
            "0.005,105",
            "0.006,106");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "stuck: ADC0.AN0, value: 2 mV | unknown unit \"mV\"",
        "stuck: ADC0.AN0, level: low | sticks at a \"value\"",
        "stuck: PP0, value: 1 | sticks at a \"level\"",
        "stuck: ADC0.AN0 | value",
        "stuck: SCI0.tx, value: 1 | only a level or a number"
      })
  void aMistakeInASensorFaultIsBadInput(String entry, String message) {
    Command result = run("inject: [{at: 1ms, " + entry + "}]");
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains("bench.yaml:4", message);
  }

  @Test
  void aPlantThatCannotBeSavedIsNamedByASweep() {
    run(
        "models: {p: {type: test-probe, step: 1ms, settings: {fault: unsaveable}}}\nstop: {for: 1ms}\n"
            + "sweep: {sources: [xirq], from: 10us, to: 12us}");
    Command result = Command.zloop("sweep", folder.resolve("bench.yaml"));
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains("the model p cannot");
  }

  @Test
  void aWarningNamesItsPlantAndIsShownOnce() {
    String plant = "{type: test-probe, step: 1ms, settings: {fault: warn}}";
    assertThat(run("models: {a: " + plant + ", b: " + plant + "}\nstop: {for: 3ms}").err())
        .containsOnlyOnce("a: it is hot")
        .containsOnlyOnce("b: it is hot");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "type: test-probe | names no step",
        "type: test-prob, step: 1ms | test-probe",
        "type: test-probe, step: 1ms, settings: {erly: true} | early",
        "type: test-meter, step: 1ms | is for a stepped plant"
      })
  void aMistakeInAPlantsEntryIsBadInput(String entry, String message) {
    Command result = run("models: {p: {" + entry + "}}");
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains("bench.yaml:4", message);
  }
}
