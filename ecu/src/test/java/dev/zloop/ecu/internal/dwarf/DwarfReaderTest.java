package dev.zloop.ecu.internal.dwarf;

import static dev.zloop.ecu.internal.dwarf.DwarfBuilder.CODEWARRIOR;
import static dev.zloop.ecu.internal.dwarf.DwarfBuilder.UNSIGNED;
import static dev.zloop.ecu.internal.dwarf.Sample.at;
import static org.assertj.core.api.Assertions.assertThat;

import dev.zloop.bus.Time;
import dev.zloop.cpu.internal.isa.Register;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.debug.DebugInfo;
import dev.zloop.ecu.internal.debug.Global;
import dev.zloop.ecu.internal.debug.LineTable;
import dev.zloop.ecu.internal.debug.Local;
import dev.zloop.ecu.internal.debug.SourceFile;
import dev.zloop.ecu.internal.debug.SourceLine;
import dev.zloop.ecu.internal.debug.Subprogram;
import dev.zloop.ecu.internal.debug.Type;
import dev.zloop.ecu.internal.dwarf.DwarfBuilder.Die;
import dev.zloop.ecu.internal.image.Images;
import dev.zloop.ecu.internal.image.LoadedImages;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class DwarfReaderTest {
  private static final DebugInfo SAMPLE = read(Sample.sections());
  private static final LineTable LINES = SAMPLE.lines();

  private static DebugInfo read(Map<String, byte[]> sections) {
    return new LoadedImages(Images.PART)
        .with(List.of(Images.parse("a.elf", Sample.elf(sections))))
        .debugInfo();
  }

  private static DebugInfo read(String producer, Consumer<Die> contents) {
    var dwarf = new DwarfBuilder();
    contents.accept(dwarf.unit(producer, "", "a.c"));
    return read(dwarf.build());
  }

  private static SourceLine line(int number) {
    return new SourceLine(LINES.lineAt(at("main")).orElseThrow().file(), number);
  }

  private static Type type(String variable) {
    assertThat(SAMPLE.globals(variable)).hasSize(1);
    return SAMPLE.globals(variable).get(0).type();
  }

  private static Type.Member member(Type struct, String name) {
    return ((Type.Struct) struct)
        .members().stream().filter(each -> each.name().equals(name)).findFirst().orElseThrow();
  }

  private static Map<String, Object> storage(String function, String label) {
    Map<String, Object> storage = new HashMap<>();
    for (Local local : SAMPLE.functionAt(at(function)).orElseThrow().locals()) {
      storage.put(local.name(), local.storageAt(at(label)).map(Object.class::cast).orElse("none"));
    }
    return storage;
  }

  @Test
  void pathsAreThoseOfAnotherComputerInItsCodePage() {
    assertThat(SAMPLE.warnings()).isEmpty();
    assertThat(LINES.files())
        .extracting(SourceFile::path)
        .containsExactlyInAnyOrder("C:/Users/Jörg/Demo/Sources/main.c", "start.c");
  }

  @Test
  void everyRowCountsWhateverItsStatementFlag() {
    assertThat(LINES.lineAt(at("choose_room"))).contains(line(34));
    assertThat(LINES.addresses(line(34))).containsExactly(at("choose_room"));
    assertThat(LINES.lineAt(at("send_stored") + 1)).contains(line(26));
    assertThat(LINES.lineAt(at("end"))).isEmpty();
  }

  @Test
  void ofRowsAtOneAddressTheLastNamesItAndBothLeadThere() {
    assertThat(LINES.lineAt(at("on_swi"))).contains(line(18));
    assertThat(LINES.addresses(line(16))).containsExactly(at("on_swi"));
    assertThat(LINES.addresses(line(18))).containsExactly(at("on_swi"));
  }

  @Test
  void loopTestFollowsTheBodySoItsLineHasTwoAddresses() {
    assertThat(LINES.addresses(line(45))).hasSize(2).endsWith(at("main_next"));
    assertThat(LINES.addresses(line(47))).isEmpty();
    assertThat(LINES.atOrAfter(line(47))).contains(line(48));
    assertThat(LINES.atOrBefore(line(47))).contains(line(46));
  }

  @Test
  void strayInstructionOfTheClosingBraceIsNoAddressOfThatLine() {
    assertThat(LINES.rows())
        .filteredOn(LineTable.Row::stray)
        .extracting(LineTable.Row::start)
        .containsExactly(at("choose_call"));
    assertThat(LINES.addresses(line(40))).containsExactly(at("choose_done"));
  }

  @Test
  void strippedFunctionsAndVariablesAreDroppedButARegisterAtZeroStays() {
    assertThat(LINES.lineAt(0x20)).isEmpty();
    assertThat(SAMPLE.functions())
        .extracting(Subprogram::name)
        .containsExactly("_Startup", "on_swi", "swi_isr", "send", "choose", "main");
    assertThat(SAMPLE.globals("unused")).isEmpty();
    assertThat(SAMPLE.globals("_PARTID")).extracting(Global::address).containsExactly(0);
  }

  @Test
  void secondRowEndsThePrologue() {
    Subprogram choose = SAMPLE.functionAt(at("case_2")).orElseThrow();
    assertThat(choose.body()).isEqualTo(at("choose_room"));
    assertThat(choose.line()).isEqualTo(line(33));
    assertThat(SAMPLE.functionAt(at("main")).orElseThrow().body()).isEqualTo(at("main"));
  }

  @Test
  void typesHaveTheirNamesAndSizes() {
    assertThat(List.of("motor", "table", "current", "grid", "name"))
        .map(name -> type(name).name() + " " + type(name).size())
        .containsExactly(
            "tMotor 13", "tMotor[4] 52", "tMotor * 3", "unsigned char[2][8] 16", "char[6] 6");
    var next = (Type.Pointer) member(type("motor"), "next").type();
    assertThat(member(next.target(), "next").offset()).isEqualTo(10);
    assertThat(member(type("motor"), "state").type())
        .isEqualTo(new Type.Enumeration("enum", 1, Map.of("idle", 0L, "run", 5L, "fault", -1L)));
  }

  @Test
  void codeWarriorCountsBitsFromTheLeastSignificantAndOthersFromTheMost() {
    Map.of(CODEWARRIOR, 3, "GNU C", 11)
        .forEach(
            (producer, shift) -> {
              DebugInfo info =
                  read(
                      producer,
                      unit -> {
                        Die bits = unit.add(0x13).sized(2);
                        bits.bitField("two", unit.base("unsigned int", 2, UNSIGNED), 2, 3, 2);
                        unit.variable("bits", bits, 0x1000, true);
                      });
              assertThat(member(info.globals().get(0).type(), "two").shift()).isEqualTo(shift);
            });
  }

  @Test
  void staticLocalsGetTheirFunctionFromTheirSymbols() {
    assertThat(SAMPLE.globals("count"))
        .extracting(Global::qualifiedName)
        .containsExactly("on_swi::count", "main::count");
  }

  @Test
  void localsCountFromTheEntryEvenWhereTheFrameBaseIsWrong() {
    assertThat(storage("send", "send"))
        .isEqualTo(
            Map.of(
                "character", new Local.InRegister(Register.D0),
                "channel", new Local.OnStack(-8),
                "extra", new Local.OnStack(-6),
                "last", new Local.OnStack(3),
                "total", "none"));
    assertThat(storage("choose", "choose_call"))
        .isEqualTo(
            Map.of(
                "target", new Local.InRegister(Register.X),
                "which", new Local.InRegister(Register.D2),
                "other", "none",
                "kept", new Local.OnStack(-2)));
  }

  @Test
  void damageIsNotSeenUntilNeededAndThenCostsOneWarningAndOneUnit() {
    Map<String, byte[]> sections = Sample.sections();
    sections.get(".debug_info")[5] = 9;
    List<String> messages = new ArrayList<>();
    var chip = new Chip(Images.PART, new Chip.Options(0, false), each -> messages.add(each.text()));
    chip.load(List.of(Images.parse("a.elf", Sample.elf(sections))));
    chip.run(Time.millis(1));
    assertThat(chip.cpu().pc()).isEqualTo(at("main_idle"));
    assertThat(messages).isEmpty();

    assertThat(chip.images().debugInfo().functions())
        .extracting(Subprogram::name)
        .containsExactly("_Startup");
    chip.load(List.of(Images.parse("b.s", ".org 0xFF8000\nnop")));
    chip.images().debugInfo();
    assertThat(messages)
        .singleElement()
        .asString()
        .startsWith(
            "warning: a.elf: not all of the debug information can be read: DWARF version 9");
  }

  @Test
  void anyChangedByteGivesAtMostOneWarning() {
    var random = new Random(1);
    Map<String, byte[]> sections = Sample.sections();
    int damaged = 0;
    for (byte[] section : sections.values()) {
      for (int i = 0; i < section.length; i++) {
        byte saved = section[i];
        section[i] = (byte) random.nextInt();
        DebugInfo info = read(sections);
        info.globals().forEach(global -> global.type().name());
        assertThat(info.warnings()).hasSizeLessThan(2);
        damaged += info.warnings().size();
        section[i] = saved;
      }
    }
    assertThat(damaged).isPositive();
  }

  @Test
  void typesThatHoldThemselvesOrNestTooDeepAreRefused() {
    Consumer<Die> circle =
        unit -> {
          Die struct = unit.add(0x13).sized(1);
          struct.member("self", struct, 0);
          unit.variable("a", struct, 0x1000, true);
        };
    Consumer<Die> chain =
        unit -> {
          Die type = unit.base("char", 1, UNSIGNED);
          for (int i = 0; i < 64; i++) {
            type = unit.array(type, 1);
            unit.variable("a" + i, type, 0x1000, true);
          }
        };
    for (Consumer<Die> types : List.of(circle, chain)) {
      assertThat(read(CODEWARRIOR, types).warnings())
          .singleElement()
          .asString()
          .contains("limit of 64");
    }
  }

  @Test
  void tooManyLinesAreRefused() {
    var dwarf = new DwarfBuilder();
    List<Integer> rows = Collections.nCopies(2 * Budget.MAX_ITEMS + 1, 0x1000);
    dwarf.lines(dwarf.unit(CODEWARRIOR, "", "a.c"), "", "a.c", List.of(rows));
    assertThat(read(dwarf.build()).warnings())
        .singleElement()
        .asString()
        .contains("limit of 500000");
  }

  /** Tests of other modules load these files. {@code -Dsample.update} rewrites them. */
  @Test
  void seedsOfTheFuzzerAreTheSamples() throws IOException {
    assertIsSeed("sample.elf", Sample.elf());
    assertIsSeed("nested.elf", Nested.elf());
  }

  private static void assertIsSeed(String name, byte[] elf) throws IOException {
    Path seed = Path.of("../fuzz/inputs/dwarf", name);
    if (System.getProperty("sample.update") != null) {
      Files.write(seed, elf);
    }
    assertThat(seed).hasBinaryContent(elf);
  }
}
