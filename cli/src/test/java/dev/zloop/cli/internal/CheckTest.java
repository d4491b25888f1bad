package dev.zloop.cli.internal;

import static dev.zloop.cli.internal.Command.write;
import static dev.zloop.cli.internal.Command.zloop;
import static org.assertj.core.api.Assertions.assertThat;

import dev.zloop.ecu.internal.yaml.Yaml;
import dev.zloop.ecu.internal.yaml.YamlMap;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The command around the experiments, which {@link PairsTest} tries. */
class CheckTest {
  private static final Path EXAMPLE = Command.ROOT.resolve("examples/interrupt-nesting");

  @TempDir Path folder;

  private Command check(Object... arguments) {
    List<Object> all = new ArrayList<>(List.of("check", "--schedules", folder.resolve("found")));
    all.addAll(List.of(arguments));
    return zloop(all.toArray());
  }

  private Path bug(String pair) throws IOException {
    return PairsTest.bench(folder, pair + ".s", "define: {BUG: 1}\n");
  }

  /** Runs the first replay command after this text, with more arguments. */
  private static Command replay(Command check, String after, Object... more) {
    String line =
        check
            .err()
            .substring(check.err().indexOf(after))
            .lines()
            .filter(each -> each.startsWith("  replay: "))
            .findFirst()
            .orElseThrow();
    Object[] words = SweepExampleTest.shellWords(line.replace("  replay: zloop ", ""));
    return zloop(Stream.of(words, more).flatMap(Stream::of).toArray());
  }

  private YamlMap report(String name) {
    return Yaml.read(folder.resolve(name)).map();
  }

  @Test
  void findsWhatTheExamplesSweepFindsWithATenthOfItsSchedules() {
    Command check = check(EXAMPLE.resolve("buggy.yaml"), "--report", folder.resolve("r.json"));

    assertThat(check.status()).isOne();
    for (String name :
        List.of(
            "the count never falls", "the control step is in time", "the stack is big enough")) {
      Command replay = replay(check, "failed: " + name);
      assertThat(replay.status()).isOne();
      assertThat(replay.err()).contains("failed: " + name);
    }
    // The whole sweep has 13,154.
    assertThat(report("r.json").get("schedules").integer(0, Long.MAX_VALUE)).isLessThan(1315);
    // Three frames of 29 bytes, each with 16 of locals.
    assertThat(check.err()).contains("stack: at most 135 bytes by static analysis, 45 in this run");
    assertThat(check(EXAMPLE.resolve("fixed.yaml"), "--for", "50ms").status()).isZero();
  }

  @Test
  void aFindingHasItsLinesStacksAndValuesAndReplaysToTheWrongOne() throws IOException {
    Command check = check(bug("far-update"));

    // The credit starts at 0. Main takes 1 off, and the handler adds 1.
    assertThat(check.err())
        .contains("confirmed: lost update of credit, in main by tim0ch0")
        .containsPattern(
            "main reads credit = 0 at far-update.s:\\d+ \\(get_credit\\)\n +called from work")
        .contains("credit is 0xFFFF; with tim0ch0 before, 0; after, 0");
    assertThat(replay(check, "confirmed:", "--dump", "credit:2").err()).contains("FF FF");
  }

  @Test
  void anEventThatCannotBeRaisedIsDelayedAndThatReplaysToo() throws IOException {
    Command check = check(bug("transmit-count"), "-DORACLE=1");

    assertThat(check.err()).contains("lost update of queued", "sci0 held back from");
    Command replay = replay(check, "confirmed: lost update of queued", "--dump", "queued:2");
    Matcher bytes = Pattern.compile("0x001010 +(\\w\\w) (\\w\\w)").matcher(replay.err());
    assertThat(bytes.find()).as(replay.err()).isTrue();
    // `meant` follows it, and has the count that no update was lost from.
    assertThat(Integer.parseInt(bytes.group(1), 16))
        .isEqualTo(Integer.parseInt(bytes.group(2), 16) + 1);
  }

  @Test
  void theDebuggerReplaysAFinding() throws IOException {
    Path bench = bug("far-update");
    check(bench, "--for=5ms");
    Path schedule = folder.resolve("found/lost-update-credit-main-tim0ch0-in-set_credit.yaml");

    try (var editor = Editor.launch("", bench, "--schedule", schedule)) {
      editor.runTo("refill", "");
      assertThat(editor.stack()).anyMatch(frame -> frame.contains("get_credit"));
    }
  }

