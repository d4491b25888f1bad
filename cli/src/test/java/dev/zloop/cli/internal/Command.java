package dev.zloop.cli.internal;

import dev.zloop.bench.internal.Cancellation;
import dev.zloop.bench.internal.Terminal;
import dev.zloop.bridge.internal.launch.JavaCommand;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The outcome of one {@code zloop} command, run in this JVM. */
record Command(int status, String out, String err) {
  /** The top of the checkout; tests run in their module's folder. */
  static final Path ROOT = Path.of("..").toAbsolutePath().normalize();

  static Command zloop(Object... arguments) {
    return zloopWithInput("", arguments);
  }

  static Command zloopWithInput(String input, Object... arguments) {
    var out = new ByteArrayOutputStream();
    var err = new ByteArrayOutputStream();
    var terminal =
        new Terminal(
            new ByteArrayInputStream(input.getBytes(StandardCharsets.ISO_8859_1)),
            out,
            new PrintStream(err, true, StandardCharsets.UTF_8),
            Terminal.Interactive.NONE);
    int status =
        Zloop.execute(texts(arguments).toArray(String[]::new), terminal, new Cancellation());
    return new Command(
        status, out.toString(StandardCharsets.ISO_8859_1), err.toString(StandardCharsets.UTF_8));
  }

  /** Assembles and runs {@code source} on the ZVC64, from a file in {@code folder}. */
  static Command run(Path folder, String source, Object... options) {
    return zloop(runArguments(folder, source, options));
  }

  static Object[] runArguments(Path folder, String source, Object... options) {
    Stream<Object> start =
        Stream.of("run", write(folder.resolve("test.s"), source), "--part", "zvc64");
    return Stream.concat(start, Stream.of(options)).toArray();
  }

  /** The same command as a process of its own, ready to start. */
  static ProcessBuilder process(Object... arguments) {
    return processOf(Main.class, arguments);
  }

  static ProcessBuilder processOf(Class<?> main, Object... arguments) {
    return new ProcessBuilder(
        JavaCommand.of(List.of("-XX:TieredStopAtLevel=1"), main.getName(), texts(arguments)));
  }

  static Path write(Path file, String text) {
    try {
      return Files.writeString(file, text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static List<String> texts(Object[] arguments) {
    return Stream.of(arguments).map(Object::toString).toList();
  }
}
