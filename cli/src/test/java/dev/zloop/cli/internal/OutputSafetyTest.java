package dev.zloop.cli.internal;

import static dev.zloop.cli.internal.Command.write;
import static dev.zloop.cli.internal.Command.zloop;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.ValueSource;

class OutputSafetyTest {
  /** Each is a flag, and after a space whatever goes before the file's name. */
  static final List<String> OUTPUTS =
      List.of(
          "--vcd ",
          "--trace ",
          "--report ",
          "--junit ",
          "--can-log ",
          "--record ",
          "--html ",
          "--perfetto ",
          "--uart SCI0=file:");

  private static final Path FULL = Path.of("/dev/full");
  private static final String EARLIER = "zloop recording\nof yesterday";

  @TempDir Path folder;
  private Path bench;

  @BeforeEach
  void writeBench() {
    write(folder.resolve("names.txt"), "BAUD = 54\n");
    write(folder.resolve("font.bin"), "A");
    write(folder.resolve("chip.part"), "version: 1\nextends: zvc64\n");
    write(folder.resolve("pins.csv"), "time_ms,PP0\n0,1\n");
    write(
        folder.resolve("app.s"),
        """
        .include "names.txt"
        reset: mov.w #BAUD, SCI0BDH
        mov.b #8, SCI0CR2
        ld d0, SCI0SR1
        mov.b font, SCI0DRL
        bra *
        font: .incbin "font.bin"
        """);
    bench =
        write(
            folder.resolve("bench.yaml"),
            "{version: 1, part: chip.part, firmware: app.s, inputs: pins.csv, stop: {for: 1ms}}");
  }

  @ParameterizedTest
  @FieldSource("OUTPUTS")
  void noOutputReplacesAnInputUnderAnyName(String output) throws IOException {
    Files.createLink(folder.resolve("alias"), folder.resolve("font.bin"));
    for (String input : List.of("names.txt", "alias", "chip.part", "pins.csv", "bench.yaml")) {
      Path file = folder.resolve(input);
      String before = Files.readString(file);

      Command run = run(output + file);

      assertThat(run.status()).isEqualTo(2);
      assertThat(run.err()).contains("would overwrite the input");
      assertThat(file).hasContent(before);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"timer.sh", "gains.txt"})
  void noOutputReplacesAFileThatALaunchNames(String input) throws IOException {
    String host = String.join("' '", Command.process("host", "tim").command());
    write(folder.resolve("timer.sh"), "exec '" + host + "'\n");
    write(folder.resolve("gains.txt"), EARLIER);
    write(
        bench,
        """
        {version: 1, part: zvc64, firmware: app.s, stop: {for: 1ms},
         models: {TIM0: {launch: [sh, timer.sh, --gains=gains.txt]}}}
        """);
    Path file = folder.resolve(input);
    String before = Files.readString(file);

    Command run = run("--report " + file);

    assertThat(run.err()).contains("would overwrite the input", input);
    assertThat(run.status()).isEqualTo(2);
    assertThat(file).hasContent(before);
  }

  @Test
  void assemblerSparesAnIncludedFile() {
    Path blob = write(folder.resolve("blob.hex"), "data");
    Path source = write(folder.resolve("blob.s"), ".incbin \"blob.hex\"");

    assertThat(zloop("asm", source, "-o", blob).err()).contains("would overwrite the input");
    assertThat(blob).hasContent("data");
  }

  @Test
  void serverSparesItsToken() {
    Path token = write(folder.resolve("token"), "secret");

    assertThat(zloop("serve", bench, "--token-file", token, "--report", token).err())
        .contains("would overwrite the input");
  }

  @ParameterizedTest
  @FieldSource("OUTPUTS")
  void unwritableOutputIsFoundBeforeAnyOtherIsTouched(String output) throws IOException {
    List<String> options = new ArrayList<>();
    List<Path> others = new ArrayList<>();
    for (String each : OUTPUTS) {
      Path file = folder.resolve("absent/out");
      if (!each.equals(output)) {
        file = write(folder.resolve("out" + others.size()), EARLIER);
        others.add(file);
      }
      options.add(each + file);
    }
    List<Path> before = listing();

    Command run = run(options.toArray(String[]::new));

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err())
        .endsWith("out: cannot write it: no such file or folder\n")
        .hasLineCount(1);
    assertThat(others).allSatisfy(file -> assertThat(file).hasContent(EARLIER));
    assertThat(listing()).isEqualTo(before);
  }

  @Test
  void fullDiskCostsNoOtherOutputAndLeavesNoTemporaryFile() throws IOException {
    assumeTrue(Files.exists(FULL), "needs /dev/full");
    Path report = write(folder.resolve("report"), EARLIER);
    Path uart = write(folder.resolve("uart"), EARLIER);

    Command run = run("--report " + report, "--uart SCI0=file:" + uart, "--junit " + FULL);

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("/dev/full: cannot write it");
    assertThat(report).content().contains("\"exit_status\" : 2", "/dev/full: cannot write it");
    assertThat(uart).hasContent("A");
    assertThat(listing()).noneMatch(file -> file.getFileName().toString().startsWith("."));
  }

  @Test
  void runThatCannotStartPutsTheEarlierFileBack() {
    Path uart = write(folder.resolve("uart"), EARLIER);

    Command run = run("--uart SCI0=file:" + uart, "--uart SCI1=serial:" + folder.resolve("absent"));

    assertThat(run.status()).isEqualTo(3);
    assertThat(uart).hasContent(EARLIER);
    assertThat(folder.resolve("uart.earlier")).doesNotExist();
  }

  @Test
  void replacedFilesKeepTheirPermissionsAndLeaveNoCopy() throws IOException {
    var ownerOnly = PosixFilePermissions.fromString("rw-------");
    Path report = Files.setPosixFilePermissions(write(folder.resolve("a"), EARLIER), ownerOnly);
    Path uart = Files.setPosixFilePermissions(write(folder.resolve("b"), EARLIER), ownerOnly);
    List<Path> before = listing();

    assertThat(run("--report " + report, "--uart SCI0=file:" + uart).status()).isZero();

    assertThat(uart).hasContent("A");
    assertThat(Files.getPosixFilePermissions(report)).isEqualTo(ownerOnly);
    assertThat(Files.getPosixFilePermissions(uart)).isEqualTo(ownerOnly);
    assertThat(listing()).isEqualTo(before);
  }

  @Test
  void runningOutOfMemoryShowsNoStackTrace() throws IOException, InterruptedException {
    Path large = write(folder.resolve("large.sx"), ";".repeat(20 << 20));
    ProcessBuilder command = Command.process("run", large, "--part", "zvc64");
    command.command().add(1, "-Xmx16m");

    Process process = command.redirectErrorStream(true).start();

    assertThat(process.getInputStream())
        .asString(StandardCharsets.UTF_8)
        .startsWith("out of memory")
        .contains("-Xmx")
        .hasLineCount(1);
    assertThat(process.waitFor()).isEqualTo(2);
  }

  private Command run(String... options) {
    Stream<String> words = Stream.of(options).flatMap(option -> Stream.of(option.split(" ", 2)));
    return zloop(Stream.concat(Stream.of("run", bench), words).toArray());
  }

  private List<Path> listing() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.sorted().toList();
    }
  }
}
