package dev.zloop.cli.internal;

import static dev.zloop.cli.internal.Command.write;
import static dev.zloop.cli.internal.Command.zloop;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.zloop.bench.Bench;
import dev.zloop.bench.internal.output.Json;
import dev.zloop.bench.internal.output.ResultJson;
import dev.zloop.bus.Time;
import dev.zloop.ecu.Ecu;
import dev.zloop.ecu.run.RunResult;
import dev.zloop.proto.v1.ReadMemoryRequest;
import dev.zloop.proto.v1.ReceiveUartRequest;
import dev.zloop.proto.v1.RunStatus;
import dev.zloop.proto.v1.UartData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** One set of scenarios through {@code run}, a sweep, {@code serve} and Java. */
class FrontEndsTest {
  private static final long DURATION = Time.millis(30);
  private static final String TEXT =
      """
      reset:  ld s, #0x1400
              mov.w #651, SCI0BD
              mov.b #mSCI0CR2_TE, SCI0CR2
              ld d0, #'o'
              bsr put
              ld d0, #'k'
              bsr put
      done:   bra done
      put:    brclr.b SCI0SR1, #SCI0SR1_TDRE, put
              st d0, SCI0DRL
              rts
      """;
  private static final String PIN =
      """
      reset:  ld s, #0x1400
              mov.b #1, DDRP
              mov.b #LEVEL, PTP
      done:   bra done
      """;
  private static final String CRASH =
      """
      reset:  ld s, #0x1400
              ld d2, #1000
      1:      dbne d2, 1b
              st d2, 0xFF0410
      done:   bra done
      """;

  /** {@code statuses} are those of the checks after {@code run}, worked out from the firmware. */
  private record Scenario(
      String name, String source, String keys, String until, String stop, List<String> statuses) {
    @Override
    public String toString() {
      return name;
    }
  }

  @TempDir Path folder;

  static Stream<Scenario> scenarios() throws IOException {
    String can = Files.readString(Command.ROOT.resolve("examples/can-network/node.s"));
    return Stream.of(
        new Scenario(
            "UART text that is still on its way",
            TEXT,
            "expect: [{uart: SCI0, equals: ok}]",
            "done",
            "until",
            List.of("passed")),
        new Scenario(
            "CAN",
            can,
            "define: {ID: 0x100}\nexpect: [{frame: 0x100, count: 2, to: 25ms}, {frame: 0x7FF}]",
            "",
            "time",
            List.of("passed", "failed")),
        // 2 l/s for 30 ms, less the first step, whose sample precedes the firmware.
        new Scenario(
            "a plant",
            PIN,
            """
            define: {LEVEL: 1}
            models: {tank: {type: test-tank, step: 4ms}}
            wires: [{from: PP0, to: tank.flow, scale: 2}]
            expect: [{signal: tank.volume, equals: 0.052, tolerance: 0.0001}]
            """,
            "",
            "time",
            List.of("passed")),
        new Scenario(
            "a failed check",
            PIN,
            """
            define: {LEVEL: 1}
            expect: [{signal: PP0, equals: low, at: 5ms}]
            checks: [{stack: 100}, {vector: tim0ch0, latency: 1us}]
            inject: [{at: 1s, stuck: PP1, level: low}]
            """,
            "",
            "time",
            List.of("failed", "passed", "not_evaluated", "not_evaluated")),
        new Scenario(
            "a crash",
            CRASH,
            "expect: [{signal: PP0, max: 1}]",
            "",
            "fault",
            List.of("not_evaluated")),
        new Scenario(
            "a replay",
            PIN,
            "define: {LEVEL: 1}\nreplay: high.zrec",
            "",
            "time",
            List.of("passed")),
        new Scenario(
            "a replay that differs",
            PIN,
            "define: {LEVEL: 0}\nreplay: high.zrec",
            "",
            "time",
            List.of("failed")));
  }

