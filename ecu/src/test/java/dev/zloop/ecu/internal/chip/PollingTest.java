package dev.zloop.ecu.internal.chip;

import static org.assertj.core.api.Assertions.assertThat;

import dev.zloop.bus.Drive;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Time;
import dev.zloop.cpu.internal.core.Engine;
import dev.zloop.ecu.internal.image.Firmware;
import dev.zloop.ecu.internal.part.Parts;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Polls of real models are skipped, and end on the very instruction that they do unskipped. */
class PollingTest {
  private static final int ROUNDS = 5;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          mov.b #1, TIM0TIOS; mov.b #0x80, TIM0TSCR1 | 1: brclr.b TIM0TFLG1, #0, 1b; mov.b #1, TIM0TFLG1
          mov.b #0x80, TIM0TSCR1 | 1: brclr.b TIM0TFLG2, #7, 1b; mov.b #0x80, TIM0TFLG2
          mov.b #255, TIM0PTPSR; mov.b #0x88, TIM0TSCR1 | add d2, #9; 1: cmp d2, TIM0TCNT; bne 1b
          mov.b #0x13, CPMURTI | 1: brclr.b CPMUIFLG, #7, 1b; mov.b #0x80, CPMUIFLG
          mov.w #40, CPMUAPIR; mov.b #4, CPMUAPICTL | 1: brclr.b CPMUAPICTL, #0, 1b; bset.b CPMUAPICTL, #0
          mov.w #651, SCI0BD; mov.b #8, SCI0CR2 | 1: brclr.b SCI0SR1, #7, 1b; st d0, SCI0DRL
          nop | 1: brclr.b PTIP, #0, 1b; 2: brset.b PTIP, #0, 2b
          nop | 1: brclr.b PIFP, #0, 1b; mov.b #1, PIFP
          """)
  void pollIsSkippedExactly(String setUp, String poll) {
    String source =
        "reset: %s; again: %s; seen: bra again".formatted(setUp, poll).replace(';', '\n');
    Chip interpreted = chip(source, Engine.INTERPRETER);
    Chip translated = chip(source, Engine.TRANSLATOR);
    assertThat(sightings(translated)).isEqualTo(sightings(interpreted));
    assertThat(translated.cpu().translatorStatistics().skipped())
        .isGreaterThan(translated.cpu().instructions() / 3);
  }

  /** A chip whose pin PP0 changes every 3 ms. */
  private static Chip chip(String source, Engine engine) {
    var chip = new Chip(Parts.find("zvc64"), new Chip.Options(0, false), message -> {});
    chip.load(List.of(Firmware.assemble("poll.s", source, chip.part(), Map.of())));
    chip.cpu().setEngine(engine);
    chip.cpu().addBreakpoint(chip.address("seen"));
    var pin = chip.board().input("PIM.PP0").as(PortType.DRIVE);
    for (int edge = 1; edge <= 2 * ROUNDS; edge++) {
      Drive level = Drive.of(edge % 2 == 1);
      chip.board().scheduler().timer(() -> pin.set(level)).at(Time.millis(3 * edge));
    }
    return chip;
  }

  private static List<String> sightings(Chip chip) {
    List<String> seen = new ArrayList<>();
    for (int round = 0; round < ROUNDS; round++) {
      chip.run(Time.seconds(1));
      assertThat(chip.cpu().pc()).isEqualTo(chip.address("seen"));
      seen.add(chip.now() + " ps, " + chip.cpu().instructions() + " instructions");
    }
    return seen;
  }
}
