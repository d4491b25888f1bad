package dev.zloop.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** The real sketch on simavr, behind a pseudo-terminal. bridge/board/test/uno.c has the words. */
final class SimulatedUno implements AutoCloseable {
  private static final Path BUILT = Command.ROOT.resolve("bridge/target/board");

  private final Process process;
  private final PrintStream commands;
  private final BlockingQueue<String> lines = new LinkedBlockingQueue<>();

  /** In CI a missing tool is a failure. */
  static boolean isExpected() {
    return "true".equals(System.getenv("CI"))
        || Stream.of("bin/make", "bin/cc", "bin/avr-gcc", "share/arduino", "include/simavr")
            .allMatch(need -> Files.exists(Path.of("/usr", need)));
  }

  static void build() throws IOException, InterruptedException {
    Process make =
        new ProcessBuilder("make", "sketch", "simulator")
            .directory(Command.ROOT.resolve("bridge/board").toFile())
            .redirectErrorStream(true)
            .start();
    String output = new String(make.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(make.waitFor()).as(output).isZero();
  }

  SimulatedUno(Path link) throws IOException, InterruptedException {
    process =
        new ProcessBuilder(BUILT + "/uno", BUILT + "/ZloopBoard.bin", link.toString())
            .redirectErrorStream(true)
            .start();
    commands = new PrintStream(process.getOutputStream(), true, StandardCharsets.UTF_8);
    new Thread(() -> process.inputReader().lines().forEach(lines::add)).start();
    await("ready");
  }

  void tell(String command) {
    commands.println(command);
  }

  /** Waits for a line, and gives those that came before it. */
  List<String> await(String wanted) throws InterruptedException {
    List<String> before = new ArrayList<>();
    while (true) {
      String line = lines.poll(60, TimeUnit.SECONDS);
      assertThat(line).as("waiting for \"%s\" after %s", wanted, before).isNotNull();
      if (line.equals(wanted)) {
        return before;
      }
      before.add(line);
    }
  }

  @Override
  public void close() {
    commands.close();
    process.onExit().join();
  }
}
