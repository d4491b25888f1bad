package dev.zloop.bench.internal.debug.view;

import dev.zloop.bus.InputException;
import java.util.Locale;

/** C's literals and operators, on values that are each a Long or a Double. */
final class Arithmetic {
  private static final int HEXADECIMAL = 16;
  private static final int OCTAL = 8;

  private Arithmetic() {}

  static Number parse(String literal) {
    if (literal.startsWith("'")) {
      return (long) literal.charAt(1);
    }
    String digits = literal.toLowerCase(Locale.ROOT).replaceFirst("[ul]+$", "");
    try {
      if (digits.startsWith("0x")) {
        return Long.parseLong(digits.substring(2), HEXADECIMAL);
      }
      if (digits.startsWith("0b")) {
        return Long.parseLong(digits.substring(2), 2);
      }
      if (digits.matches("\\d+")) {
        return digits.startsWith("0") ? Long.parseLong(digits, OCTAL) : Long.parseLong(digits);
      }
      return Double.parseDouble(digits);
    } catch (NumberFormatException e) {
      throw new InputException("\"" + literal + "\" is not a number");
    }
  }

  static boolean isTrue(Number value) {
    return value.doubleValue() != 0;
  }

  static Number truth(boolean value) {
    return value ? 1L : 0L;
  }

  static Number apply(String operator, Number operand) {
    return switch (operator) {
      case "!" -> truth(!isTrue(operand));
      case "~" -> apply(operand, "^", -1L);
      default -> apply(0L, operator, operand);
    };
  }

  static Number apply(Number left, String operator, Number right) {
    if (left instanceof Long a && right instanceof Long b) {
      return whole(a, operator, b);
    }
    double a = left.doubleValue();
    double b = right.doubleValue();
    return switch (operator) {
      case "+" -> a + b;
      case "-" -> a - b;
      case "*" -> a * b;
      case "/" -> a / b;
      case "==" -> truth(a == b);
      case "!=" -> truth(a != b);
      case "<" -> truth(a < b);
      case "<=" -> truth(a <= b);
      case ">" -> truth(a > b);
      case ">=" -> truth(a >= b);
      default -> throw new InputException(operator + " takes whole numbers");
    };
  }

  private static Number whole(long a, String operator, long b) {
    if (b == 0 && operator.matches("[/%]")) {
      throw new InputException("division by zero");
    }
    if ((b < 0 || b >= Long.SIZE) && operator.matches("<<|>>")) {
      throw new InputException("a shift is by 0 to 63 bits, not " + b);
    }
    return switch (operator) {
      case "+" -> a + b;
      case "-" -> a - b;
      case "*" -> a * b;
      case "/" -> a / b;
      case "%" -> a % b;
      case "&" -> a & b;
      case "|" -> a | b;
      case "^" -> a ^ b;
      case "<<" -> a << b;
      case ">>" -> a >> b;
      default -> apply((double) Long.compare(a, b), operator, 0.0);
    };
  }
}
