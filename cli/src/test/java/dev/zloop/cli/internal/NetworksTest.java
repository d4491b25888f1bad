package dev.zloop.cli.internal;

import static dev.zloop.cli.internal.Command.write;
import static dev.zloop.cli.internal.Command.zloop;
import static org.assertj.core.api.Assertions.assertThat;

import dev.zloop.bench.Bench;
import dev.zloop.bus.Time;
import dev.zloop.ecu.run.CheckResult;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Databases and diagnostic requests, against firmware that sends back what it gets. */
@Timeout(120)
class NetworksTest {
  private static final String DBC =
      """
      BU_: Ecu Dash
      BO_ 264 Command: 3 Dash
       SG_ Speed : 7|12@0- (0.5,0) [0|0] "km/h" Ecu
       SG_ Gear : 16|2@1+ (1,0) [0|3] "" Ecu
      BO_ 256 Status: 3 Ecu
       SG_ Speed : 7|12@0- (0.5,0) [0|0] "km/h" Dash
       SG_ Gear : 16|2@1+ (1,0) [0|3] "" Dash
      BO_ 520 Pages: 2 Dash
       SG_ Page M : 0|8@1+ (1,0) [0|0] "" Ecu
       SG_ A m1 : 8|8@1+ (1,0) [0|0] "" Ecu
       SG_ B m2 : 8|8@1+ (1,0) [0|0] "" Ecu
      BA_ "GenMsgCycleTime" BO_ 264 10;
      VAL_ 264 Gear 0 "Park" 1 "Off" 2 "Drive";
      VAL_ 256 Gear 0 "Park" 1 "Off" 2 "Drive";
      """;

  /** A LIN slave that answers 0x3D, once, with the last master request. */
  private static final String LIN_ECHO =
      """
      reset:  ld s, #0x1400
              mov.w #326, SCI0BDH
              mov.b #mSCI0CR2_TE | mSCI0CR2_RE, SCI0CR2
              mov.b #mLP0CR_LPE, LP0CR
              clr.b 0x1010
      sync:   bsr get
              cmp d0, #0x55
              bne sync
              bsr get
              ld x, #0x1000
              cmp d0, #0x7D
              beq answer
              cmp d0, #0x3C
              bne sync
      1:      bsr get
              st d0, (x+)
              cmp x, #0x1009
              bne 1b
              inc.b 0x1010
              bra sync
      answer: ld d0, 0x1010
              beq sync
              clr.b 0x1010
      1:      ld d0, SCI0SR1
              mov.b (x+), SCI0DRL
              bsr get
              cmp x, #0x1009
              bne 1b
              bra sync
      get:    brclr.b SCI0SR1, #SCI0SR1_RDRF, get
              ld d0, SCI0DRL
              rts
      """;

  @TempDir Path folder;

  private Path can(String rest) {
    write(folder.resolve("echo.s"), CanTest.ECHO);
    write(folder.resolve("body.dbc"), DBC);
    write(
        folder.resolve("in.csv"),
        "time_ms;Command.Speed;Command.Gear\n0;-1,5;Off\n15;100 km/h;drive\n");
    return write(
        folder.resolve("bench.yaml"),
        "version: 1\npart: zvc64\nfirmware: echo.s\nstop: {for: 45ms}\n" + rest);
  }

  private Command lin(String rest) {
    write(folder.resolve("echo.s"), LIN_ECHO);
    String ldf = Command.ROOT.resolve("fuzz/inputs/ldf/fan.ldf").toString();
    return zloop(
        "run",
        write(
            folder.resolve("bench.yaml"),
            "version: 1\npart: zvl32\nfirmware: echo.s\nstop: {for: 330ms}\n"
                + rest.formatted(ldf)));
  }

