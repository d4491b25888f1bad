package dev.zloop.cli.internal;

import static dev.zloop.cli.internal.Editor.text;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Whole benches in the debugger, and what going back does to all that is around the chip. */
class DebugSessionTest {
  private static final Path EXAMPLES = Command.ROOT.resolve("examples");

  private static final String ECHO =
      """
      reset:  mov.w   #54, SCI0BD
              mov.b   #mSCI0CR2_TE | mSCI0CR2_RE, SCI0CR2
              ld      d0, DBGC1
              ld      d0, #'>'
      put:    brclr.b SCI0SR1, #SCI0SR1_TDRE, put
              st      d0, SCI0DRL
      get:    brclr.b SCI0SR1, #SCI0SR1_RDRF, get
              ld      d0, SCI0DRL
              bra     put
      """;

  @TempDir Path folder;

  @Test
  void badRequestsAreRefusedAndTheSessionGoesOn() throws IOException {
    try (var editor = new Editor()) {
      assertThat(editor.refusal("next", "threadId", 1)).isEqualTo("no bench has been launched");
      assertThat(editor.refusal("launch")).contains("\"args\" must be a list");
      assertThat(editor.refusal("launch", "args", "app.elf")).contains("\"args\" must be a list");
      assertThat(editor.refusal("launch", "args", List.of("app.elf", "--four", "1s")))
          .contains("--four");
      assertThat(editor.refusal("launch", "args", List.of("missing.elf", "--part", "zvc64")))
          .contains("missing.elf");
      assertThat(editor.refusal("attach")).contains("does not support");
      editor.ask(
          "launch", "args", List.of(Editor.NESTED.toString(), "--part", "zvc64", "--for", "1ms"));
      assertThat(editor.refusal("setBreakpoints")).contains("no path");
      assertThat(editor.refusal("scopes", "frameId", 99)).contains("no frame 99");
      assertThat(editor.refusal("stackTrace", "threadId", 2)).contains("no thread 2");
      assertThat(editor.move("configurationDone")).isEqualTo("exit 0");
    }
  }

  @Test
  void outputAndWarningsComeOnceHoweverOftenThePastIsRun() throws IOException {
    for (String target : List.of("stdio", "file:" + folder.resolve("out.txt"))) {
      try (var editor =
          Editor.assembling(folder, ECHO, "--uart", "SCI0=" + target, "--for", "5ms")) {
        editor.goTo("1ms");
        editor.type("send SCI0 \"\u00e9\\x21\\n\"");
        // The prompt is on the wire then, and must not be left over for later.
        editor.goTo("130us");
        editor.goTo("3ms");
        assertThat(editor.move("reverseContinue")).isEqualTo("entry");
        assertThat(editor.move("continue")).isEqualTo("exit 0");
        assertThat(
                target.equals("stdio")
                    ? editor.output("stdout")
                    : Files.readString(folder.resolve("out.txt")))
            .isEqualTo(">\u00e9!\n");
        assertThat(editor.output("console")).containsOnlyOnce("DBGC1");
      }
    }
  }

  @Test
  void valueThatWasSetIsAPartOfThePastUntilAnEarlierOneIsSet() throws IOException {
    try (var editor = Editor.nested("")) {
      editor.goTo("2ms");
      editor.type("fan.target = 7");
      editor.goTo("3ms");
      String after = editor.state();
      editor.goTo("1ms");
      assertThat(editor.value("fan.target")).isEqualTo("1200");
      editor.runTo("count", "fan.target == 7");
      editor.goTo("3ms");
      assertThat(editor.state()).isEqualTo(after);

      editor.goTo("1ms");
      editor.type("events = 5000");
      editor.goTo("3ms");
      assertThat(editor.value("fan.target == 1200 && events > 5000")).isEqualTo("1");
      assertThat(editor.output("console"))
          .containsOnlyOnce("the run takes a new course from 1.000 ms");
    }
  }

  @Test
  void streamedOutputIsWholeAndTheBenchSaysWhyItCannotGoBack() throws IOException {
    Path plain = folder.resolve("plain.txt");
    Path debugged = folder.resolve("debugged.txt");
    Command.zloop("run", Editor.NESTED, "--part", "zvc64", "--for", "2ms", "--trace", plain);
    try (var editor = Editor.nested("", "--for", "2ms", "--trace", debugged)) {
      editor.runTo("regulate", "");
      editor.move("next");
      assertThat(editor.refusal("stepBack", "threadId", 1))
          .contains("cannot go back", "--trace", "skipOutputs");
      assertThat(editor.move("continue")).isEqualTo("exit 0");
    }
    assertThat(debugged).hasSameTextualContentAs(plain);
  }

