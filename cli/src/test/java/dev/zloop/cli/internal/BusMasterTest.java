package dev.zloop.cli.internal;

import static dev.zloop.cli.internal.Command.write;
import static dev.zloop.cli.internal.Command.zloop;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BusMasterTest {
  private static final Path GAUGE = Command.ROOT.resolve("examples/gauge");

  /** An SPI slave that answers each frame with the last one plus 1. */
  private static final String ADDER =
      """
      reset:  mov.b #WIDE, SPI0CR2
              mov.b #0x44, SPI0CR1
      wait:   brclr.b SPI0SR, #7, wait
              ld    d2, SPI0DR
              inc   d2
              st    d2, SPI0DR
              bra   wait
      """;

  @TempDir Path folder;

  private Path bench(String keys) {
    return write(folder.resolve("bench.yaml"), "version: 1\nstop: {for: 60ms}\n" + keys + "\n");
  }

  private Command gauge(String i2c) {
    return zloop("run", bench("i2c: " + i2c), GAUGE.resolve("gauge.s"), "--part", "zvhy32");
  }

  @Test
  void theGaugesCoilsFollowTheSineAndCosineAtEveryMicrostep() throws IOException {
    String table = "outputs: {signals: {file: coils.csv, columns: [MC.duty0, MC.duty1]}}\n";
    Path bench =
        write(folder.resolve("bench.yaml"), Files.readString(GAUGE.resolve("bench.yaml")) + table);
    Command result = zloop("run", bench, GAUGE.resolve("gauge.s"));
    assertThat(result.status()).as(result.err()).isZero();

    List<String> rows = Files.readAllLines(folder.resolve("coils.csv"));
    List<Integer> positions =
        IntStream.rangeClosed(0, 185).map(step -> step <= 100 ? step : 200 - step).boxed().toList();
    // The heading, and the row from before the controller is on.
    assertThat(rows).hasSize(2 + positions.size());
    for (int i = 0; i < positions.size(); i++) {
      String[] cells = rows.get(2 + i).split(",", -1);
      double angle = Math.toRadians(15 * positions.get(i));
      assertThat(Double.parseDouble(cells[1])).isCloseTo(Math.cos(angle), within(0.0005));
      assertThat(Double.parseDouble(cells[2])).isCloseTo(Math.sin(angle), within(0.0005));
    }
  }

  @Test
  void aTransferTakesNineBitsAByteAndIsLogged() throws IOException {
    Command result =
        gauge(
            "{address: 0x30, rate: 10kHz, rounds: 2, log: bus.csv, script: [{write: '00', read: 1}, {pause: 1ms}]}");
    assertThat(result.status()).as(result.err()).isZero();
    // Two starts, four bytes and a stop are 39 bits; the slave's handler stretches some of them.
    List<String> rows = Files.readAllLines(folder.resolve("bus.csv"));
    assertThat(rows).hasSize(3);
    assertThat(rows.get(1)).startsWith("0.010000,0.0139").endsWith(",0x30,00,00,ok");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{address: 0x30, expect: '07'} | 1 | actual    00",
        "{address: 0x30, expect: xx} | 0 | 1 of 1 entries passed",
        "{address: 0x31, write: '01'} | 1 | no acknowledge of the address",
        "{address: 0x30, ack: false} | 1 | all was acknowledged",
        "{address: 0x30, at: 1s} | 1 | the run ended before the transfer did",
        "{address: 0xA0} | 2 | bench.yaml:3: \"address\" must be a 7-bit address, such as 0x50",
        "{write: '01'} | 2 | needs an \"address\"",
        "{address: 1, write: '123'} | 2 | hexadecimal bytes",
        "{address: 1, write: xx} | 2 | only \"expect\" takes xx",
        "{address: 1, read: 2, expect: [1]} | 2 | has 1 byte, but the transfer brings 2"
      })
  void anI2cEntryIsJudgedOrRefused(String entry, int status, String message) {
    Command result = gauge("{script: [" + entry + "]}");
    assertThat(result.err()).contains(message);
    assertThat(result.status()).isEqualTo(status);
  }

  @Test
  void aSlaveThatNeverLetsGoOfTheClockTimesOut() {
    String stuck = "reset: mov.b #0x60, IIC0IBAD\n mov.b #0x80, IIC0IBCR\nidle: bra idle";
    Command result =
        Command.run(folder, stuck, bench("i2c: {script: [{address: 0x30, write: '01'}]}"));
    assertThat(result.status()).isOne();
    assertThat(result.err()).contains("the slave held SCL low for 25.000 ms");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0 | script: [{send: 10 20 30, expect: xx 11 21}, {send: [0], expect: [0x31]}] | 0 | 2 of 2 entries passed",
        "0x40 | bits: 16, script: [{send: 12FF 0000, expect: xxxx 1300}] | 0 | 1 of 1 entries passed",
        "0 | script: [{send: 10 20, expect: xx 12}] | 1 | 00 11",
        "0x40 | script: [{send: '10'}] | 1 | no slave answered 1 frame",
        "0 | bits: 16, script: [{send: '10'}] | 2 | whole frames of 16 bits",
        "0 | module: SPI7, script: [{send: '10'}] | 2 | no model \"SPI7\""
      })
  void anSpiScriptIsJudgedOrRefused(String wide, String keys, int status, String message) {
    Command result = Command.run(folder, ADDER, bench("spi: {" + keys + "}"), "-D", "WIDE=" + wide);
    assertThat(result.err()).contains(message);
    assertThat(result.status()).isEqualTo(status);
  }
}
