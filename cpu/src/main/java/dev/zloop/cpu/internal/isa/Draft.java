package dev.zloop.cpu.internal.isa;

import static dev.zloop.bus.internal.AddressSpace.ADDRESS_MASK;

import dev.zloop.cpu.internal.isa.Encoder.Choice;
import dev.zloop.cpu.internal.isa.Encoder.Request;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An attempt to fit a request into one encoding. Each step returns whether it fitted, and leaves a
 * {@link #problem} only when the cause is the user's and not just this form's narrowness.
 */
final class Draft {
  private static final int ADDRESS_BITS = 24;
  private static final int MAX_COUNT = 31;

  private final Encoding encoding;
  private final BitPattern pattern;
  private final Request request;
  private final Operation operation;
  private final Choice choice;
  private final byte[] bytes = new byte[Instruction.MAX_LENGTH];
  private int length;
  private int word;
  private @Nullable String problem;

  Draft(Encoding encoding, Request request, Choice choice) {
    this.encoding = encoding;
    this.pattern = encoding.pattern();
    this.request = request;
    this.operation = request.operation();
    this.choice = choice;
    length = pattern.length();
    word = pattern.fixedBits();
  }

  boolean fill() {
    if (!request.suffix().isEmpty() && request.suffix().length() != encoding.suffixLength()) {
      return false;
    }
    for (int i = 0; i < encoding.slots().size(); i++) {
      if (!fill(encoding.slots().get(i), request.arguments().get(i))) {
        return false;
      }
    }
    for (int i = 0; i < pattern.length(); i++) {
      bytes[i] = (byte) pattern.byteOf(word, i);
    }
    if (Decoder.encodingOf(new Bytes(bytes)) != encoding) {
      // An earlier row owns these bytes.
      return fail(
          operation == Operation.TRAP
              ? "a trap number is one of 0x92..0x9F, 0xA8..0xAF and 0xB8..0xFF"
              : operation.mnemonic()
                  + " has no ."
                  + request.suffix()
                  + " size with these operands");
    }
    return true;
  }

  int length() {
    return length;
  }

  byte[] bytes() {
    return Arrays.copyOf(bytes, length);
  }

  @Nullable String problem() {
    return problem;
  }

  private boolean fill(Slot slot, Argument argument) {
    if (slot.kind() == Slot.Kind.REGISTER) {
      return set(slot, ((Argument.Named) argument).register().ordinal() - slot.first().ordinal());
    }
    int size = size(slot);
    if (size == 0) {
      return false;
    }
    if (slot.size().field() != Slot.NO_FIELD) {
      word |= pattern.place(slot.size().field(), size - 1);
    }
    long value =
        argument instanceof Argument.Constant constant
            ? constant.value()
            : argument instanceof Argument.Address address ? address.offset() : 0;
    return switch (slot.kind()) {
      case REGISTER -> throw new AssertionError();
      case IMMEDIATE -> immediate(value, size);
      case IMMEDIATE_U18 -> value >>> pattern.width(slot.field()) == 0 && set(slot, value);
      case SOURCE, DESTINATION, ADDRESS -> opr(slot, argument, size);
      case EXT24 -> isAddress(value) && append((int) value, 3);
      case OFFSET_S8 -> value == (byte) value && set(slot, value);
      case TARGET -> target(value);
      case BIT_NUMBER ->
          within("bit number", value, 0, Byte.SIZE * size(encoding.slots().get(0)) - 1)
              && set(slot, value);
      case ONE_OR_TWO -> oneOrTwo(value) && set(slot, value - 1);
      case SHIFT_COUNT ->
          argument instanceof Argument.Constant ? count(slot, value) : opr(slot, argument, size);
      case BIT_FIELD -> bitField(slot, (Argument.BitField) argument);
      case REGISTER_LIST -> registers(slot, ((Argument.Registers) argument).registers());
      case TRAP_NUMBER -> within("trap number", value, 0x92, 0xFF) && set(slot, value);
    };
  }

  /** The size of a slot's operand in bytes; 0 if the request does not settle on one that fits. */
  private int size(Slot slot) {
    Slot.Size size = slot.size();
    if (size.suffix() < 0) {
      return size.bytes() != 0
          ? size.bytes()
          : ((Argument.Named) request.arguments().get(0)).register().size();
    }
    int stated =
        request.suffix().isEmpty()
            ? unstatedSize(size.suffix())
            : Disassembler.SIZE_LETTERS.indexOf(request.suffix().charAt(size.suffix())) + 1;
    return size.bytes() == 0 || size.bytes() == stated ? stated : 0;
  }

  /** The size that a missing suffix letter must have meant. */
  private int unstatedSize(int letter) {
    List<Argument> arguments = request.arguments();
    if (operation.isBitOperation()
        && arguments.get(0) instanceof Argument.Named
        && arguments.get(1) instanceof Argument.Named) {
      // Chapter 6 gives the REG-REG form the byte size, whatever the register.
      return 1;
    }
    int size = 0;
    for (int i = 0; i < arguments.size(); i++) {
      Slot slot = encoding.slots().get(i);
      if (slot.size().suffix() != letter) {
        continue;
      }
      if (arguments.get(i) instanceof Argument.Named named) {
        size = size == 0 || size == named.register().size() ? named.register().size() : -1;
      } else if (slot.kind() == Slot.Kind.IMMEDIATE && isIntegerMath()) {
        long value = ((Argument.Constant) arguments.get(i)).value();
        size = 1;
        while (size < 4 && (value < least(size) || value > greatest(size))) {
          size *= 2;
        }
      }
    }
    if (size <= 0) {
      String example = operation.mnemonic() + "." + "w".repeat(encoding.suffixLength());
      fail(operation.mnemonic() + " needs a size suffix with these operands, as in " + example);
      return 0;
    }
    return size;
  }

  private boolean isIntegerMath() {
    return operation.isMath() && operation != Operation.QMULS && operation != Operation.QMULU;
  }

  /** Multiplication and division extend their operands, so there the sign matters. */
  private long least(int size) {
    return isIntegerMath() && !operation.isSignedMath() ? 0 : -(1L << Byte.SIZE * size - 1);
  }

  private long greatest(int size) {
    return (1L << Byte.SIZE * size - (isIntegerMath() && operation.isSignedMath() ? 1 : 0)) - 1;
  }

  private boolean immediate(long value, int size) {
    if (operation == Operation.MOV
        && value == -1
        && request.arguments().get(1) instanceof Argument.Named wider
        && wider.register().size() > size) {
      // Only the short immediate is sign-extended into a wider register.
      return false;
    }
    return within("immediate", value, least(size), greatest(size)) && append((int) value, size);
  }

  private boolean opr(Slot slot, Argument argument, int size) {
    if (argument instanceof Argument.Named named) {
      return append(OprForm.REGISTER.pattern(), 'i', named.register().ordinal());
    }
    if (argument instanceof Argument.Address address) {
      return memory(address);
    }
    long value = ((Argument.Constant) argument).value();
    boolean isAllOnes = slot.size().suffix() < 0 && value == (1L << Byte.SIZE * size) - 1;
    if (value == -1 || isAllOnes) {
      return append(OprForm.SHORT_IMMEDIATE.pattern(), 'o', 0);
    }
    if (value >= 1 && value <= 15) {
      return append(OprForm.SHORT_IMMEDIATE.pattern(), 'o', (int) value);
    }
    return fail("this operand takes only the immediates -1 and 1 to 15, not " + number(value));
  }

  private boolean memory(Argument.Address address) {
    long offset = address.offset();
    boolean isOffset = address.base() != null || address.index() != null;
    if (isOffset
        ? !within("offset", offset, -(1 << ADDRESS_BITS - 1), ADDRESS_MASK)
        : !isAddress(offset)) {
      return false;
    }
    int wanted = address.base() != null ? signed24(offset) : (int) offset & ADDRESS_MASK;
    OprForm chosen = null;
    for (OprForm form : OprForm.ALL) {
      if (form.holds(address, wanted)) {
        chosen = form;
        if (choice == Choice.SHORTEST) {
          break;
        }
      }
    }
    if (chosen == null) {
      return fail(
          "no such addressing mode; there are (n,x/y/s/p/Di), (Di,x/y/s), [n,x/y/s/p], [Di,x/y],"
              + " [n], (+x), (-x), (x+) and (x-) with x or y, (-s) and (s+)");
    }
    return append(chosen.word(address, wanted), chosen.pattern().length());
  }

  private boolean target(long target) {
    int offset = signed24(target - request.address());
    // A target just beyond either end of memory wraps round, as the PC does.
    if (target - request.address() != offset && !isAddress(target)) {
      return false;
    }
    for (BitPattern form : List.of(Encodings.RELATIVE_7, Encodings.RELATIVE_15)) {
      boolean fits = form.getSigned(form.place('o', offset), 'o') == offset;
      if (fits && (choice == Choice.SHORTEST || form == Encodings.RELATIVE_15)) {
        return append(form, 'o', offset);
      }
    }
    return fail(
        "the target is " + offset + " bytes away, but a branch reaches only -16384 to 16383");
  }

  private boolean oneOrTwo(long value) {
    if (value != 1 && value != 2 && encoding.slots().size() == 2) {
      return fail("a shift with two operands is by 1 or 2; give a destination register as well");
    }
    return value == 1 || value == 2;
  }

  private boolean count(Slot slot, long value) {
    return within("shift count", value, 0, MAX_COUNT)
        && set(slot, value & 1)
        && append(OprForm.SHORT_IMMEDIATE.pattern(), 'o', (int) value >> 1);
  }

  private boolean bitField(Slot slot, Argument.BitField field) {
    word |= pattern.place('o', (int) field.offset());
    // A width of 32 is encoded as 0, and GNU syntax writes it either way.
    return (field.width() == 0 || within("field width", field.width(), 1, 32))
        && within("field offset", field.offset(), 0, MAX_COUNT)
        && set(slot, field.width());
  }

  private boolean registers(Slot slot, List<Register> registers) {
    Set<Register> wanted = EnumSet.noneOf(Register.class);
    for (Register register : registers) {
      if (!wanted.add(register)) {
        return fail(register.text() + " is listed twice");
      }
    }
    for (int group = 0; group < 2 && !wanted.isEmpty(); group++) {
      List<Register> masked = Encodings.MASKED_REGISTERS.get(group);
      boolean isAll = wanted.equals(EnumSet.copyOf(Encodings.UNMASKED_REGISTERS.get(group)));
      if (isAll || masked.containsAll(wanted)) {
        int mask = 0;
        for (Register register : masked) {
          mask = mask << 1 | (!isAll && wanted.contains(register) ? 1 : 0);
        }
        word |= pattern.place('m', group);
        return set(slot, mask);
      }
    }
    return fail(
        "one "
            + operation.mnemonic()
            + " takes registers from cch, ccl, d0, d1, d2, d3 or from d4, d5, d6, d7, x, y,"
            + " or ALL, or ALL16b");
  }

  private boolean isAddress(long value) {
    return within("address", value, 0, ADDRESS_MASK);
  }

  private boolean within(String what, long value, long least, long greatest) {
    return (value >= least && value <= greatest)
        || fail(
            what + " " + number(value) + " is outside " + number(least) + ".." + number(greatest));
  }

  private boolean set(Slot slot, long value) {
    word |= pattern.place(slot.field(), (int) value);
    return true;
  }

  private boolean append(BitPattern form, char field, int value) {
    return append(form.fixedBits() | form.place(field, value), form.length());
  }

  private boolean append(int value, int count) {
    for (int i = count - 1; i >= 0; i--) {
      bytes[length++] = (byte) (value >> Byte.SIZE * i);
    }
    return true;
  }

  private boolean fail(String cause) {
    problem = cause;
    return false;
  }

  private static int signed24(long value) {
    return (int) value << Byte.SIZE >> Byte.SIZE;
  }

  private static String number(long value) {
    return value < 0x1000
        ? Long.toString(value)
        : "0x" + Long.toHexString(value).toUpperCase(Locale.ROOT);
  }
}
