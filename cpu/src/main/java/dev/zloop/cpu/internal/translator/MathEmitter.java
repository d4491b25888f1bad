package dev.zloop.cpu.internal.translator;

import dev.zloop.cpu.internal.alu.Flags;
import dev.zloop.cpu.internal.alu.Products;
import dev.zloop.cpu.internal.alu.Width;
import dev.zloop.cpu.internal.isa.Operation;
import org.objectweb.asm.Opcodes;

/** Multiplication and division, by the rules in {@link Products}. */
record MathEmitter(Transaction code, Operands operands) {
  void multiply() {
    setExact(code.keep(source(1).apply(Opcodes.IMUL, source(2))));
  }

  void multiplyAndAccumulate() {
    Value product = code.keep(source(1).apply(Opcodes.IMUL, source(2)));
    Value accumulator = operands.read(0);
    code.set(operands.register(0), rule("accumulate", product, accumulator, bits()));
    code.setFlags(rule("accumulateFlags", product, accumulator, bits(), Value.of(isSigned())));
  }

  void multiplyFractions() {
    Value left = operands.read(1).alignLeft(operands.bits(1));
    Value right = operands.read(2).alignLeft(operands.bits(2));
    Value result =
        code.keep(rule(isSigned() ? "signedFraction" : "unsignedFraction", left, right, bits()));
    code.set(operands.register(0), result);
    code.setFlags(
        isSigned()
            ? rule("signedFractionFlags", left, right, result, bits())
            : Value.call(Flags.class, "signAndZero", result, bits()));
  }

  /** The interpreter reports a division by zero. */
  void divide() {
    boolean remainder = code.operation() == Operation.MODS || code.operation() == Operation.MODU;
    Value dividend = source(1);
    Value divisor = code.keep(source(2));
    code.keepFlags();
    code.handOverIf(divisor, Opcodes.IFEQ);
    setExact(code.keep(dividend.apply(remainder ? Opcodes.IREM : Opcodes.IDIV, divisor)));
  }

  private void setExact(Value exact) {
    int bits = operands.bits(0);
    Value result = code.keep(exact.toInt().truncate(bits));
    code.set(operands.register(0), result);
    code.setLogicFlags(result, bits);
    Value fits = Value.call(Width.class, "fits", exact, bits(), Value.of(isSigned()));
    code.setFlag(Flags.V, fits.plus(-1));
    code.setFlag(Flags.C, Value.ZERO);
  }

  private Value source(int position) {
    return operands.read(position).extend(operands.bits(position), isSigned());
  }

  private Value bits() {
    return Value.of(operands.bits(0));
  }

  private boolean isSigned() {
    return code.operation().isSignedMath();
  }

  private static Value rule(String name, Value... arguments) {
    return Value.call(Products.class, name, arguments);
  }
}
