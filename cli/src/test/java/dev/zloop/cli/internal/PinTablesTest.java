package dev.zloop.cli.internal;

import static dev.zloop.cli.internal.Command.run;
import static dev.zloop.cli.internal.Command.write;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Pins driven from a table, seen in the waveforms. */
class PinTablesTest {
  private static final String IDLE = "reset: bra reset";

  @TempDir Path folder;

  /** Each value of one signal as {@code time=value}, read by the rules of IEEE 1364. */
  private List<String> changes(String signal) throws IOException {
    List<String> changes = new ArrayList<>();
    String code = null;
    String time = null;
    for (String line : Files.readAllLines(folder.resolve("out.vcd"))) {
      String[] words = line.split(" ");
      if (words[0].equals("$var") && words[4].equals(signal)) {
        code = words[3];
      } else if (line.startsWith("#")) {
        time = line.substring(1);
      } else if (line.startsWith("b") && words[1].equals(code)) {
        changes.add(time + "=" + Integer.parseInt(words[0].substring(1), 2));
      } else if (line.matches("[01].+") && line.substring(1).equals(code)) {
        changes.add(time + "=" + line.charAt(0));
      }
    }
    return changes;
  }

  private Command play(String source, String table) {
    return run(
        folder,
        source,
        "--for",
        "3ms",
        "--inputs",
        write(folder.resolve("in.csv"), table),
        "--vcd",
        folder.resolve("out.vcd"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "time_ms,PP0,PAD10\n0,1,0\n1.5,0,\n2,,1\n",
        "time,PP0,PAD10\n0,1,0\n0.0015,0,0\n2e-3,0,1",
        "time,PP0,PAD10\n0,high,L\n1500us,z\n2 ms,,TRUE\n",
        "\uFEFFBench 4, stimulus\r\n\r\n\"Time (ms)\";pp0;Pad10;\r\n0;1;0;\r\n;;;\r\n1,5;0;0;\r\n2;0;1,0;\r\n",
        "sep=;\nT [us];PP0;PAD10\n0;1;0\n# a note\n1500;0;0\n2000;0;1\n",
        "time in ms\tPP0\tPAD10\n0\t1\t0\n1,5\t0\t0\n2\t0\t1\n",
        "time_ms , PP0 , PAD10\n0 , 1 , 0\n\"1,5\" , 0 , 0\n2 , 0 , 1\n"
      })
  void everyWayOfSavingATableGivesTheSameEdges(String table) throws IOException {
    assertThat(play(IDLE, table).status()).isZero();
    assertThat(changes("PP0")).containsExactly("0=1", "1500000000=0");
    assertThat(changes("PAD10")).containsExactly("0=0", "2000000000=1");
  }

  /** Converts AN3 to 8 bits without end. */
  private static final String CONVERTER =
      """
      reset:  mov.l #0x80D30000, 0x1100
              mov.p #0x1100, ADC0CBP
              mov.p #0x1200, ADC0RBP
              mov.b #0x80, ADC0FMT
              mov.b #0x89, ADC0CTL_0
              mov.b #0x20, ADC0FLWCTL
      idle:   bra   idle
      """;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "t,PAD3~0,2.5~1ms,1 | 00 33",
        "t;pad3~0;1~1ms;1,25 V | 00 40",
        "t,PAD3 (V)~0,1 | 00 33",
        "t,AN3~0,1 | 00 33",
        "t,PAD3~0,0~1ms,1 | 00 FF",
        "t,PAD3~0,2.5~1ms,z | 00 00",
        "t,PAD3,ADC0.AN3~0,4,1.25 | 00 40"
      })
  void anAnalogPadTakesVoltsOrLevels(String table, String result) {
    Path file = write(folder.resolve("in.csv"), table.replace('~', '\n'));
    Command run = run(folder, CONVERTER, "--for", "2ms", "--inputs", file, "--dump", "0x1200:2");
    assertThat(run.out() + run.err()).contains("0x001200  " + result);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "time_ms,PP9~0,1|in.csv:1: no pin \"PP9\" on MC9S12ZVC64; port P has PP0 to PP7",
        "time_ms,PP0~~2,1~1,0|in.csv:4: time goes back from 2.000 ms to 1.000 ms",
        "time_ms,PP0~1,5|in.csv:2: \"5\" is not a pin level",
        "time_ms,PP0~1,5,1|in.csv:2: the row has 3 cells but the heading has 2",
        "time_ms,PP0~\"1,000\",1|in.csv:2: the comma in \"1,000\" may mark decimals or thousands",
        "time_ms;PP0~0,5;1~1.000;0|in.csv:3: \"1.000\" has",
        "time_ms,PP0~0,1~\"1,0|in.csv:3: a quoted cell is not closed",
        "time_ms,PP0~0,1~#DIV/0!,0|in.csv:3: \"#DIV/0!\" is not a time",
        "time_ms,PP0~0,1~####,0|in.csv:3: \"####\" is not a time",
        "time_days,PP0~0,1|in.csv:1: \"days\" is not a unit of time",
        "time_ms,XIRQ,PS3~0,1,1|in.csv:1: the columns XIRQ and PS3 drive the same input",
        "time_ms,INT.rti~0,1|in.csv:1: INT.rti is already driven by CPMU.rti",
        "time_ms,PP0|in.csv:1: there are no values below the heading",
        "0,1~1,0|in.csv:1: no heading row"
      })
  void faultInATableIsNamedWithItsLine(String table, String message) {
    Command command = play(IDLE, table.replace('~', '\n'));
    assertThat(command.status()).isEqualTo(2);
    assertThat(command.err()).contains(message);
  }

  @Test
  void numberMayCarryItsPortsUnitAndNoOther() {
    Path bench =
        write(
            folder.resolve("bench.yaml"), "version: 1\nexpect: [{signal: ADC0.AN0, equals: 3.3}]");
    Path table = write(folder.resolve("volts.csv"), "time_ms,ADC0.AN0\n0,3.3 V");
    assertThat(run(folder, IDLE, bench, "--for", "1ms", "--inputs", table).err())
        .contains("1 of 1 passed");
    assertThat(play(IDLE, "time_ms,ADC0.AN0\n0,3.3 mV").err())
        .contains("\"3.3 mV\" is not a number in V");
  }

  @Test
  void waveformsShowRequestsAndTheIpl() throws IOException {
    play(
        """
        reset:  ld s, #0x1400
                mov.b #0xC0, IRQCR
                mov.b #0x70, INT_CFADDR
                mov.b #5, INT_CFDATA5
                cli
                bra *
        edge:   rti
                .vector irq, edge
        """,
        "time_ms,IRQ\n1,0\n");
    assertThat(changes("IRQ")).containsExactly("0=1", "1000000000=0");
    assertThat(changes("irq")).hasSize(3).startsWith("0=0", "1000000000=1");
    assertThat(changes("IPL"))
        .extracting(change -> change.split("=")[1])
        .containsExactly("0", "5", "0");
  }
}
