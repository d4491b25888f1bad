package dev.zloop.cpu.internal.translator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dev.zloop.bus.Access;
import dev.zloop.bus.Peripheral;
import dev.zloop.bus.Time;
import dev.zloop.cpu.internal.core.CpuRig;
import dev.zloop.cpu.internal.core.Halt;
import dev.zloop.cpu.internal.isa.Register;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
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
        "wait: inc d6; add d7, d6; bra wait",
        "wait: inc d2; lsl d3, d2, #1; bra wait",
        "wait: inc.w RAM + 4; ld d0, RAM + 5; bra wait",
        "wait: inc d6; tfr d6, d1; ld x, #RAM + 8; clr.b (d1,x); bra wait",
        "wait: inc d6; st d6, PROBE; bra wait",
        "wait: ld d0, PROBE; bra wait",
        "wait: st d0, PROBE; bra wait"
      })
  void loopThatDoesSomethingIsNotSkipped(String loop) {
    assertThat(interrupted(loop).statistics().skipped()).isZero();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "wait: inc d6; bra wait",
        "start: ld d2, #50000; wait: dbne d2, wait; bra start",
        "start: clr.l RAM + 4; wait: inc.l RAM + 4; ld d6, #30000; cmp d6, RAM + 4; bhi wait; bra start",
        "start: ld d3, #0x7000; wait: tbne.b RAM + 1, start; add d3, #3; bvc wait; bra start",
        "wait: bsr count; bra wait; count: lea s, (-4,s); ld d2, RAM + 4; st d2, (1,s); dec.w (1,s); mov.w (1,s), RAM + 4; lea s, (4,s); rts"
      })
  void countingIsSkippedAndEveryInterruptLandsOnTheSameInstruction(String loop) {
    var twins = interrupted(loop);
    assertThat(twins.statistics().skipped()).isGreaterThan(twins.translated.cpu.instructions() / 2);
  }

  @Test
  void delayLoopEndsAtTheTimeThatItsCountGives() {
    var rig = CpuRig.of("ld d6, #2000000000\n wait: dbne d6, wait\n end: bra end");
    rig.cpu.addBreakpoint(rig.label("end"));
    rig.step();
    long start = rig.cpu.ticks();
    long taken = (long) (2 * rig.step());
    assertThat(rig.cpu.run(Time.NEVER)).isEqualTo(Halt.BREAKPOINT);
    assertThat(rig.cpu.instructions()).isEqualTo(2_000_000_001L);
    // The last time round does not branch, and is shorter.
    assertThat(rig.cpu.ticks() - start).isBetween(1_999_999_999L * taken, 2_000_000_000L * taken);
    assertThat(rig.cpu.translatorStatistics().skipped()).isGreaterThan(1_999_000_000L);
  }

  @Test
  void enginesAgreeOnRandomLoopsThatCount() {
    long skipping = 0;
    int seeds = Integer.getInteger("zloop.seeds", 300);
    for (int seed = 0; seed < seeds; seed++) {
      String source = RandomCountingLoop.source(new Random(seed));
      var twins = Twins.of(source).inBoth(RandomCountingLoop::addCounter);
      for (long tick = 7001; tick < 40_000; tick += 16_007) {
        long end = tick;
        assertThatCode(() -> twins.agreeUntil(end)).as(source).doesNotThrowAnyException();
      }
      skipping += Long.signum(twins.statistics().skipped());
    }
    assertThat(skipping).isGreaterThan(seeds / 4);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void writeThatAModelHearsIsSkippedOnlyIfItIsRepeatable(boolean repeatable) {
    var twins = Twins.of("wait: mov.b #0x55, 0x200\n nop\n bra wait");
    var lastFed = new HashMap<CpuRig, Long>();
    twins.inBoth(
        rig ->
            rig.board.add(
                "DOG",
                0x200,
                Map.of(),
                slot -> {
                  slot.registers()
                      .add("FEED", 0, 1)
                      .repeatableWhen(() -> repeatable)
                      .field("KEY", 0, 8, Access.WRITE_ONLY)
                      .onWrite(key -> lastFed.put(rig, slot.now()));
                  return new Peripheral() {};
                }));
    for (int tick = 10_000; tick < 100_000; tick += 10_001) {
      twins.agreeUntil(tick);
      assertThat(lastFed.get(twins.translated)).isEqualTo(lastFed.get(twins.interpreted));
    }
    assertThat(twins.statistics().skipped() > 0).isEqualTo(repeatable);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void lazyFlagIsSkippedOnlyAsFarAsItsModelPromises(boolean promises) {
    long due = 123_457 * CpuRig.TICK;
    var twins =
        Twins.of(
            "wait: brclr.b 0x200, #0, wait\n st d0, PROBE\n end: inc d6\n add d7, d6\n bra end");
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