  @Test
  void aHangReplaysAsAFailedRun() throws IOException {
    Command replay = replay(check(bug("spin-on-main")), "confirmed: hang");

    assertThat(replay.status()).isOne();
    assertThat(replay.err()).contains("a handler never ends");
  }

  @Test
  void shardsAndThreadsGiveTheSameReport() throws IOException {
    Path bench = EXAMPLE.resolve("buggy.yaml");
    check(bench, "--for=40ms", "--threads=1", "--report", folder.resolve("whole.json"));
    List<Object> merge =
        new ArrayList<>(List.of("--merge", "--report", folder.resolve("all.json")));
    for (int shard = 1; shard <= 3; shard++) {
      merge.add(folder.resolve(shard + ".json"));
      check(
          bench,
          "--for=40ms",
          "--threads=2",
          "--shard",
          shard + "/3",
          "--report",
          merge.get(merge.size() - 1));
    }

    assertThat(check(merge.toArray()).status()).isOne();
    assertThat(folder.resolve("all.json")).hasSameTextualContentAs(folder.resolve("whole.json"));
    assertThat(check("--merge", folder.resolve("1.json")).err()).contains("missing 2 shards");
    assertThat(zloop("sweep", "--merge", folder.resolve("1.json")).err())
        .contains("not the --report of a sweep");
  }

  @Test
  void junitAndThePageHaveTheFindingUnlessItIsSuppressed() throws IOException {
    Path bench = bug("drain-counter");
    Path xml = folder.resolve("check.xml");
    Path page = folder.resolve("check.html");
    check(bench, "--junit", xml, "--html", page);

    assertThat(xml).content().contains("failures=\"1\"", "read and then clear of pulses");
    assertThat(page).content().contains("\"confirmed\"", "read-then-clear:pulses:main:tim0ch0");
    Command quiet = check(bench, "--suppress", "pulses");
    assertThat(quiet.status()).isZero();
    assertThat(quiet.err()).contains("findings suppressed: 1").doesNotContain("confirmed: read");
  }

  @Test
  void saysWhatItHasNotTried() throws IOException {
    // The lower handler first runs at 3.3 ms, and the higher at 4.9 ms.
    Command early = check(bug("nested-update"), "--for", "4ms");
    assertThat(early.status()).isZero();
    assertThat(early.err())
        .contains("handlers that never ran, and so were not checked: tim0ch1 (high)")
        .contains("nothing is known of the rest", "none confirmed in the code that ran");

    assertThat(check(bug("nested-update"), "--for", "1ms").err()).contains("no handler ran");
    assertThat(check(bug("nested-update"), "--budget", "0s").err())
        .containsPattern("\n0 of \\d+ experiments .* until the time budget ran out");
  }

  @Test
  void eachOfSeveralEcusIsChecked() throws IOException {
    Path source = PairsTest.PAIRS.resolve("drain-counter.s");
    Path bench =
        write(
            folder.resolve("two.yaml"),
            """
            version: 1
            part: zvc64
            firmware: ['%s']
            stop: {for: 5ms}
            ecus: {good: {define: {BUG: 0}}, bad: {define: {BUG: 1, ORACLE: 1}}}
            """
                .formatted(source));
    Command check = check(bench);

    assertThat(check.err()).contains("[bad.read-then-clear:pulses").doesNotContain("[good.");
    assertThat(
            replay(check, "confirmed:", "--for=1ms", "--report", folder.resolve("r.json")).status())
        .isZero();
    assertThat(folder.resolve("r.json")).content().contains("a request of tim0ch0");
  }

  @ParameterizedTest
  @CsvSource({
    "--budget=soon,--budget soon",
    "--shard=1/2,--shard needs --report",
    "--realtime,cannot be checked",
    "--uart=SCI0=stdio,cannot be checked",
    "--threads=0,give a number from 1"
  })
  void refusesBadArguments(String argument, String message) throws IOException {
    Command refused = check(bug("drain-counter"), argument);

    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err()).contains(message);
  }

  @Test
  void twoOutputsCannotShareAFile() throws IOException {
    Path file = write(folder.resolve("out.txt"), "earlier");

    assertThat(check(bug("drain-counter"), "--report", file, "--html", file).status()).isEqualTo(2);
    assertThat(Files.readString(file)).isEqualTo("earlier");
  }
}
