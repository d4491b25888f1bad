package dev.zloop.cli.internal;

import static dev.zloop.cli.internal.Command.write;
import static dev.zloop.cli.internal.Command.zloop;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(120)
class SeveralEcusTest {
  /**
   * Keeps the bus full of frames with a 32-bit sequence number, refilling within the intermission.
   */
  private static final String FLOOD =
      CanTest.START
          + """
                  mov.b #1, CAN0TIER
                  cli
          loop:   wai
                  bra loop
          refill: mov.b CAN0TFLG, CAN0TBSEL
                  clr.l CAN0TXIDR0
                  mov.l 0x1000, CAN0TXDSR0
                  inc.l 0x1000
                  mov.b #8, CAN0TXDLR
                  mov.b CAN0TBSEL, CAN0TFLG
                  rti
                  .vector can0tx, refill
          """;

  /**
   * Takes DELAY laps over each frame. It counts frames at 0x1000 and skipped numbers at 0x1004, and
   * notes OVRIF at 0x100C.
   */
  private static final String DRAIN =
      CanTest.START
          + """
                  mov.b #mCAN0RIER_RXFIE, CAN0RIER
                  cli
          loop:   wai
                  bra loop
          arrive: ld d6, CAN0RXDSR0
                  sub d6, 0x1008
                  add d6, 0x1004
                  st d6, 0x1004
                  mov.l CAN0RXDSR0, 0x1008
                  inc.l 0x1008
                  inc.l 0x1000
                  ld d0, CAN0RFLG
                  and d0, #mCAN0RFLG_OVRIF
                  st d0, 0x100C
                  ld d2, #DELAY
          2:      dbne d2, 2b
                  mov.b #mCAN0RFLG_RXF, CAN0RFLG
                  rti
                  .vector can0rx, arrive
          """;

  @TempDir Path folder;

  private Command bench(String text, Object... flags) {
    Path file = write(folder.resolve("bench.yaml"), "version: 1\npart: zvc64\n" + text);
    return zloop(Stream.concat(Stream.of("run", file), Stream.of(flags)).toArray());
  }

  private static String cleared(String source) {
    return source.replace(
        "reset:  ld s, #0x1400",
        "reset: ld s, #0x1400\n clr.l 0x1000\n clr.l 0x1004\n clr.l 0x1008\n clr.l 0x100C");
  }

