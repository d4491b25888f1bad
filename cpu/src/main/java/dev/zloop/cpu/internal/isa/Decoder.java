package dev.zloop.cpu.internal.isa;

import static dev.zloop.bus.internal.AddressSpace.ADDRESS_MASK;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;

/** Turns bytes into instructions. */
public final class Decoder {
  private final IntUnaryOperator byteAt;
  private final int address;
  private final List<Operand> operands = new ArrayList<>(3);
  private int length;

  /** The opcode and postbytes read so far, as one number. */
  private int word;

  private Decoder(IntUnaryOperator byteAt, int address) {
    this.byteAt = byteAt;
    this.address = address & ADDRESS_MASK;
  }

  /**
   * Decodes the instruction at an address. Every sequence of bytes is some instruction: an unused
   * opcode is SPARE or TRAP, a reserved postbyte acts as appendix A.4 says it does, and what the
   * manual leaves open is not {@linkplain Instruction#isDefined defined}.
   *
   * @param byteAt gives the byte at a 24-bit address, signed or not. It is asked for each byte of
   *     the instruction once, in order, and for no other.
   */
  public static Instruction decode(IntUnaryOperator byteAt, int address) {
    return new Decoder(byteAt, address).instruction();
  }

  /** The row of the table that these bytes select. */
  static Encoding encodingOf(IntUnaryOperator byteAt) {
    return new Decoder(byteAt, 0).encoding();
  }

  private Instruction instruction() {
    Encoding encoding = encoding();
    BitPattern pattern = encoding.pattern();
    word = read(word, pattern.length() - length);
    for (Slot slot : encoding.slots()) {
      operands.add(operand(slot, pattern));
    }
    Operation operation = encoding.operation();
    if (operation == Operation.EXG && operands.get(0).size() < operands.get(1).size()) {
      operation = Operation.SEX;
    }
    return new Instruction(address, length, operation, operands);
  }

  private Encoding encoding() {
    word = read(0, 1);
    boolean page2 = word == Encodings.PAGE_2;
    if (page2) {
      word = read(word, 1);
    }
    List<Encoding> candidates = Encodings.ofOpcode(page2, word & 0xFF);
    int postbyte = length;
    if (candidates.get(0).pattern().length() == postbyte) {
      return candidates.get(0);
    }
    word = read(word, 1);
    for (Encoding candidate : candidates) {
      if (candidate.pattern().matches(postbyte, word & 0xFF)) {
        return candidate;
      }
    }
    throw new AssertionError("no encoding for " + Integer.toHexString(word));
  }

  private Operand operand(Slot slot, BitPattern pattern) {
    int field = slot.field() == Slot.NO_FIELD ? 0 : pattern.get(word, slot.field());
    return switch (slot.kind()) {
      case REGISTER -> new Operand.Direct(Register.withCode(slot.first().ordinal() + field));
      case IMMEDIATE -> immediate(size(slot, pattern));
      case IMMEDIATE_U18 -> new Operand.Immediate(Mode.IMMEDIATE_U18, 3, field);
      case SOURCE, DESTINATION, ADDRESS -> opr(size(slot, pattern));
      case EXT24 -> new Operand.Memory(Mode.EXT24, size(slot, pattern), null, null, read(0, 3));
      case OFFSET_S8 -> new Operand.Memory(Mode.IDX_S8, 3, slot.first(), null, (byte) field);
      case TARGET -> target();
      case BIT_NUMBER -> constant(field % (Byte.SIZE * operands.get(0).statedSize()));
      case ONE_OR_TWO -> constant(field + 1);
      case SHIFT_COUNT -> shiftCount(field);
      case BIT_FIELD -> new Operand.BitField(field == 0 ? 32 : field, pattern.get(word, 'o'));
      case REGISTER_LIST -> registerList(pattern.get(word, 'm'), field);
      case TRAP_NUMBER -> constant(field);
    };
  }

  private int size(Slot slot, BitPattern pattern) {
    Slot.Size size = slot.size();
    if (size.field() != Slot.NO_FIELD) {
      return pattern.get(word, size.field()) + 1;
    }
    return size.bytes() != 0 ? size.bytes() : operands.get(0).size();
  }

  private static Operand constant(int value) {
    return new Operand.Immediate(Mode.FIELD, 1, value);
  }

  private Operand immediate(int size) {
    int unused = Integer.SIZE - Byte.SIZE * size;
    return new Operand.Immediate(Mode.IMMEDIATE, size, read(0, size) << unused >> unused);
  }

  private Operand opr(int size) {
    int postbyte = read(0, 1);
    OprForm form = OprForm.of(postbyte);
    return form.operand(read(postbyte, form.pattern().length() - 1), size);
  }

  private Operand shiftCount(int lowBit) {
    Operand count = opr(1);
    if (count instanceof Operand.Immediate high) {
      return new Operand.Immediate(high.mode(), 1, Math.max(high.value(), 0) << 1 | lowBit);
    }
    return count;
  }

  private Operand target() {
    int first = read(0, 1);
    boolean isShort = Encodings.RELATIVE_7.matches(0, first);
    BitPattern pattern = isShort ? Encodings.RELATIVE_7 : Encodings.RELATIVE_15;
    int offset = pattern.getSigned(read(first, pattern.length() - 1), 'o');
    return new Operand.Target(
        isShort ? Mode.RELATIVE_7 : Mode.RELATIVE_15, (address + offset) & ADDRESS_MASK);
  }

  private static Operand registerList(int group, int mask) {
    if (mask == 0) {
      return new Operand.RegisterList(Encodings.UNMASKED_REGISTERS.get(group));
    }
    List<Register> members = Encodings.MASKED_REGISTERS.get(group);
    List<Register> chosen = new ArrayList<>();
    for (int i = 0; i < members.size(); i++) {
      if ((mask >> (members.size() - 1 - i) & 1) != 0) {
        chosen.add(members.get(i));
      }
    }
    return new Operand.RegisterList(chosen);
  }

  /** Appends the next {@code count} bytes to {@code start}. */
  private int read(int start, int count) {
    int value = start;
    for (int i = 0; i < count; i++) {
      value = value << Byte.SIZE | byteAt.applyAsInt((address + length++) & ADDRESS_MASK) & 0xFF;
    }
    return value;
  }
}
