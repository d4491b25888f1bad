package dev.zloop.cpu.internal.translator;

import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Moves the locals that hold registers and flags into fields of a {@link Tier#BASELINE} class.
 * Paths join at each of its instructions, and HotSpot would shuffle every local at every join.
 */
final class StateInFields extends MethodVisitor {
  StateInFields(ClassVisitor file, MethodVisitor method) {
    super(Opcodes.ASM9, method);
    for (int slot = Frame.FIRST_FLAG; slot < Frame.FIRST_TEMPORARY; slot++) {
      file.visitField(Opcodes.ACC_PRIVATE, name(slot), "I", null, null);
    }
  }

  @Override
  public void visitVarInsn(int opcode, int slot) {
    if (slot < Frame.FIRST_FLAG || slot >= Frame.FIRST_TEMPORARY) {
      super.visitVarInsn(opcode, slot);
      return;
    }
    super.visitVarInsn(Opcodes.ALOAD, 0);
    if (opcode == Opcodes.ILOAD) {
      visitFieldInsn(Opcodes.GETFIELD, Frame.CLASS_NAME, name(slot), "I");
    } else {
      visitInsn(Opcodes.SWAP);
      visitFieldInsn(Opcodes.PUTFIELD, Frame.CLASS_NAME, name(slot), "I");
    }
  }

  @Override
  public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
    super.visitFieldInsn(opcode, Tier.BASELINE.className, name, descriptor);
  }

  private static String name(int slot) {
    return String.valueOf((char) ('a' + slot));
  }
}
