package dev.zloop.ecu.internal.stack;

import static org.assertj.core.api.Assertions.assertThat;

import dev.zloop.cpu.internal.core.Vectors;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.image.Firmware;
import dev.zloop.ecu.internal.part.Part;
import dev.zloop.ecu.internal.part.Parts;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A call stacks 3 bytes and an exception 29. {@code leaf} needs 10 more. */
class StackDemandTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          psh d6 / jsr leaf / pul d6 / rts                          | 17 | false | ''
          tbeq d0, 1f / jsr leaf / 1: lea s, (-12,s) / lea s, (12,s) / rts | 13 | false | ''
          jmp leaf                                                  | 10 | false | ''
          psh x / swi / pul x / rts                                 | 42 | false | ''
          psh x / ld s, #0x1400 / jsr leaf / 1: bra 1b              | 13 | false | ''
          cli / rts                                                 |  0 | true  | ''
          psh ccl / sei / pul ccl / rts                             |  1 | false | ''
          tfr d0, ccl / rts                                         |  0 | true  | ''
          jsr (0,x) / rts                                           | 13 | false | INDIRECT_CALL
          psh d0 / jmp (0,x)                                        | 11 | false | INDIRECT_JUMP
          psh d0 / jsr reset / pul d0 / rts                         |  1 | false | RECURSION
          nop / 1: psh d0 / dbne d1, 1b / rts                       |  0 | false | COMPUTED_STACK
          tfr x, s / jsr leaf / rts                                 | 13 | false | COMPUTED_STACK
          jsr 0x1000 / rts                                          |  3 | false | NO_CODE
          """)
  void everyPathCountsAndWhatHasNoBoundIsNamed(
      String code, int bytes, boolean unmasks, String gaps) {
    Part part = Parts.find("zvc64");
    var chip = new Chip(part, new Chip.Options(0, false), diagnostic -> {});
    String source = "reset: " + code + " / leaf: lea s, (-10,s) / lea s, (10,s) / rts";
    chip.load(List.of(Firmware.assemble("test.s", source.replace(" / ", "\n"), part, Map.of())));
    int leaf = chip.address("leaf");
    var demand =
        new StackDemand(
            chip.images()::byteAt,
            vector -> vector == Vectors.SWI ? leaf : -1,
            call -> Set.of(leaf));

    StackDemand.Summary summary = demand.of(chip.address("reset"));

    assertThat(summary.deepest().bytes()).isEqualTo(bytes);
    assertThat(summary.unmasks()).isEqualTo(unmasks);
    assertThat(
            demand.gaps().stream()
                .map(gap -> gap.reason().name())
                .distinct()
                .collect(Collectors.joining()))
        .isEqualTo(gaps);
  }
}
