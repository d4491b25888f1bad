package dev.zloop.bench.internal.interrupts.check;

import dev.zloop.bench.internal.interrupts.measure.Controller;
import dev.zloop.bench.internal.interrupts.measure.LoopDetector;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.bus.internal.DeclaredSource;
import dev.zloop.bus.internal.Memory;
import dev.zloop.bus.internal.Snapshot;
import dev.zloop.cpu.internal.core.Cpu;
import dev.zloop.cpu.internal.core.InstructionTracer;
import dev.zloop.cpu.internal.core.Vectors;
import dev.zloop.cpu.internal.datapath.AccessObserver;
import dev.zloop.cpu.internal.datapath.Ccw;
import dev.zloop.cpu.internal.isa.Instruction;
import dev.zloop.cpu.internal.isa.Operation;
import dev.zloop.cpu.internal.isa.Register;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.diagnosis.ActiveHandler;
import dev.zloop.ecu.run.CheckResult;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Finds a handler that a run has left in a loop which nothing can end. A spare chip runs on from
 * the same memory and registers, so the real one is left as it is.
 */
public final class Hangs {
  /** A handler that has been active for less time is not looked at. */
  private static final long MIN_ACTIVE = Time.micros(50);

  /** One that something might yet release is worth a warning after this long. */
  private static final long SUSPICIOUS = Time.millis(100);

  private static final int MAX_INSTRUCTIONS = 20_000;

  private final Chip chip;
  private @Nullable Chip spare;
  private @Nullable Snapshot toPowerOn;

  public Hangs(Chip chip) {
    this.chip = chip;
  }

  /** A failure, a warning, or nothing if no handler is stuck. */
  public Optional<CheckResult> judge() {
    ActiveHandler handler =
        chip.diagnosis().handlers().current().stream()
            .filter(each -> each.vector() >= Vectors.XIRQ)
            .filter(each -> chip.now() - each.entered() >= MIN_ACTIVE)
            .findFirst()
            .orElse(null);
    if (handler == null) {
      return Optional.empty();
    }
    boolean loops = chip.cpu().isAsleep() || new Lookahead().loops();
    boolean isEndless = loops && !canBeInterrupted();
    if (!isEndless && chip.now() - handler.entered() < SUSPICIOUS) {
      return Optional.empty();
    }
    String name = chip.diagnosis().places().vector(handler.vector());
    String text =
        "%s was entered at %s, and %s at %s%s"
            .formatted(
                name,
                Time.format(handler.entered()),
                !isEndless ? "is still" : chip.cpu().isAsleep() ? "sleeps" : "loops",
                chip.diagnosis().places().address(chip.cpu().instructionAddress()),
                isEndless ? ", where nothing can release it" : "; it may never end");
    CheckResult.Status status = isEndless ? CheckResult.Status.FAILED : CheckResult.Status.WARNING;
    return Optional.of(
        CheckResult.of(status, "", text, handler.entered())
            .named("endless-handler:" + name, "run", "the handler of " + name + " ends")
            .from("", "a handler never ends"));
  }

  private boolean canBeInterrupted() {
    int ccw = chip.cpu().ccw();
    if ((ccw & Ccw.X) == 0) {
      return true;
    }
    int ipl = (ccw & Ccw.IPL) >> Ccw.IPL_SHIFT;
    return (ccw & Ccw.I) == 0
        && chip.part().vectors().values().stream()
            .filter(vector -> vector > Vectors.XIRQ && isEnabled(vector))
            .anyMatch(vector -> Controller.level(chip, vector).orElse(Integer.MAX_VALUE) > ipl);
  }

  private boolean isEnabled(int vector) {
    return Controller.findLine(chip, vector)
        .filter(line -> line.source().isPresent())
        .map(line -> Controller.source(chip, line).map(DeclaredSource::isEnabled).orElse(true))
        .orElse(false);
  }

  private final class Lookahead implements InstructionTracer, AccessObserver {
    private final Chip copy = spare();
    private final Cpu cpu = copy.cpu();
    private final LoopDetector detector = new LoopDetector(cpu);
    private final int masks = chip.cpu().ccw() & Ccw.CONTROL;
    private int previous = -1;
    private boolean isOpen;
    private boolean repeats;

    private Chip spare() {
      if (spare == null) {
        spare = new Chip(chip.part(), new Chip.Options(0, false), diagnostic -> {});
        spare.powerOn();
        toPowerOn = Snapshot.of(spare);
      }
      Objects.requireNonNull(toPowerOn).restore();
      return spare;
    }

    /** Whether the code comes back to the same state without a look at any peripheral. */
    boolean loops() {
      for (Memory from : chip.board().space().memories()) {
        Memory to = copy.board().space().memoryAt(from.start());
        if (to != null && to.end() == from.end()) {
          to.load(from.start(), from.bytes(), 0, from.end() - from.start());
        }
      }
      for (Register register : Register.values()) {
        cpu.set(register, chip.cpu().get(register));
      }
      cpu.addTracer(this);
      cpu.addAccessObserver(this);
      for (int i = 0; i < MAX_INSTRUCTIONS && !isOpen && !repeats; i++) {
        cpu.step();
      }
      cpu.removeTracer(this);
      cpu.removeAccessObserver(this);
      return repeats && !isOpen;
    }

    @Override
    public void executing(Instruction instruction, long time) {
      Operation operation = instruction.operation();
      isOpen |=
          operation == Operation.RTI
              || operation == Operation.WAI
              || operation == Operation.STOP
              || (masks & ~cpu.ccw()) != 0
              || copy.diagnosis().handlers().depth() > 0;
      repeats = instruction.address() <= previous && detector.repeats(instruction.address());
      previous = instruction.address();
    }

    @Override
    public void accessed(Kind kind, int address, int size, int value, int pc) {
      boolean isRegister = address < AddressSpace.REGISTER_SPACE;
      isOpen |= isRegister && !kind.isWrite();
      int before = kind.isWrite() && !isRegister ? copy.board().space().peek(address, size) : 0;
      detector.accessed(kind.isWrite(), address, size, value, before);
    }
  }
}
