package dev.zloop.ecu.internal.stack;

import dev.zloop.cpu.internal.isa.Instruction;
import dev.zloop.cpu.internal.isa.Operand;
import dev.zloop.cpu.internal.isa.Operation;
import dev.zloop.cpu.internal.isa.Register;

/** How many bytes SP is below a point of reference. */
public record Depth(Origin origin, int bytes) {
  static final Depth AT_ENTRY = new Depth(Origin.ENTRY, 0);
  static final Depth UNKNOWN = new Depth(Origin.UNKNOWN, 0);

  /** The point of reference. */
  public enum Origin {
    /** The SP at the entry, where the return address or the interrupt frame is. */
    ENTRY,
    /** A constant that the code has loaded into SP, after which it has no caller. */
    LOADED,
    /** None: SP was computed, or paths of different depths have met. */
    UNKNOWN
  }

  /** How many bytes one instruction puts on the stack, a call's return address included. */
  public static int pushedBy(Instruction instruction) {
    if (instruction.operation() == Operation.RTS) {
      return -Register.PC.size();
    }
    return AT_ENTRY.after(instruction).bytes
        + (ControlFlow.isCall(instruction) ? Register.PC.size() : 0);
  }

  /** The depth once the instruction is done, or the function that it calls has returned. */
  public Depth after(Instruction instruction) {
    Operation operation = instruction.operation();
    int pushed = 0;
    if (Effects.loads(instruction, Register.S)) {
      Operand source = instruction.operand(instruction.operands().size() - 1);
      if (operation == Operation.LD && source instanceof Operand.Immediate) {
        return new Depth(Origin.LOADED, 0);
      }
      if (operation != Operation.LEA || !(source instanceof Operand.Memory memory)) {
        return UNKNOWN;
      }
      if (Effects.fixedAddress(instruction, memory).isPresent()) {
        return new Depth(Origin.LOADED, 0);
      }
      if (!Effects.isStackSlot(memory)) {
        return UNKNOWN;
      }
      pushed = -memory.offset();
    }
    for (Operand operand : instruction.operands()) {
      if (operand instanceof Operand.RegisterList list) {
        pushed += operation == Operation.PSH ? list.size() : -list.size();
      } else if (operand instanceof Operand.Memory memory && memory.base() == Register.S) {
        pushed -= memory.mode().stepDirection() * memory.size();
      }
    }
    return origin == Origin.UNKNOWN ? this : new Depth(origin, bytes + pushed);
  }
}
