package dev.zloop.bench.internal.debug.view;

import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.bus.internal.text.Hex;
import dev.zloop.cpu.internal.isa.Register;
import dev.zloop.ecu.internal.debug.Type;
import dev.zloop.ecu.internal.place.Variable;
import java.util.AbstractList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * A variable of the firmware or a register.
 *
 * @param isRegister whether it is shown as a whole in hexadecimal, although it has fields
 */
record VariableNode(String name, Variable source, boolean isRegister) implements Node {
  private static final int DIGIT_BITS = 4;

  static VariableNode of(Variable variable) {
    return new VariableNode(variable.name(), variable, false);
  }

  @Override
  public String value(boolean inHex) {
    if (source.unavailable().isPresent()) {
      return source.text();
    }
    if (source.size() == 0 && source.isInMemory()) {
      return "<no known size, at " + Hex.address(source.address()) + ">";
    }
    boolean isWhole = source.isNumber() && !source.format().isFloat();
    if (isWhole
        && (isRegister || (inHex && (source.isScalar() || source.type() instanceof Type.Opaque)))) {
      int bits = source.isBitField() ? Math.max(1, width()) : Byte.SIZE * source.size();
      long mask = bits >= Long.SIZE ? -1 : (1L << bits) - 1;
      return Hex.of(source.integer() & mask, (bits + DIGIT_BITS - 1) / DIGIT_BITS);
    }
    return source.text();
  }

  private int width() {
    return source.isInMemory() ? source.place().bits() : 1;
  }

  @Override
  public Number number() {
    if (source.type() instanceof Type.Array) {
      throw new InputException(source.path() + " is an array; name one of its elements");
    }
    if (source.requireNumber().format().isFloat()) {
      return source.number();
    }
    return source.integer();
  }

  @Override
  public String type() {
    return source.type().name();
  }

  @Override
  public String expression() {
    return source.path();
  }

  @Override
  public List<Node> children() {
    if (source.unavailable().isPresent()
        || (source.type() instanceof Type.Pointer && source.integer() == 0)) {
      return List.of();
    }
    List<Variable> parts = source.children();
    return new AbstractList<>() {
      @Override
      public Node get(int index) {
        return of(parts.get(index));
      }

      @Override
      public int size() {
        return parts.size();
      }
    };
  }

  @Override
  public boolean isArray() {
    return source.type() instanceof Type.Array;
  }

  @Override
  public Optional<Variable> variable() {
    return Optional.of(source);
  }

  /** That of a pointer is where it points. */
  @Override
  public OptionalInt address() {
    if (source.unavailable().isPresent()) {
      return OptionalInt.empty();
    }
    if (source.type() instanceof Type.Pointer
        || (!source.isInMemory() && source.size() == Register.X.size())) {
      return OptionalInt.of((int) source.integer() & AddressSpace.ADDRESS_MASK);
    }
    return source.isInMemory() ? OptionalInt.of(source.address()) : OptionalInt.empty();
  }
}
