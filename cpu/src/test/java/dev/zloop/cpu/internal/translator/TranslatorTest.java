package dev.zloop.cpu.internal.translator;

import static org.assertj.core.api.Assertions.assertThat;

import dev.zloop.bus.ResetCause;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.Snapshot;
import dev.zloop.cpu.internal.core.Cpu;
import dev.zloop.cpu.internal.core.CpuRig;
import dev.zloop.cpu.internal.core.Vectors;
import dev.zloop.cpu.internal.isa.Register;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class TranslatorTest {
  private static final int VECTOR = 20;
  private static final String COUNTING =
      """
      loop:   inc d6
              bsr routine
      back:   add d7, d6
              bra loop
      routine: add d2, #0x1111
              st d2, RAM + 0x2000
              rts
      """;

  Tuning tuning() {
    return Twins.EAGER;
  }

  Twins twins(String source) {
    return Twins.of(tuning(), source);
  }

  @Test
  void hotLoopRunsTranslatedAndStopsAtEveryTick() {
    var twins = twins(COUNTING).agreeUntil(50_000);
    assertThat(twins.statistics().translated())
        .isGreaterThan(twins.translated.cpu.instructions() * 8 / 10);
    for (int slice = 0, tick = 50_000; slice < 300; slice++) {
      tick += slice;
      twins.agreeUntil(tick);
    }
  }

  @Test
  void shortRunTranslatesNothing() {
    var rig = CpuRig.of(COUNTING);
    rig.cpu.run(Time.millis(10));
    assertThat(rig.cpu.translatorStatistics().translations()).isZero();
  }

  @Test
  void breakpointInsideATranslatedLoopStopsEveryLap() {
    var twins = twins(COUNTING).agreeUntil(10_000);
    twins.inBoth(rig -> rig.cpu.addBreakpoint(rig.label("back")));
    for (int lap = 0; lap < 50; lap++) {
      twins.agreeUntil(1_000_000);
      assertThat(twins.translated.cpu.pc()).isEqualTo(twins.translated.label("back"));
    }
  }

  @Test
  void translationsSurviveARestoreUnlessTheirCodeChanges() {
    var twins = twins(COUNTING).agreeUntil(50_000);
    var snapshots = List.of(Snapshot.of(twins.interpreted), Snapshot.of(twins.translated));
    long made = twins.agreeUntil(60_000).statistics().translations();
    snapshots.forEach(Snapshot::restore);
    assertThat(twins.agreeUntil(60_000).statistics().translations()).isEqualTo(made);

    twins.inBoth(rig -> rig.poke(rig.label("routine") + 1, 2, 0x2222)).agreeUntil(70_000);
    snapshots.forEach(Snapshot::restore);
    assertThat(twins.agreeUntil(60_000).statistics().translations()).isGreaterThan(made);
  }

  @Test
  void storeThroughAPointerIntoTranslatedCodeTakesEffectAtOnce() {
    var twins =
        twins(
            """
                    ld x, #RAM + 0x2000
                    ld d3, #200
                    jmp loop
                    .data
            loop:   st d3, (0,x)
            patch:  add d2, #0
                    cmp d3, #100
                    bne same
                    ld x, #patch + 1
            same:   dbne d3, loop
            end:    bra end
            """);
    assertThat(twins.agreeUntil(20_000).translated.get(Register.D2)).isEqualTo(99 * 100 / 2);
    assertThat(twins.statistics().translated()).isPositive();
  }

  @Test
  void subroutineThatChangesItsReturnAddressGoesThere() {
    var twins =
        twins(
            """
                    ld d3, #100
            loop:   bsr routine
                    inc d2
            skip:   dbne d3, loop
            end:    bra end
            routine: cmp d3, #30
                    bhi out
                    mov.p #skip, (0,s)
            out:    rts
            """);
    assertThat(twins.agreeUntil(20_000).translated.get(Register.D2)).isEqualTo(70);
  }

  @ParameterizedTest
  @ValueSource(strings = {"routine", "data", "variable"})
  void guardIsHeardThoughTheCodeWasTranslated(String place) {
    var twins =
        twins(
            """
            loop:   add d2, data
                    add d2, variable
                    bsr routine
                    bra loop
            routine: inc d6
                    rts
                    .space 64
            data:   .word 3
                    .data
            variable: .word 5
            """);
    twins.agreeUntil(10_000);
    twins.inBoth(
        rig ->
            rig.space
                .memoryAt(rig.label(place))
                .setGuard(
                    rig.label(place),
                    1,
                    (kind, address, size) -> {
                      rig.space.write(CpuRig.PROBE, 1, size);
                      return Optional.empty();
                    }));
    twins.translated.cpu.run(15_000 * CpuRig.TICK);
    assertThat(twins.translated.probeAccesses).hasSizeGreaterThan(50);
    twins.agreeUntil(20_000);
  }

  @Test
  void loopOverPeripheralRegistersStaysTranslated() {
    var twins = twins("loop: bset.b PROBE, #1\n add d2, PROBE\n st d2, PROBE\n bra loop");
    assertThat(twins.agreeUntil(50_000).statistics().translated())
        .isGreaterThan(twins.translated.cpu.instructions() * 9 / 10);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "loop: ld x, #PROBE; bset.b (1,x), #1; mov.b (0,x), RAM; add d2, (x+); bra loop",
        "ld x, #RAM; ld d3, #100; loop: inc.b (0,x); add d4, d3; dbne d3, loop; ld x, #PROBE; bra loop",
        "loop: sei; st d2, PROBE; cli; psh ccl; sei; pul ccl; bra loop",
        "loop: swi; bra loop; handler: add d2, #1; rti"
      })
  void pointersMasksAndReturnsStayTranslated(String source) {
    var twins = twins(source.replace(';', '\n'));
    if (source.contains("handler")) {
      twins.inBoth(rig -> rig.vector(Vectors.SWI, "handler"));
    }
    assertThat(twins.agreeUntil(200_000).statistics().translated())
        .isGreaterThan(twins.translated.cpu.instructions() * 9 / 10);
  }

  /** What a model may do to the CPU during a write. */
  enum Reaction {
    INTERRUPT,
    TIMER,
    MACHINE_EXCEPTION,
    POWER_ON_RESET,
    CLOCK_CHANGE,
    CODE_CHANGE,
    HALT;

    void strike(CpuRig rig, int number) {
      long soon = rig.scheduler.now() + number % 23 * CpuRig.TICK;
      switch (this) {
        case INTERRUPT -> rig.request(VECTOR, 1);
        case TIMER -> rig.at(soon, () -> rig.request(VECTOR, 1));
        case MACHINE_EXCEPTION -> rig.raiseMachineException();
        case POWER_ON_RESET -> rig.cpu.reset(ResetCause.POWER_ON);
        case CLOCK_CHANGE -> rig.changeClock(30_000_000 + number);
        case CODE_CHANGE -> rig.poke(rig.label("patch") + 1, 2, number);
        case HALT -> rig.cpu.requestHalt();
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void modelFindsAndChangesATranslatedCpuAsItDoesAnInterpretedOne(Reaction reaction) {
    var twins =
        twins(
            """
            start:  st s, RAM
                    ld s, #STACK
                    cli
            loop:   psh d2
                    add d6, #0x1234567
                    inc.w PROBE
            patch:  add d2, #0x1111
                    pul d3
                    dbne.w PROBE, loop
                    bra loop
            handler: rti
            """);
    var seen = new ArrayList<List<String>>();
    twins.inBoth(
        rig -> {
          var states = new ArrayList<String>();
          seen.add(states);
          rig.vector(VECTOR, "handler").vector(Vectors.MACHINE_EXCEPTION, "start");
          rig.onProbeWrite(
              value -> {
                Cpu cpu = rig.cpu;
                states.add(
                    "%x %x %d %x %x"
                        .formatted(
                            cpu.pc(),
                            cpu.instructionAddress(),
                            cpu.instructions(),
                            cpu.get(Register.S),
                            cpu.get(Register.D6)));
                if (states.size() % 37 == 0) {
                  reaction.strike(rig, states.size());
                }
              });
        });
    for (int tick = 1000; tick <= 20_000; tick += 1000) {
      twins.agreeUntil(tick);
    }
    assertThat(seen.get(1)).hasSizeGreaterThan(300).isEqualTo(seen.get(0));
    assertThat(twins.statistics().translated()).isPositive();
  }

  @Test
  void cacheStaysWithinItsCapacity() {
    var source = new StringBuilder("start:\n");
    for (int i = 0; i < 40; i++) {
      source.append(
          " ld d0, #50\nloop%d: inc d6\n add d7, d6\n dbne d0, loop%d\n st d0, PROBE\n"
              .formatted(i, i));
    }
    var twins =
        new Twins(
            new Tuning(0, 2, tuning().lap(), 1, 60, 100, 1 << 28),
            () -> CpuRig.of(source + " jmp start"));
    twins.agreeUntil(100_000);
    assertThat(twins.statistics().translations()).isGreaterThan(10);
    assertThat(twins.statistics().cached()).isBetween(1, 5);
  }

  @Test
  void regionOfTheLongestInstructionsIsCutToFit() {
    String source =
        "loop:\n" + " psh all\n lea s,(26,s)\n mov.l [0,s], (-s)\n lea s,(4,s)\n".repeat(60);
    var twins =
        new Twins(
            new Tuning(0, 2, tuning().lap(), 1, 500, 10_000, 1_000),
            () -> CpuRig.of("ld x, #RAM\n psh x\n" + source + " jmp loop"));
    assertThat(twins.agreeUntil(100_000).statistics().translated()).isGreaterThan(1000);
  }
}
