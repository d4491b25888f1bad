package dev.zloop.cli.internal;

import static dev.zloop.cli.internal.Command.write;
import static dev.zloop.cli.internal.Command.zloop;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that were made by other tools, or on Windows. */
class UsersFilesTest {
  @TempDir Path folder;

  private Command bench(String rest) {
    write(folder.resolve("idle.s"), "reset: ld s, #0x1400\n1: bra 1b\n");
    return zloop(
        "run",
        write(
            folder.resolve("bench.yaml"),
            "version: 1\npart: zvc64\nfirmware: idle.s\nstop: {for: 5ms}\n" + rest));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      textBlock =
          """
      x-axis,1,2/second,Volt,Volt/-2.0E-03,+1.25E+00,0/+2.0E-03,+3.75E+00,0 ! columns: {1: ADC0.AN0}
      Time;Channel A/(ms);(mV)//-2,0;1250,0/2,0;3750,0                      ! columns: {Channel A: ADC0.AN0}
      t [ms],CH1 (mV)/0,1250/4,3750                                         ! columns: {CH1 (mV): ADC0.AN0}
          Model,DS1/Point,Second,CH1/1,7,1.25/2,7.004,3.75                      ! time: Second, start: 0, columns: {CH1: ADC0.AN0}
      ; Samplerate: 1 kHz, time,D0/Time,D0,D1/0,1.25,x/4000,3.75,x          ! time-unit: us, columns: {D0: ADC0.AN0}
      """)
  void instrumentsTableDrivesAPort(String table, String layout) throws IOException {
    write(folder.resolve("in.csv"), table.replace("/", "\r\n"));
    Command run =
        bench(
            "inputs: [{file: in.csv, "
                + layout
                + "}]\noutputs: {signals: {file: out.csv, columns: ADC0.AN0}}");
    assertThat(run.status()).as(run.err()).isZero();
    assertThat(Files.readString(folder.resolve("out.csv")))
        .isEqualTo("time_s,ADC0.AN0\n0,1.25\n0.004,3.75\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      textBlock =
          """
      Time,CH1/s,A/0,1      ! 2 ! in.csv:2: the column is in A
      Time [s],CH1/ms,V/0,1 ! 2 ! in.csv:2: the heading gives times in s
      Time,CH1,CH1/0,1,2    ! 2 ! two columns
      Time,CH1/-1,1/-2,1    ! 2 ! in.csv:3: time goes back
      Time,CH1/0,1/5,2/10,3 ! 0 ! the run ended before 2 of its 3 changes
      """)
  void tableThatWouldMisleadSaysSo(String table, int status, String message) {
    write(folder.resolve("in.csv"), table.replace("/", "\n"));
    Command run = bench("inputs: [{file: in.csv, columns: {CH1: ADC0.AN0}}]");
    assertThat(run.err()).contains(message);
    assertThat(run.status()).isEqualTo(status);
  }

  @ParameterizedTest
  @ValueSource(strings = {"C:\\Users\\me\\in.csv", "data\\new.csv"})
  void windowsPathInDoubleQuotesGetsAdvice(String path) {
    assertThat(bench("inputs: \"" + path + "\"").err()).contains("bench.yaml:5", "single quotes");
  }

  @Test
  void serialPathIsRelativeToTheBenchFile() {
    assertThat(bench("uart: {SCI0: 'serial:link'}").err())
        .contains(folder.resolve("link").toString());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        " XDEF Entry\nloop BRA loop\n frob",
        "LED: EQU %01\n frob",
        "Code: SECTION\n frob",
        " nop\n ALIGN 8\n frob"
      })
  void codeWarriorAssemblyGetsOneMessage(String source) {
    Command run = Command.run(folder, source);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("CodeWarrior's dialect", ".elf or .sx").doesNotContain("frob");
  }
}
