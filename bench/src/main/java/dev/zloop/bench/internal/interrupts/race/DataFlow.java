package dev.zloop.bench.internal.interrupts.race;

import dev.zloop.cpu.internal.isa.Instruction;
import dev.zloop.cpu.internal.isa.Operand;
import dev.zloop.cpu.internal.isa.Operation;
import dev.zloop.cpu.internal.isa.Register;
import dev.zloop.ecu.internal.diagnosis.Places;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Reads the code between two accesses, to tell what they have to do with each other. */
final class DataFlow {
  private static final int LONGEST_SEARCH = 256;
  private static final int LONGEST_RETRY = 6;
  private static final int MAX_REMEMBERED = 1 << 14;

  /** Beside a bit for each register, one for whatever has been put on the stack. */
  private static final int SPILLED = 1 << Register.values().length;

  private static final int DATA_AND_INDEX = (1 << Register.S.ordinal()) - 1;

  /** An instruction to come, with the registers that then hold something made from the value. */
  private record Step(int address, int derived) {}

  private final Places places;
  private final Map<Long, Boolean> dependences = new HashMap<>();

  DataFlow(Places places) {
    this.places = places;
  }

  /** Call this when the code may have changed. */
  void forget() {
    dependences.clear();
  }

  /**
   * Whether what the instruction at {@code writer} stores is made from what {@code reader} read.
   */
  boolean feeds(int reader, int writer) {
    if (dependences.size() == MAX_REMEMBERED) {
      forget();
    }
    return dependences.computeIfAbsent(
        (long) reader << Integer.SIZE | writer, key -> search(reader, writer));
  }

  private boolean search(int reader, int writer) {
    Instruction store = places.instructionAt(writer);
    boolean moves = store.operation() == Operation.ST || store.operation() == Operation.MOV;
    if (!moves || store.operand(0) instanceof Operand.Immediate) {
      return false;
    }
    Instruction load = places.instructionAt(reader);
    int loaded = after(load, 0, true);
    Deque<Step> waiting = new ArrayDeque<>();
    Set<Step> seen = new HashSet<>();
    follow(load, loaded, waiting);
    boolean reached = false;
    while (!waiting.isEmpty() && seen.size() < LONGEST_SEARCH) {
      Step step = waiting.remove();
      if (step.address() == writer) {
        if (isDerived(store.operand(0), step.derived(), false)) {
          return true;
        }
        reached = true;
      } else if (step.address() != reader && seen.add(step)) {
        Instruction instruction = places.instructionAt(step.address());
        follow(instruction, after(instruction, step.derived(), false), waiting);
      }
    }
    // With no path the two lie in different functions, as a getter and a setter do.
    return !reached && loaded != 0;
  }

  private static void follow(Instruction instruction, int derived, Deque<Step> waiting) {
    Operation operation = instruction.operation();
    if (operation != Operation.BSR) {
      for (Operand operand : instruction.operands()) {
        if (operand instanceof Operand.Target target) {
          waiting.add(new Step(target.address(), derived));
        }
      }
    }
    switch (operation) {
      case BRA, JMP, RTS, RTI -> {}
      default -> waiting.add(new Step(instruction.next(), derived));
    }
  }

  /** {@code loads} says that the instruction's memory operand is the value itself. */
  private static int after(Instruction instruction, int derived, boolean loads) {
    List<Operand> operands = instruction.operands();
    Predicate<Operand> test = operand -> isDerived(operand, derived, loads);
    Operation operation = instruction.operation();
    return switch (operation) {
      case JSR, BSR -> derived == 0 ? 0 : derived | DATA_AND_INDEX;
      case PSH -> (derived & ~SPILLED) == 0 ? derived : derived | SPILLED;
      case PUL -> (derived & SPILLED) == 0 ? derived : derived | DATA_AND_INDEX;
      case CMP, BIT, JMP -> derived;
      case CLR -> assign(operands.get(0), false, derived);
      case LD -> assign(operands.get(0), test.test(operands.get(1)), derived);
      case LEA -> assign(operands.get(0), isAddressDerived(operands.get(1), derived), derived);
      case ST, MOV, TFR, SEX -> assign(operands.get(1), test.test(operands.get(0)), derived);
      case EXG ->
          assign(
              operands.get(0),
              test.test(operands.get(1)),
              assign(operands.get(1), test.test(operands.get(0)), derived));
      default ->
          operands.isEmpty() || operation.hasTarget()
              ? derived
              : assign(operands.get(0), operands.stream().anyMatch(test), derived);
    };
  }

  private static int assign(Operand destination, boolean isDerived, int derived) {
    if (destination instanceof Operand.Direct direct) {
      return isDerived ? derived | bit(direct.register()) : derived & ~bit(direct.register());
    }
    return isDerived && isOnStack(destination) ? derived | SPILLED : derived;
  }

  private static boolean isDerived(Operand operand, int derived, boolean loads) {
    if (operand instanceof Operand.Direct direct) {
      return (derived & bit(direct.register())) != 0;
    }
    return operand instanceof Operand.Memory
        && (loads
            || (isOnStack(operand) && (derived & SPILLED) != 0)
            || isAddressDerived(operand, derived));
  }

  private static boolean isAddressDerived(Operand operand, int derived) {
    return operand instanceof Operand.Memory memory
        && (derived & (bit(memory.base()) | bit(memory.index()))) != 0;
  }

  private static boolean isOnStack(Operand operand) {
    return operand instanceof Operand.Memory memory && memory.base() == Register.S;
  }

  private static int bit(@Nullable Register register) {
    return register == null ? 0 : 1 << register.ordinal();
  }

  /** Whether the code reads the first piece again and branches back, as it does to retry. */
  boolean retries(int firstReader, int secondReader) {
    List<Operand> first = places.instructionAt(firstReader).operands();
    Instruction instruction = places.instructionAt(secondReader);
    boolean readAgain = false;
    for (int i = 0; i < LONGEST_RETRY && instruction.operation() != Operation.BRA; i++) {
      for (Operand operand : instruction.operands()) {
        if (operand instanceof Operand.Target target && target.address() <= firstReader) {
          return readAgain;
        }
        readAgain |= i > 0 && first.stream().anyMatch(other -> isSamePlace(operand, other));
      }
      instruction = places.instructionAt(instruction.next());
    }
    return false;
  }

  private static boolean isSamePlace(Operand one, Operand other) {
    return one instanceof Operand.Memory a
        && other instanceof Operand.Memory b
        && a.base() == b.base()
        && a.index() == b.index()
        && a.offset() == b.offset();
  }
}
