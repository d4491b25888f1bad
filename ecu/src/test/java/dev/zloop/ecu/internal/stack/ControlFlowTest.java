package dev.zloop.ecu.internal.stack;

import static dev.zloop.ecu.internal.dwarf.Sample.at;
import static org.assertj.core.api.Assertions.assertThat;

import dev.zloop.cpu.internal.isa.Instruction;
import dev.zloop.ecu.internal.dwarf.Sample;
import dev.zloop.ecu.internal.image.Images;
import dev.zloop.ecu.internal.image.LoadedImages;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ControlFlowTest {
  @Test
  void switchTableIsFollowedAndPathsMeetAtTheirTrueDepth() {
    LoadedImages images = Sample.chip(message -> {}).images();
    var flow = ControlFlow.ofFunction(images::byteAt, at("choose"), at("main"));
    assertThat(flow.tables())
        .containsExactly(
            new SwitchTable(
                at("choose_table") - 2,
                at("choose_table"),
                at("case_1"),
                List.of(at("case_1"), at("case_2"), at("case_3"))));
    assertThat(flow.instructions().stream().mapToInt(Instruction::length).sum())
        .isEqualTo(at("main") - at("choose") - 3);
    assertThat(flow.depth(at("choose_call"))).isEqualTo(new Depth(Depth.Origin.ENTRY, 6));
    assertThat(flow.depth(at("case_3"))).isEqualTo(new Depth(Depth.Origin.ENTRY, 2));
    assertThat(flow.exits()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          lea s, (-300,s)                      | ENTRY   | 300
          psh d0, d2 / psh x / pul d0          | ENTRY   | 5
          psh ALL                              | ENTRY   | 26
          mov.p #1, (-s) / add d2, (s+)        | ENTRY   | 1
          st s, 0x1000 / tfr s, x / cmp s, #1  | ENTRY   | 0
          psh d6 / jsr (0,x) / swi             | ENTRY   | 4
          psh d6 / ld s, #0x1400 / psh d2      | LOADED  | 2
          tfr x, s                             | UNKNOWN | 0
          ld s, 0x1000                         | UNKNOWN | 0
          lea s, (d2,s)                        | UNKNOWN | 0
          1: psh d0 / dbne d1, 1b              | UNKNOWN | 0
          """)
  void depthFollowsEachChangeOfSp(String code, Depth.Origin origin, int bytes) {
    LoadedImages images =
        new LoadedImages(Images.PART)
            .with(List.of(Images.parse("a.s", "entry: " + code.replace('/', '\n') + "\nend: rts")));
    var flow = ControlFlow.from(images::byteAt, images.symbols().get("entry").address());
    assertThat(flow.depth(images.symbols().get("end").address()))
        .isEqualTo(new Depth(origin, bytes));
  }
}
