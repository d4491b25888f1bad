package dev.zloop.cli.internal;

import static dev.zloop.cli.internal.Command.zloop;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SweepExampleTest {
  private static final Path EXAMPLE = Command.ROOT.resolve("examples/interrupt-nesting");

  @TempDir Path folder;

  @Test
  void ordinaryRunHitsNoBug() {
    Command run = zloop("run", EXAMPLE.resolve("buggy.yaml"));
    assertThat(run.err())
        .contains("expectations: 1 of 1 passed", "checks: 2 of 2 passed", "stopped at 10.000 s");
    assertThat(run.status()).isZero();
  }

  @Test
  void sweepFindsAllThreeAndEachReplays() {
    Command sweep = zloop("sweep", EXAMPLE.resolve("buggy.yaml"), "--schedules", folder);
    assertThat(sweep.status()).as(sweep.err()).isEqualTo(1);
    assertThat(sweep.err()).contains("(the whole space): 3 failures");
    // Three frames of 29 bytes, each with 16 of locals.
    assertThat(sweep.err()).contains("stack: 135 bytes");
    List<String> failures =
        Stream.of(sweep.err().split("\n\n")).filter(each -> each.contains(": failed: ")).toList();
    Map<String, Integer> arrivals =
        Map.of(
            "the count never falls",
            1,
            "the control step is in time",
            2,
            "the stack is big enough",
            3);
    arrivals.forEach(
        (name, needed) -> {
          List<String> lines =
              failures.stream()
                  .filter(each -> each.contains(name))
                  .findFirst()
                  .orElseThrow()
                  .lines()
                  .toList();
          assertThat(lines).filteredOn(line -> line.contains(", during ")).hasSize(needed);
          Command replay =
              zloop(shellWords(lines.get(lines.size() - 1).replace("  replay: zloop ", "")));
          assertThat(replay.status()).isEqualTo(1);
          assertThat(replay.err())
              .contains("failed: " + name + "\n" + lines.get(1) + "\n" + lines.get(2));
        });
  }

  /** The checkout's path may need quoting. */
  static Object[] shellWords(String line) {
    try {
      Process shell = new ProcessBuilder("sh", "-c", "printf '%s\\n' " + line).start();
      return shell.inputReader().lines().toArray();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Test
  void mendedFirmwarePasses() {
    Command sweep = zloop("sweep", EXAMPLE.resolve("fixed.yaml"), "--schedules", folder);
    assertThat(sweep.err()).contains("(the whole space): no failure").doesNotContain("warning");
    assertThat(sweep.status()).isZero();
  }
}