  @Test
  void drivenMessageIsSentAtItsCycleTimeAndRepliesAreDecoded() {
    Command run =
        zloop(
            "run",
            can(
                """
        can: {dbc: body.dbc, log: "-"}
        inputs: in.csv
        expect:
          - {signal: Status.Speed, equals: -1.5 km/h, to: 19ms}
          - {signal: Status.Gear, equals: "Off", to: 19ms}
          - {signal: Status.Gear, equals: Drive, from: 22ms}
          - {frame: 0x100, period: 10ms, count: 5}
        """));
    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.out()).contains("108#FFD001", "108#0C8002").doesNotContain("208#");
  }

  @Test
  void startValueDoesNotPassForAReceivedOne() {
    Command run =
        zloop("run", can("can: {dbc: body.dbc}\nexpect: [{signal: Status.Speed, equals: 0}]"));
    assertThat(run.status()).isOne();
    assertThat(run.err()).contains("no frame had carried the signal");
  }

  @Test
  void otherNodesArePlayedAndEachPageIsSent() {
    Command run =
        zloop(
            "run",
            can(
                "can: {dbc: body.dbc, node: ecu, log: '-', cycle: {Command: 30ms}, values: {Pages.A: 7, Pages.B: 300}}"));
    assertThat(
            run.out().lines().map(line -> line.split(" ")[2]).filter(frame -> frame.contains("8#")))
        .containsExactlyInAnyOrder("108#000000", "108#000000", "208#0107", "208#02FF");
    assertThat(run.err()).contains("Pages.B cannot hold 300");
  }

  @Test
  void severalEcusShareOneDatabase() {
    write(folder.resolve("idle.s"), CanTest.START + "1: bra 1b\n");
    Command run =
        zloop(
            "run",
            can(
                """
        can: {dbc: body.dbc, node: Ecu, log: "-"}
        ecus:
          a: {firmware: [idle.s], expect: [{signal: Status.Speed, equals: 100}]}
          b: {inputs: in.csv}
        """));
    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.out().lines().filter(line -> line.contains("108#"))).hasSize(5);
  }

  @Test
  void restoredBenchRepeatsItself() {
    Path file =
        can(
            "can: {dbc: body.dbc}\ninputs: in.csv\ndiagnostics: [{to: 7E8, from: 7E0, at: 12ms, request: 22 01, reply: 22 01}]");
    try (Bench bench = Bench.load(file)) {
      bench.runTo(Time.micros(12_200));
      Bench.Checkpoint saved = bench.save();
      bench.setSignal("Pages.A", 1).runTo(Time.millis(30));
      assertThat(bench.signal("Pages.A")).isOne();
      saved.restore();
      assertThat(bench.signal("Status.Speed")).isEqualTo(-1.5);
      bench.runTo(Time.millis(30));
      assertThat(List.of(bench.signal("Status.Speed"), bench.signal("Pages.A")))
          .containsExactly(100.0, 0.0);
      assertThat(bench.finish().checks())
          .filteredOn(check -> check.group().equals("diagnostics"))
          .singleElement()
          .matches(CheckResult::passed);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      request: 22 F1 95, reply: "22 ?? 95"          | 0 | 1 of 1 passed
      request: 22 F1 95                             | 1 | 22 F1 95 gets 62 ...
      request: 7F 7F 78, reply: 50, timeout: 5ms    | 1 | while waiting for the reply that was said to be pending
      request: 3E 80, reply: none, timeout: 5ms     | 1 | actual    3E 80
      request: "22 ??"                              | 2 | bench.yaml:5: a request needs all of its bytes
      """)
  void replyDecidesTheRun(String entry, int status, String message) {
    Command run = zloop("run", can("diagnostics: [{to: 7E8, from: 7E0, at: 1ms, " + entry + "}]"));
    assertThat(run.err()).contains(message);
    assertThat(run.status()).isEqualTo(status);
  }

  @Test
  void masterRunsTheTablesOfAnLdf() {
    Command run =
        lin(
            "lin: {ldf: '%s', table: [Setup, Resolve, Run], rounds: 2, log: '-', values: {Control.Speed: 1025, 'Status.Serial[1]': 9}}\nexpect: [{signal: 'Status.Serial[1]', equals: 9}]");
    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.out().lines().skip(5).map(line -> line.split(",", 3)[2]))
        .containsExactly(
            "0x3C,ok,01 02 03 04 05 06 07 08",
            "0x11,ok,FF 01 09",
            "0x10,ok,07 D0",
            "0x30,no-response,",
            "0x3D,ok,01 02 03 04 05 06 07 08",
            "0x10,ok,07 D0",
            "0x30,no-response,",
            "0x3D,no-response,");
    assertThat(run.err()).doesNotContain("warning");
  }

  @Test
  void linRequestGoesBetweenTheSchedulesFrames() {
    Command run =
        lin(
            """
        lin: {ldf: '%s', node: Fan, log: '-'}
        diagnostics:
          - {request: B2 00 FF 7F, reply: B2 00 FF 7F}
          - {request: 01 02 03 04 05 06 07, reply: none, timeout: 40ms}
        """);
    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.out())
        .contains(
            "0x3C,ok,21 04 B2 00 FF 7F FF FF",
            "0x3C,ok,21 10 07 01 02 03 04 05",
            "0x3C,ok,21 21 06 07 FF FF FF FF",
            "0x10,ok");
  }

  @Test
  void messageWithNoCycleIsSentOnlyWhenItIsSet() {
    write(folder.resolve("late.csv"), "time_ms,Pages.A\n20,0\n");
    Command run =
        zloop(
            "run",
            can(
                "can: {dbc: body.dbc, log: '-'}\ninputs: late.csv\ninject: [{at: 30ms, stuck: Pages.A, value: 9}]"));
    assertThat(run.out().lines().filter(line -> line.contains("208#")))
        .as(run.err())
        .map(line -> line.replaceAll(".*\\.(\\d{3}).* ", "$1 "))
        .containsExactly("020 208#0100", "030 208#0109");
  }
}
