package dev.zloop.cli.internal;

import static dev.zloop.cli.internal.Command.zloop;
import static org.assertj.core.api.Assertions.assertThat;

import dev.zloop.ecu.internal.yaml.Yaml;
import dev.zloop.ecu.internal.yaml.YamlMap;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Planted bugs and their fixes. {@code frame.inc} beside them says how each is built. */
class PairsTest {
  static final Path PAIRS = Command.ROOT.resolve("cli/src/test/resources/pairs");

  @TempDir Path folder;

  static List<String> pairs() throws IOException {
    try (Stream<Path> files = Files.list(PAIRS)) {
      return files
          .map(file -> file.getFileName().toString())
          .filter(name -> name.endsWith(".s"))
          .sorted()
          .toList();
    }
  }

  /** A bench file with the pair's own lines, which begin with two semicolons. */
  static Path bench(Path folder, String pair, String more) throws IOException {
    Path source = PAIRS.resolve(pair);
    String own =
        Files.readAllLines(source).stream()
            .filter(line -> line.startsWith(";; "))
            .map(line -> line.substring(3) + "\n")
            .collect(Collectors.joining());
    return Command.write(
        folder.resolve("pair.yaml"),
        "version: 1\npart: zvc64\nfirmware: ['%s']\nstop: {for: 60ms}\n%s%s"
            .formatted(source, own, more));
  }

  @ParameterizedTest
  @MethodSource("pairs")
  void itsOwnAssertionProvesTheBugAndTheFix(String pair) throws IOException {
    Path bench = bench(folder, pair, "expect: [{variable: errors, size: 1, equals: 0}]\n");

    Command bug = zloop("sweep", bench, "-DBUG=1", "-DORACLE=1", "--threads=1");
    assertThat(bug.err()).containsPattern("failed: (errors is 0|machine exception)");
    Command fix = zloop("sweep", bench, "-DBUG=0", "-DORACLE=1", "--threads=1");
    assertThat(fix.status()).as(fix.err()).isZero();
  }

  @ParameterizedTest
  @MethodSource("pairs")
  void checkTellsThemApartWithoutIt(String pair) throws IOException {
    Path bench = bench(folder, pair, "");
    for (int bug = 0; bug <= 1; bug++) {
      Path report = folder.resolve("report.json");
      Command check =
          zloop(
              "check",
              bench,
              "-DBUG=" + bug,
              "--threads=1",
              "--schedules",
              folder,
              "--report",
              report);

      assertThat(check.status()).as(check.err()).isEqualTo(bug);
      assertThat(check.err().contains("\nconfirmed: ")).as(check.err()).isEqualTo(bug == 1);
      assertStackBoundHolds(Yaml.read(report).map());
    }
  }

  private static void assertStackBoundHolds(YamlMap report) {
    YamlMap stack = report.get("learned").map().get("stack").map();
    long provoked =
        report.get("worst").items().stream()
            .filter(each -> each.map().get("figure").text().equals("stack"))
            .mapToLong(each -> each.map().get("value").integer(0, Long.MAX_VALUE))
            .max()
            .orElseThrow();
    if (stack.get("not_bounded").items().stream()
        .noneMatch(each -> each.text().contains("own level"))) {
      assertThat(stack.get("analysed").integer(0, Long.MAX_VALUE)).isGreaterThanOrEqualTo(provoked);
    }
  }
}
