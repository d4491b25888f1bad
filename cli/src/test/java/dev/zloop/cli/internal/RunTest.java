package dev.zloop.cli.internal;

import static dev.zloop.cli.internal.Command.run;
import static dev.zloop.cli.internal.Command.write;
import static dev.zloop.cli.internal.Command.zloop;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RunTest {
  private static final String IDLE =
      "reset: ld d6, #0xFEDCBA98\n mov.w #0xBEEF, 0x1000\ndone: bra done\nnever: nop\n";

  private static final String ECHO =
      """
      reset:  mov.w #651, SCI0BD
              mov.b #0x0C, SCI0CR2
      1:      brclr.b SCI0SR1, #5, 1b
              ld d0, SCI0DRL
      2:      brclr.b SCI0SR1, #7, 2b
              st d0, SCI0DRL
              cmp d0, #'.'
              bne 1b
      done:   bra done
      """;

  @TempDir Path folder;

  @Test
  void reportHoldsTheStateAtTheStop() throws IOException {
    Path report = folder.resolve("report.json");
    Command command =
        run(
            folder,
            IDLE,
            "--until",
            "done",
            "--report",
            report,
            "--dump",
            "0x1000:2",
            "--dump",
            "cpmuRFLG");
    assertThat(command.status()).isZero();
    assertThat(command.out()).isEmpty();
    assertThat(Files.readString(report).replaceAll("\\s", ""))
        .contains("\"stop\":\"until\"", "\"instructions\":2,", "\"D6\":4275878552", "\"CCW\":216")
        .contains("\"memory\":{\"0x1000:2\":\"BEEF\",\"cpmuRFLG\":\"60\"}");
  }

  @Test
  void durationEndsARunUnlessAPlaceWasToBeReached() {
    assertThat(run(folder, IDLE, "--for", "2.5ms").status()).isZero();
    Command missed = run(folder, IDLE, "--for", "2.5ms", "--until", "never");
    assertThat(missed.status()).isEqualTo(1);
    assertThat(missed.err()).startsWith("never was not reached: stopped at 2.500 ms");
  }

  @Test
  void defaultPartIsNamed() {
    Command command =
        zloop("run", write(folder.resolve("a.s"), IDLE), "--until", "done", "--dump", "0x1000:2");
    assertThat(command.err()).contains("using MC9S12ZVC192", "0x001000  BE EF");
  }

  @Test
  void pipedInputArrivesAtLineRateAndTheLastBytesComeOut() {
    Command command =
        Command.zloopWithInput(
            "123456789.",
            Command.runArguments(folder, ECHO, "--uart", "SCI0=stdio", "--until", "done"));
    assertThat(command.out()).isEqualTo("123456789.");
    // An idle frame, nine frames and nearly all of a tenth, of 1.0416 ms each.
    assertThat(command.err()).startsWith("reached done at 11.4");
  }

  @Test
  void endOfInputDoesNotEndARunAndUnseenOutputIsMentioned() {
    assertThat(run(folder, ECHO, "--uart", "SCI0=stdio", "--for", "30ms").err())
        .startsWith("stopped at 30.000 ms");
    assertThat(
            run(
                    folder,
                    "reset: mov.b #8, SCI1CR2\n ld d0, SCI1SR1\n st d0, SCI1DRL\n bra *",
                    "--for",
                    "1ms")
                .err())
        .contains("SCI1 sent 1 character; --uart SCI1=stdio");
  }

  @Test
  void crystalSetsTheBusClock() throws IOException {
    Path trace = folder.resolve("trace.txt");
    run(
        folder,
        """
        reset:  mov.b #0x03, CPMUSYNR
                clr.b CPMUREFDIV
                clr.b CPMUPOSTDIV
                mov.b #0x80, CPMUOSC
        1:      brclr.b CPMUIFLG, #0, 1b
        first:  nop
        second: nop
        done:   bra done
        """,
        "--crystal",
        "4MHz",
        "--until",
        "done",
        "--trace",
        trace);
    List<String[]> last =
        Files.readAllLines(trace).stream()
            .map(line -> line.strip().split(" +"))
            .filter(cells -> cells[cells.length - 1].equals("nop"))
            .toList();
    assertThat(last).extracting(cells -> cells[2]).containsExactly("first", "second");
    assertThat(Long.parseLong(last.get(1)[0]) - Long.parseLong(last.get(0)[0])).isEqualTo(62_500);
  }

  @Test
  void traceGivesTheAddressOfABranchTargetThatHasNoName() {
    Path trace = folder.resolve("trace.txt");
    run(folder, ".org 0xFF4000\nreset: bra *+3\nnop\nbra reset", "--for", "20us", "--trace", trace);
    assertThat(trace).content().contains("bra *+3 ; 0xFF4003\n", "bra reset\n");
  }

  @Test
  void imageWithNoResetVectorNeedsAStartAddress() {
    String application = ".org 0xFF4000\nentry: nop\ndone: bra done";
    Command refused = run(folder, application, "--until", "done");
    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err()).contains("test.s: no reset vector at 0xFFFFFC", "--start");
    assertThat(run(folder, application, "--until", "done", "--start", "entry").err())
        .contains("after 1 instruction,");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--for|250|--for 250: \"250\" is not a time",
        "--crystal|fast|--crystal fast: \"fast\" is not a frequency",
        "--until|dnoe|did you mean \"done\"",
        "--until|0x10|no code can run at 0x000010, which is register space",
        "--dump|0x1FFF:2|MC9S12ZVC64 has nothing at 0x002000",
        "--dump|0x1000|give a length of 1 to 1048576 bytes",
        "--dump|0x1000:x|the length must be a whole number",
        "--uart|SCI7=stdio|this part has SCI0, SCI1",
        "--uart|stdio|such as SCI0=stdio",
        "--inputs|missing.csv|missing.csv: cannot read it: no such file",
        "--vcd|no/such/folder/a.vcd|cannot write it: no such file or folder",
        "-D|1=2|give a name and a whole number",
        "--fro|1ms|Unknown option"
      })
  void badArgumentIsNamedAndCostsNoEarlierOutput(String option, String value, String message)
      throws IOException {
    Path report = write(folder.resolve("report.json"), "earlier");
    Command command = run(folder, IDLE, "--report", report, option, value);
    assertThat(command.status()).isEqualTo(2);
    assertThat(command.err()).contains(message).doesNotContain("\tat ");
    assertThat(report).hasContent("earlier");
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("report.json", "test.s");
  }

  @Test
  void noOutputReplacesAnInputOrAnotherOutput() throws IOException {
    Path link = Files.createSymbolicLink(folder.resolve("link"), folder.resolve("test.s"));
    Path other = write(folder.resolve("boot.elf"), "firmware");
    assertThat(run(folder, IDLE, "--trace", link).err())
        .contains("--trace would overwrite the input");
    assertThat(run(folder, IDLE, "--uart", "SCI0=file:" + link).err())
        .contains("would overwrite the input");
    assertThat(run(folder, IDLE, "--vcd", other).err())
        .contains("--vcd would overwrite what looks like an input");
    assertThat(
            run(folder, IDLE, "--vcd", folder.resolve("x"), "--report", folder.resolve("./x"))
                .err())
        .contains("would overwrite the output of --vcd");
    assertThat(link).hasContent(IDLE);
    assertThat(other).hasContent("firmware");
  }

  @Test
  void missingSerialPortIsABridgeFailure() {
    Command command = run(folder, IDLE, "--uart", "SCI0=serial:" + folder.resolve("ttyUSB9"));
    assertThat(command.status()).isEqualTo(3);
    assertThat(command.err()).contains("ttyUSB9");
  }
}
