package dev.zloop.bench.internal.debug.control;

import dev.zloop.cpu.internal.core.Cpu;
import dev.zloop.cpu.internal.core.ExceptionEntry;
import dev.zloop.cpu.internal.core.InstructionTracer;
import dev.zloop.cpu.internal.core.Vectors;
import dev.zloop.cpu.internal.isa.Instruction;
import dev.zloop.cpu.internal.isa.Operation;
import dev.zloop.cpu.internal.isa.Register;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.debug.SourceLine;
import dev.zloop.ecu.internal.diagnosis.ActiveHandler;
import dev.zloop.ecu.internal.diagnosis.ActiveHandlers;
import dev.zloop.ecu.internal.stack.ControlFlow;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Follows a stretch of the past, and finds in it where a step back from its end leads: the last
 * line or instruction that was begun in a function that is still running.
 */
final class StepFinder implements InstructionTracer, ActiveHandlers.Listener {
  /** What a step back undoes. */
  enum Unit {
    LINE,
    INSTRUCTION
  }

  private static final long NONE = -1;
  private static final int NO_CALL = Integer.MAX_VALUE;

  /** A function or a handler that is running. */
  private static final class Level {
    /** For a call, SP before it. */
    private final int callerStackPointer;

    private final boolean isHandler;

    /** False while the line may have begun before the stretch did. */
    private boolean sawStart;

    private @Nullable SourceLine line;
    private long began = NONE;

    Level(int callerStackPointer, boolean isHandler, boolean sawStart) {
      this.callerStackPointer = callerStackPointer;
      this.isHandler = isHandler;
      this.sawStart = sawStart;
    }
  }

  private final Cpu cpu;
  private final StepLines lines;
  private final Unit unit;
  private final boolean skipsHandlers;

  /** Innermost first, and never empty. */
  private final Deque<Level> levels = new ArrayDeque<>();

  StepFinder(Chip chip, Unit unit, boolean skipsHandlers) {
    this.unit = unit;
    this.skipsHandlers = skipsHandlers;
    cpu = chip.cpu();
    lines = new StepLines(chip);
    levels.push(new Level(NO_CALL, false, false));
  }

  /** When the instruction that the step leads to was started. */
  OptionalLong result() {
    return levels.stream().mapToLong(level -> level.began).filter(time -> time != NONE).findFirst();
  }

  @Override
  public void executing(Instruction instruction, long time) {
    if (unit == Unit.INSTRUCTION) {
      levels.element().began = time;
      return;
    }
    int pointer = cpu.get(Register.S);
    // A function may give up its frame with no RTS.
    while (pointer >= levels.element().callerStackPointer) {
      levels.pop();
    }
    Level level = levels.element();
    SourceLine line = lines.at(instruction.address());
    if (line != null && !line.equals(level.line)) {
      level.began = level.sawStart ? time : NONE;
      level.sawStart = true;
      level.line = line;
    }
    if (ControlFlow.isCall(instruction)) {
      levels.push(new Level(pointer, false, true));
    } else if (instruction.operation() == Operation.RTS && !level.isHandler) {
      leave();
    }
  }

  @Override
  public void entered(ActiveHandler handler, ExceptionEntry entry) {
    levels.push(new Level(NO_CALL, true, true));
  }

  @Override
  public void left(ActiveHandler handler, long time, boolean completed) {
    long inside = result().orElse(NONE);
    boolean wasHandler = false;
    while (!wasHandler) {
      wasHandler = levels.element().isHandler || levels.size() == 1;
      leave();
    }
    boolean wasCalled = handler.vector() == Vectors.SWI || handler.vector() == Vectors.SYS;
    if (!completed || (wasCalled ? unit == Unit.INSTRUCTION : !skipsHandlers)) {
      levels.element().began = inside;
    }
  }

  @Override
  public void reset(int startAddress) {
    var fresh = new Level(NO_CALL, false, true);
    fresh.began = result().orElse(NONE);
    levels.clear();
    levels.push(fresh);
  }

  private void leave() {
    levels.pop();
    if (levels.isEmpty()) {
      levels.push(new Level(NO_CALL, false, false));
    }
  }
}
