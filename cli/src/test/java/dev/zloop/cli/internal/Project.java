package dev.zloop.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** A folder in which {@code zloop init} is tried. */
record Project(Path folder) {
  static final String IDLE = "reset: ld s, #0x1100\nidle: bra idle\n";

  Path write(String name, String text) {
    Path file = folder.resolve(name);
    assertThat(file.getParent().toFile().mkdirs() || Files.isDirectory(file.getParent())).isTrue();
    return Command.write(file, text);
  }

  String read(String name) {
    try {
      return Files.readString(folder.resolve(name));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Everything in it, folders too. */
  List<String> contents() {
    try (Stream<Path> all = Files.walk(folder)) {
      return all.skip(1).map(path -> folder.relativize(path).toString()).toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  Command init(Object... arguments) {
    return Command.zloop(
        Stream.concat(Stream.of("init", "--folder", folder), Stream.of(arguments)).toArray());
  }

  Command run() {
    return Command.zloop("run", folder.resolve("bench.yaml"));
  }

  /** The bench that init writes, which must pass, and be valid with every offer switched on. */
  String bench(Object... arguments) {
    Command init = init(arguments);
    assertThat(init.status()).as(init.err()).isZero();
    Command run = run();
    assertThat(run.status()).as(run.err()).isZero();
    String text = read("bench.yaml");
    Path everything = write("everything.yaml", switchOn(text));
    Command full = Command.zloop("run", everything, "--for", "1ms");
    assertThat(full.status()).as(full.err()).isLessThan(2);
    return text;
  }

  /** Prose has one space after its {@code #}; an offer has none, or a deeper indent. */
  private static String switchOn(String bench) {
    return bench.replaceAll("(?m)^( *)#(?! [^ ])", "$1");
  }
}
