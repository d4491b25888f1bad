package dev.zloop.cli.internal;

import static dev.zloop.cli.internal.Command.write;
import static dev.zloop.cli.internal.Command.zloop;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.protobuf.ByteString;
import dev.zloop.bus.Time;
import dev.zloop.proto.v1.CanFrame;
import dev.zloop.proto.v1.ControlGrpc;
import dev.zloop.proto.v1.RunRequest;
import dev.zloop.proto.v1.SubscribeRequest;
import dev.zloop.proto.v1.Value;
import dev.zloop.proto.v1.WritePortRequest;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(60)
class CanTest {
  /** Joins the bus at 250 kbit/s and accepts everything. */
  static final String START =
      """
              .text
      reset:  ld s, #0x1400
              mov.b #mCP0CR_CPE, CP0CR
              mov.b #mCAN0CTL1_CANE | mCAN0CTL1_CLKSRC, CAN0CTL1
              mov.b #0x7F, CAN0BTR1
              mov.l #0xFFFFFFFF, CAN0IDMR0
              clr.b CAN0CTL0
      1:      brset.b CAN0CTL1, #CAN0CTL1_INITAK, 1b
      """;

  /** Answers each frame with the same data, under an identifier whose top byte is one lower. */
  static final String ECHO =
      START
          + """
                  mov.b #mCAN0RIER_RXFIE, CAN0RIER
                  cli
          loop:   wai
                  bra loop
          arrive: mov.b CAN0TFLG, CAN0TBSEL
                  mov.l CAN0RXIDR0, CAN0TXIDR0
                  dec.b CAN0TXIDR0
                  mov.l CAN0RXDSR0, CAN0TXDSR0
                  mov.l CAN0RXDSR4, CAN0TXDSR4
                  mov.b CAN0RXDLR, CAN0TXDLR
                  mov.b CAN0TBSEL, CAN0TFLG
                  mov.b #mCAN0RFLG_RXF, CAN0RFLG
                  rti
                  .vector can0rx, arrive
          """;

  private static final String PYTHON = "/usr/bin/python3";

  @TempDir Path folder;

  /** The firmware sends 100#01, 100#02 and 100#03 about 10 ms apart. */
  private Command bench(String rest, Object... flags) {
    write(folder.resolve("echo.s"), ECHO);
    write(folder.resolve("in.log"), "(0.01) can0 108#01\n(0.02) can0 108#02\n(0.03) can0 108#03\n");
    Path file =
        write(
            folder.resolve("bench.yaml"),
            "version: 1\npart: zvc64\nfirmware: echo.s\nstop: {for: 35ms}\ncan: {in: in.log, log: out.log}\n"
                + rest);
    return zloop(Stream.concat(Stream.of("run", file), Stream.of(flags)).toArray());
  }

  private List<String> log() throws IOException {
    return Files.readAllLines(folder.resolve("out.log"));
  }

