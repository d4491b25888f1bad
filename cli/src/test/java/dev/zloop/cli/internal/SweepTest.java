package dev.zloop.cli.internal;

import static dev.zloop.cli.internal.Command.write;
import static dev.zloop.cli.internal.Command.zloop;
import static org.assertj.core.api.Assertions.assertThat;

import dev.zloop.bench.internal.Cancellation;
import dev.zloop.bench.internal.Terminal;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SweepTest {
  /** Five instructions between two places, and two handlers of two instructions. */
  private static final String FIRMWARE =
      """
      reset:  ld      s, #0x1400
              mov.b   #3, TIM0TIOS
              mov.w   #60000, TIM0TC0
              mov.w   #60000, TIM0TC1
              mov.b   #3, TIM0TIE
              mov.b   #mTIM0TSCR1_TEN, TIM0TSCR1
              cli
              nop
      first:  nop
              nop
              nop
              nop
              nop
      last:   wai
              bra     last
      zero:   mov.b   #1, TIM0TFLG1
              rti
      one:    mov.b   #2, TIM0TFLG1
              rti
              .vector tim0ch0, zero
              .vector tim0ch1, one
      """;

  private static final String WINDOW = "from: first, to: last";
  private static final String BOTH = "sources: [tim0ch0, tim0ch1], " + WINDOW;
  private static final String TIGHT = "checks: [{vector: tim0ch1, latency: 3us}, {depth: 1}]";

  @TempDir Path folder;

  private Path bench(String sweep, String more) {
    write(folder.resolve("app.s"), FIRMWARE);
    return write(
        folder.resolve("bench.yaml"),
        "version: 1\npart: zvc64\nfirmware: app.s\nsweep: {" + sweep + "}\n" + more);
  }

  private String report(String name, Object... arguments) throws IOException {
    Path file = folder.resolve(name);
    Stream<Object> start =
        Stream.of("sweep", "--report", file, "--schedules", folder.resolve("out"));
    Command sweep = zloop(Stream.concat(start, Stream.of(arguments)).toArray());
    assertThat(sweep.status()).as(sweep.err()).isIn(0, 1);
    return Files.readString(file);
  }

  @Test
  void sourceArrivesAtEachBoundaryOnce() {
    Command sweep = zloop("sweep", bench("sources: tim0ch0, " + WINDOW, "checks: [{depth: 1}]"));
    assertThat(sweep.err()).contains("1 arrival: 5 of 5 schedules (100%)");
    assertThat(sweep.status()).isZero();
  }

  /**
   * After an arrival in instruction k of 5 come an entry, two instructions and 5 - k more: 25
   * moments in all, for each order. Both sources in one instruction make 5 more.
   */
  @Test
  void secondSourceAlsoArrivesInsideTheFirstHandler() {
    assertThat(zloop("sweep", bench(BOTH, "")).err())
        .contains("1 arrival: 10 of 10 ", "2 arrivals: 55 of 55 ", "only a crash could fail");
  }

  @Test
  void sleepIsOneMoment() {
    assertThat(zloop("sweep", bench("sources: tim0ch0, from: 1ms, to: 2ms", "")).err())
        .contains("1 arrival: 1 of 1 ");
  }

  @Test
  void gapsRuleSchedulesOut() {
    assertThat(zloop("sweep", bench(BOTH + ", gap: 1ms", "")).err())
        .contains("2 arrivals: 0 of 0 schedules; the gaps rule out 55 more");
    assertThat(
            zloop(
                    "sweep",
                    bench("sources: [{request: tim0ch0, times: 2, gap: 1ms}], " + WINDOW, ""))
                .err())
        .contains("2 arrivals: 0 of 0 schedules; the gaps rule out 25 more");
  }

  @Test
  void gapCountsTheSourcesOwnRequests() {
    // The compare comes at 9.6 ms.
    Command sweep =
        zloop(
            "sweep", bench("sources: [{request: tim0ch0, gap: 1ms}], from: 10ms, to: 10.1ms", ""));
    assertThat(sweep.err()).contains("1 arrival: 0 of 0 schedules; the gaps rule out 1 more");
    assertThat(sweep.status()).isEqualTo(1);
  }

  @Test
  void budgetSaysWhatItLeftOut() {
    assertThat(zloop("sweep", bench(BOTH, ""), "--budget", 21).err())
        .contains("11 of 55 schedules (20%)", "part of the space");
    assertThat(zloop("sweep", bench(BOTH, ""), "--budget", 4).err())
        .contains("2 of 10 schedules", "2 of at least ");
  }

  @Test
  void whatNoScheduleDecidesFails() {
    Command sweep =
        zloop(
            "sweep",
            bench(
                "sources: [tim0ch0, tim0ch2], " + WINDOW,
                "checks: [{vector: tim0ch1, latency: 1ms}]"));
    assertThat(sweep.err())
        .contains("failed: tim0ch2 is served", "not evaluated: tim0ch1 never ran", "2 failures");
    assertThat(sweep.status()).isEqualTo(1);
  }

  @Test
  void crashIsOneFailureWhereverItStrikes() {
    Command sweep =
        zloop("sweep", bench("sources: [{request: spi0, line-only: true}], " + WINDOW, ""));
    assertThat(sweep.err()).contains("is erased", "in 5 schedules", ": 1 failure");
  }

  @ParameterizedTest
  @ValueSource(ints = {1000, 30})
  void threadsAndShardsChangeNothing(int budget) throws IOException {
    Path bench = bench(BOTH + ", budget: " + budget, TIGHT);
    String whole = report("whole.json", bench, "--threads", 1);
    assertThat(whole).contains("\"failed\"");
    assertThat(report("threads.json", bench, "--threads", 3)).isEqualTo(whole);
    for (int shard = 1; shard <= 3; shard++) {
      report(shard + ".json", bench, "--shard", shard + "/3");
    }
    assertThat(
            report(
                "merged.json",
                "--merge",
                folder.resolve("3.json"),
                folder.resolve("1.json"),
                folder.resolve("2.json")))
        .isEqualTo(whole);
  }

  @Test
  void mergeRefusesShardsThatDoNotBelongTogether() throws IOException {
    Path bench = bench(BOTH, TIGHT);
    report("1.json", bench, "--shard", "1/2");
    report("third.json", bench, "--shard", "2/3");
    report("other.json", bench(BOTH, "checks: [{depth: 2}]"), "--shard", "2/2");
    Path first = folder.resolve("1.json");
    Map<String, List<Object>> cases =
        Map.of(
            "missing 1 shard: 2/2", List.of(),
            "is given twice", List.of(first),
            "this is shard 2/3", List.of(folder.resolve("third.json")),
            "another sweep", List.of(folder.resolve("other.json")),
            "not the --report of a sweep", List.of(bench));
    cases.forEach(
        (message, more) -> {
          Command merge =
              zloop(Stream.concat(Stream.of("sweep", "--merge", first), more.stream()).toArray());
          assertThat(merge.err()).contains(message);
          assertThat(merge.status()).isEqualTo(2);
        });
  }

  @Test
  void junitFileHasTheReplayAndOtherFilesAreKept() throws IOException {
    Path mine =
        write(Files.createDirectory(folder.resolve("bench.sweep")).resolve("check-1.yaml"), "mine");
    zloop("sweep", bench(BOTH, TIGHT), "--junit", folder.resolve("out.xml"), "-D", "SPARE=1");
    assertThat(folder.resolve("out.xml"))
        .content()
        .contains("failures=\"1\"", "--define=SPARE=1", "check-1.2.yaml");
    assertThat(mine).hasContent("mine");
  }

  @Test
  void oneOfSeveralEcusIsSwept() {
    write(folder.resolve("app.s"), FIRMWARE);
    Path bench =
        write(
            folder.resolve("two.yaml"),
            "version: 1\npart: zvc64\nfirmware: app.s\necus: {a: {}, b: {%s}}\nsweep: {ecu: b, %s}"
                .formatted(TIGHT, BOTH));
    Command sweep = zloop("sweep", bench);
    assertThat(sweep.err()).contains("55 of 55", ": 1 failure");
    assertThat(zloop("run", bench, "--schedule", folder.resolve("two.sweep/b-check-1.yaml")).err())
        .contains(
            sweep
                .err()
                .lines()
                .filter(line -> line.startsWith("  actual"))
                .findFirst()
                .orElseThrow());
  }

  @Test
  void interruptionGivesWhatWasCovered() throws IOException {
    Path bench =
        bench(
            "sources: [{request: tim0ch0, times: 4}, {request: tim0ch1, times: 4}], " + WINDOW, "");
    var cancellation = new Cancellation();
    var err =
        new ByteArrayOutputStream() {
          @Override
          public synchronized void write(byte[] bytes, int from, int length) {
            super.write(bytes, from, length);
            if (toString(StandardCharsets.UTF_8).matches("(?s).*schedules of [2-8].*")) {
              cancellation.request();
            }
          }
        };
    var terminal =
        new Terminal(
            InputStream.nullInputStream(),
            OutputStream.nullOutputStream(),
            new PrintStream(err, true, StandardCharsets.UTF_8),
            new Terminal.Interactive(false, false, true));
    Path report = folder.resolve("part.json");
    String[] arguments = {"sweep", bench.toString(), "--report", report.toString()};
    assertThat(Zloop.execute(arguments, terminal, cancellation)).isEqualTo(130);
    assertThat(err.toString(StandardCharsets.UTF_8))
        .contains("1 arrival: 10 of 10", "until it was interrupted");
    assertThat(zloop("sweep", "--merge", report).err()).contains("was interrupted");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "sources: tim0ch0, from: first, to: last|models: {uno: {board: absent}}|2|cannot be swept: uno",
        "sources: tim0ch0, from: first, to: last|models: {TIM0: {serial: absent}}|2|cannot be swept: TIM0",
        "sources: tim0ch0, from: first, to: last|uart: {SCI0: stdio}|2|SCI0 takes live input",
        "sources: tim0ch0, from: first, to: last|realtime: true|2|cannot be swept",
        "sources: tim0ch0, from: first, to: last|interrupts: {from: 50us}|2|before the measurements",
        "sources: tim0ch, from: first, to: last|#|2|bench.yaml:4: no interrupt vector",
        "sources: flash, from: first, to: last|#|2|line-only: true",
        "sources: [], from: first, to: last|#|2|1 to 8 arrivals",
        "sources: tim0ch0, from: 2ms, to: 1ms|#|2|later than",
        "sources: tim0ch0, from: first, to: last, follow: end|#|2|needs a duration",
        "sources: tim0ch0, from: {place: first, nth: 2}, to: last|stop: {for: 1ms}|1|never opened",
        "sources: tim0ch0, from: last, to: first|stop: {for: 1ms}|1|never closed"
      })
  void explainsWhatItCannotSweep(String sweep, String more, int status, String message) {
    Command refused = zloop("sweep", bench(sweep, more));
    assertThat(refused.err()).contains(message);
    assertThat(refused.status()).isEqualTo(status);
  }
}
