package dev.zloop.cpu.internal.translator;

import dev.zloop.cpu.internal.alu.Flags;
import dev.zloop.cpu.internal.datapath.RegisterFile;
import dev.zloop.cpu.internal.isa.Instruction;
import dev.zloop.cpu.internal.isa.Operation;
import dev.zloop.cpu.internal.isa.Register;
import dev.zloop.cpu.internal.timing.InstructionTiming;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * The generated code of one instruction. Changes to registers, flags and time are held back until
 * {@link #commit}, so that until its first store the instruction can still be handed to the
 * interpreter as if it had not begun.
 */
final class Transaction {
  /**
   * Where in its region an instruction starts.
   *
   * @param ticks spent and not yet taken from the budget
   * @param instructions executed and not yet counted
   * @param cellsInLocals a bit for each register whose cell may be out of date
   * @param handOver the exit to the interpreter
   * @param followsPointers as in {@link Effects}
   */
  record Position(
      int ticks, int instructions, int cellsInLocals, Label handOver, boolean followsPointers) {}

  final Position position;
  final Instruction instruction;
  final Assumptions assumptions;
  final MethodVisitor method;

  final Handles handles;
  private final @Nullable Value[] cells = new Value[RegisterFile.ZERO_CELL];
  private final @Nullable Value[] flags = new Value[Frame.FLAG_COUNT];
  private Value computedTicks = Value.ZERO;
  private int nextTemporary = Frame.FIRST_TEMPORARY;
  private int ticks;
  private int splitTicks;
  private int flagsRead;
  private int cellsRead;
  private boolean mayHandOver;
  private boolean callsOut;
  private boolean refused;

  /** Whether something has been done that the interpreter would do again. */
  private boolean irrevocable;

  /** The part of the CCR that is written, with its value. */
  private @Nullable Register control;

  private Value controlValue = Value.ZERO;

  /** Calls to the observer, held back while the instruction can be handed over. */
  private final List<Value> observations = new ArrayList<>();

  Transaction(
      Instruction instruction,
      Assumptions assumptions,
      MethodVisitor method,
      Handles handles,
      Position position) {
    this.position = position;
    this.instruction = instruction;
    this.assumptions = assumptions;
    this.method = method;
    this.handles = handles;
    ticks = InstructionTiming.ticks(instruction);
  }

  Operation operation() {
    return instruction.operation();
  }

  /** Evaluates a value now, once. */
  Value keep(Value value) {
    if (value instanceof Value.Constant) {
      return value;
    }
    Value.Local local = temporary(value.isLong());
    local.assign(method, value);
    return local;
  }

  Value.Local temporary(boolean isLong) {
    var local = new Value.Local(nextTemporary, isLong);
    nextTemporary += isLong ? 2 : 1;
    return local;
  }

  /** A register as this instruction has left it so far. */
  Value get(Register register) {
    if (!RegisterFile.hasCell(register)) {
      Value ccw = Value.call(Context.class, "control", Frame.CONTEXT).or(packedFlags());
      return register == Register.CCH
          ? ccw.shiftRightUnsigned(Byte.SIZE)
          : ccw.truncate(register.size() * Byte.SIZE);
    }
    cellsRead |= 1 << register.ordinal();
    Value changed = cells[register.ordinal()];
    return changed != null ? changed : Frame.cell(register.ordinal());
  }

  /** Sets a register to a value that fits it. */
  void set(Register register, Value value) {
    if (RegisterFile.hasCell(register)) {
      cells[register.ordinal()] = value;
    } else {
      // The order of two such writes has rules of its own.
      refused |= control != null || operation() == Operation.EXG;
      control = register;
      controlValue = keep(value);
    }
  }

  /** Runs {@code trial}, and then takes back what it did to registers. */
  void tryOut(Runnable trial) {
    @Nullable Value[] before = cells.clone();
    trial.run();
    System.arraycopy(before, 0, cells, 0, cells.length);
  }

  /** A flag's local as it was before this instruction. */
  Value flag(int flag) {
    flagsRead |= flag;
    return Frame.flag(flag);
  }

  Value packedFlags() {
    flagsRead = Flags.ALL;
    return Frame.packedFlags();
  }

  /** The interpreter may leave flags alone that this code would overwrite. */
  void keepFlags() {
    flagsRead = Flags.ALL;
  }

  void setFlag(int flag, Value value) {
    flags[Integer.numberOfTrailingZeros(flag)] = value;
  }

  /** Sets N and Z from a result, and clears V. */
  void setLogicFlags(Value result, int bits) {
    setFlag(Flags.N, result.alignLeft(bits));
    setFlag(Flags.Z, result);
    setFlag(Flags.V, Value.ZERO);
  }

  /** Sets all four flags from NZVC, as a rule in the ALU gives it. */
  void setFlags(Value packed) {
    Value kept = keep(packed);
    for (int flag = 1; flag < Flags.ALL; flag <<= 1) {
      setFlag(flag, Frame.unpack(kept, flag));
    }
  }

  void spend(Value count, int most) {
    if (count instanceof Value.Constant constant) {
      ticks += constant.number();
    } else {
      computedTicks = count.plus(computedTicks);
      splitTicks += most;
    }
  }

  /** Where to jump to have the interpreter execute this instruction instead. */
  Label handOver() {
    refused |= irrevocable;
    mayHandOver = true;
    return position.handOver();
  }

  /** Hands over if the JVM's {@code comparison} of {@code tested} with 0 holds. */
  void handOverIf(Value tested, int comparison) {
    tested.load(method);
    if (tested.isLong()) {
      method.visitInsn(Opcodes.LCONST_0);
      method.visitInsn(Opcodes.LCMP);
    }
    method.visitJumpInsn(comparison, handOver());
  }

  /** Leaves this instruction to the interpreter always. */
  void refuse() {
    refused = true;
  }

  /** Shows the CPU's state to the outside, as the interpreter would have it at this point. */
  void publishState() {
    callsOut = true;
    Frame.storeCells(method, position.cellsInLocals());
    for (int i = 0; i < cells.length; i++) {
      if (cells[i] != null) {
        Frame.storeCell(method, i, cells[i]);
      }
    }
    Value.call(
            Context.class,
            "publish",
            Frame.CONTEXT,
            progress(),
            packedFlags(),
            Value.of(instruction.address()))
        .load(method);
  }

  /** Makes this call to the observer as soon as the instruction is sure to be finished here. */
  void observe(Value call) {
    callsOut = true;
    observations.add(call);
  }

  /** Whether a model may have run within the instruction, and so may have made an event due. */
  boolean hasCalledOut() {
    return callsOut;
  }

  boolean hasObservations() {
    return !observations.isEmpty();
  }

  /** From here on the instruction cannot be handed over. */
  void makeIrrevocable() {
    irrevocable = true;
    observations.forEach(call -> call.load(method));
    observations.clear();
  }

  /** The {@link Progress} with this instruction, and all that it has spent so far. */
  Value progress() {
    Value known =
        Progress.after(
            Frame.PROGRESS, Value.of(position.ticks() + ticks), position.instructions() + 1);
    return Progress.after(known, computedTicks, 0);
  }

  /** Hands over unless the budget lasts for more than so many ticks beyond those spent so far. */
  void handOverUnlessLeft(int more) {
    Progress.jumpUnlessMoreThan(
        method,
        Progress.after(Frame.PROGRESS, computedTicks, 0),
        position.ticks() + ticks + more,
        handOver());
  }

  void store(Value call) {
    makeIrrevocable();
    call.load(method);
  }

  /** Makes the changes, all from the old values, and of the flags only the live ones. */
  Effects commit(Flow flow, int liveFlags) {
    makeIrrevocable();
    if (computedTicks != Value.ZERO) {
      Frame.PROGRESS.assign(method, Progress.after(Frame.PROGRESS, computedTicks, 0));
      computedTicks = Value.ZERO;
    }
    var targets = new ArrayDeque<Value.Local>();
    int flagsWritten = 0;
    for (int i = 0; i < flags.length; i++) {
      Value value = flags[i];
      flagsWritten |= value == null ? 0 : 1 << i;
      if (value != null && (control != null || (liveFlags >> i & 1) != 0)) {
        value.load(method);
        targets.push(Frame.flag(1 << i));
      }
    }
    int cellsWritten = 0;
    for (int i = 0; i < cells.length; i++) {
      Value value = cells[i];
      if (value != null) {
        cellsWritten |= 1 << i;
        value.load(method);
        targets.push(Frame.cell(i));
      }
    }
    for (Value.Local target : targets) {
      target.store(method);
    }
    if (control != null) {
      writeControl(control);
      flagsWritten = Flags.ALL;
    }
    if (callsOut) {
      Frame.PROGRESS.assign(
          method, Value.call(Context.class, "shortenBudget", Frame.CONTEXT, Frame.PROGRESS));
    }
    return new Effects(
        refused ? Flow.INTERPRETED : flow,
        position.followsPointers(),
        flagsRead,
        flagsWritten,
        mayHandOver,
        callsOut,
        ticks,
        splitTicks,
        cellsRead | cellsWritten,
        cellsWritten);
  }

  /** A change of the masks is heard of at the end of the instruction, so this comes last. */
  private void writeControl(Register part) {
    Arrays.fill(cells, null);
    publishState();
    Value packed =
        keep(
            Value.call(
                Context.class,
                "writeControl",
                Frame.CONTEXT,
                Value.of(part.ordinal()),
                controlValue,
                Value.of(instruction.next())));
    for (int flag = 1; flag < Flags.ALL; flag <<= 1) {
      Frame.flag(flag).assign(method, Frame.unpack(packed, flag));
    }
  }
}
