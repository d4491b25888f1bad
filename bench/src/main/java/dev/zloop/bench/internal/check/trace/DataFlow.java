package dev.zloop.bench.internal.check.trace;

import dev.zloop.cpu.internal.isa.Instruction;
import dev.zloop.cpu.internal.isa.Operand;
import dev.zloop.cpu.internal.isa.Operation;
import dev.zloop.cpu.internal.isa.Register;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Follows the values of shared reads through registers and memory, as instructions execute. */
final class DataFlow {
  private static final int NO_OPERAND = -1;

  /** The flags have the PC's place among the registers, which no value of the PC needs. */
  private static final int FLAGS = Register.PC.ordinal();

  /** Something made from shared reads, and the instruction that made it. */
  record Value(Origins origins, int pc, int count) {}

  /** A load or store of the instruction in progress; {@code access} is null on the stack. */
  private record Transfer(int address, int size, int value, @Nullable Access access) {}

  private final Trace trace;
  private final Map<Integer, Value> memory = new HashMap<>();
  private final List<Transfer> loads = new ArrayList<>();
  private final List<Transfer> stores = new ArrayList<>();
  private @Nullable Access justLoaded;
  private boolean wasConstant;

  DataFlow(Trace trace) {
    this.trace = trace;
  }

  static @Nullable Value[] newRegisters() {
    return new Value[Register.values().length];
  }

  void transferred(boolean isWrite, int address, int size, int value, @Nullable Access access) {
    (isWrite ? stores : loads).add(new Transfer(address, size, value, access));
  }

  /** Call this when an instruction is over, with its context's registers. */
  void executed(Step step) {
    Instruction instruction = step.instruction();
    noteBits(instruction);
    switch (instruction.operation()) {
      case PSH -> push(step);
      case PUL -> pull(step);
      case EXG -> exchange(step);
      case RTS, RTI, NOP, ANDCC, ORCC, BRA, WAI, STOP, SWI, SYS, TRAP, SPARE, BGND, RESERVED -> {}
      default -> calculate(step);
    }
    if (instruction.operation() != Operation.TFR) {
      wasConstant = isConstant(instruction);
    }
    loads.clear();
    stores.clear();
  }

  /** An instruction that has just run. */
  interface Step {
    Instruction instruction();

    Trace.Position position();

    @Nullable Value[] registers();

    int valueOf(Register register);

    boolean hasJumped();
  }

  /** A compiler tests a bit with BRSET or BRCLR, or with a load and then AND or BIT. */
  private void noteBits(Instruction instruction) {
    Operation operation = instruction.operation();
    Access read = loads.isEmpty() ? null : loads.get(loads.size() - 1).access();
    Operand.Immediate constant =
        instruction.operands().size() > 1 && instruction.operand(1) instanceof Operand.Immediate it
            ? it
            : null;
    if (constant != null && read != null && operation.isBitOperation()) {
      read.bits = 1 << constant.value();
    } else if (constant != null
        && justLoaded != null
        && (operation == Operation.AND || operation == Operation.BIT)) {
      justLoaded.bits = constant.value();
    } else if (read != null
        && operation == Operation.BFEXT
        && instruction.operand(2) instanceof Operand.BitField field) {
      read.bits = (int) ((1L << field.width()) - 1) << field.offset();
    }
    if (operation != Operation.TFR) {
      justLoaded = operation == Operation.LD ? read : null;
    }
  }

  private static boolean isConstant(Instruction instruction) {
    return switch (instruction.operation()) {
      case CLR, INC, DEC -> true;
      case MOV -> instruction.operand(0) instanceof Operand.Immediate;
      case LD, AND, OR, BSET, BCLR -> instruction.operand(1) instanceof Operand.Immediate;
      default -> false;
    };
  }

  private void push(Step step) {
    List<Register> registers = listOf(step.instruction());
    for (int i = 0; i < stores.size() && i < registers.size(); i++) {
      remember(stores.get(i), take(step, registers.get(registers.size() - 1 - i)), step);
    }
  }

  private void pull(Step step) {
    List<Register> registers = listOf(step.instruction());
    for (int i = 0; i < loads.size() && i < registers.size(); i++) {
      step.registers()[registers.get(i).ordinal()] = made(take(loads.get(i)), step);
    }
  }

  private static List<Register> listOf(Instruction instruction) {
    return ((Operand.RegisterList) instruction.operand(0)).registers();
  }

  private void exchange(Step step) {
    int one = ((Operand.Direct) step.instruction().operand(0)).register().ordinal();
    int other = ((Operand.Direct) step.instruction().operand(1)).register().ordinal();
    Value first = step.registers()[one];
    step.registers()[one] = step.registers()[other];
    step.registers()[other] = first;
  }

  private void calculate(Step step) {
    Instruction instruction = step.instruction();
    Operation operation = instruction.operation();
    List<Operand> operands = instruction.operands();
    int destination = destination(operation);
    boolean compares =
        operation == Operation.CMP
            || operation == Operation.SUB
            || operation == Operation.SBC
            || operation == Operation.EOR;
    Origins addresses = Origins.NONE;
    Origins result = Origins.NONE;
    for (int i = 0; i < operands.size(); i++) {
      if (operands.get(i) instanceof Operand.Memory place) {
        addresses = addresses.with(take(step, place.base())).with(take(step, place.index()));
      } else if (operands.get(i) instanceof Operand.Direct direct
          && (i != destination || readsDestination(instruction))) {
        result = meet(result, take(step, direct.register()), compares);
      }
    }
    for (Transfer load : loads) {
      result = meet(result, take(load), compares);
    }
    result = meet(result, addresses, false);
    if (readsFlags(operation)) {
      result = meet(result, take(step, Register.PC, FLAGS), false);
    }
    if (operation == Operation.JMP || operation == Operation.JSR || operation == Operation.BSR) {
      branch(step, result, step.valueOf(Register.PC));
      stores.forEach(store -> remember(store, Origins.NONE, step));
      return;
    }
    if (operation.hasTarget()) {
      branch(step, result, step.hasJumped() ? 1 : 0);
    } else if (setsFlags(operation)) {
      step.registers()[FLAGS] = made(result, step);
    }
    if (destination != NO_OPERAND && operands.get(destination) instanceof Operand.Direct direct) {
      assign(step, direct.register(), result);
    }
    for (Transfer store : stores) {
      store(step, store, result);
    }
  }

