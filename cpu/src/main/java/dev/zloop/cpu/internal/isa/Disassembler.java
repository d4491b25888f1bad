package dev.zloop.cpu.internal.isa;

import dev.zloop.bus.internal.AddressSpace;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Writes instructions in GNU syntax, with addresses and large constants in hex. */
public final class Disassembler {
  /** The suffix letters of sizes 1 to 4. */
  public static final String SIZE_LETTERS = "bwpl";

  private static final int MAX_DECIMAL = 255;

  private final @Nullable IntFunction<@Nullable String> names;

  /** A disassembler that writes every address as a number. */
  public Disassembler() {
    this.names = null;
  }

  /**
   * A disassembler that names branch targets and absolute addresses.
   *
   * @param names gives the name of an address, or null to have it written as a number
   */
  public Disassembler(IntFunction<@Nullable String> names) {
    this.names = names;
  }

  /** The instruction as one line, such as {@code mov.w #1, (4,s)}. */
  public String text(Instruction instruction) {
    String mnemonic = instruction.operation().mnemonic() + suffix(instruction);
    var text = new StringJoiner(", ", mnemonic + " ", "").setEmptyValue(mnemonic);
    for (Operand operand : instruction.operands()) {
      text.add(operand(instruction, operand));
    }
    return text.toString();
  }

  private static String suffix(Instruction instruction) {
    Operation operation = instruction.operation();
    List<Operand> operands = instruction.operands();
    List<Operand> sized =
        switch (operation) {
          case MOV, CLR, INC, DEC, COM, NEG, ROL, ROR -> operands.subList(0, 1);
          case BFEXT, BFINS -> operands.subList(0, 2);
          case LSL, LSR, ASL, ASR ->
              operands.size() == 2 && operands.get(0) instanceof Operand.Direct
                  ? List.of()
                  : operands.subList(0, operands.size() - 1);
          case BCLR, BSET, BTGL, BRCLR, BRSET ->
              operands.get(0) instanceof Operand.Direct && operands.get(1) instanceof Operand.Direct
                  ? List.of()
                  : operands.subList(0, 1);
          default ->
              operation.isMath()
                  ? operands
                  : operation.isLoop() ? operands.subList(0, 1) : List.of();
        };
    var letters = new StringBuilder();
    for (Operand operand : sized) {
      if (operand.mode() != Mode.REGISTER) {
        letters.append(SIZE_LETTERS.charAt(operand.statedSize() - 1));
      }
    }
    return letters.isEmpty() ? "" : "." + letters;
  }

  private String operand(Instruction instruction, Operand operand) {
    if (operand instanceof Operand.Direct direct) {
      return direct.register().text();
    }
    if (operand instanceof Operand.Immediate immediate) {
      return "#" + immediate(instruction, immediate);
    }
    if (operand instanceof Operand.Memory memory) {
      return memory(memory);
    }
    if (operand instanceof Operand.Target target) {
      String name = name(target.address());
      int offset = (target.address() - instruction.address()) << Byte.SIZE >> Byte.SIZE;
      return name != null ? name : offset < 0 ? "*" + offset : "*+" + offset;
    }
    if (operand instanceof Operand.BitField field) {
      return "#" + field.width() + ":" + field.offset();
    }
    return registers(((Operand.RegisterList) operand).registers());
  }

  private static String immediate(Instruction instruction, Operand.Immediate immediate) {
    int value = immediate.value();
    if (instruction.operation().isSignedMath()) {
      return Integer.toString(value);
    }
    boolean readsAsUnsigned =
        switch (instruction.operation()) {
          case AND, OR, EOR, BIT, ANDCC, ORCC, MULU, MACU, DIVU, MODU, QMULU -> true;
          // A wider register gets these bytes zero-extended, unlike a short immediate.
          case MOV -> instruction.operand(1).size() > immediate.size();
          default -> false;
        };
    boolean isSmall = value >= -MAX_DECIMAL && value <= MAX_DECIMAL;
    if (isSmall && (value >= 0 || !readsAsUnsigned || immediate.mode() != Mode.IMMEDIATE)) {
      return Integer.toString(value);
    }
    return hex(immediate.unsigned());
  }

  private String memory(Operand.Memory memory) {
    Register base = memory.base();
    Register index = memory.index();
    String inside;
    if (base == null) {
      String name = name(memory.offset());
      inside = name != null ? name : hex(memory.offset());
      if (index != null) {
        inside = (memory.offset() <= MAX_DECIMAL ? memory.offset() : inside) + "," + index.text();
      } else if (!memory.mode().isIndirect()) {
        return inside;
      }
    } else {
      inside =
          switch (memory.mode()) {
            case PRE_INCREMENT -> "+" + base.text();
            case PRE_DECREMENT -> "-" + base.text();
            case POST_INCREMENT -> base.text() + "+";
            case POST_DECREMENT -> base.text() + "-";
            default -> (index != null ? index.text() : offset(memory.offset())) + "," + base.text();
          };
    }
    return memory.mode().isIndirect() ? "[" + inside + "]" : "(" + inside + ")";
  }

  /** An offset beyond nine bits is most often the address of a table. */
  private static String offset(int offset) {
    return offset >= -MAX_DECIMAL - 1 && offset <= MAX_DECIMAL
        ? Integer.toString(offset)
        : hex(offset & AddressSpace.ADDRESS_MASK);
  }

  private static String registers(List<Register> registers) {
    int group = Encodings.UNMASKED_REGISTERS.indexOf(registers);
    if (group >= 0) {
      return group == 0 ? "ALL" : "ALL16b";
    }
    var text = new StringJoiner(", ");
    for (Register register : registers) {
      text.add(register.text());
    }
    return text.toString();
  }

  private @Nullable String name(int address) {
    return names == null ? null : names.apply(address);
  }

  private static String hex(long value) {
    return "0x" + Long.toHexString(value).toUpperCase(Locale.ROOT);
  }
}
