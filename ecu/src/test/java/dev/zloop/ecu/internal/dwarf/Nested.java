package dev.zloop.ecu.internal.dwarf;

import static dev.zloop.ecu.internal.dwarf.DwarfBuilder.CODEWARRIOR;
import static dev.zloop.ecu.internal.dwarf.DwarfBuilder.SIGNED;
import static dev.zloop.ecu.internal.dwarf.DwarfBuilder.UNSIGNED;
import static dev.zloop.ecu.internal.dwarf.DwarfBuilder.register;
import static dev.zloop.ecu.internal.dwarf.DwarfBuilder.stack;

import dev.zloop.ecu.internal.dwarf.DwarfBuilder.Die;
import dev.zloop.ecu.internal.image.ElfBuilder;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** An ELF file of the program in resources/nested, whose handlers nest and share a function. */
final class Nested {
  private static final String SOURCES = "C:\\Fan\\Sources\\";
  private static final int LOCATION = 0x02;
  private static final int FRAME_BASE = 0x40;
  private static final int PARAMETER = 0x05;
  private static final int VARIABLE = 0x34;
  private static final int GLOBAL_OBJECT = 0x11;

  private static final Compiled CODE =
      new Compiled(
          Path.of("src/test/resources/nested/nested.s"),
          "_Startup",
          "start_timer",
          "count",
          "measure",
          "on_pulse",
          "regulate",
          "on_tick",
          "main",
          "end");

  private Nested() {}

  static byte[] elf() {
    var dwarf = new DwarfBuilder();
    Die unit = dwarf.unit(CODEWARRIOR, SOURCES, "fan.c");
    Die uint = unit.base("unsigned int", 2, UNSIGNED);
    Die sint = unit.base("int", 2, SIGNED);
    Die state = unit.add(0x04).sized(1).named("3fan_c");
    state.enumerator("stopped", 0).enumerator("running", 1);
    Die struct = unit.add(0x13).sized(7);
    struct.member("state", state, 0);
    struct.member("target", sint, 1);
    struct.member("speed", sint, 3);
    struct.member("pulses", uint, 5);
    unit.variable("fan", unit.add(0x16).typed(struct).named("tFan"), CODE.at("fan"), true);
    unit.variable("events", uint, CODE.at("events"), true);
    unit.variable("waiting", unit.base("unsigned char", 1, UNSIGNED), CODE.at("waiting"), true);

    List<String> functions = List.of("count", "measure", "on_pulse", "regulate", "on_tick", "main");
    dwarf.lines(unit, SOURCES, "fan.c", functions.stream().map(CODE::sequence).toList());
    for (String name : functions) {
      Die function = CODE.function(unit, name);
      if (name.equals("measure")) {
        addLocal(dwarf, function, name, function.add(PARAMETER).typed(sint).named("step"));
      } else if (name.equals("regulate")) {
        addLocal(dwarf, function, name, function.add(VARIABLE).typed(uint).named("settle"));
      }
    }

    Map<String, byte[]> sections = dwarf.build();
    ElfBuilder elf = CODE.elf(sections);
    elf.symbol("fan", CODE.at("fan"), 7, GLOBAL_OBJECT, 1);
    elf.symbol("events", CODE.at("events"), 2, GLOBAL_OBJECT, 1);
    elf.symbol("waiting", CODE.at("waiting"), 1, GLOBAL_OBJECT, 1);
    sections.forEach(elf::contents);
    return elf.build();
  }

  /** It has the two bytes that the function's first instruction makes room for. */
  private static void addLocal(DwarfBuilder dwarf, Die function, String name, Die local) {
    int start = CODE.at(name);
    int end = CODE.end(name);
    dwarf.locate(
        function, FRAME_BASE, start, register(15), start + 2, stack(2), end - 1, register(15), end);
    dwarf.locate(local, LOCATION, start, stack(0), end);
  }
}
