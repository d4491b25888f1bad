package dev.zloop.cpu.internal.core;

import static dev.zloop.cpu.internal.core.CpuRig.PROBE;
import static dev.zloop.cpu.internal.core.CpuRig.RAM;
import static dev.zloop.cpu.internal.core.CpuRig.STACK;
import static org.assertj.core.api.Assertions.assertThat;

import dev.zloop.bus.Time;
import dev.zloop.bus.internal.Snapshot;
import dev.zloop.cpu.internal.datapath.AccessObserver.Kind;
import dev.zloop.cpu.internal.datapath.Watchpoint;
import dev.zloop.cpu.internal.datapath.Watchpoint.Hit;
import dev.zloop.cpu.internal.translator.Tuning;
import org.junit.jupiter.api.Test;

class WatchpointTest {
  private static final long END = Time.millis(1);

  @Test
  void haltsAfterTheInstructionAndGivesTheWholeAccess() {
    var rig = CpuRig.of("ld d2, RAM\n store: mov.w #0x1234, RAM\n after: bra after");
    var lowByte = new Watchpoint(RAM + 1, 1, false, true);
    rig.cpu.addWatchpoint(lowByte);
    assertThat(rig.cpu.run(END)).isEqualTo(Halt.WATCHPOINT);
    assertThat(rig.cpu.watchpointHits())
        .containsExactly(new Hit(lowByte, Kind.WRITE, RAM, 2, 0x1234, rig.label("store")));
    assertThat(rig.cpu.pc()).isEqualTo(rig.label("after"));
    assertThat(rig.peek(RAM, 2)).isEqualTo(0x1234);
    assertThat(rig.cpu.run(END)).isEqualTo(Halt.TIME);
  }

  @Test
  void exceptionFrameHitsBeforeTheHandlerRuns() {
    var rig = CpuRig.of("swi\n after: nop\n handler: bra handler").vector(Vectors.SWI, "handler");
    rig.cpu.addWatchpoint(new Watchpoint(STACK - 1, 1, false, true));
    assertThat(rig.cpu.run(END)).isEqualTo(Halt.WATCHPOINT);
    assertThat(rig.cpu.watchpointHits()).extracting(Hit::value).containsExactly(rig.label("after"));
    assertThat(rig.cpu.pc()).isEqualTo(rig.label("handler"));
  }

  @Test
  void hitIsNotLostToAnotherHaltInTheSameInstruction() {
    var rig = CpuRig.of("inc.b PROBE\n after: bra after");
    rig.onProbeWrite(value -> rig.cpu.requestHalt());
    rig.cpu.addWatchpoint(new Watchpoint(PROBE, 1, true, true));
    assertThat(rig.cpu.run(END)).isEqualTo(Halt.REQUESTED);
    assertThat(rig.cpu.run(END)).isEqualTo(Halt.WATCHPOINT);
    assertThat(rig.cpu.watchpointHits())
        .extracting(Hit::kind)
        .containsExactly(Kind.READ, Kind.WRITE);
    assertThat(rig.cpu.instructions()).isEqualTo(1);
  }

  @Test
  void pointsAreCountedAndSnapshotsLeaveThemAlone() {
    var rig = CpuRig.of("loop: inc.b RAM\n second: bra loop");
    var watchpoint = new Watchpoint(RAM, 1, false, true);
    Snapshot without = Snapshot.of(rig);
    for (int client = 0; client < 2; client++) {
      rig.cpu.addWatchpoint(watchpoint);
      rig.cpu.addBreakpoint(rig.label("second"));
    }
    Snapshot with = Snapshot.of(rig);
    for (int client = 0; client < 2; client++) {
      without.restore();
      assertThat(rig.cpu.run(END)).isEqualTo(Halt.WATCHPOINT);
      assertThat(rig.cpu.watchpointHits()).hasSize(1);
      assertThat(rig.cpu.run(END)).isEqualTo(Halt.BREAKPOINT);
      rig.cpu.removeWatchpoint(watchpoint);
      rig.cpu.removeBreakpoint(rig.label("second"));
    }
    with.restore();
    assertThat(rig.cpu.run(END)).isEqualTo(Halt.TIME);
  }

  @Test
  void pointsThatAreNotHitLeaveTheCodeTranslated() {
    var rig = CpuRig.of("ld x, #RAM\n loop: inc.l (0,x)\n inc.b (5,x)\n bra loop\n never: nop");
    rig.cpu.tune(new Tuning(0, 50, 128, 1, 60, 10_000, 1_000));
    for (int round = 1; round <= 20; round++) {
      rig.runTo("loop").cpu.run(rig.scheduler.now() + Time.micros(100));
    }
    rig.cpu.addWatchpoint(new Watchpoint(RAM + 4, 1, true, true));
    rig.cpu.addBreakpoint(rig.label("never"));
    long before = rig.cpu.instructions();
    long translatedBefore = rig.cpu.translatorStatistics().translated();
    assertThat(rig.cpu.run(rig.scheduler.now() + 20 * END)).isEqualTo(Halt.TIME);
    assertThat(rig.cpu.translatorStatistics().translated() - translatedBefore)
        .isGreaterThan((rig.cpu.instructions() - before) * 9 / 10);
  }
}
