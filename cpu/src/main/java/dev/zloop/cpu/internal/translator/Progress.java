package dev.zloop.cpu.internal.translator;

import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * The budget of ticks that is left and the instructions executed so far, packed in one long so that
 * generated code advances both with one addition.
 */
final class Progress {
  private static final int BUDGET_SHIFT = 24;

  /** Each instruction takes a tick or more, so with this budget their count stays in its bits. */
  static final int MAX_BUDGET = (1 << BUDGET_SHIFT) - (1 << 12);

  private Progress() {}

  static long starting(int budget) {
    return (long) budget << BUDGET_SHIFT;
  }

  static int budget(long progress) {
    return (int) (progress >> BUDGET_SHIFT);
  }

  static int instructions(long progress) {
    return (int) progress & (1 << BUDGET_SHIFT) - 1;
  }

  /** {@code progress} after so many more ticks and instructions. */
  static Value after(Value progress, Value ticks, int instructions) {
    if (ticks instanceof Value.Constant fixed) {
      long step = instructions - starting(fixed.number());
      return step == 0 ? progress : progress.plus(new Value.LongConstant(step));
    }
    return after(
        progress.minus(new Value.Widened(ticks).shiftLeft(BUDGET_SHIFT)), Value.ZERO, instructions);
  }

  /** Jumps unless the budget is more than {@code ticks}. */
  static void jumpUnlessMoreThan(MethodVisitor method, Value progress, int ticks, Label target) {
    progress.load(method);
    new Value.LongConstant(starting(ticks + 1)).load(method);
    method.visitInsn(Opcodes.LCMP);
    method.visitJumpInsn(Opcodes.IFLT, target);
  }
}
