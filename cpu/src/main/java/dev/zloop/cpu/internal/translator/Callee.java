package dev.zloop.cpu.internal.translator;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * A method that generated code calls.
 *
 * @param arity the receiver, if there is one, counts as an argument
 */
record Callee(
    int opcode, String owner, String name, String descriptor, int arity, boolean returnsLong) {
  private static final ClassValue<List<Callee>> DECLARED =
      new ClassValue<>() {
        @Override
        protected List<Callee> computeValue(Class<?> type) {
          List<Callee> all = new ArrayList<>();
          for (Method method : type.getDeclaredMethods()) {
            all.add(of(method));
          }
          return all;
        }
      };

  static Callee find(Class<?> owner, String name, int arity) {
    for (Callee candidate : DECLARED.get(owner)) {
      if (candidate.arity == arity && candidate.name.equals(name)) {
        return candidate;
      }
    }
    throw new IllegalArgumentException(owner + " has no method " + name);
  }

  void invoke(MethodVisitor method) {
    method.visitMethodInsn(opcode, owner, name, descriptor, opcode == Opcodes.INVOKEINTERFACE);
  }

  private static Callee of(Method method) {
    boolean isStatic = Modifier.isStatic(method.getModifiers());
    int virtual =
        method.getDeclaringClass().isInterface() ? Opcodes.INVOKEINTERFACE : Opcodes.INVOKEVIRTUAL;
    return new Callee(
        isStatic ? Opcodes.INVOKESTATIC : virtual,
        Type.getInternalName(method.getDeclaringClass()),
        method.getName(),
        Type.getMethodDescriptor(method),
        method.getParameterCount() + (isStatic ? 0 : 1),
        method.getReturnType() == long.class);
  }
}
