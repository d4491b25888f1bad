package dev.zloop.cpu.internal.core;

import static dev.zloop.cpu.internal.core.CpuRig.CORE_HERTZ;
import static dev.zloop.cpu.internal.core.CpuRig.TICK;
import static org.assertj.core.api.Assertions.assertThat;

import dev.zloop.bus.PortType;
import dev.zloop.bus.ResetCause;
import dev.zloop.bus.internal.Snapshot;
import dev.zloop.cpu.internal.isa.Register;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** One busy scenario must come out the same however it is run. */
class DeterminismTest {
  private static final int SEEDS = 20;
  private static final long END = 20_000 * TICK;
  private static final String FIRMWARE =
      """
      start:   ld s, #STACK
               andcc #0x2F
      loop:    sei
               inc.l RAM + 0x101
               cli
               ld d6, RAM + 0x101
               st d6, PROBE
               st d6, patch + 1
               jsr patch
               divu d7, d7, d2
               swi
               brclr d6, #2, loop
               wai
               brclr d6, #1, loop
               stop
               bra loop
      handler: cli
               mov.w PROBE, RAM + 0x200
               tfr s, d2
               st d2, PROBE + 3
               rti
      masked:  rti
               .data
      patch:   add d7, #0x12345678
               rts
      """;

  private static CpuRig scenario(int seed) {
    var rig = new CpuRig(false).load(FIRMWARE);
    rig.vector(Vectors.RESET, "start").vector(Vectors.MACHINE_EXCEPTION, "start");
    rig.vector(Vectors.SWI, "handler").vector(Vectors.SPURIOUS, "masked");
    rig.vector(Vectors.XIRQ, "masked");
    rig.output("stopped", PortType.LEVEL)
        .onChange(stopped -> rig.changeClock(stopped ? 0 : CORE_HERTZ));
    var random = new Random(seed);
    for (int i = 0; i < 200; i++) {
      long time = random.nextLong(END);
      long later = time + random.nextLong(30 * TICK);
      int level = 1 + random.nextInt(7);
      long hertz = CORE_HERTZ + random.nextInt(50_000_000);
      rig.vector(20 + level, "handler");
      switch (random.nextInt(30)) {
        case 0 -> rig.at(time, () -> rig.board.reset(ResetCause.PIN));
        case 1 -> rig.at(time, rig::raiseMachineException);
        case 2, 3 -> rig.at(time, () -> rig.xirq(true)).at(later, () -> rig.xirq(false));
        case 4, 5 -> rig.at(time, () -> rig.changeClock(0)).at(later, () -> rig.changeClock(hertz));
        case 6, 7, 8, 9 ->
            rig.at(time, () -> rig.request(20 + level, level))
                .at(later, () -> rig.withdraw(20 + level));
        default -> rig.at(time, () -> rig.request(20 + level, level));
      }
    }
    return rig;
  }

  private static List<Object> finish(CpuRig rig) {
    Halt halt;
    do {
      halt = rig.cpu.run(END);
    } while (halt != Halt.TIME);
    var outcome = new ArrayList<Object>();
    outcome.add(List.of(rig.scheduler.now(), rig.cpu.ticks(), rig.cpu.instructions()));
    outcome.add(Arrays.stream(Register.values()).map(rig::get).toList());
    outcome.add(Arrays.hashCode(rig.space.memories().get(0).bytes()));
    outcome.add(List.copyOf(rig.acknowledged));
    outcome.add(List.copyOf(rig.probeAccesses));
    return outcome;
  }

  @Test
  void slicesStepsHaltsAndBreakpointsChangeNothing() {
    for (int seed = 0; seed < SEEDS; seed++) {
      var rig = scenario(seed);
      var random = new Random(seed);
      rig.cpu.addBreakpoint(rig.label("handler"));
      rig.cpu.addBreakpoint(rig.label("patch"));
      while (rig.scheduler.now() < END * 3 / 4) {
        long end = rig.scheduler.now() + random.nextLong(40 * TICK);
        switch (random.nextInt(3)) {
          case 0 -> rig.cpu.step();
          case 1 -> rig.cpu.run(end);
          default -> rig.at(end, rig.cpu::requestHalt).cpu.run(END);
        }
      }
      assertThat(finish(rig)).as("seed %d", seed).isEqualTo(finish(scenario(seed)));
    }
  }

  @Test
  void tracerAndObserversChangeNothing() {
    var heard = new ArrayList<String>();
    for (int seed = 0; seed < SEEDS; seed++) {
      var rig = scenario(seed);
      var log = EventLog.of(rig);
      var traced = new long[1];
      rig.cpu.addTracer((instruction, time) -> traced[0]++);
      assertThat(finish(rig)).as("seed %d", seed).isEqualTo(finish(scenario(seed)));
      assertThat(traced[0]).isEqualTo(rig.cpu.instructions());
      heard.addAll(log.events());
    }
    assertThat(heard)
        .as("what the scenario reaches")
        .contains("enter 5 at IPL 0", "enter 8 at IPL 0", "enter 9 at IPL 0", "division by zero")
        .contains("chain 21 at IPL 1", "leave to IPL 6");
  }

  @Test
  void snapshotAtAnyMomentRestoresExactly() {
    int takenInsideNestedHandlers = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      List<Object> expected = finish(scenario(seed));
      var rig = scenario(seed);
      var random = new Random(seed);
      for (int i = 0; i < 10; i++) {
        rig.cpu.run(rig.scheduler.now() + random.nextLong(END / 10));
        takenInsideNestedHandlers += rig.get(Register.S) <= CpuRig.STACK - 2 * 29 ? 1 : 0;
        var snapshot = Snapshot.of(rig);
        assertThat(finish(rig)).as("seed %d", seed).isEqualTo(expected);
        snapshot.restore();
      }
    }
    assertThat(takenInsideNestedHandlers).isPositive();
  }
}
