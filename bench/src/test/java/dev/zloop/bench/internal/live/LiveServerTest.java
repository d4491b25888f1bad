package dev.zloop.bench.internal.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.zloop.bench.internal.ExitStatus;
import dev.zloop.bench.internal.Terminal;
import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.live.LoopbackServer.Reply;
import dev.zloop.bench.internal.timeline.TimelineFeature;
import dev.zloop.bench.internal.timeline.signals.Signals;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Talks to the server of a live run over its socket. */
class LiveServerTest {
  private static final String OK = "HTTP/1.1 200";

  @TempDir Path folder;

  @Test
  void onlyItsOwnPageWithTheTokenIsAnswered() throws IOException {
    try (var run = new LiveRun(folder, LiveRun.THERMOSTAT)) {
      URI server = run.address();
      String token = "?" + server.getQuery();
      String host = "Host: " + server.getAuthority();
      assertThat(server.toString()).matches("http://127\\.0\\.0\\.1:\\d+/\\?token=\\p{XDigit}{32}");
      assertThat(
              LiveRun.request(server, "GET /" + token, "Host: localhost:" + server.getPort(), ""))
          .startsWith(OK)
          .contains("<h2>Signals</h2>", "frame-ancestors 'none'");

      String[][] refused = {
        {"", host},
        {"?token=" + "0".repeat(32), host},
        {token.substring(0, token.length() - 1), host},
        {token, "Host: example.com:" + server.getPort()},
        {token, "Host: localhost.example.com:" + server.getPort()},
        {token, "Accept: */*"},
        {token, host + "\r\nOrigin: http://example.com"},
        {token, host + "\r\nOrigin: http://127.0.0.1:1"},
        {token, host + "\r\nOrigin: null"},
      };
      for (String[] each : refused) {
        for (String path : List.of("GET /", "GET /update", "POST /input", "POST /pause")) {
          assertThat(LiveRun.request(server, path + each[0], each[1], "name=PP1&value=1"))
              .as("%s with %s", path, List.of(each))
              .startsWith("HTTP/1.1 403")
              .doesNotContain(server.getQuery());
        }
      }
      assertThat(run.request("GET /pause", "")).startsWith("HTTP/1.1 404");
      assertThat(run.request("GET /update", "")).contains("\"running\"");
    }
  }

  @Test
  void badInputIsRefusedAndNeverReachesTheRunOrItsRecording() throws IOException {
    Files.writeString(folder.resolve("in.csv"), "time_ms,PP2\n0,1\n");
    String bench = LiveRun.THERMOSTAT + "inputs: in.csv\nwires: [PP0 -> PP3]\n";
    try (var run = new LiveRun(folder, bench + "record: run.zrec")) {
      Map<String, String> reasons =
          Map.of(
              "name=PP2&value=0", "\"PP2\" has no control",
              "name=PP3&value=0", "\"PP3\" has no control",
              "name=PP1&value=2", "PP1 takes 0, 1 or z",
              "name=PAD0+volts&value=NaN", "is not a number",
              "name=PAD0+volts&value=1e999", "number",
              "name=PAD0+volts&value=3+A", "unknown unit",
              "name=%zz", "hexadecimal");
      for (Map.Entry<String, String> each : reasons.entrySet()) {
        assertThat(run.request("POST /input", each.getKey()))
            .startsWith("HTTP/1.1 400")
            .contains(each.getValue());
      }
      assertThat(run.request("POST /input", "x".repeat(LoopbackServer.MAX_BODY_BYTES + 1)))
          .startsWith("HTTP/1.1 413");
      assertThat(run.request("GET /update", "events=1,-1")).startsWith("HTTP/1.1 400");
      assertThat(run.request("GET /update", "events=9,999999999999,0&signals=7")).startsWith(OK);
      assertThat(run.request("POST /input", "name=reset+pulse")).startsWith(OK);
      assertThat(run.request("POST /input", "name=PAD0+volts&value=0,5+V")).startsWith(OK);
      awaitUpdate(run, "SCI0.tx\",\\s+\"text");
      assertThat(run.interrupt()).isEqualTo(ExitStatus.INTERRUPTED);
    }
    assertThat(LiveRun.replay(folder, bench)).contains("replay: no difference");

    try (var replay = new LiveRun(folder, bench + "replay: run.zrec")) {
      replay.request("POST /pause", "");
      assertThat(replay.request("POST /input", "name=PP1&value=1")).contains("has no control");
    }
  }

