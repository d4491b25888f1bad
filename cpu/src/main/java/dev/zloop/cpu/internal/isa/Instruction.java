package dev.zloop.cpu.internal.isa;

import static dev.zloop.bus.internal.AddressSpace.ADDRESS_MASK;

import java.util.List;

/**
 * One decoded instruction.
 *
 * @param address of its first byte
 * @param length in bytes, 1 to {@link #MAX_LENGTH}
 * @param operands in assembly order, as listed in {@link Operation}
 */
public record Instruction(int address, int length, Operation operation, List<Operand> operands) {
  /** The most bytes an instruction takes: a page-2 opcode, a postbyte and two 4-byte operands. */
  public static final int MAX_LENGTH = 11;

  public Instruction {
    operands = List.copyOf(operands);
  }

  public Operand operand(int position) {
    return operands.get(position);
  }

  /** The address of the instruction that follows in memory. */
  public int next() {
    return (address + length) & ADDRESS_MASK;
  }

  /**
   * Whether the manual says what this instruction does. It does not for {@link Operation#RESERVED},
   * for a short immediate as a destination, or for LEA, JMP and JSR with an operand that has no
   * address. Such instructions still have a length and operands.
   */
  public boolean isDefined() {
    return switch (operation) {
      case RESERVED -> false;
      case JMP, JSR -> operand(0) instanceof Operand.Memory;
      case LEA -> operand(1) instanceof Operand.Memory;
      case ST, MOV -> isWritable(1);
      case CLR, INC, DEC, COM, NEG, ROL, ROR, LSL, LSR, ASL, ASR -> isWritable(0);
      case BCLR, BSET, BTGL, BFEXT, BFINS -> isWritable(0);
      case DBNE, DBEQ, DBPL, DBMI, DBGT, DBLE, DBRN -> isWritable(0);
      default -> true;
    };
  }

  private boolean isWritable(int position) {
    return !(operand(position) instanceof Operand.Immediate);
  }
}
