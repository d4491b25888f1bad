package dev.zloop.ecu.internal.place;

import static dev.zloop.ecu.internal.dwarf.Sample.at;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.zloop.bus.InputException;
import dev.zloop.bus.Time;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.dwarf.Sample;
import dev.zloop.ecu.internal.image.Images;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ResolverTest {
  private final Chip chip = Sample.chip(message -> {});

  @ParameterizedTest
  @CsvSource({
    "motor, 0x1000, 13, 0, 0",
    "table[3].state, 0x1037, 1, 0, 0",
    "table[ 0x1 ] . speed, 0x101B, 2, 0, 0",
    "sample.elf:motor.flag.B.trim, 0x1004, 2, 1, 4",
    "grid[1], 0x104C, 8, 0, 0",
    "grid[1][2], 0x104E, 1, 0, 0",
    "name+2, 0x1056, 1, 0, 0",
    "motor + 0x6, 0x1006, 4, 0, 0",
    "motor+2, 0x1002, 0, 0, 0",
    "table-1, 0x100C, 0, 0, 0",
    "0x1000+4, 0x1004, 0, 0, 0",
    "on_swi::count, 0x105A, 2, 0, 0",
    "main.c::main::count, 0x105C, 2, 0, 0",
    "main.c::motor.id, 0x1000, 1, 0, 0",
    "_SCI0CR2.Bits.TE, 0x703, 1, 3, 1",
    "SCI0CR2.TE, 0x703, 1, 3, 1",
    "SCI0CR2_TE, 0x703, 1, 3, 1",
    "sci0cr2, 0x703, 1, 0, 0",
  })
  void pathHasItsAddressSizeAndBits(String path, int address, int size, int shift, int bits) {
    assertThat(chip.place(path)).isEqualTo(new Place(List.of(address), size, shift, bits, false));
  }

  @Test
  void lineIsNamedByAnyEndOfItsPathHereOrThere() {
    chip.sources().addFolder(Sample.FOLDER);
    for (String file :
        List.of(
            "main.c",
            "MAIN.C",
            "Demo\\Sources\\main.c",
            "C:/Users/Jörg/Demo/Sources/main.c",
            "sample.elf:main.c",
            Sample.FOLDER.resolve("Sources/main.c").toString())) {
      assertThat(chip.place(file + ":45").addresses()).hasSize(2).endsWith(at("main_next"));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          motor.sped        | no member "sped" in motor; did you mean "speed"?
          motor.flag.B.xyzw | no member "xyzw" in motor.flag.B; it has ready, trim, done
          motor.speed.low   | no member "low" in motor.speed, whose type is int
          main.x            | no member "x" in main, for which the firmware has no type
          moter.speed       | no symbol "moter"; did you mean "motor"?
          table[4]          | table has the elements 0 to 3, not 4
          table[-1]         | table has the elements 0 to 3, not -1
          table[i]          | "table[i]" is no place: expected a whole number after "table["
          table[1           | "table[1" is no place: expected "]" after "table[1"
          motor.            | "motor." is no place: expected a member's name after "motor."
          count             | "count" is ambiguous; write on_swi::count (0x00105A) or main::count (0x00105C)
          send::count       | no symbol "send::count"; count is in on_swi
          total             | no symbol "total"; the total in send is a local, which has no fixed address
          unused            | no symbol "unused"
          current->id       | current->id goes through a pointer, so it has no address before the run
          motor-0x2000      | the place is outside the 24-bit address space
          main.c:47         | main.c:47 has no code; did you mean main.c:46 or main.c:48?
          mian.c:45         | no source file "mian.c" has code in the firmware; did you mean "main.c"?
          """)
  void wrongNameIsExplained(String path, String message) {
    assertThatThrownBy(() -> chip.place(path))
        .isInstanceOf(InputException.class)
        .hasMessage(message);
  }

  @ParameterizedTest
  @CsvSource({
    "motor.speed, -2, 00FFFE00000000000000, -2, -2",
    "motor.state, fault, 000000FF000000000000, -1, fault",
    "motor.state, 7, 00000007000000000000, 7, 7",
    "motor.flag.B.trim, -3, 00000000001A00000000, -3, -3",
    "motor.flag.B.done, 1, 00000000400000000000, 1, 1",
    "motor.flag.R, 0xFFFF, 00000000FFFF00000000, 65535, 65535",
    "motor.gain, 0.1, 0000000000003DCCCCCD, 0.1, 0.1",
  })
  void valueHasItsTypesSizeSignAndNames(
      String path, String written, String bytes, double number, String text) {
    chip.variable(path).write(written);
    assertThat(HexFormat.of().withUpperCase().formatHex(chip.peek(at("motor"), 10)))
        .isEqualTo(bytes);
    assertThat(chip.variable(path).number()).isEqualTo(number);
    assertThat(chip.variable(path).text()).isEqualTo(text);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          motor.id          | -1    | motor.id takes a whole number from 0 to 255, not -1
          motor.speed       | 1.5   | motor.speed takes a whole number from -32768 to 32767, not 1.5
          motor.flag.B.trim | 8     | motor.flag.B.trim takes a whole number from -8 to 7, not 8
          motor.state       | falt  | "falt" is not a number; did you mean "fault"?
          motor.gain        | 1e39  | 1e39 is too large for motor.gain
          motor             | 0     | motor has 13 bytes; name a part, such as motor.id
          current->id       | 0     | current is a null pointer
          """)
  void valueThatDoesNotFitIsRefused(String path, String value, String message) {
    assertThatThrownBy(() -> chip.variable(path).write(value)).hasMessage(message);
  }

  @Test
  void writingABitFieldKeepsItsNeighbours() {
    chip.variable("motor.flag.R").write("0xFFFF");
    chip.variable("motor.flag.B.trim").write("0");
    assertThat(chip.variable("motor.flag").integer()).isEqualTo(0xFFE1);
  }

  @Test
  void pointersAreFollowedAtEachRead() {
    Variable speed = chip.variable("current->speed");
    assertThat(speed.text()).isEqualTo("<unavailable: current is a null pointer>");
    chip.run(Time.millis(1));
    assertThat(speed.integer()).isEqualTo(-400);
    chip.variable("current->next").write(String.valueOf(at("table")));
    for (String path : List.of("(*current).next[2].id", "current.next[2].id")) {
      assertThat(chip.place(path).address()).isEqualTo(at("table") + 26);
    }
    assertThat(chip.variable("current").children())
        .extracting(Variable::path)
        .contains("current->id");
    assertThat(chip.variable("*current").text())
        .isEqualTo(
            "{id = 0, speed = -400, state = run, flag = {R = 16384, B = {ready = 0, trim = 0,"
                + " done = 1}}, gain = 0.0, next = 0x00100D}");
    assertThat(chip.variable("table").text()).hasSizeLessThan(300).endsWith("...}");
  }

  @Test
  void plainCharactersShowAsText() {
    chip.poke(at("name"), 4, 0x48690A00);
    assertThat(chip.variable("name").text()).isEqualTo("\"Hi\\012\"");
  }

  @Test
  void symbolOfAssemblyWinsOverAPathOfTheSameSpelling() {
    chip.load(List.of(Images.parse("a.s", ".org 0xFF8000\nmotor.id: nop")));
    assertThat(chip.address("motor.id")).isEqualTo(0xFF8000);
    assertThat(chip.address("motor.id+1")).isEqualTo(0xFF8001);
    assertThat(chip.address("a.s:2")).isEqualTo(0xFF8000);
  }
}
