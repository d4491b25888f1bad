package dev.zloop.ecu.internal.place;

import dev.zloop.bus.internal.text.Hex;
import dev.zloop.ecu.internal.debug.Type;
import java.util.List;
import java.util.Optional;

/** A variable's value in one line, cut short where it is long. */
final class ValueText {
  private static final int MAX_LENGTH = 200;

  private final StringBuilder text = new StringBuilder();

  private ValueText() {}

  static String of(Variable variable) {
    Optional<String> unavailable = variable.unavailable();
    if (unavailable.isPresent()) {
      return "<unavailable: " + unavailable.get() + ">";
    }
    var value = new ValueText();
    value.add(variable);
    return value.text.toString();
  }

  private void add(Variable variable) {
    Type type = variable.type();
    if (type instanceof Type.Array array && isCharacter(array.element())) {
      addString(variable.children());
    } else if (type instanceof Type.Array || type instanceof Type.Struct) {
      addParts(variable.children(), type instanceof Type.Struct);
    } else if (!variable.isNumber()) {
      text.append(variable.size() == 0 ? "<no known size>" : "<" + variable.size() + " bytes>");
    } else if (type instanceof Type.Pointer) {
      text.append(Hex.address((int) variable.integer()));
    } else {
      long bits = variable.bits();
      NumberFormat format = variable.format();
      text.append(format.nameOf(format.number(bits)).orElse(format.decimal(bits)));
      if (isCharacter(type) && isPrintable(bits)) {
        text.append(" '").append((char) bits).append('\'');
      }
    }
  }

  private void addParts(List<Variable> parts, boolean named) {
    text.append('{');
    for (int i = 0; i < parts.size(); i++) {
      text.append(i == 0 ? "" : ", ");
      if (text.length() > MAX_LENGTH) {
        text.append("...");
        break;
      }
      text.append(named ? parts.get(i).name() + " = " : "");
      add(parts.get(i));
    }
    text.append('}');
  }

  /** Up to the first zero. */
  private void addString(List<Variable> characters) {
    text.append('"');
    for (Variable character : characters) {
      long code = character.bits();
      if (code == 0) {
        break;
      }
      if (text.length() > MAX_LENGTH) {
        text.append("...");
        break;
      }
      boolean plain = isPrintable(code) && code != '"' && code != '\\';
      text.append(plain ? String.valueOf((char) code) : "\\%03o".formatted(code));
    }
    text.append('"');
  }

  /** Firmware keeps numbers in {@code unsigned char}, and text in plain {@code char}. */
  private static boolean isCharacter(Type type) {
    return type instanceof Type.Base && type.size() == 1 && type.name().equals("char");
  }

  private static boolean isPrintable(long code) {
    return code >= ' ' && code <= '~';
  }
}
