package dev.zloop.cpu.internal.translator;

import dev.zloop.cpu.internal.datapath.StackEffect;
import dev.zloop.cpu.internal.datapath.StackMark;
import dev.zloop.cpu.internal.isa.Operation;
import dev.zloop.cpu.internal.isa.Register;
import java.util.EnumSet;
import java.util.Set;

/** Chooses the emitter of an instruction. */
final class Emitters {
  private static final Set<Operation> SEQUENCES =
      EnumSet.of(Operation.RTI, Operation.SWI, Operation.SYS, Operation.WAI, Operation.STOP);

  private Emitters() {}

  /** Generates an instruction, up to its change of flow. */
  static Effects emit(Transaction code, int liveFlags) {
    if (!code.instruction.isDefined()) {
      return code.commit(Flow.INTERPRETED, liveFlags);
    }
    var operands = new Operands(code);
    Flow flow = Flow.NEXT;
    Operation operation = code.operation();
    if (operation.hasTarget() || isJump(operation)) {
      flow = new FlowEmitter(code, operands).emit();
    } else if (SEQUENCES.contains(operation)) {
      flow = Flow.SEQUENCE;
    } else {
      emitStraight(code, operands);
    }
    StackEffect onStack = StackEffect.of(code.instruction);
    if (onStack == StackEffect.LOADS) {
      code.refuse();
    } else if (onStack == StackEffect.GROWS && code.assumptions.stackMark() != null) {
      Value address = Value.of(code.instruction.address());
      code.store(
          Value.call(StackMark.class, "note", Frame.STACK_MARK, code.get(Register.S), address));
    }
    return code.commit(flow, liveFlags);
  }

  private static boolean isJump(Operation operation) {
    return operation == Operation.JMP || operation == Operation.JSR || operation == Operation.RTS;
  }

  private static void emitStraight(Transaction code, Operands operands) {
    var moves = new MoveEmitter(code, operands);
    var arithmetic = new ArithmeticEmitter(code, operands);
    var math = new MathEmitter(code, operands);
    var bits = new BitEmitter(code, operands);
    switch (code.operation()) {
      case NOP -> {}
      case LD -> moves.load();
      case ST -> moves.store();
      case MOV -> moves.move();
      case CLR -> moves.clear();
      case LEA -> moves.loadAddress();
      case TFR, SEX -> moves.transfer();
      case EXG -> moves.exchange();
      case PSH -> moves.push();
      case PUL -> moves.pull();
      case ANDCC, ORCC -> moves.changeFlags();

      case ADD, ADC -> arithmetic.add();
      case SUB, SBC, CMP -> arithmetic.subtract();
      case AND, OR, EOR, BIT -> arithmetic.logic();
      case MINU, MINS, MAXU, MAXS -> arithmetic.extreme();
      case INC, DEC -> arithmetic.count();
      case COM -> arithmetic.complement();
      case NEG -> arithmetic.negate();
      case ABS -> arithmetic.absolute();
      case SAT -> arithmetic.saturate();
      case CLB -> arithmetic.countSignBits();

      case MULU, MULS -> math.multiply();
      case MACU, MACS -> math.multiplyAndAccumulate();
      case QMULU, QMULS -> math.multiplyFractions();
      case DIVU, DIVS, MODU, MODS -> math.divide();

      case LSL, ASL, LSR, ASR -> bits.shift();
      case ROL, ROR -> bits.rotate();
      case BCLR, BSET, BTGL -> bits.changeBit();
      case BFEXT -> bits.extractField();
      case BFINS -> bits.insertField();
      default -> code.refuse();
    }
  }
}
