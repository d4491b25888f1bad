package dev.zloop.cpu.internal.translator;

import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.bus.internal.RegisterHandle;
import dev.zloop.cpu.internal.datapath.RegisterProfile;
import dev.zloop.cpu.internal.timing.BusTiming;
import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;

/**
 * Generates accesses to peripheral registers. A plain one is read or written in place. For any
 * other, the model and its observers find the CPU as the interpreter would have left it.
 */
record RegisterAccess(Transaction code) {
  /** The most ticks by which a later access of the same instruction can lengthen it. */
  private static final int LATER_TICKS = BusTiming.READ;

  /** Whether these bytes are known to be registers. */
  boolean covers(Value address, int size) {
    return address instanceof Value.Constant fixed
        && fixed.number() + size <= AddressSpace.REGISTER_SPACE;
  }

  /** Whether a computed address is expected to lead to registers, at least sometimes. */
  boolean expects(Value address, boolean write) {
    return !(address instanceof Value.Constant)
        && code.position.followsPointers()
        && expected(write) != RegisterProfile.NONE;
  }

  /** Jumps if the bytes at a computed address are registers. */
  void jumpIfCovered(Value address, int size, Label covered) {
    address.load(code.method);
    Value.of(AddressSpace.REGISTER_SPACE - size).load(code.method);
    code.method.visitJumpInsn(Opcodes.IF_ICMPLE, covered);
  }

  /**
   * Hands over if an event might be due within the instruction. An event can change memory, or what
   * it allows, so this must come before a register if memory is reached after it.
   */
  void requireNoEvent() {
    code.handOverUnlessLeft(LATER_TICKS);
  }

  /** Call this before the instruction has had any effect, if it will reach these fixed bytes. */
  void prepare(Value address, int size) {
    RegisterHandle handle = handleAt(address, size);
    if (!code.assumptions.watchesRegisters()
        && (handle.isPlainToRead() || handle.isPlainToWrite())) {
      requireNoEvent();
    }
  }

  /** The split of the access must have been charged, as for {@link #write}. */
  Value read(Value address, int size) {
    code.makeIrrevocable();
    if (isPlain(address, size, false)) {
      return code.keep(Value.call(RegisterHandle.class, "read", handle(address, size, false)));
    }
    code.publishState();
    Value value = code.keep(call("readRegister", address, size, false));
    if (code.assumptions.watchesRegisters()) {
      Value.call(Context.class, "tellOfRead", Frame.CONTEXT, address, Value.of(size), value)
          .load(code.method);
    }
    return value;
  }

  void write(Value address, int size, Value value) {
    code.makeIrrevocable();
    if (isPlain(address, size, true)) {
      Value.call(RegisterHandle.class, "write", handle(address, size, true), value)
          .load(code.method);
      return;
    }
    code.publishState();
    call("writeRegister", address, size, true, value, Value.of(code.assumptions.watchesRegisters()))
        .load(code.method);
  }

  private boolean isPlain(Value address, int size, boolean write) {
    return covers(address, size)
        && !code.assumptions.watchesRegisters()
        && !code.hasCalledOut()
        && (write
            ? handleAt(address, size).isPlainToWrite()
            : handleAt(address, size).isPlainToRead());
  }

  private Value call(String name, Value address, int size, boolean write, Value... more) {
    var arguments =
        new ArrayList<>(
            List.of(
                Frame.CONTEXT,
                handle(address, size, write),
                Value.of(handled(address, size, write)),
                address,
                Value.of(size)));
    arguments.addAll(List.of(more));
    return Value.call(Context.class, name, arguments.toArray(new Value[0]));
  }

  private Value handle(Value address, int size, boolean write) {
    return code.handles.of(handled(address, size, write), size);
  }

  /** The address that the access has a handle for. */
  private int handled(Value address, int size, boolean write) {
    return address instanceof Value.Constant fixed
        ? fixed.number()
        : Math.max(0, Math.min(expected(write), AddressSpace.REGISTER_SPACE - size));
  }

  private int expected(boolean write) {
    return code.assumptions.profile().expected(code.instruction.address(), write);
  }

  private RegisterHandle handleAt(Value address, int size) {
    return code.assumptions.space().handle(((Value.Constant) address).number(), size);
  }
}
