package dev.zloop.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
@EnabledOnOs(value = OS.LINUX, disabledReason = "needs signals and pseudo-terminals")
class ProcessTest {
  private static final String TALKER =
      """
      reset:  mov.w #651, SCI0BD
              mov.b #0x08, SCI0CR2
      1:      brclr.b SCI0SR1, #7, 1b
              mov.b #'A', SCI0DRL
              bra 1b
      """;

  @TempDir Path folder;

  @Test
  void signalEndsAnEndlessRunWithWholeFiles() throws Exception {
    Path report = folder.resolve("report.json");
    Path trace = folder.resolve("trace.txt");
    Process process =
        Command.process(
                Command.runArguments(
                    folder,
                    TALKER,
                    "--uart",
                    "SCI0=stdio",
                    "--report",
                    report,
                    "--trace",
                    trace,
                    "--html",
                    folder.resolve("run.html"),
                    "--perfetto",
                    folder.resolve("run.pftrace")))
            .start();
    try {
      assertThat(process.getInputStream().readNBytes(3)).asString().isEqualTo("AAA");
      process.toHandle().destroy();
      assertThat(process.waitFor(60, TimeUnit.SECONDS)).isTrue();
      assertThat(process.getErrorStream().readAllBytes()).asString().startsWith("interrupted at");
    } finally {
      process.destroyForcibly();
    }
    long traced;
    try (Stream<String> lines = Files.lines(trace)) {
      traced = lines.filter(line -> !line.startsWith("#")).count();
    }
    assertThat(Files.readString(report).replaceAll("\\s", ""))
        .contains("\"stop\":\"interrupted\"", "\"instructions\":" + traced + ",")
        .endsWith("}");
    assertThat(Files.readString(folder.resolve("run.html"))).endsWith("</html>\n");
    assertThat(folder.resolve("run.pftrace"))
        .content(StandardCharsets.ISO_8859_1)
        .contains("end of the run");
    assertThat(folder.toFile().list())
        .containsExactlyInAnyOrder("report.json", "trace.txt", "test.s", "run.html", "run.pftrace");
  }

  @Test
  void twoEcusTalkThroughAPseudoTerminalAndASerialPort() throws Exception {
    Path link = folder.resolve("line");
    Process talker =
        Command.process(
                Command.runArguments(
                    Files.createDirectory(folder.resolve("talker")),
                    TALKER,
                    "--uart",
                    "SCI0=pty:" + link))
            .start();
    try {
      assertThat(talker.errorReader().readLine()).contains(link.toString());
      Command listener =
          Command.run(
              folder,
              """
          reset:  mov.w #651, SCI0BD
                  mov.b #0x04, SCI0CR2
          1:      brclr.b SCI0SR1, #5, 1b
                  mov.b SCI0DRL, 0x1000
          done:   bra done
          """,
              "--uart",
              "SCI0=serial:" + link + "@9600",
              "--until",
              "done",
              "--dump",
              "0x1000:1");
      assertThat(listener.err()).contains("0x001000  41");
    } finally {
      talker.destroy();
      talker.waitFor();
    }
  }

  @Test
  void outputsNamedAsARedirectedStreamLoseNothing() throws Exception {
    Path out = Files.writeString(folder.resolve("out.txt"), "");
    Path err = Files.writeString(folder.resolve("err.txt"), "earlier\n");
    String source =
        "reset: mov.w #54, SCI1BD\n mov.b #8, SCI1CR2\n ld d0, SCI1SR1\n mov.b #'~', SCI1DRL\n"
            + TALKER.replace("reset:", "");
    BiFunction<Object, Object, Object[]> tracingTo =
        (waves, steps) ->
            Command.runArguments(
                folder,
                source,
                "--for=10ms",
                "--uart=SCI0=stdio",
                "--vcd",
                waves,
                "--trace",
                steps);
    ProcessBuilder builder = Command.process(tracingTo.apply("/dev/stdout", "/dev/fd/1"));
    builder.command().add("--uart=SCI1=file:/dev/stderr");
    Process process =
        builder
            .redirectOutput(out.toFile())
            .redirectError(ProcessBuilder.Redirect.appendTo(err.toFile()))
            .start();
    assertThat(process.waitFor()).as(Files.readString(err)).isZero();

    Path vcd = folder.resolve("apart.vcd");
    Path trace = folder.resolve("apart.txt");
    Command apart = Command.zloop(tracingTo.apply(vcd, trace));
    assertThat(apart.out()).startsWith("AAA");
    assertThat(Files.size(out))
        .isEqualTo(apart.out().length() + Files.size(vcd) + Files.size(trace));
    assertThat(err).content().startsWith("earlier\n").contains("~");
  }

  @Test
  void anOutputMayNotReplaceTheFileThatStandardOutputGoesTo() throws Exception {
    Path out = folder.resolve("out.txt");
    Process process =
        Command.process(Command.runArguments(folder, TALKER, "--for", "1ms", "--vcd", out))
            .redirectOutput(out.toFile())
            .start();
    assertThat(process.getErrorStream().readAllBytes())
        .asString()
        .contains("would overwrite standard output");
    assertThat(process.waitFor()).isEqualTo(2);
  }

  /** The command, in a JVM in which a thread dies as soon as the firmware asks for input. */
  static final class WithADyingThread {
    public static void main(String[] arguments) {
      System.setIn(
          new InputStream() {
            @Override
            public int read() throws IOException {
              var dying = new Thread(() -> Integer.parseInt("no number"));
              dying.start();
              try {
                dying.join();
              } catch (InterruptedException e) {
                throw new IOException(e);
              }
              return -1;
            }
          });
      Main.main(arguments);
    }
  }

  @Test
  void aThreadThatDiesKeepsARunFromEndingAsAsked() throws Exception {
    String listening = TALKER.replace("#0x08", "#0x04");
    Process process =
        Command.processOf(
                WithADyingThread.class,
                Command.runArguments(folder, listening, "--for=5ms", "--uart=SCI0=stdio"))
            .start();
    assertThat(process.getErrorStream().readAllBytes())
        .asString()
        .contains("no number", "stopped at");
    assertThat(process.waitFor()).isEqualTo(70);
  }
}
