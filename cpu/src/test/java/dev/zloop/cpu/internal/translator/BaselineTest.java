package dev.zloop.cpu.internal.translator;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** All that holds for optimised translations holds for baseline ones. */
class BaselineTest extends TranslatorTest {
  @Override
  Tuning tuning() {
    return Twins.BASELINE;
  }

  @Test
  void burstsThatEndAnywhereNeedNeitherCopiesNorTheInterpreter() {
    var twins = twins("loop:\n" + " add d2, #3\n st d2, RAM\n".repeat(10) + " jmp loop");
    Translator.Statistics before = twins.agreeUntil(1000).statistics();
    long instructions = twins.translated.cpu.instructions();
    for (int tick = 1000; tick < 5000; tick += 7) {
      twins.agreeUntil(tick);
    }
    assertThat(twins.statistics().translations()).isEqualTo(before.translations());
    // The rest are those of the looks for a loop that only waits.
    assertThat(twins.statistics().translated() - before.translated())
        .isGreaterThan((twins.translated.cpu.instructions() - instructions) * 9 / 10);
  }
}
