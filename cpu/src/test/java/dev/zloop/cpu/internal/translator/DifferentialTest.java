package dev.zloop.cpu.internal.translator;

import static org.assertj.core.api.Assertions.assertThat;

import dev.zloop.cpu.internal.core.CpuRig;
import dev.zloop.cpu.internal.core.Halt;
import dev.zloop.cpu.internal.datapath.AccessObserver;
import dev.zloop.cpu.internal.datapath.Watchpoint;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Both engines on random programs. {@code -Dzloop.seeds=N} tries more of them. */
class DifferentialTest {
  private static final int TICKS = 60_000;
  private static final int ROUNDS = 20;

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("zloop.seeds", 60));
  }

  /**
   * An access observer, which sees everything, says what the translator's watchpoints must find.
   */
  @ParameterizedTest
  @MethodSource("seeds")
  void watchpointsAndInstructionCountsAreExactInTranslatedCode(int seed) {
    var random = new Random(seed);
    var program = new RandomProgram(random, seed % 3 == 0);
    var twins = new Twins(seed % 2 == 0 ? Twins.EAGER : Twins.BASELINE, program::load);
    var accesses = new ArrayList<Watchpoint.Hit>();
    var anywhere = new Watchpoint(0, 1 << 24, true, true);
    twins.interpreted.cpu.addAccessObserver(
        (kind, address, size, value, pc) ->
            accesses.add(
                new Watchpoint.Hit(
                    anywhere, kind, address, size, value & -1 >>> 32 - 8 * size, pc)));
    twins.interpreted.cpu.haltAtInstruction(5000);
    twins.interpreted.cpu.run(TICKS * CpuRig.TICK);

    var unused = new Watchpoint.Hit(anywhere, AccessObserver.Kind.READ, CpuRig.RAM, 1, 0, 0);
    Watchpoint.Hit some =
        accesses.isEmpty() ? unused : accesses.get(random.nextInt(accesses.size()));
    boolean writes = some.kind().isWrite();
    var point = new Watchpoint(some.address() + some.size() - 1, 1 + seed % 3, !writes, writes);
    List<Watchpoint.Hit> expected =
        accesses.stream()
            .filter(a -> a.kind().isWrite() == writes && a.address() + a.size() > point.address())
            .filter(a -> a.address() < point.address() + point.length())
            .map(a -> new Watchpoint.Hit(point, a.kind(), a.address(), a.size(), a.value(), a.pc()))
            .toList();

    var cpu = twins.translated.cpu;
    cpu.addWatchpoint(point);
    cpu.haltAtInstruction(twins.interpreted.cpu.instructions());
    var hits = new ArrayList<Watchpoint.Hit>();
    while (cpu.run(TICKS * CpuRig.TICK) == Halt.WATCHPOINT) {
      hits.addAll(cpu.watchpointHits());
      assertThat(cpu.instructionAddress()).isEqualTo(hits.get(hits.size() - 1).pc());
    }
    assertThat(hits).isEqualTo(expected);
    assertThat(cpu.instructions()).isEqualTo(twins.interpreted.cpu.instructions());
    assertThat(cpu.ticks()).isEqualTo(twins.interpreted.cpu.ticks());
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void enginesAgreeUnderRandomInterruptsAndSlices(int seed) {
    var random = new Random(seed);
    var program = new RandomProgram(random, seed % 3 == 0);
    int lap = new int[] {Integer.MAX_VALUE, 0, 30, Integer.MAX_VALUE, 0}[seed % 5];
    var tuning =
        new Tuning(0, 1 + random.nextInt(8), lap, 1, 1 + random.nextInt(150), 3000, seed % 3 * 200);
    var twins = new Twins(tuning, program::load);
    if (seed % 4 == 1) {
      twins.trackStacks();
    }
    if (seed % 2 == 0) {
      twins.countExecutions();
    }
    if (seed % 7 < 3) {
      twins.observeVariables();
    }
    for (long tick = 0; tick < TICKS; tick += random.nextInt(600)) {
      long time = tick * CpuRig.TICK + random.nextInt(2);
      int handler = random.nextInt(RandomProgram.HANDLERS);
      twins.inBoth(
          rig ->
              rig.at(time, () -> rig.request(RandomProgram.FIRST_VECTOR + handler, handler + 1)));
    }
    for (int round = 1; round <= ROUNDS; round++) {
      long end = (long) round * TICKS / ROUNDS;
      for (long tick = end - TICKS / ROUNDS; tick < end; tick += random.nextInt(2000)) {
        twins.translated.cpu.run(tick * CpuRig.TICK);
      }
      twins.agreeUntil(end);
    }
    assertThat(twins.statistics().translations()).isPositive();
  }
}
