package dev.zloop.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DebugSteppingTest {
  private static final Path SAMPLE = Command.ROOT.resolve("fuzz/inputs/dwarf/sample.elf");

  private static List<String> walk(Editor editor, String command, int count) {
    List<String> places = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      assertThat(editor.move(command)).isEqualTo("step");
      places.add(editor.where());
    }
    return places;
  }

  @Test
  void stepsFollowTheSourceAndLetInterruptsPass() throws IOException {
    try (var editor = Editor.nested("")) {
      editor.runTo("main", "");
      // start_timer has no lines, and both handlers run while line 48 waits.
      assertThat(walk(editor, "stepIn", 8))
          .containsExactly(
              "main:45",
              "main:47",
              "main:48",
              "main:49",
              "count:14",
              "count:15",
              "main:46",
              "main:47");
      assertThat(editor.value("fan.state")).isEqualTo("running");
      assertThat(walk(editor, "next", 4))
          .containsExactly("main:48", "main:49", "main:46", "main:47");
    }
  }

  @Test
  void stepsInAHandlerStayThereWhileAHigherOneNests() throws IOException {
    try (var editor = Editor.nested("")) {
      editor.runTo("regulate", "");
      int pulses = Integer.parseInt(editor.value("fan.pulses"));
      assertThat(walk(editor, "next", 1)).containsExactly("regulate:32");
      assertThat(Integer.parseInt(editor.value("fan.pulses"))).isGreaterThan(pulses);
      assertThat(walk(editor, "stepOut", 2))
          .containsExactly("on_tick [tim0ch0, IPL 2]:41", "main:48");
    }
  }

  @Test
  void stepFallsIntoAnInterruptIfAsked() throws IOException {
    try (var editor = Editor.nested("stepIntoInterrupts")) {
      editor.runTo("fan.c:48", "");
      assertThat(walk(editor, "next", 1)).containsExactly("on_pulse [tim0ch1, IPL 5]:24");
    }
  }

  @Test
  void stepsPassOverThePrologueAndTheOptimisersStrayLine() throws IOException {
    try (var editor = Editor.launch("", SAMPLE, "--part", "zvc64")) {
      editor.runTo("main.c:46", "");
      assertThat(walk(editor, "stepIn", 7))
          .containsExactly(
              "choose:34",
              "choose:35",
              "choose:36",
              "choose:37",
              "send:28",
              "send:29",
              "swi_isr [swi, IPL 0]:23");
    }
  }

  @Test
  void codeWithNoLinesIsSteppedByInstruction() throws IOException {
    try (var editor = Editor.nested("")) {
      assertThat(editor.refusal("stepOut", "threadId", 1))
          .isEqualTo("there is no caller to return to");
      walk(editor, "next", 1);
      assertThat(editor.value("$instructions")).isEqualTo("1");
      assertThat(editor.value("SP")).isEqualTo("0x001400");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "regulate, next, line",
    "main, next, line",
    "on_pulse, stepIn, instruction",
    "fan.c:48, stepIn, instruction"
  })
  void stepBackUndoesEachStep(String start, String command, String granularity) throws IOException {
    try (var editor = Editor.nested("")) {
      editor.runTo(start, "");
      int count = start.equals("regulate") ? 3 : start.equals("on_pulse") ? 14 : 25;
      Deque<String> states = new ArrayDeque<>();
      for (int i = 0; i < count; i++) {
        states.push(editor.state());
        editor.move(command, "granularity", granularity);
      }
      while (!states.isEmpty()) {
        assertThat(editor.move("stepBack", "granularity", granularity)).isEqualTo("step");
        assertThat(editor.state()).isEqualTo(states.pop());
      }
    }
  }

  @Test
  void stepBackLeavesAFunctionForItsCallerAndAHandlerForWhatItInterrupted() throws IOException {
    try (var editor = Editor.nested("")) {
      editor.runTo("count", "fan.pulses == 9");
      assertThat(editor.stack())
          .containsExactly(
              "count:14",
              "measure:20",
              "on_pulse [tim0ch1, IPL 5]:26",
              "regulate:31",
              "on_tick [tim0ch0, IPL 2]:40",
              "main:48",
              "_Startup:0");
      assertThat(walk(editor, "stepBack", 7))
          .containsExactly(
              "measure:20",
              "measure:19",
              "measure:18",
              "on_pulse [tim0ch1, IPL 5]:26",
              "on_pulse [tim0ch1, IPL 5]:25",
              "on_pulse [tim0ch1, IPL 5]:24",
              "regulate:31");
      assertThat(editor.value("fan.pulses")).isEqualTo("8");
    }
  }

  /** The trace comes from a plain run, which knows nothing of the debugger. */
  @Test
  void instructionsBackwardsAreThoseOfATrace(@TempDir Path folder) throws IOException {
    Path trace = folder.resolve("trace.txt");
    Command.zloop("run", Editor.NESTED, "--part", "zvc64", "--for", "1020us", "--trace", trace);
    Pattern address = Pattern.compile("0xFF\\p{XDigit}{4}");
    List<String> executed =
        Files.readAllLines(trace).stream()
            .flatMap(line -> address.matcher(line).results().limit(1))
            .map(match -> match.group())
            .toList();
    try (var editor = Editor.nested("stepIntoInterrupts")) {
      editor.goTo("1020us");
      for (int i = 1; i <= 60; i++) {
        editor.moveByInstruction("stepBack");
        assertThat(editor.value("PC")).isEqualTo(executed.get(executed.size() - i));
      }
    }
  }

  @Test
  void pauseEndsAStepThatNeverEndsAndTimeThenStandsStill(@TempDir Path folder) throws IOException {
    try (var editor = Editor.assembling(folder, "reset: bra reset\n")) {
      editor.ask("next", "threadId", 1);
      assertThat(editor.refusal("continue", "threadId", 1)).contains("pause it first");
      editor.ask("pause", "threadId", 1);
      assertThat(editor.awaitStop()).isEqualTo("pause");
      assertThat(editor.state()).isEqualTo(editor.state());
    }
  }
}