  private static int destination(Operation operation) {
    return switch (operation) {
      case ST, MOV, TFR, SEX, CLB -> 1;
      case DBNE, DBEQ, DBPL, DBMI, DBGT, DBLE, DBRN -> 0;
      case CMP, BIT, JMP, JSR -> NO_OPERAND;
      default -> operation.hasTarget() ? NO_OPERAND : 0;
    };
  }

  private static boolean readsDestination(Instruction instruction) {
    Operation operation = instruction.operation();
    return switch (operation) {
      case LD, LEA, ST, MOV, TFR, SEX, CLB, CLR, BFEXT -> false;
      case MACU, MACS, BFINS -> true;
      default -> operation.hasTarget() || instruction.operands().size() < 3;
    };
  }

  private static boolean readsFlags(Operation operation) {
    return switch (operation) {
      case ADC, SBC, ROL, ROR, SAT -> true;
      case BRSET, BRCLR, BSR -> false;
      default -> operation.hasTarget() && !operation.isLoop();
    };
  }

  private static boolean setsFlags(Operation operation) {
    return switch (operation) {
      case MOV, LEA, TFR, SEX -> false;
      default -> true;
    };
  }

  private static Origins meet(Origins left, Origins right, boolean isComparison) {
    if (!left.isEmpty() && !right.isEmpty() && left != right) {
      var meeting = new Access.Meeting(left, right, isComparison);
      (left.reads().size() < right.reads().size() ? left : right)
          .reads()
          .forEach(read -> read.meetings.add(meeting));
    }
    return left.with(right);
  }

  private Origins take(Step step, @Nullable Register register) {
    return register == null || register == Register.PC
        ? Origins.NONE
        : take(step, register, register.ordinal());
  }

  private Origins take(Step step, Register register, int index) {
    return register == Register.S ? Origins.NONE : take(step.registers()[index]);
  }

  private Origins take(Transfer load) {
    Origins origins = load.access() == null ? Origins.NONE : Origins.of(load.access());
    for (int i = 0; i < load.size() && !memory.isEmpty(); i++) {
      origins = origins.with(take(memory.get(load.address() + i)));
    }
    return origins;
  }

  private Origins take(@Nullable Value value) {
    if (value == null) {
      return Origins.NONE;
    }
    trace.consumed.add(value.pc());
    return value.origins();
  }

  private static @Nullable Value made(Origins origins, Step step) {
    return origins.isEmpty()
        ? null
        : new Value(origins, step.position().pc(), step.position().count());
  }

  private void assign(Step step, Register register, Origins origins) {
    Value old = step.registers()[register.ordinal()];
    if (old != null && origins.isEmpty() && old.count() == step.position().count() - 1) {
      // Thrown away at once, it was never meant as a result.
      take(old);
    }
    step.registers()[register.ordinal()] = made(origins, step);
    if (!origins.isEmpty()) {
      note(Effect.Kind.REGISTER, step, register.ordinal(), step.valueOf(register), origins);
    }
  }

  private void branch(Step step, Origins origins, int value) {
    if (origins.isEmpty()) {
      return;
    }
    Trace.Position position = step.position();
    for (Access read : origins.reads()) {
      if (read.position.role() == position.role()
          && read.pass() == position.pass()
          && (read.branchFrame == null || position.frame().depth < read.branchFrame.depth)) {
        read.branchFrame = position.frame();
        read.branchCount = position.count();
      }
    }
    note(Effect.Kind.BRANCH, step, 0, value, origins);
  }

  private void store(Step step, Transfer store, Origins origins) {
    remember(store, origins, step);
    Access write = store.access();
    if (write == null) {
      if (!origins.isEmpty()) {
        note(Effect.Kind.LOCAL, step, store.address(), store.value(), origins);
      }
      return;
    }
    write.origins = origins;
    write.isConstant =
        isConstant(step.instruction())
            || (wasConstant && step.instruction().operation() == Operation.ST);
    for (Access read : origins.reads()) {
      if (!read.overlaps(write)) {
        read.isStoredElsewhere |= read.position.role() == write.position.role();
      } else if (read.position != write.position) {
        read.bits = -1;
      }
    }
    if (write.isRegister() && !origins.isEmpty() && write.updated().isEmpty()) {
      note(Effect.Kind.OUTPUT, step, 0, write.value(), origins);
    }
  }

  private void remember(Transfer store, Origins origins, Step step) {
    Value value = made(origins, step);
    for (int i = 0; i < store.size(); i++) {
      if (value != null) {
        memory.put(store.address() + i, value);
      } else if (!memory.isEmpty()) {
        memory.remove(store.address() + i);
      }
    }
  }

  private void note(Effect.Kind kind, Step step, int slot, int value, Origins origins) {
    if (step.position().role() != Trace.Role.OTHER) {
      trace.effects.add(new Effect(kind, step.position(), slot, value, origins));
    }
  }
}
