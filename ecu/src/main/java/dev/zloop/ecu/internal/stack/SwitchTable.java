package dev.zloop.ecu.internal.stack;

import dev.zloop.cpu.internal.isa.Instruction;
import dev.zloop.cpu.internal.isa.Operand;
import dev.zloop.cpu.internal.isa.Operation;
import dev.zloop.cpu.internal.isa.Register;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The table that CodeWarrior puts inside a function for a {@code switch}, from {@code start} up to
 * {@code end}. It holds unsigned offsets from its own start, and only the bounds tell how many:
 *
 * <pre>
 * cmp d2, #6
 * bhi default
 * dec d2
 * lea x, (8,p)
 * mov.b (d2,x), d6
 * jmp (d6,x)
 * </pre>
 *
 * @param jump the address of the JMP
 * @param targets where each entry leads, in the table's order
 */
public record SwitchTable(int jump, int start, int end, List<Integer> targets) {
  private static final int MAX_ENTRIES = 4096;
  private static final int MAX_STEPS_BACK = 8;

  /** {@code before} has, by address, the instruction that runs on into each. */
  static Optional<SwitchTable> at(
      Instruction jump, Map<Integer, Instruction> before, IntUnaryOperator byteAt) {
    Instruction load = before.get(jump.address());
    Instruction lea = load == null ? null : before.get(load.address());
    if (load == null
        || lea == null
        || load.operation() != Operation.MOV
        || lea.operation() != Operation.LEA
        || !(jump.operand(0) instanceof Operand.Memory sum)
        || !(load.operand(0) instanceof Operand.Memory entry)
        || !(lea.operand(1) instanceof Operand.Memory table)
        || sum.mode().isIndirect()
        || !is(load.operand(1), sum.index())
        || !is(lea.operand(0), sum.base())
        || entry.base() != sum.base()) {
      return Optional.empty();
    }
    int start = Effects.fixedAddress(lea, table).orElse(-1);
    long count = count(lea, before);
    if (start < 0 || count < 1 || count > MAX_ENTRIES) {
      return Optional.empty();
    }
    int end = start + (int) count * entry.size();
    List<Integer> targets = new ArrayList<>();
    for (int at = start; at < end; at += entry.size()) {
      int offset = 0;
      for (int i = 0; i < entry.size(); i++) {
        offset = offset << Byte.SIZE | byteAt.applyAsInt(at + i);
      }
      if (offset < 0) {
        return Optional.empty();
      }
      targets.add(start + offset);
    }
    return Optional.of(new SwitchTable(jump.address(), start, end, List.copyOf(targets)));
  }

  /** The upper bound, less what is then taken off the index, and one more. 0 if there is none. */
  private static long count(Instruction lea, Map<Integer, Instruction> before) {
    long lowest = 0;
    Instruction step = before.get(lea.address());
    for (int i = 0; step != null && i < MAX_STEPS_BACK; i++) {
      Instruction earlier = before.get(step.address());
      Operand.Immediate constant = constant(step);
      switch (step.operation()) {
        case DEC -> lowest++;
        case INC -> lowest--;
        case SUB, ADD -> {
          if (constant == null) {
            return 0;
          }
          lowest += step.operation() == Operation.SUB ? constant.value() : -constant.value();
        }
        case BHI, BGT -> {
          Operand.Immediate highest = earlier == null ? null : constant(earlier);
          return earlier == null || earlier.operation() != Operation.CMP || highest == null
              ? 0
              : (highest.value() - lowest & (1L << Byte.SIZE * earlier.operand(0).size()) - 1) + 1;
        }
        case LSL, ASL, TFR, SEX -> {}
        default -> {
          return 0;
        }
      }
      step = earlier;
    }
    return 0;
  }

  private static Operand.@Nullable Immediate constant(Instruction instruction) {
    return instruction.operands().size() == 2
            && instruction.operand(1) instanceof Operand.Immediate immediate
        ? immediate
        : null;
  }

  private static boolean is(Operand operand, @Nullable Register register) {
    return operand instanceof Operand.Direct direct && direct.register() == register;
  }
}
