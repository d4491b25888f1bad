package dev.zloop.cpu.internal.translator;

import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.cpu.internal.alu.Width;
import java.util.List;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * An expression in generated code, which is evaluated each time it is loaded. Operations on
 * constants are folded, so that fixed addresses and targets are known while translating.
 */
sealed interface Value {
  Value ZERO = of(0);

  void load(MethodVisitor method);

  /** Whether the value is a long; otherwise it is an int. */
  default boolean isLong() {
    return false;
  }

  static Value of(int number) {
    return new Constant(number);
  }

  static Value of(boolean truth) {
    return of(truth ? 1 : 0);
  }

  /** Calls a method by name. The receiver, if there is one, is the first argument. */
  static Value call(Class<?> owner, String name, Value... arguments) {
    return new Call(Callee.find(owner, name, arguments.length), List.of(arguments));
  }

  default Value plus(Value other) {
    return apply(Opcodes.IADD, other);
  }

  default Value plus(int number) {
    return plus(of(number));
  }

  default Value minus(Value other) {
    return apply(Opcodes.ISUB, other);
  }

  default Value and(Value other) {
    return apply(Opcodes.IAND, other);
  }

  default Value and(int mask) {
    return mask == -1 ? this : and(of(mask));
  }

  default Value or(Value other) {
    return apply(Opcodes.IOR, other);
  }

  default Value xor(Value other) {
    return apply(Opcodes.IXOR, other);
  }

  default Value not() {
    return xor(of(-1));
  }

  default Value shiftLeft(int count) {
    return apply(Opcodes.ISHL, of(count));
  }

  default Value shiftRight(int count) {
    return apply(Opcodes.ISHR, of(count));
  }

  default Value shiftRightUnsigned(int count) {
    return apply(Opcodes.IUSHR, of(count));
  }

  default Value truncate(int bits) {
    return and(Width.mask(bits));
  }

  /** Moves the top bit of a value that is {@code bits} wide into the sign. */
  default Value alignLeft(int bits) {
    return shiftLeft(Integer.SIZE - bits);
  }

  default Value signExtend(int bits) {
    return alignLeft(bits).shiftRight(Integer.SIZE - bits);
  }

  /** Negative unless this is 0. */
  default Value negativeUnlessZero() {
    return or(ZERO.minus(this));
  }

  /** The number that the value stands for, as a long. */
  default Value extend(int bits, boolean signed) {
    return call(Width.class, "extend", this, of(bits), of(signed));
  }

  /** The low half of a long. */
  default Value toInt() {
    return new Narrowed(this);
  }

  /** A binary operator, named by its opcode for ints. */
  default Value apply(int opcode, Value other) {
    if (!(other instanceof Constant right)) {
      return new Binary(opcode, this, other);
    }
    if (this instanceof Constant left) {
      return of(fold(opcode, left.number(), right.number()));
    }
    return right.number() == 0 && opcode != Opcodes.IAND ? this : new Binary(opcode, this, other);
  }

  private static int fold(int opcode, int left, int right) {
    return switch (opcode) {
      case Opcodes.IADD -> left + right;
      case Opcodes.ISUB -> left - right;
      case Opcodes.IAND -> left & right;
      case Opcodes.IOR -> left | right;
      case Opcodes.IXOR -> left ^ right;
      case Opcodes.ISHL -> left << right;
      case Opcodes.ISHR -> left >> right;
      case Opcodes.IUSHR -> left >>> right;
      default -> throw new IllegalArgumentException("opcode " + opcode + " takes no constant");
    };
  }

  record Constant(int number) implements Value {
    private static final int MAX_WITH_AN_OPCODE = 5;

    @Override
    public void load(MethodVisitor method) {
      if (number >= -1 && number <= MAX_WITH_AN_OPCODE) {
        method.visitInsn(Opcodes.ICONST_0 + number);
      } else if (number == (byte) number) {
        method.visitIntInsn(Opcodes.BIPUSH, number);
      } else {
        method.visitLdcInsn(number);
      }
    }
  }

  record LongConstant(long number) implements Value {
    @Override
    public void load(MethodVisitor method) {
      method.visitLdcInsn(number);
    }

    @Override
    public boolean isLong() {
      return true;
    }
  }

  /** A sum that is cut to 24 bits. If it lies in RAM as it is, it need not be. */
  record Address(Value sum) implements Value {
    @Override
    public void load(MethodVisitor method) {
      sum.and(AddressSpace.ADDRESS_MASK).load(method);
    }
  }

  record Widened(Value narrow) implements Value {
    @Override
    public void load(MethodVisitor method) {
      narrow.load(method);
      method.visitInsn(Opcodes.I2L);
    }

    @Override
    public boolean isLong() {
      return true;
    }
  }

  record Local(int slot, boolean isLong) implements Value {
    Local(int slot) {
      this(slot, false);
    }

    @Override
    public void load(MethodVisitor method) {
      method.visitVarInsn(isLong ? Opcodes.LLOAD : Opcodes.ILOAD, slot);
    }

    /** Takes the value from the top of the operand stack. */
    void store(MethodVisitor method) {
      method.visitVarInsn(isLong ? Opcodes.LSTORE : Opcodes.ISTORE, slot);
    }

    void assign(MethodVisitor method, Value value) {
      value.load(method);
      store(method);
    }
  }

  record Binary(int opcode, Value left, Value right) implements Value {
    @Override
    public void load(MethodVisitor method) {
      left.load(method);
      right.load(method);
      method.visitInsn((isLong() ? Type.LONG_TYPE : Type.INT_TYPE).getOpcode(opcode));
    }

    @Override
    public boolean isLong() {
      return left.isLong();
    }
  }

  record Narrowed(Value wide) implements Value {
    @Override
    public void load(MethodVisitor method) {
      wide.load(method);
      method.visitInsn(Opcodes.L2I);
    }
  }

  record Call(Callee target, List<Value> arguments) implements Value {
    @Override
    public void load(MethodVisitor method) {
      for (int i = 0; i < arguments.size(); i++) {
        arguments.get(i).load(method);
      }
      target.invoke(method);
    }

    @Override
    public boolean isLong() {
      return target.returnsLong();
    }
  }

  /** An object in a static final field, which HotSpot treats as a constant. */
  record Bound(String name, Class<?> type) implements Value {
    @Override
    public void load(MethodVisitor method) {
      method.visitFieldInsn(Opcodes.GETSTATIC, Frame.CLASS_NAME, name, type.descriptorString());
    }
  }
}
