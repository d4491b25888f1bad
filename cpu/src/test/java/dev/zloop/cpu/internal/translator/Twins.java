package dev.zloop.cpu.internal.translator;

import static org.assertj.core.api.Assertions.assertThat;

import dev.zloop.cpu.internal.core.Cpu;
import dev.zloop.cpu.internal.core.CpuObserver;
import dev.zloop.cpu.internal.core.CpuRig;
import dev.zloop.cpu.internal.core.Engine;
import dev.zloop.cpu.internal.core.ExceptionEntry;
import dev.zloop.cpu.internal.core.Halt;
import dev.zloop.cpu.internal.datapath.ExecutionCounts;
import dev.zloop.cpu.internal.datapath.StackMark;
import dev.zloop.cpu.internal.datapath.VariableObserver;
import dev.zloop.cpu.internal.isa.Instruction;
import dev.zloop.cpu.internal.isa.Register;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The same rig twice: one interprets, the other translates, and both log what happens. */
final class Twins {
  /** Translates anything that has run twice. */
  static final Tuning EAGER = new Tuning(0, 2, Integer.MAX_VALUE, 1, 60, 10_000, 1_000);

  /** The same, but it is optimised only after several hundred arrivals. */
  static final Tuning BASELINE = new Tuning(0, 2, 0, 1, 60, 10_000, 1_000);

  final CpuRig interpreted;
  final CpuRig translated;
  private final Log expected;
  private final Log actual;
  private final Map<String, Long> traced = new TreeMap<>();
  private @Nullable ExecutionCounts counts;
  private @Nullable Instruction branch;

  Twins(Tuning tuning, Supplier<CpuRig> maker) {
    interpreted = maker.get();
    translated = maker.get();
    interpreted.cpu.setEngine(Engine.INTERPRETER);
    translated.cpu.tune(tuning);
    expected = new Log(interpreted);
    actual = new Log(translated);
  }

  static Twins of(String source) {
    return of(EAGER, source);
  }

  static Twins of(Tuning tuning, String source) {
    return new Twins(tuning, () -> CpuRig.of(source));
  }

  Twins inBoth(Consumer<CpuRig> action) {
    action.accept(interpreted);
    action.accept(translated);
    return this;
  }

  void trackStacks() {
    interpreted.cpu.trackStack(expected.mark);
    translated.cpu.trackStack(actual.mark);
  }

  void observeVariables() {
    interpreted.cpu.observeVariables(expected);
    translated.cpu.observeVariables(actual);
  }

  /** From now on the translator's counts must be those of a trace of the interpreter. */
  Twins countExecutions() {
    counts = translated.cpu.countExecutions();
    interpreted.cpu.addTracer(
        (instruction, time) -> {
          noteOutcome(instruction.address());
          traced.merge(instruction.address() + " executed", 1L, Long::sum);
          branch = instruction.operation().isConditionalBranch() ? instruction : null;
        });
    interpreted.cpu.addObserver(
        new CpuObserver() {
          @Override
          public void exceptionEntered(ExceptionEntry entry) {
            noteOutcome(entry.returnAddress());
          }
        });
    return this;
  }

  private void noteOutcome(int pc) {
    if (branch != null && pc != branch.next()) {
      traced.merge(branch.address() + " taken", 1L, Long::sum);
    }
    branch = null;
  }

  private void compareCounts(ExecutionCounts actualCounts) {
    noteOutcome(interpreted.cpu.pc());
    Map<String, Long> counted = new TreeMap<>();
    for (List<ExecutionCounts.Counter> versions : actualCounts.read().values()) {
      for (ExecutionCounts.Counter counter : versions) {
        Instruction instruction = counter.instruction();
        counted.merge(instruction.address() + " executed", counter.executed(), Long::sum);
        if (instruction.operation().isConditionalBranch() && counter.taken() > 0) {
          counted.merge(instruction.address() + " taken", counter.taken(), Long::sum);
        }
      }
    }
    assertThat(counted).isEqualTo(traced);
  }

  Translator.Statistics statistics() {
    return translated.cpu.translatorStatistics();
  }

  /** Runs both up to a tick, and checks that nothing tells them apart. */
  Twins agreeUntil(long tick) {
    Halt halt = interpreted.cpu.run(tick * CpuRig.TICK);
    assertThat(translated.cpu.run(tick * CpuRig.TICK)).isEqualTo(halt);
    assertThat(actual.lines).isEqualTo(expected.lines);
    assertThat(actual.state()).isEqualTo(expected.state());
    assertThat(translated.probeAccesses).isEqualTo(interpreted.probeAccesses);
    assertThat(translated.illegalAccesses).isEqualTo(interpreted.illegalAccesses);
    assertThat(Arrays.mismatch(ram(translated), ram(interpreted)))
        .as("first difference in RAM")
        .isNegative();
    if (counts != null) {
      compareCounts(counts);
    }
    expected.lines.clear();
    actual.lines.clear();
    inBoth(rig -> rig.probeAccesses.clear());
    return this;
  }

  private static byte[] ram(CpuRig rig) {
    return rig.space.memoryAt(CpuRig.RAM).bytes();
  }

  private static final class Log implements CpuObserver, VariableObserver {
    final List<String> lines = new ArrayList<>();
    final StackMark mark = new StackMark();
    private final CpuRig rig;

    Log(CpuRig rig) {
      this.rig = rig;
      rig.cpu.addObserver(this);
    }

    @Override
    public void exceptionEntered(ExceptionEntry entry) {
      lines.add(entry + state());
      mark.restart(rig.get(Register.S), entry.handler());
    }

    @Override
    public void masksChanged(int before, int after, int address) {
      lines.add("masks " + after + " by " + address + " at " + rig.scheduler.now());
    }

    @Override
    public void dividedByZero(Instruction instruction) {
      lines.add("division by zero at " + rig.scheduler.now());
    }

    @Override
    public int stackTop() {
      return CpuRig.STACK - 2;
    }

    @Override
    public int iterationsToHear(int accesses) {
      return 1 << 24;
    }

    @Override
    public void accessed(boolean write, int address, int size, int pc) {
      Cpu cpu = rig.cpu;
      lines.add(
          List.of(write, address, size, pc, cpu.instructions(), cpu.now(), cpu.get(Register.S))
              .toString());
      if (cpu.instructions() % 101 == 0) {
        rig.request(RandomProgram.FIRST_VECTOR, 1);
      }
    }

    @Override
    public void returned(int pc, int target) {}

    String state() {
      var text = new StringBuilder();
      for (Register register : Register.values()) {
        text.append(' ')
            .append(register)
            .append('=')
            .append(Integer.toHexString(rig.get(register)));
      }
      return text
          + " time="
          + rig.scheduler.now()
          + " instructions="
          + rig.cpu.instructions()
          + " last="
          + Integer.toHexString(rig.cpu.instructionAddress())
          + " lowest="
          + mark.lowest()
          + "@"
          + mark.setBy();
    }
  }
}
