package dev.zloop.cpu.internal.translator;

import dev.zloop.cpu.internal.isa.Instruction;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * What an instruction's generated code does, found by generating it once into nothing. Analyses
 * therefore cannot disagree with the emitters.
 *
 * @param followsPointers whether a computed address may lead to a peripheral register
 * @param mayHandOver whether it can leave for the interpreter
 * @param callsOut whether it runs a model or an observer, which may shorten the burst
 * @param ticks what it always takes, before any change of flow
 * @param splitTicks the most that accesses at computed addresses can add
 * @param cellsUsed a bit for each register's ordinal, as in {@code cellsWritten}
 */
record Effects(
    Flow flow,
    boolean followsPointers,
    int flagsRead,
    int flagsWritten,
    boolean mayHandOver,
    boolean callsOut,
    int ticks,
    int splitTicks,
    int cellsUsed,
    int cellsWritten) {

  static Effects of(Instruction instruction, Assumptions assumptions) {
    boolean followsPointers = assumptions.profile().reachesRegister(instruction.address());
    Effects effects = of(instruction, assumptions, followsPointers);
    return followsPointers && effects.flow() == Flow.INTERPRETED
        ? of(instruction, assumptions, false)
        : effects;
  }

  private static Effects of(
      Instruction instruction, Assumptions assumptions, boolean followsPointers) {
    var nowhere = new MethodVisitor(Opcodes.ASM9) {};
    var start = new Transaction.Position(0, 0, 0, new Label(), followsPointers);
    return Emitters.emit(
        new Transaction(instruction, assumptions, nowhere, new Handles(assumptions.space()), start),
        0);
  }
}
