package dev.zloop.cpu.internal.core;

import static dev.zloop.cpu.internal.core.CpuRig.FLASH;
import static dev.zloop.cpu.internal.core.CpuRig.STACK;
import static dev.zloop.cpu.internal.core.CpuRig.TICK;
import static dev.zloop.cpu.internal.isa.Register.D2;
import static dev.zloop.cpu.internal.isa.Register.D3;
import static dev.zloop.cpu.internal.isa.Register.PC;
import static dev.zloop.cpu.internal.isa.Register.S;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.zloop.bus.IllegalAccess;
import dev.zloop.bus.ResetCause;
import dev.zloop.bus.Time;
import dev.zloop.cpu.internal.isa.Instruction;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;

class RunControlTest {
  private static final String COUNTER =
      """
      loop:   inc d2
      second: inc d3
              bra loop
      """;

  @Test
  void runEndsAtTheFirstBoundaryAtOrAfterTheEndTime() {
    var rig = CpuRig.of(COUNTER);
    assertThat(rig.cpu.run(2 * TICK)).isEqualTo(Halt.TIME);
    assertThat(rig.scheduler.now()).isEqualTo(2 * TICK);
    rig.cpu.run(2 * TICK + 1);
    assertThat(rig.scheduler.now()).isEqualTo(4 * TICK);
    rig.cpu.run(3 * TICK);
    assertThat(rig.cpu.instructions()).isEqualTo(2);
  }

  @Test
  void breakpointStopsBeforeItsInstructionEachTimeRound() {
    var rig = CpuRig.of(COUNTER);
    rig.cpu.run(90 * TICK);
    rig.cpu.addBreakpoint(rig.label("second"));
    for (int round = 11; round <= 13; round++) {
      assertThat(rig.cpu.run(Time.NEVER)).isEqualTo(Halt.BREAKPOINT);
      assertThat(rig.cpu.pc()).isEqualTo(rig.label("second"));
      assertThat(List.of(rig.get(D2), rig.get(D3))).containsExactly(round, round - 1);
      assertThat(rig.cpu.instructions()).isEqualTo(3L * round - 2);
      assertThat(rig.scheduler.now()).isEqualTo((9L * round - 7) * TICK);
    }
    rig.cpu.removeBreakpoint(rig.label("second"));
    assertThat(rig.cpu.run(Time.micros(100))).isEqualTo(Halt.TIME);
  }

  @Test
  void runThatEndsOnABreakpointByTimeDoesNotLoseIt() {
    var rig = CpuRig.of(COUNTER);
    rig.cpu.addBreakpoint(rig.label("second"));
    assertThat(rig.cpu.run(2 * TICK)).isEqualTo(Halt.TIME);
    assertThat(rig.cpu.run(Time.NEVER)).isEqualTo(Halt.BREAKPOINT);
    assertThat(rig.get(D3)).isZero();
  }

  @Test
  void breakpointsWorkOnTheFirstInstructionOfProgramAndHandler() {
    var rig = new CpuRig(false).load("start: ld s, #STACK\n swi\n handler: bra handler");
    rig.vector(Vectors.RESET, "start").vector(Vectors.SWI, "handler");
    assertThat(rig.runTo("start").cpu.instructions()).isZero();
    assertThat(rig.runTo("handler").cpu.instructions()).isEqualTo(2);
    assertThat(rig.runTo("handler").cpu.instructions()).isEqualTo(3);
  }

  @Test
  void stepExecutesOneInstructionDespiteBreakpoints() {
    var rig = CpuRig.of(COUNTER);
    rig.cpu.addBreakpoint(FLASH);
    assertThat(rig.cpu.step()).isEqualTo(Halt.STEPPED);
    assertThat(rig.cpu.pc()).isEqualTo(rig.label("second"));
  }

  @Test
  void haltRequestedInAnAccessLetsTheInstructionFinish() {
    var rig = CpuRig.of("nop\n store: inc.b PROBE\n after: bra after");
    var seen = new ArrayList<Integer>();
    rig.onProbeWrite(
        value -> {
          seen.add(rig.cpu.instructionAddress());
          rig.cpu.requestHalt();
        });
    assertThat(rig.cpu.run(Time.NEVER)).isEqualTo(Halt.REQUESTED);
    assertThat(seen).containsExactly(rig.label("store"));
    assertThat(rig.cpu.pc()).isEqualTo(rig.label("after"));
    assertThat(rig.cpu.instructions()).isEqualTo(2);
  }

  @Test
  void sleepEndsExactlyAtTheEndTimeAHaltOrNever() {
    var rig = CpuRig.of("wai");
    assertThat(rig.cpu.run(Time.NEVER)).isEqualTo(Halt.ASLEEP_FOR_EVER);
    assertThat(rig.scheduler.now()).isEqualTo(10 * TICK);
    assertThat(rig.cpu.run(123_457)).isEqualTo(Halt.TIME);
    assertThat(rig.scheduler.now()).isEqualTo(123_457);
    rig.at(234_567, rig.cpu::requestHalt);
    assertThat(rig.cpu.run(Time.NEVER)).isEqualTo(Halt.REQUESTED);
    assertThat(rig.scheduler.now()).isEqualTo(234_567);
  }

