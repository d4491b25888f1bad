package dev.zloop.bench.internal.timeline;

import dev.zloop.bench.internal.Cancellation;
import dev.zloop.bench.internal.Terminal;
import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.features.Features;
import dev.zloop.bench.internal.run.Run;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Runs of a bench file that write {@code run.html} and {@code run.pftrace} beside it. */
final class Runs {
  /** Its timer counts 4 us, and requests levels 2, 4 and 6 at 100, 200 and 300 us of its time. */
  static final Path NESTING = Path.of("../examples/nesting/nesting.s").toAbsolutePath();

  /** A handler whose first instruction is {@code %s}, and which is requested once, at level 1. */
  static final String ONE_HANDLER =
      """
      reset:  ld s, #0x1400
              mov.b #1, TIM0TIOS
              mov.w #100, TIM0TC0
              mov.b #1, TIM0TIE
              mov.b #0x80, TIM0TSCR1
              cli
      1:      bra 1b
      tick:   %s
      2:      bra 2b
              .vector tim0ch0, tick
      """;

  private Runs() {}

  static Path run(Path file, String keys) throws IOException {
    Files.writeString(
        file, "version: 1\npart: zvc64\noutputs: {html: run.html, perfetto: run.pftrace}\n" + keys);
    return run(file);
  }

  static Path run(Path file) {
    var terminal =
        new Terminal(
            InputStream.nullInputStream(),
            OutputStream.nullOutputStream(),
            new PrintStream(OutputStream.nullOutputStream(), true, StandardCharsets.UTF_8),
            Terminal.Interactive.NONE);
    Run.execute(
        Config.read(Features.keys(), List.of(file), Map.of()), terminal, new Cancellation());
    return file.resolveSibling("run.html");
  }

  static String nesting(String duration) {
    return "firmware: ['%s']\nstop: {for: %s}\n".formatted(NESTING, duration);
  }
}