  @Test
  void exampleOrdersContendingFramesByIdentifier() throws IOException {
    Path report = folder.resolve("report.json");
    Command run =
        zloop("run", Command.ROOT.resolve("examples/can-network/bench.yaml"), "--report", report);
    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.err())
        .contains("left: expectations: 3 of 3", "right: sent 20, lost arbitration 20");
    assertThat(run.out().lines())
        .map(line -> line.split(" ")[2])
        .hasSize(40)
        .startsWith("100#00A5", "200#00A5", "300#00A5", "400#00A5", "100#01A5");
    assertThat(Files.readString(report))
        .containsSubsequence(
            "\"ecus\"", "\"left\"", "\"registers\"", "\"right\"", "\"registers\"", "\"can\"");
  }

  @Test
  void fullBusLosesNothingInAMinuteExceptByOverrun() throws IOException {
    write(folder.resolve("flood.s"), cleared(FLOOD));
    write(folder.resolve("drain.s"), cleared(DRAIN));
    Path report = folder.resolve("report.json");
    Command run =
        bench(
            """
        firmware: drain.s
        ecus:
          source: {firmware: flood.s}
          quick: {define: {DELAY: 1}, outputs: {dump: "0x1000:13"}}
          slow: {define: {DELAY: 2000}, outputs: {dump: "0x1000:13"}}
        """,
            "--for",
            "60s",
            "--report",
            report);
    assertThat(run.err()).contains("error frames 0, load 100.0%");
    String json = Files.readString(report);
    long frames =
        Long.parseLong(
            Pattern.compile("\"frames\" : (\\d+)")
                .matcher(json)
                .results()
                .findFirst()
                .orElseThrow()
                .group(1));
    List<List<Long>> counts =
        Pattern.compile("\"0x1000:13\" : \"(.{8})(.{8}).{8}(..)\"")
            .matcher(json)
            .results()
            .map(
                match ->
                    IntStream.rangeClosed(1, 3)
                        .mapToObj(i -> Long.parseLong(match.group(i), 16))
                        .toList())
            .toList();
    // A frame of 8 bytes takes 111 to 135 bits with its intermission.
    assertThat(frames).isBetween(60 * 250_000L / 135, 60 * 250_000L / 111);
    assertThat(counts.get(0).get(0)).isBetween(frames - 1, frames);
    assertThat(counts.get(0).subList(1, 3)).containsExactly(0L, 0L);
    List<Long> slow = counts.get(1);
    assertThat(slow.get(1)).isPositive();
    assertThat(slow.get(2)).as("OVRIF").isEqualTo(2);
    assertThat(slow.get(0) + slow.get(1))
        .as("all but those behind the FIFO's front")
        .isBetween(frames - 30, frames);
  }

  @Test
  void canTimingIsThatOfALoneEcuWhateverTheWindowAndTheEngine() throws IOException {
    Path flood =
        write(folder.resolve("flood.s"), cleared(FLOOD).replace("loop:   wai", "loop:   nop"));
    write(folder.resolve("drain.s"), cleared(DRAIN));
    Path log = folder.resolve("can.log");
    zloop("run", flood, "--part", "zvc64", "--for", "30ms", "--can-log", log);
    List<String> alone = Files.readAllLines(log);
    assertThat(alone).hasSizeGreaterThan(50);
    String ecus = "ecus: {b: {firmware: drain.s, define: {DELAY: 9}}, a: {firmware: flood.s}}\n";
    for (String more :
        List.of(
            "",
            "engine: interpreter",
            "realtime: 0.5",
            "wires: [{from: a.PP0, to: b.PP0, latency: 700ns}]")) {
      assertThat(bench(ecus + more, "--for", "30ms", "--can-log", log).status()).isZero();
      assertThat(Files.readAllLines(log)).as(more).isEqualTo(alone);
    }
  }

  @ParameterizedTest
  @CsvSource({"--for, 45ms", "--until, c.arrive"})
  void ecusThatPollEndInTheSameStateOnBothEngines(String stop, String when) throws IOException {
    String node = Files.readString(Command.ROOT.resolve("examples/can-network/node.s"));
    assertThat(node).contains("3:      wai");
    write(folder.resolve("node.s"), node.replace("3:      wai", "3: brclr.b gaps, #7, 3b"));
    write(folder.resolve("idle.s"), "reset: brclr.b PTIP, #0, reset\n bra reset\n");
    write(
        folder.resolve("delay.s"),
        "reset: ld d2, #9000\n1: inc d7\n dbne d2, 1b\n btgl.b PTP, #0\n bra reset\n");
    String ecus =
        """
        firmware: node.s
        ecus:
          a: {define: {ID: 0x100}}
          b: {firmware: idle.s}
          c: {define: {ID: 0x101}}
          d: {firmware: delay.s}
        """;
    Path report = folder.resolve("report.json");
    var outcomes = new ArrayList<String>();
    for (String engine : List.of("interpreter", "translator")) {
      Command run = bench(ecus, stop, when, "--engine", engine, "--report", report);
      assertThat(run.status()).as(run.err()).isZero();
      outcomes.add(run.err() + Files.readString(report));
    }
    assertThat(outcomes.get(1)).isEqualTo(outcomes.get(0));
  }

  @Test
  void uartAndPinsCrossBetweenEcusWithTheirLatency() throws IOException {
    String start =
        "reset: ld s, #0x1400\n mov.w #54, SCI0BD\n mov.b #mSCI0CR2_TE | mSCI0CR2_RE, SCI0CR2\n";
    write(
        folder.resolve("talk.s"),
        start
            + """
                mov.b #1, DDRP
                ld x, #text
        1:      brclr.b SCI0SR1, #SCI0SR1_TDRE, 1b
                mov.b (x+), SCI0DRL
                cmp x, #text + 5
                bne 1b
                mov.b #1, PTP
        done:   bra done
        text:   .ascii "hello"
        """);
    write(
        folder.resolve("shout.s"),
        start
            + """
        1:      brclr.b SCI0SR1, #SCI0SR1_RDRF, 1b
                ld d0, SCI0DRL
                and d0, #0xDF
                st d0, SCI0DRL
                bra 1b
        """);
    String text =
        """
        ecus:
          right:
            firmware: shout.s
            uart: {SCI0: stdio}
            outputs: {signals: {file: right.csv, columns: [PP1]}}
          left:
            firmware: talk.s
            uart: {SCI0: "file:left.txt"}
            outputs: {signals: {file: left.csv, columns: [PP0]}}
        wires:
          - left.SCI0.tx -> right.SCI0.rx
          - {from: left.PP0, to: right.PP1, latency: 20us}
        """;
    Command run = bench(text, "--for", "2ms");
    assertThat(run.out()).as(run.err()).isEqualTo("HELLO");
    assertThat(folder.resolve("left.txt")).hasContent("hello");
    assertThat(lastChange("right.csv").subtract(lastChange("left.csv")))
        .isEqualByComparingTo("0.00002");
    assertThat(bench(text, "--until", "left.done").err()).contains("reached left.done", "left: PC");
  }

  private BigDecimal lastChange(String table) throws IOException {
    return new BigDecimal(
        Files.readAllLines(folder.resolve(table)).stream()
            .filter(row -> row.endsWith(",1"))
            .findFirst()
            .orElseThrow()
            .split(",")[0]);
  }

  @Test
  void crashNamesItsEcu() {
    write(folder.resolve("idle.s"), "reset: bra reset\n");
    write(folder.resolve("bad.s"), "reset: ld s, #0x1400\n st d0, 0xFF0000\n bra reset\n");
    Command run = bench("ecus: {good: {firmware: idle.s}, bad: {firmware: bad.s}}", "--for", "1ms");
    assertThat(run.err()).contains("bad: machine exception");
    assertThat(run.status()).isOne();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      wires: [lfet.PP0 -> right.PP0]                          | there are left, right
      wires: [left.PP0 -> right.PP9]                          | no pin "PP9"
      wires: [left.PP0 -> left.PP1]                           | both ends are on left
      wires: [left.CPMU.bus -> right.TIM0.clock]              | cannot be wired to another ECU
      wires: [{from: left.PP0, to: right.PP0, latency: 0}]    | from 100ns to 1s
      uart: {SCI0: stdio}                                     | belongs to one ECU
      expect: [{signal: PP0, equals: 1}]                      | under that ECU's own
      stop: {until: reset}                                    | an ECU's name
      """)
  void mistakeIsNamedWithItsLine(String line, String cause) {
    write(folder.resolve("idle.s"), "reset: bra reset\n");
    Command run = bench("firmware: idle.s\necus: {left: {}, right: {}}\n" + line);
    assertThat(run.err()).contains("bench.yaml:5: ", cause);
    assertThat(run.status()).isEqualTo(2);
  }
}
