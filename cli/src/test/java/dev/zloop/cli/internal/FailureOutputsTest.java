package dev.zloop.cli.internal;

import static dev.zloop.cli.internal.Command.write;
import static dev.zloop.cli.internal.Command.zloop;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Whatever sets the exit status is a failed case, with its reason, in every output. */
class FailureOutputsTest {
  private static final String PIN =
      """
      reset:  ld s, #0x1400
              mov.b #1, DDRP
              mov.b #LEVEL, PTP
      done:   bra done
      """;

  @TempDir Path folder;

  private Object[] arguments(String keys) {
    write(folder.resolve("app.s"), PIN);
    return new Object[] {
      "run",
      write(
          folder.resolve("bench.yaml"),
          """
        version: 1
        part: zvc64
        firmware: app.s
        define: {LEVEL: 0}
        %s
        """
              .formatted(keys)),
      "--junit",
      folder.resolve("junit.xml"),
      "--html",
      folder.resolve("page.html"),
      "--report",
      folder.resolve("report.json")
    };
  }

  private void assertEveryOutputFails(int status, String... reasons) {
    JsonNode report = JsonMapper.shared().readTree(folder.resolve("report.json"));
    assertThat(report.get("exit_status").asInt()).isEqualTo(status);
    List<String> failed =
        report
            .get("results")
            .valueStream()
            .filter(each -> !each.get("passed").asBoolean())
            .map(JsonNode::toString)
            .toList();
    assertThat(failed).hasSize(reasons.length);
    assertThat(failed.toString()).contains(reasons);
    assertThat(folder.resolve("junit.xml"))
        .content()
        .contains("failures=\"" + reasons.length + "\"")
        .contains(reasons);
    assertThat(folder.resolve("page.html")).content().contains(reasons);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "replay: high.zrec|PP0 first differs",
        "stop: {for: 1us, until: done}|done was not reached",
        "stop: {for: 5ms}~realtime: 1000~max-lag: 1ns|behind the wall clock",
        "stop: {for: 1ms}~inject: [{at: 2ms, exception: spurious}]|never happened"
      })
  void failureIsInEveryOutput(String keys, String reason) {
    Command.run(folder, PIN, "-DLEVEL=1", "--for=5ms", "--record", folder.resolve("high.zrec"));

    Command run = zloop(arguments(keys.replace('~', '\n')));

    assertThat(run.status()).isEqualTo(1);
    assertThat(run.err()).contains(reason);
    assertEveryOutputFails(1, reason);
  }

  @Test
  void blockedOutputIsKeptUnderAnotherNameAndCostsNoOther() throws Exception {
    String keys =
        """
        realtime: true
        uart: {SCI0: "tcp:0"}
        stop: {for: 1s}
        outputs: {signals: {file: run.csv, columns: [PP0], every: 500ms}}
        expect: [{name: it is lit, signal: PP0, equals: high}]
        """;
    try (var run = new Background(arguments(keys))) {
      run.await("listening", () -> {});
      // A folder stands in for a file that a spreadsheet holds open on Windows.
      Files.createDirectories(folder.resolve("run.csv/inside"));

      assertThat(run.status()).isEqualTo(2);
      assertThat(run.printed())
          .contains("expectation failed: it is lit", "kept as " + folder.resolve("run.1.csv"));
    }
    assertThat(folder.resolve("run.1.csv")).hasContent("time_s,PP0\n0,0\n0.5,0\n1,0");
    assertEveryOutputFails(2, "it is lit", "run.csv: cannot write it");
  }
}
