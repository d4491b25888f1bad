package dev.zloop.ecu.internal.chip;

import static org.assertj.core.api.Assertions.assertThat;

import dev.zloop.bus.Time;
import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.cpu.internal.core.Engine;
import dev.zloop.cpu.internal.isa.Register;
import dev.zloop.ecu.internal.image.Firmware;
import dev.zloop.ecu.internal.part.Part;
import dev.zloop.ecu.internal.part.Parts;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Loops that wait on the real modules: whether each is skipped, and that nobody can tell. */
class WaitsTest {
  private static final String COUNTING = "mov.b #0x80, TIM0TSCR1; ";
  private static final String ELAPSED =
      "1: ld d2, TIM0TCNT; 2: ld d3, TIM0TCNT; sub d3, d2; cmp d3, #5000; blo 2b; inc d6; bra 1b";
  private static final String FEEDING =
      "1: mov.b #0x55, CPMUARMCOP; mov.b #0xAA, CPMUARMCOP; bra 1b";

  @ParameterizedTest
  @ValueSource(
      strings = {
        COUNTING + ELAPSED,
        "mov.b #3, TIM0TSCR2; " + COUNTING + ELAPSED,
        "mov.b #6, TIM0PTPSR; mov.b #0x88, TIM0TSCR1; " + ELAPSED,
        "mov.b #0x80, TIM0TIOS; mov.w #9000, TIM0TC7; mov.b #8, TIM0TSCR2; " + COUNTING + ELAPSED,
        COUNTING
            + "1: clr d7; 2: inc d7; cmp d2, TIM0TCNT; bpl 2b; add d2, #7001; add d6, d7; bra 1b",
        "mov.b #1, CPMUCOP; " + FEEDING,
        "mov.b #1, CPMUCOP; 1: ld d2, #30000; 2: mov.b #0x55, CPMUARMCOP; mov.b #0xAA, CPMUARMCOP; dbne d2, 2b; inc d6; bra 1b",
        "mov.b #1, CPMUCOP; 1: mov.b #0x55, CPMUARMCOP; inc d6; bra 1b",
        "mov.b #1, DDRT; 1: bset.b PTT, #0; bset.b SCI0CR1, #0; bra 1b"
      })
  void waitIsSkipped(String loop) {
    Chip chip = runOnBothEngines(loop);
    assertThat(chip.cpu().translatorStatistics().skipped())
        .isGreaterThan(chip.cpu().instructions() * 3 / 4);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        // Feeding before the window resets the chip.
        "mov.b #0x81, CPMUCOP; " + FEEDING,
        // Reading the count clears the overflow flag.
        "mov.b #0x90, TIM0TSCR1; " + ELAPSED,
        "mov.b #1, DDRT; 1: bset.b PTT, #0; bclr.b PTT, #0; bra 1b",
        "mov.b #1, TIM0TIOS; " + COUNTING + "1: mov.b #1, TIM0TFLG1; bra 1b"
      })
  void loopWithAnEffectIsExecuted(String loop) {
    assertThat(runOnBothEngines(loop).cpu().translatorStatistics().skipped()).isZero();
  }

  @Test
  void timerCapturesAPortPinThatWasToggledWhileNothingListened() {
    Chip chip =
        runOnBothEngines(
            COUNTING
                + "mov.b #0x80, DDRS; bset.b PTS, #7; bclr.b PTS, #7; bset.b PTS, #7; mov.b #2, TIM0TCTL4; "
                + "ld d0, TIM0TFLG1; bclr.b PTS, #7; ld d1, TIM0TFLG1; 1: bra 1b");
    assertThat(List.of(chip.cpu().get(Register.D0), chip.cpu().get(Register.D1)))
        .containsExactly(0, 1);
  }

  private static Chip runOnBothEngines(String loop) {
    Chip interpreted = chip(loop, Engine.INTERPRETER);
    Chip translated = chip(loop, Engine.TRANSLATOR);
    for (int part = 1; part <= 5; part++) {
      long end = part * Time.micros(30_011);
      interpreted.run(end);
      translated.run(end);
      assertThat(state(translated)).isEqualTo(state(interpreted));
    }
    return translated;
  }

  private static Chip chip(String loop, Engine engine) {
    Part part = Parts.find("zvca192");
    var chip = new Chip(part, new Chip.Options(0, false), diagnostic -> {});
    chip.load(
        List.of(
            Firmware.assemble(
                "test.s", "reset: ld s, #0x1800\n" + loop.replace(';', '\n'), part, Map.of())));
    chip.cpu().setEngine(engine);
    return chip;
  }

  private static List<Long> state(Chip chip) {
    var state =
        new ArrayList<>(
            List.of(
                chip.now(), chip.cpu().instructions(), chip.board().scheduler().nextEventTime()));
    for (Register register : Register.values()) {
      state.add((long) chip.cpu().get(register));
    }
    for (int address = 0; address < AddressSpace.REGISTER_SPACE; address++) {
      state.add((long) chip.board().space().peek(address, 1));
    }
    return state;
  }
}
