package dev.zloop.ecu.internal.dwarf;

import static dev.zloop.ecu.internal.dwarf.DwarfBuilder.CODEWARRIOR;
import static dev.zloop.ecu.internal.dwarf.DwarfBuilder.SIGNED;
import static dev.zloop.ecu.internal.dwarf.DwarfBuilder.UNSIGNED;
import static dev.zloop.ecu.internal.dwarf.DwarfBuilder.register;
import static dev.zloop.ecu.internal.dwarf.DwarfBuilder.stack;

import dev.zloop.bus.Diagnostic;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.dwarf.DwarfBuilder.Die;
import dev.zloop.ecu.internal.image.ElfBuilder;
import dev.zloop.ecu.internal.image.Images;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** An ELF file of the program in resources/sample, with each of CodeWarrior's quirks. */
public final class Sample {
  public static final Path FOLDER = Path.of("src/test/resources/sample");

  private static final String SOURCES = "C:\\Users\\Jörg\\Demo\\Sources\\";
  private static final int LOCATION = 0x02;
  private static final int FRAME_BASE = 0x40;
  private static final Compiled CODE =
      new Compiled(
          FOLDER.resolve("sample.s"),
          "_Startup",
          "on_swi",
          "swi_isr",
          "send",
          "choose",
          "main",
          "end");

  private final DwarfBuilder dwarf = new DwarfBuilder();
  private final Die unit = dwarf.unit(CODEWARRIOR, SOURCES, "main.c");
  private final Die uchar = unit.base("unsigned char", 1, UNSIGNED);
  private final Die character = unit.base("char", 1, 8);
  private final Die uint = unit.base("unsigned int", 2, UNSIGNED);
  private final Die sint = unit.base("int", 2, SIGNED);
  private final Die slong = unit.base("long", 4, SIGNED);
  private final Die none = unit.base("void", 0, 0);
  private final Die struct = unit.add(0x13).sized(13).named("motor");
  private final Die motor = unit.add(0x16).typed(struct).named("tMotor");

  private Sample() {
    types();
    globals();
    functions();
    library();
    registers();
  }

  /** The address of a label in sample.s. */
  public static int at(String label) {
    return CODE.at(label);
  }

  public static byte[] elf() {
    return elf(sections());
  }

  /** A chip with the sample loaded. */
  public static Chip chip(Consumer<Diagnostic> messages) {
    var chip = new Chip(Images.PART, new Chip.Options(0, false), messages);
    chip.load(List.of(Images.parse("sample.elf", elf())));
    return chip;
  }

  static Map<String, byte[]> sections() {
    return new Sample().dwarf.build();
  }

  static byte[] elf(Map<String, byte[]> sections) {
    ElfBuilder elf = CODE.elf(sections);
    List<String> objects = List.of("motor", "table", "current", "grid", "name", "swi_count");
    for (int i = 0; i + 1 < objects.size(); i++) {
      String name = objects.get(i);
      elf.symbol(name, at(name), at(objects.get(i + 1)) - at(name), 0x11, 1);
    }
    elf.symbol("_ZZ6on_swivE5count", at("swi_count"), 2, ElfBuilder.LOCAL_OBJECT, 1);
    elf.symbol("_ZZ4mainvE5count_0", at("main_count"), 2, ElfBuilder.LOCAL_OBJECT, 1);
    elf.symbol("_PARTID", 0, 4, 0x11, 1).symbol("_SCI0CR2", 0x703, 1, 0x11, 1);
    sections.forEach(elf::contents);
    return elf.build();
  }

  private void types() {
    Die state = unit.add(0x04).sized(1).named("12main_c");
    state.enumerator("idle", 0).enumerator("run", 5).enumerator("fault", -1);
    Die bits = unit.add(0x13).sized(2);
    bits.bitField("ready", uint, 2, 0, 1);
    bits.bitField("trim", sint, 2, 1, 4);
    bits.bitField("", uint, 2, 5, 9);
    bits.bitField("done", uint, 2, 14, 1);
    Die flag = unit.add(0x17).sized(2);
    flag.member("R", uint, 0);
    flag.member("B", bits, 0);
    struct.member("id", uchar, 0);
    struct.member("speed", sint, 1);
    struct.member("state", state, 3);
    struct.member("flag", flag, 4);
    struct.member("gain", unit.base("float", 4, 4), 6);
    struct.member("next", unit.pointer(struct), 10);
  }

