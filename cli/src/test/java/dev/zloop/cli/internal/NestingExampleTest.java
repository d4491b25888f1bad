package dev.zloop.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class NestingExampleTest {
  @Test
  void handlersNestInOrderOfLevelSoonAfterTheirCompares() throws IOException {
    Path folder = Command.ROOT.resolve("examples/nesting");
    Command command =
        Command.zloop(
            "run",
            folder.resolve("nesting.s"),
            "--part",
            "zvc64",
            "--uart",
            "SCI0=stdio",
            "--until",
            "done");
    assertThat(command.status()).isZero();
    List<String> lines = command.out().lines().toList();
    assertThat(lines)
        .extracting(line -> line.substring(8).replaceAll(" +", " "))
        .containsExactly(
            "IPL 2 low starts",
            "IPL 4 medium starts",
            "IPL 6 high starts",
            "IPL 6 high ends",
            "IPL 4 medium ends",
            "IPL 2 low ends");
    for (int i = 0; i < lines.size(); i++) {
      // The source sets these 100 us apart; reaching the note takes under 50 cycles of 160 ns.
      assertThat(Integer.parseInt(lines.get(i).substring(0, 3)))
          .isBetween(100 * (i + 1), 100 * (i + 1) + 8);
    }
    assertThat(Files.readString(Command.ROOT.resolve("examples/nesting/README.md")))
        .contains(command.out());
  }
}
