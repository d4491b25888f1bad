package dev.zloop.cpu.internal.translator;

import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.cpu.internal.isa.Operand;
import dev.zloop.cpu.internal.isa.Register;
import dev.zloop.cpu.internal.timing.BusTiming;

/**
 * Generates accesses to a peripheral register at a fixed address. The model and its observers find
 * the CPU as the interpreter would have left it.
 */
record RegisterAccess(Transaction code, MemoryAccess memory) {
  /**
   * Whether these bytes are registers, and all that the instruction reaches. A model may change
   * what memory allows, so an instruction that reaches both is left to the interpreter.
   */
  boolean covers(Value address, int size) {
    if (!(address instanceof Value.Constant fixed)
        || fixed.number() + size > AddressSpace.REGISTER_SPACE) {
      return false;
    }
    int places = 0;
    for (Operand operand : code.instruction.operands()) {
      if (operand instanceof Operand.Memory memory) {
        places += memory.mode().isIndirect() ? 2 : 1;
      }
    }
    return places == 1;
  }

  Value read(Value address, int size) {
    memory.requireUnwatched(false, address, size);
    Value left = prepare(address, size, BusTiming.READ);
    Value value =
        code.keep(
            Value.call(
                Translation.class, "readRegister", Frame.SELF, left, address, Value.of(size)));
    reloadStackPointer();
    return value;
  }

  void write(Value address, int size, Value value) {
    memory.requireUnwatched(true, address, size);
    Value left = prepare(address, size, BusTiming.WRITE);
    Value.call(Translation.class, "writeRegister", Frame.SELF, left, address, Value.of(size), value)
        .load(code.method);
    reloadStackPointer();
  }

  /** Returns the budget that is left at the end of the instruction. */
  private Value prepare(Value address, int size, int splitTicks) {
    if (BusTiming.splits(((Value.Constant) address).number(), size)) {
      code.spend(Value.of(splitTicks), splitTicks);
    }
    code.publishState();
    return code.budgetLeft();
  }

  /** A reset is repeated once the instruction has ended, but for what it did to S. */
  private void reloadStackPointer() {
    Frame.loadCells(code.method, code.position.cellsInLocals() & 1 << Register.S.ordinal());
  }
}
