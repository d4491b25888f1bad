package dev.zloop.ecu.internal.place;

import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.text.Quantities;
import dev.zloop.bus.internal.text.Spelling;
import dev.zloop.ecu.internal.debug.Type;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Optional;
import java.util.OptionalLong;

/** Converts between the bits of one variable, its value, and text. */
public final class NumberFormat {
  private final String path;
  private final Type type;
  private final int width;

  NumberFormat(String path, Type type, int width) {
    this.path = path;
    this.type = type;
    this.width = width;
  }

  public boolean isFloat() {
    return type instanceof Type.Base base && base.encoding() == Type.Encoding.FLOAT;
  }

  boolean isSigned() {
    return type instanceof Type.Base base
        ? base.encoding() != Type.Encoding.UNSIGNED
        : type instanceof Type.Enumeration values && values.isSigned();
  }

  /** The value of this constant of the variable's enum. */
  public OptionalLong constant(String name) {
    Long value = type instanceof Type.Enumeration values ? values.constants().get(name) : null;
    return value == null ? OptionalLong.empty() : OptionalLong.of(value);
  }

  /** The name that the variable's enum has for this value. */
  public Optional<String> nameOf(double value) {
    return type instanceof Type.Enumeration values && value == Math.rint(value)
        ? values.nameOf((long) value)
        : Optional.empty();
  }

  /** For a word that is no constant of the variable's enum, a clause that names the nearest. */
  public String hint(String word) {
    if (!(type instanceof Type.Enumeration values)) {
      return "";
    }
    String near = Spelling.hint(word, values.constants().keySet());
    return near.isEmpty()
        ? "; " + path + " can be " + String.join(", ", values.constants().keySet())
        : near;
  }

  long mask() {
    return width >= Long.SIZE ? -1 : (1L << width) - 1;
  }

  long integer(long bits) {
    if (isFloat()) {
      return (long) number(bits);
    }
    return isSigned() ? bits << Long.SIZE - width >> Long.SIZE - width : bits;
  }

  double number(long bits) {
    if (isFloat()) {
      return width == Float.SIZE
          ? widened(Float.intBitsToFloat((int) bits))
          : Double.longBitsToDouble(bits);
    }
    return !isSigned() && bits < 0 ? bits + 0x1p64 : integer(bits);
  }

  /** The number alone, in decimal. */
  String decimal(long bits) {
    if (isFloat()) {
      return Double.toString(number(bits));
    }
    return isSigned() ? Long.toString(integer(bits)) : Long.toUnsignedString(bits);
  }

  /** The bits for a number, a constant of the enum or a character. */
  long encode(String typed) {
    String text = typed.strip();
    BigDecimal value = parse(text);
    if (isFloat()) {
      if (Double.isInfinite(width == Float.SIZE ? value.floatValue() : value.doubleValue())) {
        throw new InputException(text + " is too large for " + path);
      }
      return width == Float.SIZE
          ? Integer.toUnsignedLong(Float.floatToIntBits(value.floatValue()))
          : Double.doubleToLongBits(value.doubleValue());
    }
    BigInteger count = BigInteger.ONE.shiftLeft(width);
    // Without a type, either sign may be meant.
    BigInteger min =
        isSigned() || type.name().isEmpty() ? count.shiftRight(1).negate() : BigInteger.ZERO;
    BigInteger max = (isSigned() ? count.shiftRight(1) : count).subtract(BigInteger.ONE);
    BigInteger whole = value.toBigInteger();
    if (value.stripTrailingZeros().scale() > 0
        || whole.compareTo(min) < 0
        || whole.compareTo(max) > 0) {
      throw new InputException(
          "%s takes a whole number from %d to %d, not %s".formatted(path, min, max, text));
    }
    return whole.longValue() & mask();
  }

  private BigDecimal parse(String text) {
    OptionalLong whole = constant(text).isPresent() ? constant(text) : Quantities.integer(text);
    if (whole.isPresent()) {
      return BigDecimal.valueOf(whole.getAsLong());
    }
    if (text.matches("'[ -~]'")) {
      return BigDecimal.valueOf(text.charAt(1));
    }
    return Quantities.decimal(text)
        .orElseThrow(() -> new InputException("\"" + text + "\" is not a number" + hint(text)));
  }

  /** The double with the float's shortest decimal form, so that 0.1f reads as 0.1. */
  private static double widened(float value) {
    return Double.parseDouble(Float.toString(value));
  }
}
