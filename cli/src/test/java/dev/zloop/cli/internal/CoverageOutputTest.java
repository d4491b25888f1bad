package dev.zloop.cli.internal;

import static dev.zloop.cli.internal.Command.ROOT;
import static dev.zloop.cli.internal.Command.write;
import static dev.zloop.cli.internal.Command.zloop;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CoverageOutputTest {
  /** Only an arrival at one of the two NOPs finds D2 set, and so reaches line 13. */
  private static final String FIRMWARE =
      """
      reset:  ld      s, #0x1400
              mov.b   #1, TIM0TIOS
              mov.w   #60000, TIM0TC0
              mov.b   #1, TIM0TIE
              mov.b   #mTIM0TSCR1_TEN, TIM0TSCR1
              cli
              ld      d2, #1
      first:  nop
              nop
              clr     d2
      last:   bra     last
      tick:   tbeq    d2, 1f
              nop
      1:      mov.b   #1, TIM0TFLG1
              rti
              .vector tim0ch0, tick
      """;

  @TempDir Path folder;

  @Test
  void genhtmlRendersAnImageWhoseLibraryHasNoSource() throws IOException, InterruptedException {
    Path info = folder.resolve("run.info");
    Command run =
        zloop(
            "run",
            ROOT.resolve("fuzz/inputs/dwarf/sample.elf"),
            "--part",
            "zvc64",
            "--for",
            "1ms",
            "--sources",
            ROOT.resolve("ecu/src/test/resources/sample"),
            "--coverage",
            info,
            "--coverage",
            folder.resolve("run.XML"));
    assertThat(run.err())
        .contains("5 of 5 functions (100.0%), 4 of 6 branches (66.6%)")
        .contains("1 source file not found and left out: start.c");
    assertThat(folder.resolve("run.XML")).content().contains("branches-valid=\"6\"");

    assumeTrue(
        Files.exists(Path.of("/usr/bin/genhtml")) || "true".equals(System.getenv("CI")),
        "needs the Debian package lcov");
    Process genhtml =
        new ProcessBuilder("genhtml", "--branch-coverage", "run.info", "-o", "html")
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .start();
    assertThat(new String(genhtml.getInputStream().readAllBytes()))
        .contains("(4 of 6 branches)")
        .doesNotContain("WARNING");
    assertThat(genhtml.waitFor()).isZero();
  }

  @Test
  void sweepCountsEachScheduleOnceHoweverItIsDivided() throws IOException {
    Path bench = bench("sweep: {sources: tim0ch0, from: first, to: last}");
    assertThat(coverage("run", bench, "--for", "100us")).contains("DA:12,0", "FNDA:0,tick");
    // The undisturbed schedule and three arrivals, all from a snapshot at line 8.
    assertThat(coverage("sweep", bench, "--threads", 1))
        .contains("DA:7,1", "DA:8,4", "FNDA:3,tick", "DA:13,2", "BRDA:12,0,0,1");

    bench("sweep: {sources: [{request: tim0ch0, times: 2}], from: first, to: last}");
    List<String> whole = coverage("sweep", bench, "--threads", 1);
    assertThat(coverage("sweep", bench, "--threads", 3)).isEqualTo(whole);
    List<String> shards = new ArrayList<>();
    for (String shard : List.of("1/2", "2/2")) {
      shards.addAll(
          coverage("sweep", bench, "--shard", shard, "--report", folder.resolve("s.json")));
    }
    for (int line = 1; line <= 15; line++) {
      assertThat(count(shards, line)).as("line %d", line).isEqualTo(count(whole, line));
    }
  }

  @Test
  void ecusWithOneSourceShareItsCountsAndACrashStillWritesThem() throws IOException {
    write(folder.resolve("app.s"), "reset: nop\n swi\n nop\n");
    Path bench =
        write(
            folder.resolve("two.yaml"),
            """
            version: 1
            ecus: {a: {part: zvc64, firmware: app.s}, b: {part: zvc64, firmware: app.s}}
            outputs: {coverage: two.info}
            stop: {for: 1ms}
            """);
    assertThat(zloop("run", bench).status()).isOne();
    assertThat(Files.readAllLines(folder.resolve("two.info"))).contains("DA:1,2", "DA:3,0");
  }

  @Test
  void wrongNameOrFirmwareWithoutLinesIsRefusedBeforeTheRun() {
    Command wrong = zloop("run", bench(""), "--coverage", folder.resolve("run.txt"));
    assertThat(wrong.status()).isEqualTo(2);
    assertThat(wrong.err()).contains("run.txt", ".info for lcov");

    Path image = folder.resolve("app.sx");
    zloop("asm", folder.resolve("app.s"), "--part", "zvc64", "-o", image);
    Path earlier = write(folder.resolve("run.info"), "earlier");
    Command bare = zloop("run", image, "--part", "zvc64", "--coverage", earlier);
    assertThat(bare.status()).isEqualTo(2);
    assertThat(bare.err()).contains("no source lines");
    assertThat(earlier).hasContent("earlier");
  }

  private Path bench(String more) {
    write(folder.resolve("app.s"), FIRMWARE);
    return write(folder.resolve("bench.yaml"), "version: 1\npart: zvc64\nfirmware: app.s\n" + more);
  }

  private List<String> coverage(Object... arguments) throws IOException {
    Path file = folder.resolve("out.info");
    List<Object> all = new ArrayList<>(List.of(arguments));
    all.addAll(List.of("--coverage", file));
    Command command = zloop(all.toArray());
    assertThat(command.status()).as(command.err()).isZero();
    return Files.readAllLines(file);
  }

  private static long count(List<String> records, int line) {
    return records.stream()
        .filter(record -> record.startsWith("DA:" + line + ","))
        .mapToLong(record -> Long.parseLong(record.split(",")[1]))
        .sum();
  }
}
