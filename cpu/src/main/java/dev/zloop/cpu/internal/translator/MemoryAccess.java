package dev.zloop.cpu.internal.translator;

import static dev.zloop.bus.internal.AddressSpace.ADDRESS_MASK;

import dev.zloop.bus.internal.Memory;
import dev.zloop.cpu.internal.datapath.BigEndian;
import dev.zloop.cpu.internal.isa.Register;
import dev.zloop.cpu.internal.timing.BusTiming;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** Generates loads and stores of plain memory. Anything else is handed to the interpreter. */
final class MemoryAccess {
  private static final int LANE_BITS = 2;
  private static final int LANE_MASK = (1 << LANE_BITS) - 1;

  private final Transaction code;
  private final Assumptions assumptions;
  private final MethodVisitor method;

  MemoryAccess(Transaction code) {
    this.code = code;
    assumptions = code.assumptions;
    method = code.method;
  }

  /** Reads from any memory or, to save code, from RAM alone. The split must have been charged. */
  Value read(Value address, int size, boolean ramOnly) {
    if (address instanceof Value.Constant fixed && !assumptions.isInRam(fixed.number(), size)) {
      if (assumptions.space().memoryAt(fixed.number()) == null) {
        code.refuse();
      }
      return readElsewhere(address, size);
    }
    if (ramOnly || address instanceof Value.Constant) {
      requireRam(address, size);
      requireUnwatched(false, address, size);
      return code.keep(get(address, size));
    }
    var elsewhere = new Label();
    var done = new Label();
    Value.Local value = code.temporary(false);
    jumpOutsideRam(address, size, elsewhere);
    requireUnwatched(false, address, size);
    value.assign(method, get(address, size));
    method.visitJumpInsn(Opcodes.GOTO, done);
    method.visitLabel(elsewhere);
    value.assign(method, readElsewhere(address, size));
    method.visitLabel(done);
    return value;
  }

  /** Hands over unless these bytes are RAM. */
  void requireRam(Value address, int size) {
    if (!(address instanceof Value.Constant fixed)) {
      jumpOutsideRam(address, size, code.handOver());
    } else if (!assumptions.isInRam(fixed.number(), size)) {
      code.refuse();
    }
  }

  /** Hands over unless these bytes are RAM that holds no decoded code. */
  void requireWritable(Value address, int size) {
    requireRam(address, size);
    requireUnwatched(true, address, size);
    Memory ram = assumptions.ram();
    if (address instanceof Value.Constant fixed) {
      if (assumptions.mayHoldCode(fixed.number(), size)) {
        code.refuse();
      }
    } else if (assumptions.mayHoldCode(ram.start(), ram.bytes().length)) {
      Value belowEnd = address.plus(-assumptions.codeEnd());
      Value aboveStart = Value.of(assumptions.codeStart() - size).minus(address);
      code.handOverIf(belowEnd.and(aboveStart), Opcodes.IFLT);
    }
  }

  /** Reads bytes of the stack that have passed {@link #requireRam}. */
  Value readRam(Value address, int size) {
    requireUnwatched(false, address, size);
    chargeSplit(address, size, BusTiming.READ);
    return code.keep(get(address, size));
  }

  /** Writes bytes of the stack that have passed {@link #requireWritable}. */
  void writeRam(Value address, int size, Value value) {
    chargeSplit(address, size, BusTiming.WRITE);
    put(address, size, value);
  }

  void put(Value address, int size, Value value) {
    code.store(
        Value.call(BigEndian.class, "put" + size, Frame.WRITTEN_RAM, offset(address), value));
  }

  /** Moves S down over {@code size} writable bytes, and returns their address. */
  Value reserveStack(int size) {
    Value address = code.keep(code.get(Register.S).plus(-size));
    requireWritable(address, size);
    code.set(Register.S, address);
    return address;
  }

  /** Moves S up over {@code size} bytes of RAM, and returns their address. */
  Value releaseStack(int size) {
    Value address = code.get(Register.S);
    requireRam(address, size);
    code.set(Register.S, address.plus(size).and(ADDRESS_MASK));
    return address;
  }

  /** Hands over if these bytes, which are RAM unless their address is fixed, have a watchpoint. */
  void requireUnwatched(boolean write, Value address, int size) {
    if (address instanceof Value.Constant fixed) {
      if (assumptions.watchpoints().covers(write, fixed.number(), size)) {
        code.refuse();
      }
    } else if (assumptions.watchpoints().covers(write, assumptions.ram())) {
      Value table = write ? Frame.WRITE_CLEARANCES : Frame.READ_CLEARANCES;
      Value clearance = Value.call(BigEndian.class, "get1", table, offset(address));
      code.handOverIf(clearance.plus(-size), Opcodes.IFLT);
    }
  }

  Value get(Value address, int size) {
    return Value.call(BigEndian.class, "get" + size, Frame.RAM, offset(address));
  }

  private Value offset(Value address) {
    return uncut(address).plus(-assumptions.ram().start());
  }

  private static Value uncut(Value address) {
    return address instanceof Value.Address cut ? cut.sum() : address;
  }

  private Value readElsewhere(Value address, int size) {
    Value read =
        code.keep(Value.call(Context.class, "readPlain", Frame.CONTEXT, address, Value.of(size)));
    code.handOverIf(read, Opcodes.IFLT);
    return read.toInt();
  }

  // In this form HotSpot makes the two tests one, and merges it with the array's bounds check.
  private void jumpOutsideRam(Value address, int size, Label outside) {
    offset(address).load(method);
    method.visitJumpInsn(Opcodes.IFLT, outside);
    offset(address).load(method);
    Value.of(assumptions.ram().bytes().length - size).load(method);
    method.visitJumpInsn(Opcodes.IF_ICMPGT, outside);
  }

  /** {@link BusTiming#splits}, without a branch. */
  void chargeSplit(Value address, int size, int ticks) {
    if (size > 1) {
      Value splits = uncut(address).and(LANE_MASK).plus(size - 1).shiftRight(LANE_BITS);
      code.spend(splits.shiftLeft(Integer.numberOfTrailingZeros(ticks)), ticks);
    }
  }
}
