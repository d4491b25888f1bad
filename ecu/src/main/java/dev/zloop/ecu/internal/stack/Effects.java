package dev.zloop.ecu.internal.stack;

import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.cpu.internal.isa.Instruction;
import dev.zloop.cpu.internal.isa.Operand;
import dev.zloop.cpu.internal.isa.Operation;
import dev.zloop.cpu.internal.isa.Register;
import java.util.List;
import java.util.OptionalInt;

/** What an instruction changes, as far as its operands tell. */
final class Effects {
  private Effects() {}

  /** Whether the register may hold something else afterwards. A call keeps none. */
  static boolean changes(Instruction instruction, Register register) {
    for (Operand operand : instruction.operands()) {
      if (operand instanceof Operand.Memory memory
          && memory.base() == register
          && memory.mode().stepDirection() != 0) {
        return true;
      }
      if (operand instanceof Operand.RegisterList list && list.registers().contains(register)) {
        return instruction.operation() == Operation.PUL;
      }
    }
    return ControlFlow.isCall(instruction) || loads(instruction, register);
  }

  /** Whether the register is a destination. */
  static boolean loads(Instruction instruction, Register register) {
    for (Operand operand : destinations(instruction)) {
      if (operand instanceof Operand.Direct direct && direct.register() == register) {
        return true;
      }
    }
    return false;
  }

  /** Whether the instruction writes the byte at {@code offset} from the SP before it. */
  static boolean storesOnStack(Instruction instruction, int offset) {
    for (Operand operand : destinations(instruction)) {
      if (operand instanceof Operand.Memory memory
          && isStackSlot(memory)
          && offset >= memory.offset()
          && offset < memory.offset() + memory.size()) {
        return true;
      }
    }
    return false;
  }

  /** Whether the operand is {@code (n,S)}. */
  static boolean isStackSlot(Operand.Memory memory) {
    return memory.base() == Register.S && isPlain(memory);
  }

  /** The address of an operand that depends on no register but the PC. */
  static OptionalInt fixedAddress(Instruction instruction, Operand.Memory memory) {
    if (!isPlain(memory) || (memory.base() != null && memory.base() != Register.PC)) {
      return OptionalInt.empty();
    }
    int base = memory.base() == null ? 0 : instruction.address();
    return OptionalInt.of(base + memory.offset() & AddressSpace.ADDRESS_MASK);
  }

  private static boolean isPlain(Operand.Memory memory) {
    return memory.index() == null
        && !memory.mode().isIndirect()
        && memory.mode().stepDirection() == 0;
  }

  private static List<Operand> destinations(Instruction instruction) {
    List<Operand> operands = instruction.operands();
    return switch (instruction.operation()) {
      case EXG -> operands;
      case ST, MOV, TFR, SEX, CLB -> operands.subList(1, 2);
      case CMP, BIT, BRCLR, BRSET, JMP, JSR, TBNE, TBEQ, TBPL, TBMI, TBGT, TBLE, TBRN -> List.of();
      default -> operands.subList(0, Math.min(1, operands.size()));
    };
  }
}
