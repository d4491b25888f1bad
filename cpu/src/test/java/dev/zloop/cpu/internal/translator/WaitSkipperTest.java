package dev.zloop.cpu.internal.translator;

import static org.assertj.core.api.Assertions.assertThat;

import dev.zloop.bus.Peripheral;
import dev.zloop.bus.Time;
import dev.zloop.cpu.internal.core.CpuRig;
import dev.zloop.cpu.internal.isa.Register;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WaitSkipperTest {
  private static final int VECTOR = 20;
  private static final int END = 400_000;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "wait: bra wait",
        "wait: ld d0, RAM; beq wait; clr.b RAM; inc d6; bra wait",
        "wait: brclr.b RAM, #0, wait; dec.b RAM; inc d6; bra wait",
        "wait: bsr poll; bsr poll; bra wait; poll: psh d2; ld d2, RAM; st d2, RAM + 3; pul d2; rts"
      })
  void waitIsSkippedAndEveryInterruptLandsOnTheSameInstruction(String loop) {
    var twins = interrupted(loop);
    assertThat(twins.statistics().skipped())
        .isGreaterThan(twins.translated.cpu.instructions() * 8 / 10);
    assertThat(twins.translated.acknowledged).hasSize(19);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "wait: inc d6; bra wait",
        "wait: inc.l RAM + 4; clr d0; bra wait",
        "wait: clr.b RAM + 7; inc.w RAM + 5; clr.b RAM + 7; mov.w RAM + 5, RAM + 8; clr d0; bra wait",
        "wait: ld d0, PROBE; bra wait",
        "wait: st d0, PROBE; bra wait"
      })
  void loopThatDoesSomethingIsNotSkipped(String loop) {
    assertThat(interrupted(loop).statistics().skipped()).isZero();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void lazyFlagIsSkippedOnlyAsFarAsItsModelPromises(boolean promises) {
    long due = 123_457 * CpuRig.TICK;
    var twins = Twins.of("wait: brclr.b 0x200, #0, wait\n st d0, PROBE\n end: inc d6\n bra end");
    twins.inBoth(
        rig ->
            rig.board.add(
                "LAZY",
                0x200,
                Map.of(),
                slot -> {
                  var status = slot.registers().add("STATUS", 0, 1);
                  status.flag("DONE", 0).readsAs(() -> slot.now() >= due ? 1 : 0);
                  if (promises) {
                    status.steadyUntil(() -> slot.now() >= due ? Time.NEVER : due);
                  }
                  return new Peripheral() {};
                }));
    assertThat(twins.agreeUntil(END).statistics().skipped() > 0).isEqualTo(promises);
    assertThat(twins.translated.get(Register.D6)).isPositive();
  }

  private static Twins interrupted(String loop) {
    var twins = Twins.of("cli\n" + loop.replace(';', '\n') + "\nhandler: inc.b RAM\n rti");
    twins.inBoth(
        rig -> {
          rig.vector(VECTOR, "handler");
          for (long tick = 20_011; tick < END; tick += 20_011) {
            rig.at(tick * CpuRig.TICK, () -> rig.request(VECTOR, 1));
          }
        });
    return twins.agreeUntil(END / 3).agreeUntil(END);
  }

  @Test
  void skippedIterationsAreCounted() {
    var twins = Twins.of("loop: bsr look\n beq loop\n bgnd\n look: ld d0, RAM\n bne loop\n rts");
    twins.countExecutions().agreeUntil(100_000);
    assertThat(twins.statistics().skipped()).isPositive();
  }
}