  @Test
  void clientsThatStallDoNotHoldUpTheRunOrItsEnd() throws IOException {
    List<Socket> stalled = new ArrayList<>();
    try (var run = new LiveRun(folder, LiveRun.THERMOSTAT + "stop: {for: 1s}")) {
      URI server = run.address();
      String whole =
          "GET /?" + server.getQuery() + " HTTP/1.1\r\nHost: " + server.getAuthority() + "\r\n\r\n";
      // One asks for far more than a socket holds and reads nothing; the others never finish
      // asking.
      stalled.add(LiveRun.send(server, whole.repeat(200)));
      for (int i = 0; i < LoopbackServer.THREADS; i++) {
        stalled.add(LiveRun.send(server, whole.substring(0, 20)));
      }
      assertThat(run.status()).isEqualTo(ExitStatus.AS_ASKED);
      assertThat(run.printed()).contains("stopped at 1.000 s");
    } finally {
      for (Socket socket : stalled) {
        socket.close();
      }
    }
  }

  @Test
  void aStalledClientIsDroppedAndTheNextIsServed() throws IOException {
    try (var server =
        new LoopbackServer(0, Map.of("GET /", any -> Reply.DONE), Duration.ofMillis(500))) {
      URI address = URI.create(server.address());
      List<Socket> stalled = new ArrayList<>();
      for (int i = 0; i < LoopbackServer.THREADS; i++) {
        stalled.add(LiveRun.send(address, "GET / HT"));
      }
      for (Socket each : stalled) {
        try (each) {
          assertThat(each.getInputStream().read()).isEqualTo(-1);
        }
      }
      assertThat(
              LiveRun.request(
                  address, "GET /?" + address.getQuery(), "Host: " + address.getAuthority(), ""))
          .startsWith(OK);
    }
  }

  @Test
  void ctrlCEndsAPausedRun() throws IOException {
    try (var run = new LiveRun(folder, LiveRun.THERMOSTAT)) {
      run.request("POST /pause", "");
      awaitUpdate(run, "\"paused\"");
      assertThat(run.interrupt()).isEqualTo(ExitStatus.INTERRUPTED);
    }
  }

  @Test
  void atATerminalAShortRunWaitsUntilItsPageHasBeenSeen() throws IOException {
    try (var run =
        new LiveRun(
            folder,
            LiveRun.THERMOSTAT + "stop: {for: 1ms}",
            Map.of(TimelineFeature.LIVE, List.of("on")),
            new Terminal.Interactive(false, false, true))) {
      run.await("(waiting until)");
      assertThat(run.request("GET /update", "")).contains("\"ended\"", "stopped at 1.000 ms");
      assertThat(run.status()).isEqualTo(ExitStatus.AS_ASKED);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "65536 | | --live 65536: give a port from 1 to 65535",
        "on | live: {controls: [PP3]} | bench.yaml:5: PP3 is already driven by PIM.PP0",
        "on | live: {controls: [{input: PP1, max: 5}]} | PP1 takes a level",
        "on | live: {controls: [{input: PAD0, min: 3, max: 2}]} | a greater \"max\"",
        "on | live: {controls: [SCI0.rx]} | which has no control",
      })
  void mistakesAreNamed(String port, String keys, String message) throws IOException {
    try (var run = start(port, "wires: [PP0 -> PP3]\n" + (keys == null ? "" : keys))) {
      assertThatThrownBy(run::status).cause().hasMessageContaining(message);
    }
  }

  @Test
  void aFlagShowsAVariableInEitherFormAndNeedsAPage() throws IOException {
    String section = "{variable: result, size: 2, unit: counts}";
    try (var run =
        show(Map.of(TimelineFeature.LIVE, List.of("on"), Signals.SHOW, List.of("PTP", section)))) {
      assertThat(run.request("GET /update", "")).contains("\"PTP\"", "\"result\"", "\"counts\"");
    }
    try (var run =
        show(Map.of(TimelineFeature.LIVE, List.of("on"), Signals.SHOW, List.of("reslt")))) {
      assertThatThrownBy(run::status).cause().hasMessageStartingWith("--show reslt: no ");
    }
    try (var run = show(Map.of(Signals.SHOW, List.of("PTP")))) {
      assertThatThrownBy(run::status).cause().hasMessageContaining("needs --html or --live");
    }
  }

  private LiveRun show(Map<Key, List<String>> flags) throws IOException {
    return new LiveRun(folder, LiveRun.THERMOSTAT, flags, Terminal.Interactive.NONE);
  }

  @Test
  void aPortThatIsTakenIsNamed() throws IOException {
    try (var taken = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"));
        var run = start(String.valueOf(taken.getLocalPort()), "")) {
      assertThatThrownBy(run::status)
          .cause()
          .hasMessageContaining("cannot listen on port " + taken.getLocalPort());
    }
  }

  private LiveRun start(String port, String keys) throws IOException {
    return new LiveRun(
        folder,
        LiveRun.THERMOSTAT + keys,
        Map.of(TimelineFeature.LIVE, List.of(port)),
        Terminal.Interactive.NONE);
  }

  /** Each request waits for the next update, so this does not spin. */
  private static void awaitUpdate(LiveRun run, String pattern) throws IOException {
    for (int left = 300;
        !Pattern.compile(pattern).matcher(run.request("GET /update", "")).find();
        left--) {
      assertThat(left).as(pattern).isPositive();
    }
  }
}
