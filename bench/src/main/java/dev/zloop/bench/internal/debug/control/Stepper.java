package dev.zloop.bench.internal.debug.control;

import dev.zloop.bus.IllegalAccess;
import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.cpu.internal.core.Cpu;
import dev.zloop.cpu.internal.core.StackFrame;
import dev.zloop.cpu.internal.isa.Instruction;
import dev.zloop.cpu.internal.isa.Operation;
import dev.zloop.cpu.internal.isa.Register;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.debug.SourceLine;
import dev.zloop.ecu.internal.sim.Breakpoints;
import dev.zloop.ecu.internal.stack.ControlFlow;
import dev.zloop.ecu.internal.stack.Frame;
import dev.zloop.ecu.run.Breakpoint;
import dev.zloop.ecu.run.Stop;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Steps one ECU forwards. Each step ends just before an instruction, with the stack pointer that
 * the stepped code has there. So interrupts run to their end on the way, at full speed, even if
 * they call the same function.
 */
final class Stepper {
  /** Runs until a stop meets the goal, or else throws {@link Preempted}. */
  interface Runner {
    void runUntil(Predicate<Stop> goal);
  }

  private final Chip chip;
  private final Cpu cpu;
  private final Breakpoints breakpoints;
  private final Runner runner;
  private final StepLines lines;

  Stepper(Chip chip, Breakpoints breakpoints, Runner runner) {
    this.chip = chip;
    this.breakpoints = breakpoints;
    this.runner = runner;
    cpu = chip.cpu();
    lines = new StepLines(chip);
  }

  void instruction(boolean intoCalls) {
    land(cpu.pc(), cpu.programStackPointer());
    execute(intoCalls);
  }

  /** In code with no lines, this is one instruction. */
  void line(boolean intoCalls) {
    if (!lines.hasSource(cpu.pc())) {
      instruction(intoCalls);
      return;
    }
    land(cpu.pc(), cpu.programStackPointer());
    SourceLine current = chip.images().debugInfo().lines().nearestLine(cpu.pc()).orElse(null);
    Set<Instruction> visited = new HashSet<>();
    do {
      int pointer = cpu.programStackPointer();
      Instruction done = execute(intoCalls);
      if (done.operation() == Operation.RTI) {
        return;
      } else if (done.operation() == Operation.RTS) {
        current = lines.at(cpu.pc() - 1);
        visited.clear();
      } else if (isCall(done) && cpu.programStackPointer() < pointer && lines.hasSource(cpu.pc())) {
        current = null;
        visited.clear();
      } else if (isCall(done) && cpu.programStackPointer() < pointer) {
        land(done.next(), pointer);
        visited.add(done);
      } else {
        visited.add(done);
      }
      if (!hasLeft(current) && visited.contains(instructionHere())) {
        leaveLoop(visited);
      }
    } while (!hasLeft(current));
  }

  void out(Frame caller) {
    land(caller.pc(), caller.stackPointer());
  }

  private boolean hasLeft(@Nullable SourceLine current) {
    SourceLine line = lines.at(cpu.pc());
    return line == null ? !lines.hasSource(cpu.pc()) : !line.equals(current);
  }

  private Instruction instructionHere() {
    return chip.diagnosis().places().instructionAt(cpu.pc());
  }

  static boolean isCall(Instruction instruction) {
    return ControlFlow.isCall(instruction)
        || instruction.operation() == Operation.SWI
        || instruction.operation() == Operation.SYS;
  }

  /** Executes the next instruction, before which no exception is due, and returns it. */
  private Instruction execute(boolean intoCalls) {
    Instruction instruction = instructionHere();
    int pointer = cpu.programStackPointer();
    if (isCall(instruction) && !intoCalls) {
      land(instruction.next(), pointer);
    } else if (instruction.operation() == Operation.RTI) {
      // RTI may lead straight into another handler.
      int stacked =
          chip.board()
              .space()
              .peek(
                  (pointer + StackFrame.offset(Register.PC)) & AddressSpace.ADDRESS_MASK,
                  Register.PC.size());
      land(stacked, pointer + StackFrame.BYTES);
    } else {
      long count = cpu.instructions() + 1;
      try {
        cpu.haltAtInstruction(count);
        runner.runUntil(stop -> hasExecuted(count));
      } finally {
        cpu.haltAtInstruction(Cpu.NO_LIMIT);
      }
      land(cpu.pc(), cpu.programStackPointer());
    }
    return instruction;
  }

  /** Other halts use the same limit, so it is set again after each. */
  private boolean hasExecuted(long count) {
    cpu.haltAtInstruction(count);
    return cpu.instructions() >= count;
  }

  private void land(int address, int stackPointer) {
    runTo(List.of(address), () -> cpu.programStackPointer() == stackPointer);
  }

  /** A line that waits in a loop may go round millions of times, too many for single steps. */
  private void leaveLoop(Set<Instruction> visited) {
    Set<Integer> exits = new HashSet<>();
    for (Instruction each : visited) {
      exits.add(each.next());
      if (!isCall(each)) {
        ControlFlow.target(each).ifPresent(exits::add);
      }
    }
    for (Instruction each : visited) {
      if (each.operation() == Operation.JMP && ControlFlow.target(each).isEmpty()) {
        exits.add(each.address());
      } else {
        exits.remove(each.address());
      }
    }
    int handlers = chip.diagnosis().handlers().current().size();
    OptionalInt call = entryStackPointer();
    runTo(
        exits,
        () ->
            chip.diagnosis().handlers().current().size() <= handlers
                && (call.isEmpty() || call.equals(entryStackPointer())));
  }

  private OptionalInt entryStackPointer() {
    return chip.callStack().frames().get(0).entryStackPointer();
  }

  private void runTo(Collection<Integer> addresses, BooleanSupplier isInFrame) {
    List<Integer> code =
        addresses.stream()
            .filter(
                address -> chip.board().space().allows(IllegalAccess.Kind.OPCODE_FETCH, address))
            .toList();
    if (code.contains(cpu.pc())) {
      cpu.rearmBreakpoint();
    }
    try (Breakpoint goal = breakpoints.add("step", chip, code)) {
      runner.runUntil(stop -> stop.breakpoints().contains(goal) && isInFrame.getAsBoolean());
    }
  }
}