  @Test
  void liveInputOnlyGoesForwards() throws IOException {
    try (var editor = Editor.assembling(folder, ECHO, "--uart", "SCI0=tcp:0")) {
      editor.runTo("get", "");
      assertThat(editor.refusal("reverseContinue", "threadId", 1))
          .contains("SCI0 takes live input");
    }
  }

  @Test
  void clientThatGoesAwayEndsAnEndlessRunWithItsOutputs() throws IOException {
    Path report = folder.resolve("report.json");
    Editor editor = Editor.nested("", "--report", report);
    editor.ask("continue", "threadId", 1);
    assertThat(editor.hangUp()).isZero();
    assertThat(report).content().contains("\"interrupted\"");
  }

  @Test
  void eachEcuIsAThreadThatStepsBothWaysAndTheRunStaysTheSame() throws IOException {
    Path bench = EXAMPLES.resolve("can-network/bench.yaml");
    try (var editor = Editor.launch("", bench)) {
      assertThat(editor.ask("threads").getAsJsonArray("threads").asList())
          .map(each -> text(each, "name"))
          .containsExactly("left", "right");
      editor.runTo("right.arrive", "received == 3");
      assertThat(editor.thread()).isEqualTo(2);
      Deque<String> states = new ArrayDeque<>();
      for (int i = 0; i < 8; i++) {
        states.push(editor.state() + editor.value("left.received"));
        editor.move("next");
      }
      while (!states.isEmpty()) {
        editor.move("stepBack");
        assertThat(editor.state() + editor.value("left.received")).isEqualTo(states.pop());
      }
      editor.set("Function", Map.of("name", "tick"));
      List<Integer> threads = new ArrayList<>();
      for (int i = 0; i < 4; i++) {
        assertThat(editor.move("reverseContinue")).isEqualTo("function breakpoint");
        threads.add(editor.thread());
      }
      assertThat(threads).containsExactly(2, 1, 2, 1);
      editor.set("Function");
      assertThat(editor.move("continue")).isEqualTo("exit 0");
      Command plain = Command.zloop("run", bench);
      assertThat(editor.output("stdout")).isEqualTo(plain.out());
      assertThat(editor.output("console")).isEqualToNormalizingNewlines(plain.err());
    }
  }

  @Test
  void recordingIsDebuggedBackwardsFromItsEndAndStillMatches() throws IOException {
    try (var editor = Editor.launch("", EXAMPLES.resolve("serial-sensor/bench.yaml"))) {
      editor.filters("end", "failedCheck");
      assertThat(editor.move("continue")).isEqualTo("pause");
      editor.set("Data", Map.of("dataId", "SCI0DRL", "condition", "D0 == 'n' && PP0"));
      assertThat(editor.move("reverseContinue")).isEqualTo("data breakpoint");
      assertThat(editor.value("room.temp > 30")).isEqualTo("1");
      editor.set("Data");
      editor.filters("failedCheck");
      assertThat(editor.move("continue")).isEqualTo("exit 0");
      assertThat(editor.output("stdout")).isEqualToNormalizingNewlines("fan on\nfan off\n");
      assertThat(editor.output("console")).contains("replay: no difference");
    }
  }

  @Test
  void failingScheduleStopsAtItsFailure() throws IOException {
    Path schedule =
        Command.write(
            folder.resolve("nest.yaml"),
            "{schedule-version: 1, for: 900us, inject: [{at: 500us, request: tim0ch0}]}");
    Path bench = Command.write(folder.resolve("bench.yaml"), "{version: 1, checks: [{depth: 1}]}");
    try (var editor = Editor.nested("", bench, "--schedule", schedule)) {
      assertThat(editor.move("continue")).isEqualTo("exception");
      editor.set("Function", Map.of("name", "on_tick"));
      assertThat(editor.move("reverseContinue")).isEqualTo("function breakpoint");
      assertThat(editor.value("$time > 500us && $time < 505us")).isEqualTo("1");
    }
  }

  @Test
  void modelAcrossTheBridgeGoesBackWithTheChip() throws IOException {
    try (var host = new Server("host", "tim")) {
      Path bench =
          Command.write(
              folder.resolve("bench.yaml"),
              "{version: 1, models: {TIM0: {grpc: '" + host.address() + "', timeout: 60s}}}");
      try (var editor = Editor.nested("", bench)) {
        editor.runTo("measure", "fan.pulses == 2");
        String second = editor.state();
        editor.runTo("measure", "fan.pulses == 5");
        editor.goTo("150us");
        // One pulse, after 700 counts, has set the next compare.
        assertThat(editor.value("TIM0TC1 == 1400")).isEqualTo("1");
        editor.runTo("measure", "fan.pulses == 2");
        assertThat(editor.state()).isEqualTo(second);
      }
    }
  }
}