  private void globals() {
    unit.variable("motor", motor, at("motor"), true);
    unit.variable("table", unit.array(motor, 4), at("table"), true);
    unit.variable("current", unit.pointer(motor), at("current"), true);
    unit.variable("grid", unit.array(unit.array(uchar, 8), 2), at("grid"), true);
    unit.variable("name", unit.array(character, 6), at("name"), true);
    unit.variable("unused", sint, 0, true);
    unit.variable("count", uint, at("swi_count"), false);
    unit.variable("count", uint, at("main_count"), false);
  }

  private void functions() {
    List<Integer> stripped = List.of(0, 60, 0x20, 61, 0x3AE);
    dwarf.lines(
        unit,
        SOURCES,
        "main.c",
        List.of(
            CODE.sequence("main"),
            stripped,
            CODE.sequence("on_swi"),
            CODE.sequence("swi_isr"),
            CODE.sequence("send"),
            CODE.sequence("choose")));
    unit.function("stripped", 0, 0).typed(none);
    for (String name : List.of("on_swi", "swi_isr", "main")) {
      CODE.function(unit, name)
          .typed(none)
          .with(FRAME_BASE, 0x0A, new DwarfBuilder.Bytes().put(2, 0x900F));
    }
    send(CODE.function(unit, "send").typed(none));
    choose(CODE.function(unit, "choose").typed(none));
  }

  private void send(Die function) {
    int start = at("send");
    int room = at("send_room");
    int exit = at("send_return");
    int end = at("choose");
    dwarf.locate(
        function, FRAME_BASE, start, register(15), room, stack(9), exit, register(15), end);
    local(
        function,
        0x05,
        "character",
        character,
        start,
        register(42),
        at("send_stored"),
        stack(0),
        exit,
        stack(-9),
        end);
    local(function, 0x05, "channel", uint, start, stack(1), end);
    local(function, 0x05, "extra", slong, start, stack(3), end);
    local(function, 0x05, "last", slong, start, stack(12), end);
    local(function, 0x34, "total", sint, room, stack(7), exit, stack(-2), end);
  }

  /** The depth adds up in address order, so it is 4 too much from the second case on. */
  private void choose(Die function) {
    int start = at("choose");
    int room = at("choose_room");
    int first = at("case_1_pushed");
    int second = at("case_2_pushed");
    int popped = at("choose_popped");
    int end = at("main");
    dwarf.locate(
        function,
        FRAME_BASE,
        start,
        register(15),
        room,
        stack(2),
        first,
        stack(6),
        second,
        stack(10),
        popped,
        stack(6),
        end);
    local(function, 0x05, "target", unit.pointer(motor), start, register(7), end);
    local(function, 0x05, "which", uint, start, register(44), end);
    local(function, 0x05, "other", unit.pointer(motor), start, register(8), end);
    local(
        function, 0x34, "kept", sint, room, stack(0), first, stack(4), second, stack(8), popped,
        stack(4), end);
    local(function, 0x34, "1834", sint, start, register(44), end);
  }

  private void local(Die function, int tag, String name, Die type, Object... locations) {
    dwarf.locate(function.add(tag).typed(type).named(name), LOCATION, locations);
  }

  /** A unit with no folder, and with one function, whose address the unit then has too. */
  private void library() {
    Die library = dwarf.unit(CODEWARRIOR, "", "start.c").with(0x11, 0x01, at("_Startup"));
    dwarf.lines(library, "", "start.c", List.of(CODE.sequence("_Startup")));
    CODE.function(library, "_Startup");
    // As a header declares it.
    library.variable("name", library.array(library.base("char", 1, 8), 0), at("name"), true);
  }

  /** A unit with no code, and so with no line table. */
  private void registers() {
    Die header = dwarf.unit(CODEWARRIOR, SOURCES, "registers.c");
    Die oneByte = header.base("unsigned char", 1, UNSIGNED);
    Die bits = header.add(0x13).sized(1);
    bits.bitField("RE", oneByte, 1, 2, 1);
    bits.bitField("TE", oneByte, 1, 3, 1);
    Die union = header.add(0x17).sized(1);
    union.member("Byte", oneByte, 0);
    union.member("Bits", bits, 0);
    header.variable("_SCI0CR2", header.add(0x16).typed(union).named("SCI0CR2STR"), 0x703, true);
    header.variable("_PARTID", header.base("unsigned long", 4, UNSIGNED), 0, true);
  }
}
