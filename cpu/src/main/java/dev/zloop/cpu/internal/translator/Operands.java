package dev.zloop.cpu.internal.translator;

import static dev.zloop.bus.internal.AddressSpace.ADDRESS_MASK;

import dev.zloop.cpu.internal.alu.BitFields;
import dev.zloop.cpu.internal.isa.Instruction;
import dev.zloop.cpu.internal.isa.Operand;
import dev.zloop.cpu.internal.isa.Operation;
import dev.zloop.cpu.internal.isa.Register;
import java.util.EnumSet;
import java.util.Set;

/** Generates the addressing modes of one instruction's operands, which are named by position. */
final class Operands {
  private static final Set<Operation> ONLY_WRITING =
      EnumSet.of(Operation.ST, Operation.MOV, Operation.CLR, Operation.BFEXT);

  /** An operand that has been located and may be written. */
  final class Destination {
    final int bits;
    private final Operand operand;
    private final Value address;

    private Destination(Operand operand, int bits, Value address) {
      this.operand = operand;
      this.bits = bits;
      this.address = address;
    }

    Value read() {
      if (operand instanceof Operand.Direct direct) {
        return code.get(direct.register());
      }
      return access.readBack(address, operand.size());
    }

    /** Writes a value that fits in {@link #bits}. */
    void write(Value value) {
      if (operand instanceof Operand.Direct direct) {
        code.set(direct.register(), narrow(value, bits, direct.size() * Byte.SIZE));
      } else {
        access.write(address, operand.size(), value);
      }
    }

    /** Truncates a result, writes it and returns it. */
    Value writeTruncated(Value value) {
      Value result = code.keep(value.truncate(bits));
      write(result);
      return result;
    }
  }

  final MemoryAccess memory;
  private final OperandAccess access;
  private final Transaction code;
  private final Instruction instruction;

  Operands(Transaction code) {
    this.code = code;
    instruction = code.instruction;
    memory = new MemoryAccess(code);
    access = new OperandAccess(code, memory);
  }

  int count() {
    return instruction.operands().size();
  }

  int bits(int position) {
    return instruction.operand(position).size() * Byte.SIZE;
  }

  Register register(int position) {
    return ((Operand.Direct) instruction.operand(position)).register();
  }

  int target() {
    return ((Operand.Target) instruction.operand(count() - 1)).address();
  }

  /** An operand at its own width. */
  Value read(int position) {
    return read(position, bits(position));
  }

  /** An operand of an operation that is {@code bits} wide. */
  Value read(int position, int bits) {
    Operand operand = instruction.operand(position);
    if (operand instanceof Operand.Direct direct) {
      return narrow(code.get(direct.register()), bits(position), bits);
    }
    if (operand instanceof Operand.Immediate immediate) {
      return Value.of(immediate.value()).truncate(bits);
    }
    if (operand instanceof Operand.BitField field) {
      return Value.of(BitFields.parameter(field.width(), field.offset()));
    }
    var place = (Operand.Memory) operand;
    Value address = locate(position);
    if (position < lastInMemory() && access.mayReadRegister(address, place.size())) {
      access.requireNoEvent();
    }
    return access.read(address, place.size(), isOnStack(place));
  }

  /** MOV. A register cannot be read twice, so the destination is checked before it is. */
  void copy(int bits) {
    if (!(instruction.operand(0) instanceof Operand.Memory from)
        || !(instruction.operand(1) instanceof Operand.Memory to)
        || to.mode().isIndirect()) {
      Value value = read(0, bits);
      destination(1, bits).write(value);
      return;
    }
    Value address = locate(0);
    if (access.mayReadRegister(address, from.size())) {
      access.requireNoEvent();
    }
    code.tryOut(() -> destination(1, bits));
    Value value = access.read(address, from.size(), isOnStack(from));
    access.write(locate(1), to.size(), value);
  }

  private int lastInMemory() {
    int last = count() - 1;
    while (last >= 0 && !(instruction.operand(last) instanceof Operand.Memory)) {
      last--;
    }
    return last;
  }

  private static boolean isOnStack(Operand.Memory place) {
    return place.base() == Register.S && !place.mode().isIndirect();
  }

  Destination destination(int position) {
    return destination(position, bits(position));
  }

  Destination destination(int position, int bits) {
    Operand operand = instruction.operand(position);
    Value address = Value.ZERO;
    if (operand instanceof Operand.Memory) {
      address = locate(position);
      access.requireWritable(address, operand.size(), !ONLY_WRITING.contains(code.operation()));
    }
    return new Destination(operand, bits, address);
  }

  /** A memory operand's address. This steps the base register and reads the pointer, if any. */
  Value locate(int position) {
    var operand = (Operand.Memory) instruction.operand(position);
    Register base = operand.base();
    Register index = operand.index();
    int step = operand.mode().stepDirection() * operand.size();
    int offset = operand.offset() + (operand.mode().stepsFirst() ? step : 0);
    Value origin = Value.ZERO;
    if (base == Register.PC) {
      origin = Value.of(instruction.address());
    } else if (base != null) {
      origin = code.get(base);
      if (step != 0) {
        code.set(base, origin.plus(step).and(ADDRESS_MASK));
      }
    }
    Value sum = origin.plus(offset);
    if (index != null) {
      Value distance = code.get(index);
      sum = (index.isSignedIndex() ? distance.signExtend(Short.SIZE) : distance).plus(sum);
    }
    Value kept = code.keep(sum);
    Value address =
        sum == origin
            ? kept
            : kept instanceof Value.Constant ? kept.and(ADDRESS_MASK) : new Value.Address(kept);
    return operand.mode().isIndirect() ? access.readPointer(address, base == Register.S) : address;
  }

  private static Value narrow(Value value, int fromBits, int toBits) {
    return toBits < fromBits ? value.truncate(toBits) : value;
  }
}
