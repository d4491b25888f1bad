package dev.zloop.cpu.internal.asm;

import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.cpu.internal.isa.Instruction;
import dev.zloop.cpu.internal.isa.Mode;
import dev.zloop.cpu.internal.isa.Operand;
import dev.zloop.cpu.internal.isa.Operation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** What an instruction does, without how it is encoded. Equivalent instructions have equal ones. */
record Meaning(Operation operation, List<Object> operands) {
  /** With branch targets as distances from the instruction. */
  static Meaning of(Instruction instruction) {
    List<Object> operands = new ArrayList<>();
    boolean isMove = instruction.operation() == Operation.MOV;
    for (Operand operand : instruction.operands()) {
      if (operand instanceof Operand.Direct direct) {
        operands.add(List.of(direct.register(), isMove ? direct.statedSize() : 0));
      } else if (operand instanceof Operand.Immediate immediate) {
        boolean isZeroExtended =
            isMove
                && immediate.mode() == Mode.IMMEDIATE
                && instruction.operand(1).size() > immediate.size();
        operands.add(
            List.of(isZeroExtended ? immediate.unsigned() : immediate.value(), immediate.size()));
      } else if (operand instanceof Operand.Memory memory) {
        Mode mode = memory.mode();
        Object access = mode.manualName().equals("(++IDX)") ? mode : mode.isIndirect();
        int offset = memory.offset() & AddressSpace.ADDRESS_MASK;
        operands.add(Arrays.asList(access, memory.size(), memory.base(), memory.index(), offset));
      } else if (operand instanceof Operand.Target target) {
        operands.add((target.address() - instruction.address()) & AddressSpace.ADDRESS_MASK);
      } else {
        operands.add(operand);
      }
    }
    return new Meaning(instruction.operation(), operands);
  }
}
