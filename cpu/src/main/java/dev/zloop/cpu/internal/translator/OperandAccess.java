package dev.zloop.cpu.internal.translator;

import dev.zloop.cpu.internal.datapath.DataBus;
import dev.zloop.cpu.internal.datapath.VariableObserver;
import dev.zloop.cpu.internal.isa.Register;
import dev.zloop.cpu.internal.timing.BusTiming;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** Generates the load or store of a memory operand, which may be in memory or in a register. */
final class OperandAccess {
  private final Transaction code;
  private final MethodVisitor method;
  private final MemoryAccess memory;
  private final RegisterAccess peripherals;

  OperandAccess(Transaction code, MemoryAccess memory) {
    this.code = code;
    this.memory = memory;
    method = code.method;
    peripherals = new RegisterAccess(code);
  }

  /** Whether a load from there can run a model. */
  boolean mayReadRegister(Value address, int size) {
    return peripherals.covers(address, size) || peripherals.expects(address, false);
  }

  /** See {@link RegisterAccess#requireNoEvent}. */
  void requireNoEvent() {
    peripherals.requireNoEvent();
  }

  /** Reads from anywhere or, to save code, from RAM alone. */
  Value read(Value address, int size, boolean ramOnly) {
    memory.chargeSplit(address, size, BusTiming.READ);
    if (peripherals.covers(address, size)) {
      peripherals.prepare(address, size);
      return peripherals.read(address, size);
    }
    if (ramOnly || !peripherals.expects(address, false)) {
      return readMemory(address, size, ramOnly);
    }
    // Only one of the two ways could tell of an earlier access.
    if (code.hasObservations()) {
      code.refuse();
    }
    Value.Local value = code.temporary(false);
    var isRegister = new Label();
    var done = new Label();
    peripherals.jumpIfCovered(address, size, isRegister);
    value.assign(method, readMemory(address, size, false));
    code.makeIrrevocable();
    method.visitJumpInsn(Opcodes.GOTO, done);
    method.visitLabel(isRegister);
    value.assign(method, peripherals.read(address, size));
    method.visitLabel(done);
    return value;
  }

  /** The pointer of an indirect mode, which only the interpreter reads from a register. */
  Value readPointer(Value address, boolean ramOnly) {
    memory.chargeSplit(address, DataBus.POINTER_BYTES, BusTiming.READ);
    return readMemory(address, DataBus.POINTER_BYTES, ramOnly);
  }

  private Value readMemory(Value address, int size, boolean ramOnly) {
    Value value = memory.read(address, size, ramOnly);
    observe(false, address, size);
    return value;
  }

  /** Hands over unless {@link #readBack} and {@link #write} can reach these bytes. */
  void requireWritable(Value address, int size, boolean readsToo) {
    if (peripherals.covers(address, size)) {
      peripherals.prepare(address, size);
      return;
    }
    var done = new Label();
    if (peripherals.expects(address, true)) {
      peripherals.jumpIfCovered(address, size, done);
    }
    memory.requireWritable(address, size);
    if (readsToo) {
      memory.requireUnwatched(false, address, size);
    }
    method.visitLabel(done);
  }

  /** Reads what the instruction will then write. */
  Value readBack(Value address, int size) {
    memory.chargeSplit(address, size, BusTiming.READ);
    Value.Local value = code.temporary(false);
    eitherWay(
        address,
        size,
        () -> value.assign(method, peripherals.read(address, size)),
        () -> {
          value.assign(method, memory.get(address, size));
          observe(false, address, size);
        });
    return value;
  }

  void write(Value address, int size, Value value) {
    memory.chargeSplit(address, size, BusTiming.WRITE);
    eitherWay(
        address,
        size,
        () -> peripherals.write(address, size, value),
        () -> {
          observe(true, address, size);
          memory.put(address, size, value);
        });
  }

  private void eitherWay(Value address, int size, Runnable ofRegister, Runnable ofMemory) {
    if (peripherals.covers(address, size)) {
      ofRegister.run();
    } else if (!peripherals.expects(address, true)) {
      ofMemory.run();
    } else {
      var isRegister = new Label();
      var done = new Label();
      code.makeIrrevocable();
      peripherals.jumpIfCovered(address, size, isRegister);
      ofMemory.run();
      code.makeIrrevocable();
      method.visitJumpInsn(Opcodes.GOTO, done);
      method.visitLabel(isRegister);
      ofRegister.run();
      method.visitLabel(done);
    }
  }

  private void observe(boolean write, Value address, int size) {
    boolean isFlash =
        address instanceof Value.Constant fixed && fixed.number() >= VariableObserver.END;
    if (code.assumptions.observesVariables() && !isFlash) {
      Value access = Value.of(Context.describeAccess(code.instruction.address(), write, size));
      code.observe(
          Value.call(
              Context.class,
              "observe",
              Frame.CONTEXT,
              code.progress(),
              code.get(Register.S),
              address,
              access));
    }
  }
}
