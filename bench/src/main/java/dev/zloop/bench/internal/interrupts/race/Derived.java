package dev.zloop.bench.internal.interrupts.race;

import dev.zloop.cpu.internal.datapath.DataBus;
import dev.zloop.cpu.internal.isa.Instruction;
import dev.zloop.cpu.internal.isa.Operand;
import dev.zloop.cpu.internal.isa.Operation;
import dev.zloop.cpu.internal.isa.Register;
import dev.zloop.ecu.internal.stack.Depth;
import java.math.BigInteger;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What holds something that is made from one value.
 *
 * @param registers a bit for each, by ordinal
 * @param stack a bit for each byte from S upwards
 */
record Derived(int registers, BigInteger stack) {
  static final Derived NOTHING = new Derived(0, BigInteger.ZERO);

  /** Locals further up than this are not followed. */
  private static final int MAX_OFFSET = 4096;

  boolean isEmpty() {
    return equals(NOTHING);
  }

  Derived called() {
    return pushed(DataBus.POINTER_BYTES);
  }

  Derived returned() {
    return pushed(-DataBus.POINTER_BYTES);
  }

  private Derived pushed(int bytes) {
    return new Derived(
        registers, Math.abs(bytes) > MAX_OFFSET ? BigInteger.ZERO : stack.shiftLeft(bytes));
  }

  /** {@code loads} says that the instruction's memory operand is the value itself. */
  Derived after(Instruction instruction, boolean loads) {
    List<Operand> operands = instruction.operands();
    Operation operation = instruction.operation();
    Derived moved = pushed(Depth.pushedBy(instruction));
    return switch (operation) {
      case PSH, PUL -> throughStack(moved, (Operand.RegisterList) operands.get(0), operation);
      case CMP, BIT, JMP, JSR -> moved;
      case CLR -> moved.with(operands.get(0), false);
      case LD -> moved.with(operands.get(0), holds(operands.get(1), loads));
      case LEA -> moved.with(operands.get(0), isAddress(operands.get(1)));
      case ST, MOV, TFR, SEX -> moved.with(operands.get(1), holds(operands.get(0), loads));
      case EXG ->
          moved
              .with(operands.get(0), holds(operands.get(1), loads))
              .with(operands.get(1), holds(operands.get(0), loads));
      default -> {
        if (operands.isEmpty() || operation.hasTarget()) {
          yield moved;
        }
        boolean keeps =
            operands.size() < 3
                || operation == Operation.MACS
                || operation == Operation.MACU
                || operation == Operation.BFINS;
        yield moved.with(
            operands.get(0),
            operands.stream().skip(keeps ? 0 : 1).anyMatch(each -> holds(each, loads)));
      }
    };
  }

  private Derived throughStack(Derived moved, Operand.RegisterList list, Operation operation) {
    Derived result = moved;
    int offset = 0;
    for (Register register : list.registers()) {
      BigInteger bytes = bytes(offset, register.size());
      result =
          operation == Operation.PSH
              ? result.with(bytes, (registers & bit(register)) != 0)
              : result.with(new Operand.Direct(register), stack.and(bytes).signum() != 0);
      offset += register.size();
    }
    return result;
  }

  boolean holds(Operand operand, boolean loads) {
    if (operand instanceof Operand.Direct direct) {
      return (registers & bit(direct.register())) != 0;
    }
    return operand instanceof Operand.Memory
        && (loads || stack.and(slot(operand)).signum() != 0 || isAddress(operand));
  }

  private boolean isAddress(Operand operand) {
    return operand instanceof Operand.Memory memory
        && (registers & (bit(memory.base()) | bit(memory.index()))) != 0;
  }

  private Derived with(Operand destination, boolean isDerived) {
    if (destination instanceof Operand.Direct direct) {
      int bit = bit(direct.register());
      return new Derived(isDerived ? registers | bit : registers & ~bit, stack);
    }
    return with(slot(destination), isDerived);
  }

  private Derived with(BigInteger bytes, boolean isDerived) {
    return new Derived(registers, isDerived ? stack.or(bytes) : stack.andNot(bytes));
  }

  private static BigInteger slot(Operand operand) {
    return operand instanceof Operand.Memory memory
            && memory.base() == Register.S
            && memory.index() == null
            && !memory.mode().isIndirect()
            && memory.offset() >= 0
            && memory.offset() < MAX_OFFSET
        ? bytes(memory.offset(), memory.size())
        : BigInteger.ZERO;
  }

  private static BigInteger bytes(int offset, int size) {
    return BigInteger.valueOf((1L << size) - 1).shiftLeft(offset);
  }

  private static int bit(@Nullable Register register) {
    return register == null ? 0 : 1 << register.ordinal();
  }
}
