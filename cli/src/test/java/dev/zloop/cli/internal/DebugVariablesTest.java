package dev.zloop.cli.internal;

import static dev.zloop.cli.internal.Editor.text;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class DebugVariablesTest {
  private static final Path SAMPLE = Command.ROOT.resolve("fuzz/inputs/dwarf/sample.elf");

  /** In on_swi, during the second call of send. No test changes it. */
  private Editor shared;

  private static Editor inSecondCall() {
    var editor = Editor.launch("", SAMPLE, "--part", "zvc64");
    editor.runTo("main.c:20", "count == 2");
    return editor;
  }

  @BeforeAll
  void launch() {
    shared = inSecondCall();
  }

  @AfterAll
  void disconnect() throws IOException {
    shared.close();
  }

  @Test
  void eachFrameHasItsLocalsAndNoneIsGuessed() {
    assertThat(shared.values(0, "Locals")).containsExactly("count=2");
    assertThat(shared.values(2, "Locals"))
        .containsExactly("character=98 'b'", "channel=400", "extra=0", "last=-3", "total=400");
    assertThat(shared.values(3, "Locals")).contains("kept=7", "which=<unavailable: optimised out>");
  }

  @Test
  void registersAreThoseOfTheFrame() {
    assertThat(shared.values(0, "CPU registers", "CCW")).contains("I=1", "IPL=0");
    assertThat(shared.values(2, "CPU registers")).contains("D2=0x0190");
    assertThat(shared.values(3, "CPU registers"))
        .contains("D2=<unavailable: a call does not save it>");
  }

  @Test
  void structsPointersAndArraysOpen() {
    assertThat(shared.values(0, "Globals", "current", "flag", "B")).contains("done=1");
    JsonObject table = shared.rows(0, "Globals").get("table");
    assertThat(text(table, "indexedVariables")).isEqualTo("4");
    List<JsonElement> page =
        shared
            .ask(
                "variables",
                "variablesReference",
                table.get("variablesReference"),
                "filter",
                "indexed",
                "start",
                3,
                "count",
                5)
            .getAsJsonArray("variables")
            .asList();
    assertThat(page)
        .map(row -> text(row, "evaluateName") + " " + text(row, "type"))
        .containsExactly("table[3] tMotor");
  }

  @Test
  void peripheralsShowFieldsAndSayWhatIsNotModelled() {
    assertThat(shared.values(0, "Peripherals", "SCI0")).contains("SCI0SR1=0xC0");
    assertThat(shared.values(0, "Peripherals", "SCI0", "SCI0SR1")).contains("TDRE=1", "RDRF=0");
    assertThat(shared.values(0, "Peripherals", "DBG"))
        .contains("DBGC1=<unavailable: not modelled>");
    assertThat(shared.output("console")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      value = {
        "current->speed * 2 + 1; -599",
        "1 + 2 * 3 << 1 | 1; 15",
        "7 - 2 - 1; 4",
        "-7 / 2; -3",
        "7 / 2.0; 3.5",
        "0xE-1; 13",
        "010 + 0b11 + 5UL; 16",
        "~0 & 'a'; 97",
        "!(count <= 1) && count >= 2; 1",
        "0 && nothing; 0",
        "motor.state == idle; 1",
        "run != motor.state; 1",
        "table[count].state; idle",
        "(*current).flag.B.done; 1",
        "main::count; 2",
        "&motor.speed; 0x001001",
        "$d2; 0x0190",
        "CCW.I; 1",
        "$time > 20us && $time < 1ms; 1",
        "SCI0SR1.TDRE; 1",
        "PP0; 0"
      })
  void expressionHasItsValueInC(String expression, String value) {
    assertThat(shared.value(expression)).isEqualTo(value);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "motor.sped; did you mean \"speed\"",
        "current + 1; no arithmetic on pointers",
        "grid == 0; is an array",
        "1 / 0; division by zero",
        "(1 + ; expected a name or a number",
        "1.5 & 1; takes whole numbers",
        "count = 5; to compare, write ==",
        "motor.next->id + 1; null pointer",
        "$foo; there are $time"
      })
  void badExpressionSaysWhy(String expression, String cause) {
    assertThat(shared.refusal("evaluate", "expression", expression, "context", "watch"))
        .contains(cause);
  }

  @Test
  void memoryEndsWhereTheChipsDoes() {
    JsonObject speed =
        shared.ask("readMemory", "memoryReference", "0x1000", "offset", 1, "count", 2);
    assertThat(Base64.getDecoder().decode(text(speed, "data"))).containsExactly(0xFE, 0xD4);
    JsonObject edge = shared.ask("readMemory", "memoryReference", "0x1FFE", "count", 8);
    assertThat(Base64.getDecoder().decode(text(edge, "data"))).hasSize(2);
    assertThat(text(edge, "unreadableBytes")).isEqualTo("6");
    assertThat(
            shared
                .ask(
                    "disassemble",
                    "memoryReference",
                    "0",
                    "instructionOffset",
                    -50,
                    "instructionCount",
                    100)
                .getAsJsonArray("instructions"))
        .hasSize(100);
  }

  @Test
  void valuesAreSetByEachRequestAndTheFirmwareSeesThem() throws IOException {
    try (var editor = inSecondCall()) {
      JsonElement locals = editor.rows(2).get("Locals").get("variablesReference");
      assertThat(
              text(
                  editor.ask(
                      "setVariable",
                      "variablesReference",
                      locals,
                      "name",
                      "total",
                      "value",
                      "channel / 8"),
                  "value"))
          .isEqualTo("50");
      editor.ask("setExpression", "expression", "motor.state", "value", "fault");
      editor.ask("writeMemory", "memoryReference", "0x1000", "data", "Kg==");
      assertThat(editor.type("motor.gain = 0.1")).isEqualTo("0.1");
      assertThat(editor.type("motor.flag.B.trim=-2")).isEqualTo("-2");
      assertThat(editor.refusal("setExpression", "expression", "motor.id", "value", "256"))
          .contains("from 0 to 255");
      editor.runTo("main.c:31", "");
      assertThat(editor.value("motor"))
          .startsWith("{id = 42, speed = -50, state = fault, flag = {R = 16412,");
    }
  }

  @Test
  void labelOfAssemblyHasTheSizeOfItsLineOfData(@TempDir Path folder) throws IOException {
    String source =
        """
                .equ    STEP, 0x102
                .bss
        word:   .space  2
        list:   .space  6
                .text
        reset:  mov.w   #STEP, word
                mov.b   #7, list+5
        done:   bra     done
        """;
    try (var editor = Editor.assembling(folder, source)) {
      editor.runTo("done", "word == STEP && list[5] == 7");
      assertThat(editor.values(0, "Globals"))
          .containsExactly("list={0, 0, 0, 0, 0, 7}", "word=258");
      assertThat(editor.output("console")).isEmpty();
    }
  }
}
