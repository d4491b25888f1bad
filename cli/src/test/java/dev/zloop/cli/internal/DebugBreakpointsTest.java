package dev.zloop.cli.internal;

import static dev.zloop.cli.internal.Editor.FAN_C;
import static dev.zloop.cli.internal.Editor.text;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DebugBreakpointsTest {
  private static final String WRITES_FLASH =
      """
      reset:  ld      s, #0x1400
              st      d2, 0xFF8000
              nop
      caught: bra     caught
      """;

  @TempDir Path folder;

  @Test
  void lineBreakpointMovesToCodeAndABadOneSpoilsNoOther() throws IOException {
    try (var editor = Editor.nested("")) {
      List<JsonElement> answers =
          editor.breakAt(
              FAN_C,
              Map.of("line", 16),
              Map.of("line", 200),
              Map.of("line", 14, "condition", "events = 3"));
      assertThat(answers)
          .map(each -> text(each, "verified"))
          .containsExactly("true", "false", "false");
      assertThat(text(answers.get(0), "line")).isEqualTo("18");
      assertThat(text(answers.get(2), "message")).contains("to compare, write ==");
      assertThat(editor.move("continue")).isEqualTo("breakpoint");
      assertThat(editor.where()).isEqualTo("measure:18");
      assertThat(editor.values(0, "Locals")).containsExactly("step=40");
      assertThat(text(editor.frames().get(0).getAsJsonObject().get("source"), "path"))
          .isEqualTo(FAN_C.toString());
    }
  }

  @Test
  void conditionsHoldInBothDirections() throws IOException {
    try (var editor = Editor.nested("")) {
      editor.breakAt(FAN_C, Map.of("line", 19, "condition", "fan.pulses % 4 == 0 && step > 0"));
      List<String> pulses = new ArrayList<>();
      for (String command :
          List.of("continue", "continue", "continue", "reverseContinue", "reverseContinue")) {
        assertThat(editor.move(command)).isEqualTo("breakpoint");
        pulses.add(editor.value("fan.pulses"));
      }
      assertThat(pulses).containsExactly("4", "8", "12", "8", "4");
      assertThat(editor.move("reverseContinue")).isEqualTo("entry");
      assertThat(editor.value("$time")).isEqualTo("0 us");
    }
  }

  @Test
  void conditionThatCannotBeEvaluatedStopsAndSaysWhy() throws IOException {
    try (var editor = Editor.nested("")) {
      editor.runTo("measure", "fan.pulse == 3");
      assertThat(editor.output("console"))
          .contains("cannot be evaluated", "did you mean \"pulses\"");
    }
  }

  @Test
  void logpointLogsAndRunsOn() throws IOException {
    try (var editor = Editor.nested("", "--for", "300us")) {
      editor.breakAt(FAN_C, Map.of("line", 20, "logMessage", "speed {fan.speed} $1"));
      assertThat(editor.move("continue")).isEqualTo("exit 0");
      assertThat(editor.output("console")).startsWith("speed 40 $1\nspeed 80 $1\nstopped at 300");
    }
  }

  @Test
  void instructionBreakpointTakesTheReferenceOfADisassembledRow() throws IOException {
    try (var editor = Editor.nested("")) {
      editor.runTo("fan.c:19", "");
      String here = text(editor.frames().get(0), "instructionPointerReference");
      List<JsonElement> rows =
          editor
              .ask(
                  "disassemble",
                  "memoryReference",
                  here,
                  "instructionOffset",
                  -3,
                  "instructionCount",
                  5)
              .getAsJsonArray("instructions")
              .asList();
      assertThat(rows)
          .map(row -> text(row, "instruction").split(" ")[0] + ":" + text(row, "line"))
          .containsExactly("lea:17", "st:17", "inc.w:18", "ld:19", "add:19");
      editor.set("Instruction", Map.of("instructionReference", text(rows.get(4), "address")));
      assertThat(editor.move("continue")).isEqualTo("instruction breakpoint");
      assertThat(editor.value("PC")).isEqualTo(text(rows.get(4), "address"));
    }
  }

  @Test
  void dataBreakpointStopsAfterAWriteAndOnTheWayBackBeforeTheLastOne() throws IOException {
    try (var editor = Editor.nested("")) {
      editor.runTo("fan.c:49", "");
      String atTheStart = editor.state();
      int speed = Integer.parseInt(editor.value("fan.speed"));
      JsonElement fan = editor.rows(0, "Globals").get("fan").get("variablesReference");
      JsonObject offer =
          editor.ask("dataBreakpointInfo", "variablesReference", fan, "name", "speed");
      editor.set("Data", Map.of("dataId", text(offer, "dataId")));

      assertThat(editor.move("reverseContinue")).isEqualTo("data breakpoint");
      assertThat(editor.where()).isEqualTo("measure:19");
      assertThat(editor.value("fan.speed")).isEqualTo("" + (speed - 40));
      assertThat(editor.output("console")).contains("fan.c:19: " + (speed - 40) + " -> " + speed);

      assertThat(editor.move("continue")).isEqualTo("data breakpoint");
      assertThat(editor.value("fan.speed")).isEqualTo("" + speed);
      editor.set("Data");
      editor.runTo("fan.c:49", "");
      assertThat(editor.state()).isEqualTo(atTheStart);
    }
  }

  @Test
  void dataBreakpointTakesBytesAtAnAddressAndReads() throws IOException {
    try (var editor = Editor.nested("")) {
      // fan.speed, of which line 19 first reads both bytes.
      JsonObject offer =
          editor.ask("dataBreakpointInfo", "name", "0x1004", "asAddress", true, "bytes", 1);
      editor.set("Data", Map.of("dataId", text(offer, "dataId"), "accessType", "read"));
      assertThat(editor.move("continue")).isEqualTo("data breakpoint");
      assertThat(editor.output("console")).contains("0x001004:1 is read at", "fan.c:19");
      assertThat(editor.ask("dataBreakpointInfo", "name", "D2").get("dataId"))
          .isIn(null, JsonNull.INSTANCE);
    }
  }

  @Test
  void bitFieldIsNotSetOffByItsNeighbours() throws IOException {
    String source =
        """
        reset:  bset.b  SCI0CR2, #SCI0CR2_RE
                bset.b  SCI0CR2, #SCI0CR2_TE
                bclr.b  SCI0CR2, #SCI0CR2_RE
        done:   bra     done
        """;
    try (var editor = Editor.assembling(folder, source, "--for", "1ms")) {
      editor.set("Data", Map.of("dataId", "SCI0CR2.TE"));
      editor.move("continue");
      assertThat(editor.where()).isEqualTo("reset:3");
      assertThat(editor.move("continue")).isEqualTo("exit 0");
    }
  }

  @Test
  void machineExceptionStopsInItsHandlerWithTheCulpritBelow() throws IOException {
    try (var editor = Editor.assembling(folder, WRITES_FLASH + ".vector me, caught\n")) {
      assertThat(editor.move("continue")).isEqualTo("exception");
      assertThat(editor.exception()).contains("machine exception", "store of 2 bytes", "0xFF8000");
      assertThat(editor.stack()).containsExactly("caught [me, IPL 0]:4", "reset:2");
    }
  }

  @Test
  void crashStopsWhateverTheFiltersAndCanBeLeftBackwards() throws IOException {
    try (var editor = Editor.assembling(folder, WRITES_FLASH)) {
      editor.filters();
      assertThat(editor.move("continue")).isEqualTo("exception");
      assertThat(editor.exception()).startsWith("crash: machine exception");
      editor.move("stepBack");
      assertThat(editor.stack()).containsExactly("reset:2");
      assertThat(editor.move("continue")).isEqualTo("exception");
      assertThat(editor.move("continue")).isEqualTo("exit 1");
    }
  }

  @Test
  void copResetStopsWhereTheFirmwareHangsAndIsCountedOnce() throws IOException {
    String source =
        """
        reset:  ld      s, #0x1400
                mov.b   #1, CPMUCOP
                bsr     hang
        hang:   bra     hang
        """;
    try (var editor = Editor.assembling(folder, source, "--for", "40ms")) {
      List<String> times = new ArrayList<>();
      for (String command : List.of("continue", "continue", "reverseContinue", "continue")) {
        assertThat(editor.move(command)).isEqualTo("exception");
        assertThat(editor.exception()).startsWith("COP reset");
        assertThat(editor.stack()).containsExactly("hang:4", "reset:3");
        times.add(editor.value("$time").substring(0, 2));
      }
      // 2^14 cycles of 1 MHz each, in ms.
      assertThat(times).containsExactly("16", "32", "16", "32");
      assertThat(editor.move("continue")).isEqualTo("exit 0");
      assertThat(editor.output("console")).contains("2 COP resets");
    }
  }

  @Test
  void chosenInterruptStopsAtItsEntry() throws IOException {
    try (var editor = Editor.nested("")) {
      editor.ask(
          "setExceptionBreakpoints",
          "filters",
          List.of(),
          "filterOptions",
          List.of(Map.of("filterId", "interrupt", "condition", "TIM0CH0")));
      assertThat(editor.move("continue")).isEqualTo("exception");
      assertThat(editor.where()).isEqualTo("on_tick [tim0ch0, IPL 2]:37");
    }
  }

  @Test
  void failedCheckStopsAtItsFirstOffenceInARunWithNoEnd() throws IOException {
    Path bench = Command.write(folder.resolve("bench.yaml"), "{version: 1, checks: [{depth: 1}]}");
    try (var editor = Editor.nested("", bench)) {
      assertThat(editor.move("continue")).isEqualTo("exception");
      assertThat(editor.exception()).contains("failed check", "nesting depth of at most 1");
      assertThat(editor.stack()).startsWith("on_pulse [tim0ch1, IPL 5]:24", "regulate:31");
      // The tick comes after 6,250 counts, and the ninth pulse after 6,300.
      assertThat(editor.value("fan.pulses")).isEqualTo("8");
      String there = editor.state();
      editor.goTo("3ms");
      assertThat(editor.move("reverseContinue")).isEqualTo("exception");
      assertThat(editor.state()).isEqualTo(there);
    }
  }

  @Test
  void expectationAtTheEndStopsThereEvenIfTheBenchCannotBeSaved() throws IOException {
    Path bench =
        Command.write(
            folder.resolve("bench.yaml"),
            "{version: 1, stop: {for: 300us}, outputs: {vcd: out.vcd}, expect: [{variable: fan.speed, equals: 1}]}");
    for (String option : List.of("skipOutputs", "")) {
      try (var editor = Editor.nested(option, bench)) {
        assertThat(editor.move("continue")).isEqualTo("exception");
        assertThat(editor.exception()).contains("fan.speed is 1 at the end");
        assertThat(editor.value("fan.speed")).isEqualTo("80");
        assertThat(editor.move("continue")).isEqualTo("exit 1");
      }
    }
  }
}