  @Test
  void bgndHaltsOnlyInSpecialModeButIsAlwaysReported() {
    for (boolean special : new boolean[] {false, true}) {
      var rig = new CpuRig(special).load("bgnd\n after: bra after").set(PC, FLASH);
      var log = EventLog.of(rig);
      assertThat(rig.cpu.run(Time.micros(1))).isEqualTo(special ? Halt.BACKGROUND : Halt.TIME);
      assertThat(rig.cpu.pc()).isEqualTo(rig.label("after"));
      assertThat(log.events()).containsExactly("bgnd");
    }
  }

  @Test
  void divisionByZeroAndUndefinedInstructionsAreReportedAndChangeNoRegister() {
    // 0xC0 0x71 is ST D2 to a short immediate.
    var rig = CpuRig.of("divu d2, d2, d3\n .byte 0xC0, 0x71\n end: nop").set(D2, 7);
    var log = EventLog.of(rig);
    rig.runTo("end");
    assertThat(log.events()).containsExactly("division by zero", "undefined");
    assertThat(rig.get(D2)).isEqualTo(7);
    assertThat(rig.flags()).isEqualTo("---C");
  }

  @Test
  void tracerHearsOfEachInstructionAtItsStartUntilRemoved() {
    var rig = CpuRig.of(COUNTER);
    var trace = new ArrayList<String>();
    InstructionTracer tracer =
        (Instruction instruction, long time) -> {
          assertThat(rig.scheduler.now()).isEqualTo(time);
          trace.add(instruction.operation() + "@" + time / TICK);
        };
    rig.cpu.addTracer(tracer);
    rig.cpu.run(10 * TICK);
    rig.cpu.removeTracer(tracer);
    rig.cpu.run(100 * TICK);
    assertThat(trace).containsExactly("INC@0", "INC@2", "BRA@4", "INC@9");
  }

  @Test
  void pcInResetIsWhereTheResetLeads() {
    var rig = new CpuRig(false).load(COUNTER).vector(Vectors.RESET, "second");
    assertThat(rig.cpu.pc()).isEqualTo(rig.label("second"));
    rig.runTo("loop").cpu.reset(ResetCause.PIN);
    assertThat(rig.get(PC)).isEqualTo(rig.label("second"));
    rig.cpu.setStartAddress(OptionalInt.of(CpuRig.RAM));
    assertThat(rig.cpu.pc()).isEqualTo(CpuRig.RAM);
  }

  @Test
  void everyTracerAndAccessObserverHearsEverything() {
    var rig = CpuRig.of("clr.b RAM");
    var heard = new ArrayList<String>();
    for (String name : List.of("a", "b")) {
      rig.cpu.addTracer((instruction, time) -> heard.add(name + " " + instruction.operation()));
      rig.cpu.addAccessObserver((kind, address, size, value, pc) -> heard.add(name + " " + kind));
    }
    rig.step();
    assertThat(heard).containsExactly("a CLR", "b CLR", "a WRITE", "b WRITE");
  }

  @Test
  void instructionCountIsExactInsideASkippedLoop() {
    var rig = CpuRig.of("loop: nop\n nop\n third: bra loop");
    rig.cpu.haltAtInstruction(3_000_000_002L);
    assertThat(rig.cpu.run(Time.NEVER)).isEqualTo(Halt.INSTRUCTION_COUNT);
    assertThat(rig.cpu.instructions()).isEqualTo(3_000_000_002L);
    assertThat(rig.cpu.pc()).isEqualTo(rig.label("third"));
    assertThat(rig.cpu.step()).isEqualTo(Halt.STEPPED);
  }

  @Test
  void startAddressReplacesAnErasedResetVector() {
    var rig = new CpuRig(false).load(COUNTER);
    rig.cpu.setStartAddress(OptionalInt.of(rig.label("second")));
    rig.cpu.step();
    assertThat(List.of(rig.get(D2), rig.get(D3))).containsExactly(0, 1);
  }

  @Test
  void jumpIntoRegistersFaultsThereWithoutReadingThem() {
    var rig = CpuRig.of("jmp PROBE\n fault: nop").vector(Vectors.MACHINE_EXCEPTION, "fault");
    rig.runTo("fault");
    assertThat(rig.illegalAccesses).hasSize(1);
    assertThat(rig.illegalAccesses.get(0).kind()).isEqualTo(IllegalAccess.Kind.OPCODE_FETCH);
    assertThat(rig.illegalAccesses.get(0).pc()).isEqualTo(CpuRig.PROBE);
    assertThat(rig.probeAccesses).isEmpty();
    assertThat(rig.cpu.instructions()).isEqualTo(1);
    assertThat(rig.get(S)).isEqualTo(STACK);
  }

  @Test
  void runFromInsideARunIsRefused() {
    var rig = CpuRig.of(COUNTER);
    rig.at(TICK, rig.cpu::step);
    assertThatIllegalStateException().isThrownBy(() -> rig.cpu.run(Time.micros(1)));
  }
}