  @ParameterizedTest
  @MethodSource("scenarios")
  void everyFrontEndGivesTheSameResults(Scenario scenario) {
    Command.run(folder, PIN, "-DLEVEL=1", "--for=30ms", "--record", folder.resolve("high.zrec"));
    write(folder.resolve("app.s"), scenario.source());
    Path bench =
        write(
            folder.resolve("bench.yaml"),
            """
        version: 1
        part: zvc64
        firmware: app.s
        stop: {for: 30ms%s}
        sweep: {sources: [tim0ch3], from: 20us, to: 21us, follow: end}
        %s
        """
                .formatted(
                    scenario.until().isEmpty() ? "" : ", until: " + scenario.until(),
                    scenario.keys()));
    Path file = folder.resolve("report.json");

    int status = zloop("run", bench, "--report", file).status();
    JsonNode run = read(file);
    List<JsonNode> results = run.get("results").valueStream().toList();
    List<JsonNode> checks = results.subList(1, results.size());
    assertThat(run.get("stop").asString()).isEqualTo(scenario.stop());
    assertThat(checks)
        .extracting(each -> each.get("status").asString())
        .isEqualTo(scenario.statuses());
    assertThat(status).isEqualTo(scenario.statuses().equals(List.of("passed")) ? 0 : 1);

    try (Bench java = Bench.builder(bench).onDiagnostic(each -> {}).build()) {
      java.run();
      RunResult result = java.finish();
      assertThat(result.exitStatus()).isEqualTo(status);
      assertThat(result.checks())
          .extracting(each -> JsonMapper.shared().readTree(Json.of(ResultJson.of(each))))
          .isEqualTo(results);
    }

    try (var client = new Client(bench, "--report", file)) {
      // Where a client cuts the run changes nothing.
      client.runTo(Time.micros(7), "");
      RunStatus stop = client.runTo(DURATION, scenario.until());
      assertThat(stop.getStop()).isEqualTo(scenario.stop());
      assertThat(stop.getTime()).isEqualTo(run.get("time_ps").asLong());
      assertThat(client.shutdown()).isEqualTo(status);
      assertThat(read(file).get("results").valueStream().skip(1)).containsExactlyElementsOf(checks);
    }

    // The swept flag is never enabled, so the smallest schedule of each case is the undisturbed
    // one.
    zloop("sweep", bench, "--report", file);
    Map<String, JsonNode> cases = new HashMap<>();
    read(file).get("cases").forEach(each -> cases.put(each.get("key").asString(), each));
    assertThat(cases.containsKey("run")).isEqualTo(results.get(0).get("passed").asBoolean());
    for (JsonNode check : checks) {
      JsonNode swept = cases.get(check.get("id").asString());
      assertThat(swept.get("schedule")).isEmpty();
      assertThat(swept.get("result").asString())
          .isEqualTo(check.get("status").asString().replace("not_evaluated", "undecided"));
      assertThat(swept.get("detail").asString())
          .containsIgnoringWhitespaces(check.get("actual").asString());
    }
  }

  @Test
  void sweepSaysWhereARunEndedBeforeItsWindowInEveryOutput() {
    write(folder.resolve("app.s"), TEXT);
    Path bench =
        write(
            folder.resolve("bench.yaml"),
            """
        version: 1
        part: zvc64
        firmware: app.s
        stop: {for: 20ms, until: put}
        sweep: {sources: [tim0ch0], from: 1ms, to: 2ms, follow: end}
        """);
    Path junit = write(folder.resolve("junit.xml"), "an earlier pass");

    Command sweep =
        zloop("sweep", bench, "--junit", junit, "--report", folder.resolve("report.json"));

    assertThat(sweep.status()).isEqualTo(1);
    assertThat(sweep.err()).contains("before the window opened", "reached put");
    assertThat(junit).content().contains("failures=\"1\"", "reached put");
    assertThat(read(folder.resolve("report.json")).get("exit_status").asInt()).isEqualTo(1);
  }

  @Test
  void textThatAHaltedTransmitterHoldsIsSentOnce() {
    assertThat(Command.run(folder, TEXT, "--until=done").err()).contains("SCI0 sent 2 characters");
    assertThat(Command.run(folder, TEXT, "--until=done", "--uart=SCI0=stdio").out())
        .isEqualTo("ok");

    Ecu ecu = Ecu.of("zvc64").assemble(TEXT).runUntil("done", DURATION);
    long halted = ecu.now();
    assertThat(ecu.uart("SCI0").text()).isEqualTo("ok");
    assertThat(ecu.now()).isEqualTo(halted);
    assertThat(ecu.runFor(DURATION).uart("SCI0").text()).isEqualTo("ok");

    try (var client = new Client(folder.resolve("test.s"), "--part=zvc64")) {
      var receive = ReceiveUartRequest.newBuilder().setUart("SCI0").build();
      client.runTo(DURATION, "done");
      assertThat(client.control.receiveUart(receive).getData().toStringUtf8()).isEqualTo("ok");
      client.runTo(DURATION, "");
      assertThat(client.control.receiveUart(receive).getData()).isEmpty();
    }
  }

  @Test
  void byteSentBeforeTheRateIsSetArrivesWholeFromEveryFrontEnd() {
    String source =
        """
                .bss
        got:    .space 1
                .text
        reset:  ld s, #0x1400
                mov.b #mSCI0CR2_RE, SCI0CR2
                mov.w #651, SCI0BD
        1:      brclr.b SCI0SR1, #SCI0SR1_RDRF, 1b
                mov.b SCI0DRL, got
        done:   bra done
        """;
    Command run =
        Command.zloopWithInput(
            "A",
            Command.runArguments(
                folder, source, "--uart=SCI0=stdio", "--until=done", "--dump=got:1"));
    assertThat(run.err()).contains("0x001000  41");

    Ecu ecu = Ecu.of("zvc64").assemble(source);
    ecu.uart("SCI0").send("A");
    assertThat(ecu.runUntil("done", DURATION).read("got", 1)).isEqualTo('A');

    try (var client = new Client(folder.resolve("test.s"), "--part=zvc64")) {
      client.control.sendUart(
          UartData.newBuilder().setUart("SCI0").setData(ByteString.copyFromUtf8("A")).build());
      client.runTo(DURATION, "done");
      var got = ReadMemoryRequest.newBuilder().setPlace("got").setLength(1).build();
      assertThat(client.control.readMemory(got).getData().toStringUtf8()).isEqualTo("A");
    }
  }

  private static JsonNode read(Path report) {
    return JsonMapper.shared().readTree(report);
  }
}
