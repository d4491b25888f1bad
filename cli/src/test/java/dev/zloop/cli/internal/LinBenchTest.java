package dev.zloop.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LinBenchTest {
  private static final Path EXAMPLE = Command.ROOT.resolve("examples/lin-node");
  private static final String NODE = "firmware: ['" + EXAMPLE.resolve("node.s") + "']";

  @TempDir Path folder;

  private Command bench(String text) {
    Path file = Command.write(folder.resolve("bench.yaml"), "version: 1\n" + text);
    return Command.zloop("run", file);
  }

  private Command node(String lin, String more) {
    return bench(
        "part: zvl32\n"
            + NODE
            + "\nstop: {for: 50ms}\nlin: {start: 1ms, rounds: 1, "
            + lin
            + "}\n"
            + more);
  }

  @ParameterizedTest
  @ValueSource(strings = {"interpreter", "translator"})
  void examplePassesAndLogsItsFrames(String engine) {
    Path log = folder.resolve("lin.csv");
    Command command =
        Command.zloop("run", EXAMPLE.resolve("bench.yaml"), "--lin-log", log, "--engine", engine);
    assertThat(command.err()).contains("5 of 5 passed", "LIN: ok 5, bad-checksum 1, wake-up 1");
    // 1.4 x (34 + 30) bits at 19200 baud are 4.667 ms.
    assertThat(log).content().contains("\n0.020000,0.024667,0x11,ok,2B 00\n");
  }

  @Test
  void whatTheBusCarriesNeedsNoHint() {
    assertThat(Command.zloop("run", EXAMPLE.resolve("bench.yaml")).err())
        .contains("passed")
        .doesNotContain("--uart");
  }

  @ParameterizedTest
  @CsvSource({"SCI1, SCI0", "SCI0, SCI1"})
  void onlyTheUartThatIsWiredToTheBusIsHeard(String wired, String unwired) throws IOException {
    Files.writeString(
        folder.resolve("both.s"),
        """
        reset: mov.w #651, SCI0BD
               mov.w #651, SCI1BD
               mov.b #8, %1$sCR2
               ld d0, %1$sSR1
               st d0, %1$sDRL
               ld d6, #20000
        wait:  dbne d6, wait
               mov.b #8, %2$sCR2
               ld d0, %2$sSR1
               st d0, %2$sDRL
               bra *
        """
            .formatted(wired, unwired));
    Command command =
        bench(
            """
        part: zvc64
        firmware: both.s
        models: {LIN1: {type: lin-transceiver}}
        wires: [%s.TXD -> LIN1.TXD]
        lin: {pin: LIN1, baud: 9600}
        stop: {for: 50ms}
        """
                .formatted(wired));
    assertThat(command.err())
        .contains(unwired + " sent 1 character;")
        .doesNotContain(wired + " sent");
  }

  @Test
  void logNamedDashGoesToStandardOutput() {
    Command command = node("log: '-', schedule: [{request: 0x11, length: 2}]", "");
    assertThat(command.out())
        .isEqualTo("start_s,end_s,id,status,data\n0.001000,0.005667,0x11,ok,00 00\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{request: 0x12, length: 2}|no-response: no node answered",
        "{request: 0x11, length: 4}|incomplete (00 00 EE): the response has 3 of 5 bytes",
        "{request: 0x11, length: 1}|too-long (00 00 EE)",
        "{request: 0x11, length: 2, checksum: classic}|EE but should be FF; it is the enhanced one",
        "{request: 0x11, length: 2, fault: parity}|parity is wrong",
        "{send: 0x11, data: 55 55}|0x11: collision"
      })
  void badResponseIsReportedAndFailsAnExpectation(String entry, String message) {
    Command command = node("schedule: [" + entry + "]", "expect: [{lin: 0x11}]");
    assertThat(command.err()).contains(message, "expectation failed");
    assertThat(command.status()).isEqualTo(1);
  }

  @Test
  void silenceCanBeExpected() {
    Command command =
        node(
            "baud: 9600, schedule: [{request: 0x11, length: 2}]",
            "expect: [{lin: 0x11, status: no-response, count: 1}]");
    assertThat(command.err()).contains("1 of 1 passed");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "schedule: [{request: 0x92, length: 2}]|without its parity bits it is 0x12",
        "schedule: [{request: 1}]|length",
        "schedule: [{send: 1, data: 1 2}]|is not 1 to 8 bytes",
        "schedule: [{send: 1, data: '01', length: 1}]|length",
        "schedule: [{request: 1, length: 8, slot: 5ms}]|may take 9.041 ms",
        "baud: 19.2|baud rate",
        "baud: 9600|needs a \"schedule\""
      })
  void mistakeIsRefusedWithItsLine(String lin, String message) {
    Command command = node(lin, "");
    assertThat(command.err()).contains("bench.yaml:5", message);
    assertThat(command.status()).isEqualTo(2);
  }

  @Test
  void threeEcusShareOneWiredAndBus() {
    Command.write(folder.resolve("idle.s"), "reset: bra reset");
    Command command =
        bench(
            """
        part: zvl32
        ecus:
          a:
            part: zvc64
            firmware: [idle.s]
            models: {LIN1: {type: lin-transceiver}}
            lin:
              pin: LIN1
              start: 1ms
              schedule: [{send: 0x10, data: "07"}, {request: 0x11, length: 2}]
            expect: [{lin: 0x11, data: "07 00", count: 2}]
          b:
            %1$s
            lin: {baud: 19200}
            expect: [{lin: 0x11, data: "07 00", count: 2}, {signal: PP0, equals: 1}]
          c:
            %1$s
            expect: [{signal: PP0, equals: 1}]
        wires:
          - a.LIN1.out -> b.LINPHY0.in
          - a.LIN1.out -> c.LINPHY0.in
          - b.LINPHY0.out -> a.LIN1.in
          - b.LINPHY0.out -> c.LINPHY0.in
          - c.LINPHY0.out -> a.LIN1.in
          - c.LINPHY0.out -> b.LINPHY0.in
        stop: {for: 41ms}
        """
                .formatted(NODE));
    assertThat(command.status()).as(command.err()).isZero();
  }
}
