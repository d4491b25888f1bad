package dev.zloop.cli.internal;

import dev.zloop.bench.internal.config.Target;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments that name a part and its firmware. */
final class TargetOptions {
  @Parameters(
      paramLabel = "FILE",
      arity = "1..*",
      description =
          "Firmware: .elf .abs .sx .s19 .srec .hex, raw (FILE@ADDRESS), or assembly (.s).")
  List<Path> files = new ArrayList<>();

  @Option(
      names = "--part",
      paramLabel = "NAME",
      description = "MC9S12ZVC64, zvc64, or a part file. See zloop parts.")
  @Nullable String part;

  @Option(
      names = {"-D", "--define"},
      paramLabel = "NAME=VALUE",
      description = "Define a symbol for assembly source.")
  List<String> definitions = new ArrayList<>();

  @Option(
      names = "--reset-vector",
      paramLabel = "FILE",
      description = "The firmware file whose reset vector wins, if several have one.")
  @Nullable String resetVector;

  Target target() {
    return new Target(part, files, definitions, resetVector);
  }
}