  @Test
  void logHoldsBothDirectionsAndIsTheSameOnEitherEngineAndAcrossABridge() throws IOException {
    assertThat(bench("").status()).isZero();
    List<String> log = log();
    assertThat(log)
        .map(line -> line.split(" ")[2])
        .containsExactly("108#01", "100#01", "108#02", "100#02", "108#03", "100#03");
    // 52 bits, up to 10 stuff bits, and up to one bit's wait for the start.
    assertThat(Double.parseDouble(log.get(0).substring(1, 18))).isBetween(0.010208, 0.010252);
    assertThat(bench("", "--engine", "interpreter").status()).isZero();
    assertThat(log()).isEqualTo(log);
    try (var host = new Server("host", "mscan")) {
      assertThat(bench("models: {CAN0: {grpc: \"" + host.address() + "\"}}").status()).isZero();
    }
    assertThat(log()).isEqualTo(log);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      frame: 0x100, count: 3, period: 10ms, data: "0?"    | 0 | 1 of 1 passed
      frame: 100, data: 02, eventually: true              | 0 | 1 of 1 passed
      frame: 0x108, count: 0                              | 0 | 1 of 1 passed
      frame: 0x100, from: 15ms, to: 25ms, count: 1        | 0 | 1 of 1 passed
      frame: 0x100, max: 2                                | 1 | actual    3 frames
      frame: 00000100                                     | 1 | actual    0 frames
      frame: 0x100, data: 01                              | 1 | actual    100#02, at 20.
      frame: 0x100, period: 9ms                           | 1 | actual    a gap of
      frame: 0x100, period: 11ms, tolerance: 0.5ms        | 1 | actual    a gap of
      frame: 0x100, to: 1s                                | 1 | not evaluated
      frame: 0x100, data: 1                               | 2 | bench.yaml:6:
      frame: 0x100, count: 1, period: 1ms                 | 2 | at least 2 and at most 1
      frame: 0x100, at: 1ms                               | 2 | does not apply to a frame
      """)
  void expectationsJudgeTheFirmwaresFrames(String expectation, int status, String text) {
    Command run = bench("expect: [{" + expectation + "}]");
    assertThat(run.err()).contains(text);
    assertThat(run.status()).isEqualTo(status);
  }

  @Test
  void replayRepeatsTheFramesOfALog() throws IOException {
    Path recording = folder.resolve("run.zrec");
    assertThat(bench("", "--record", recording).status()).isZero();
    List<String> recorded = log();
    Command replay = bench("", "--replay", recording);
    assertThat(replay.status()).as(replay.err()).isZero();
    assertThat(log()).hasSize(6).isEqualTo(recorded);
  }

  @Test
  void periodFailsWhenTheFramesStop() {
    assertThat(bench("expect: [{frame: 0x100, period: 10ms}]", "--for", "45ms").err())
        .contains("no frame since 30.");
  }

  @Test
  void wrongBusRateIsReportedAndNothingCrosses() throws IOException {
    assertThat(bench("", "--can-bitrate", "500 kbit/s").err())
        .contains(
            "sends at 500 kbit/s, but CAN0 is set to 250 kbit/s",
            "3 of its 3 frames had not been sent");
    assertThat(log()).isEmpty();
  }

  @Test
  void badInputLeavesAnEarlierLogAlone() throws IOException {
    write(folder.resolve("out.log"), "earlier");
    Path bad = write(folder.resolve("bad.log"), "(0.1) can0 12#");
    assertThat(bench("", "--can-in", bad).err()).contains("bad.log:1: ");
    assertThat(
            bench("", "--can-in", folder.resolve("in.log"), "--can-log", folder.resolve("in.log"))
                .err())
        .contains("would overwrite the input");
    assertThat(bench("", "--can-bitrate", "250").err()).contains("such as 250k");
    assertThat(bench("", "--slcan", "stdio").err()).contains("pty:LINK");
    assertThat(log()).containsExactly("earlier");
  }

  @Test
  void controlServiceSendsAndSeesFrames() {
    try (var server =
        new Server("serve", write(folder.resolve("echo.s"), ECHO), "--part", "zvc64")) {
      var channel =
          Grpc.newChannelBuilder(server.address(), InsecureChannelCredentials.create()).build();
      try {
        var control = ControlGrpc.newBlockingStub(channel);
        var stream =
            control.subscribe(SubscribeRequest.newBuilder().addPorts("CANBUS.frames").build());
        stream.next();
        var frame = CanFrame.newBuilder().setId(0x108).setData(ByteString.copyFromUtf8("hi"));
        control.writePort(
            WritePortRequest.newBuilder()
                .setPort("CANBUS.send")
                .setValue(Value.newBuilder().setCanFrame(frame))
                .build());
        control.run(RunRequest.newBuilder().setDuration(Time.millis(2)).build());
        List<CanFrame> seen = new ArrayList<>();
        while (seen.size() < 2) {
          stream
              .next()
              .getChangesList()
              .forEach(change -> seen.add(change.getValue().getCanFrame()));
        }
        assertThat(seen).containsExactly(frame.setDlc(2).build(), frame.setId(0x100).build());
      } finally {
        channel.shutdownNow();
      }
    }
  }

  @Test
  void pythonCanTalksToTheFirmwareAndReadsItsLog() throws Exception {
    requirePythonCan();
    Path link = folder.resolve("can");
    Path log = folder.resolve("out.log");
    try (var run =
        new Server(
            Command.runArguments(folder, ECHO, "--slcan", "pty:" + link, "--can-log", log))) {
      while (!run.err().contains("pseudo-terminal")) {
        Thread.sleep(10);
      }
      assertThat(
              python(
                  """
          import can, sys
          with can.Bus(interface="slcan", channel=sys.argv[1], bitrate=250000, sleep_after_open=0) as bus:
              for i in range(200):
                  bus.send(can.Message(arbitration_id=0x18DA87F1, data=bytes([i] * (i % 9))))
              for i in range(200):
                  reply = bus.recv(20)
                  assert (reply.arbitration_id, reply.data) == (0x18BA87F1, bytes([i] * (i % 9))), reply
              print(bus.get_version(20))
          """,
                  link))
          .isEqualTo("(1, 1)\n");
    }
    Path copy = folder.resolve("copy.log");
    assertThat(
            python(
                """
        import can, sys
        frames = list(can.CanutilsLogReader(sys.argv[1]))
        with can.CanutilsLogWriter(sys.argv[2]) as copy:
            for frame in frames:
                frame.timestamp += 1.7e9
                if frame.arbitration_id == 0x18DA87F1:
                    copy(frame)
        print(len(frames))
        """,
                log,
                copy))
        .isEqualTo("400\n");
    assertThat(Command.run(folder, ECHO, "--can-in", copy, "--for", "60s").err())
        .contains("CAN: frames 400, error frames 0");
  }

  private static void requirePythonCan() throws Exception {
    boolean present = Files.exists(Path.of(PYTHON)) && python("import can, serial").isEmpty();
    assertThat(present || !"true".equals(System.getenv("CI")))
        .as("python-can is installed")
        .isTrue();
    assumeTrue(present, "needs the Debian packages python3-can and python3-serial");
  }

  private static String python(String script, Path... arguments) throws Exception {
    List<String> words = new ArrayList<>(List.of(PYTHON, "-c", script));
    Stream.of(arguments).forEach(path -> words.add(path.toString()));
    Process process = new ProcessBuilder(words).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    return process.waitFor() == 0 ? output : "failed: " + output;
  }
}
