package dev.zloop.cpu.internal.translator;

import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.IFGE;
import static org.objectweb.asm.Opcodes.IFGT;
import static org.objectweb.asm.Opcodes.IFLE;
import static org.objectweb.asm.Opcodes.IFLT;
import static org.objectweb.asm.Opcodes.IFNE;

import dev.zloop.cpu.internal.alu.Flags;
import dev.zloop.cpu.internal.datapath.DataBus;
import dev.zloop.cpu.internal.isa.Operation;
import dev.zloop.cpu.internal.timing.BusTiming;
import dev.zloop.cpu.internal.timing.InstructionTiming;

/** Branches, jumps, calls and returns, up to the point where the way is chosen. */
record FlowEmitter(Transaction code, Operands operands) {
  Flow emit() {
    return switch (code.operation()) {
      case BRA -> always();
      case BSR -> call(Value.of(operands.target()));
      case JSR -> call(operands.locate(0));
      case JMP -> new Flow.Jump(Flow.Kind.PLAIN, operands.locate(0));
      case RTS -> returnToCaller();
      case BRCLR, BRSET -> onBit();
      case TBNE, TBEQ, TBPL, TBMI, TBGT, TBLE, TBRN -> onValue(operands.read(0));
      case DBNE, DBEQ, DBPL, DBMI, DBGT, DBLE, DBRN -> onDecrement();
      default -> onFlags();
    };
  }

  private Flow always() {
    int target = operands.target();
    code.spend(Value.of(InstructionTiming.takenBranch(target) - BusTiming.refill(target)), 0);
    return new Flow.Jump(Flow.Kind.PLAIN, Value.of(target));
  }

  private Flow call(Value target) {
    Value address = operands.memory.reserveStack(DataBus.POINTER_BYTES);
    operands.memory.writeRam(address, DataBus.POINTER_BYTES, Value.of(code.instruction.next()));
    return new Flow.Jump(Flow.Kind.CALL, target);
  }

  private Flow returnToCaller() {
    Value address = operands.memory.releaseStack(DataBus.POINTER_BYTES);
    Value target = operands.memory.readRam(address, DataBus.POINTER_BYTES);
    if (code.assumptions.observesVariables()) {
      code.store(
          Value.call(
              Context.class,
              "returned",
              Frame.CONTEXT,
              Value.of(code.instruction.address()),
              target));
    }
    return new Flow.Jump(Flow.Kind.RETURN, target);
  }

  private Flow onBit() {
    Value set = code.keep(BitEmitter.hasBit(operands.read(0), BitEmitter.selectedBit(operands)));
    code.setFlag(Flags.C, set);
    return branch(set, code.operation() == Operation.BRSET ? IFEQ : IFNE);
  }

  private Flow onDecrement() {
    Operands.Destination counter = operands.destination(0);
    return onValue(counter.writeTruncated(counter.read().plus(-1)));
  }

  private Flow onValue(Value value) {
    Value signed = value.alignLeft(operands.bits(0));
    return switch (code.operation()) {
      case TBNE, DBNE -> branch(code.keep(value), IFEQ);
      case TBEQ, DBEQ -> branch(code.keep(value), IFNE);
      case TBPL, DBPL -> branch(code.keep(signed), IFLT);
      case TBMI, DBMI -> branch(code.keep(signed), IFGE);
      case TBGT, DBGT -> branch(code.keep(signed), IFLE);
      case TBLE, DBLE -> branch(code.keep(signed), IFGT);
      default -> Flow.NEXT;
    };
  }

  private Flow onFlags() {
    return switch (code.operation()) {
      case BHI -> branch(higher(), IFEQ);
      case BLS -> branch(higher(), IFNE);
      case BCC -> branch(code.flag(Flags.C), IFNE);
      case BCS -> branch(code.flag(Flags.C), IFEQ);
      case BNE -> branch(code.flag(Flags.Z), IFEQ);
      case BEQ -> branch(code.flag(Flags.Z), IFNE);
      case BVC -> branch(code.flag(Flags.V), IFLT);
      case BVS -> branch(code.flag(Flags.V), IFGE);
      case BPL -> branch(code.flag(Flags.N), IFLT);
      case BMI -> branch(code.flag(Flags.N), IFGE);
      case BGE -> branch(less(), IFLT);
      case BLT -> branch(less(), IFGE);
      case BGT -> branch(greater(), IFEQ);
      case BLE -> branch(greater(), IFNE);
      default -> throw new IllegalArgumentException(code.operation() + " does not branch");
    };
  }

  /** Not 0 if C and Z are both clear. */
  private Value higher() {
    return code.flag(Flags.Z).and(code.flag(Flags.C).plus(-1));
  }

  /** Negative if N and V differ. */
  private Value less() {
    return code.flag(Flags.N).xor(code.flag(Flags.V));
  }

  /** Not 0 if Z is clear and N equals V. */
  private Value greater() {
    return code.flag(Flags.Z).and(less().shiftRight(Integer.SIZE - 1).not());
  }

  private Flow branch(Value tested, int unless) {
    return new Flow.Branch(tested, unless, operands.target());
  }
}
