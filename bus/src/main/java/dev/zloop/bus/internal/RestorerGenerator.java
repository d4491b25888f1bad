package dev.zloop.bus.internal;

import static org.objectweb.asm.Opcodes.AALOAD;
import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.IF_ACMPEQ;
import static org.objectweb.asm.Opcodes.IF_ICMPLT;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.IMUL;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.L2I;
import static org.objectweb.asm.Opcodes.LALOAD;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.RETURN;
import static org.objectweb.asm.Opcodes.V17;

import java.lang.invoke.MethodHandles;
import java.lang.reflect.Field;
import java.util.List;
import java.util.Optional;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;

/**
 * Writes a {@link FieldRestorer} as a nestmate of a class, so that a field costs a load and a store
 * rather than a reflective call. A reference is stored only if it has changed.
 */
final class RestorerGenerator {
  private static final String SUPERCLASS = Type.getInternalName(FieldRestorer.class);

  // The locals of restore.
  private static final int OWNERS = 1;
  private static final int NUMBERS = 2;
  private static final int REFERENCES = 3;
  private static final int OWNER_INDEX = 4;
  private static final int END = 5;
  private static final int NUMBER_INDEX = 6;
  private static final int REFERENCE_INDEX = 7;
  private static final int OWNER = 8;

  private final String owner;
  private final MethodVisitor code;

  private RestorerGenerator(String owner, MethodVisitor code) {
    this.owner = owner;
    this.code = code;
  }

  /** Empty for a class of another module or class loader, which admits no nestmate of ours. */
  static Optional<FieldRestorer> generate(
      Class<?> type, List<Field> numbers, List<Field> references) {
    if (type.isHidden() || type.getModule() != RestorerGenerator.class.getModule()) {
      return Optional.empty();
    }
    String owner = Type.getInternalName(type);
    var writer = new ClassWriter(ClassWriter.COMPUTE_FRAMES);

    writer.visit(V17, ACC_PUBLIC | ACC_FINAL, owner + "$$Restorer", null, SUPERCLASS, null);
    writeConstructor(writer.visitMethod(ACC_PUBLIC, "<init>", "()V", null, null));
    String descriptor = "([Ljava/lang/Object;[J[Ljava/lang/Object;II)V";
    new RestorerGenerator(owner, writer.visitMethod(ACC_PUBLIC, "restore", descriptor, null, null))
        .writeRestore(numbers, references);
    try {
      Class<?> generated =
          MethodHandles.privateLookupIn(type, MethodHandles.lookup())
              .defineHiddenClass(
                  writer.toByteArray(), true, MethodHandles.Lookup.ClassOption.NESTMATE)
              .lookupClass();
      return Optional.of((FieldRestorer) generated.getConstructor().newInstance());
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  private static void writeConstructor(MethodVisitor code) {
    code.visitVarInsn(ALOAD, 0);
    code.visitMethodInsn(INVOKESPECIAL, SUPERCLASS, "<init>", "()V", false);
    code.visitInsn(RETURN);
    code.visitMaxs(0, 0);
  }

  private void writeRestore(List<Field> numbers, List<Field> references) {
    startIndex(NUMBER_INDEX, numbers.size());
    startIndex(REFERENCE_INDEX, references.size());
    var next = new Label();
    code.visitLabel(next);
    element(OWNERS, OWNER_INDEX, AALOAD);
    code.visitIincInsn(OWNER_INDEX, 1);
    code.visitTypeInsn(CHECKCAST, owner);
    code.visitVarInsn(ASTORE, OWNER);
    numbers.forEach(this::restoreNumber);
    references.forEach(this::restoreReference);
    code.visitVarInsn(ILOAD, OWNER_INDEX);
    code.visitVarInsn(ILOAD, END);
    code.visitJumpInsn(IF_ICMPLT, next);
    code.visitInsn(RETURN);
    code.visitMaxs(0, 0);
  }

  private void startIndex(int index, int valuesEach) {
    code.visitVarInsn(ILOAD, OWNER_INDEX);
    code.visitLdcInsn(valuesEach);
    code.visitInsn(IMUL);
    code.visitVarInsn(ISTORE, index);
  }

  private void restoreNumber(Field field) {
    Class<?> type = field.getType();
    code.visitVarInsn(ALOAD, OWNER);
    element(NUMBERS, NUMBER_INDEX, LALOAD);
    if (type == double.class) {
      code.visitMethodInsn(INVOKESTATIC, "java/lang/Double", "longBitsToDouble", "(J)D", false);
    } else if (type != long.class) {
      code.visitInsn(L2I);
    }
    if (type == float.class) {
      code.visitMethodInsn(INVOKESTATIC, "java/lang/Float", "intBitsToFloat", "(I)F", false);
    }
    access(PUTFIELD, field);
    code.visitIincInsn(NUMBER_INDEX, 1);
  }

  private void restoreReference(Field field) {
    var same = new Label();
    code.visitVarInsn(ALOAD, OWNER);
    access(GETFIELD, field);
    element(REFERENCES, REFERENCE_INDEX, AALOAD);
    code.visitJumpInsn(IF_ACMPEQ, same);
    code.visitVarInsn(ALOAD, OWNER);
    element(REFERENCES, REFERENCE_INDEX, AALOAD);
    code.visitTypeInsn(CHECKCAST, Type.getInternalName(field.getType()));
    access(PUTFIELD, field);
    code.visitLabel(same);
    code.visitIincInsn(REFERENCE_INDEX, 1);
  }

  private void element(int array, int index, int load) {
    code.visitVarInsn(ALOAD, array);
    code.visitVarInsn(ILOAD, index);
    code.visitInsn(load);
  }

  private void access(int opcode, Field field) {
    code.visitFieldInsn(opcode, owner, field.getName(), Type.getDescriptor(field.getType()));
  }
}
