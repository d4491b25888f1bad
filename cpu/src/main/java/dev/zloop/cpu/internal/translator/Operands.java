package dev.zloop.cpu.internal.translator;

import static dev.zloop.bus.internal.AddressSpace.ADDRESS_MASK;

import dev.zloop.cpu.internal.alu.BitFields;
import dev.zloop.cpu.internal.datapath.DataBus;
import dev.zloop.cpu.internal.isa.Instruction;
import dev.zloop.cpu.internal.isa.Operand;
import dev.zloop.cpu.internal.isa.Register;

/** Generates the addressing modes of one instruction's operands, which are named by position. */
final class Operands {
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
      return peripherals.covers(address, operand.size())
          ? peripherals.read(address, operand.size())
          : memory.readRam(address, operand.size());
    }

    /** Writes a value that fits in {@link #bits}. */
    void write(Value value) {
      if (operand instanceof Operand.Direct direct) {
        code.set(direct.register(), narrow(value, bits, direct.size() * Byte.SIZE));
      } else if (peripherals.covers(address, operand.size())) {
        peripherals.write(address, operand.size(), value);
      } else {
        memory.writeRam(address, operand.size(), value);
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
  private final RegisterAccess peripherals;
  private final Transaction code;
  private final Instruction instruction;

  Operands(Transaction code) {
    this.code = code;
    instruction = code.instruction;
    memory = new MemoryAccess(code);
    peripherals = new RegisterAccess(code, memory);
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
    boolean onStack = place.base() == Register.S && !place.mode().isIndirect();
    Value address = locate(position);
    return peripherals.covers(address, place.size())
        ? peripherals.read(address, place.size())
        : memory.read(address, place.size(), onStack);
  }

  Destination destination(int position) {
    return destination(position, bits(position));
  }

  Destination destination(int position, int bits) {
    Operand operand = instruction.operand(position);
    Value address = Value.ZERO;
    if (operand instanceof Operand.Memory) {
      address = locate(position);
      if (!peripherals.covers(address, operand.size())) {
        memory.requireWritable(address, operand.size());
      }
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
    Value address = code.keep(sum == origin ? sum : sum.and(ADDRESS_MASK));
    return operand.mode().isIndirect()
        ? memory.read(address, DataBus.POINTER_BYTES, base == Register.S)
        : address;
  }

  private static Value narrow(Value value, int fromBits, int toBits) {
    return toBits < fromBits ? value.truncate(toBits) : value;
  }
}
