package dev.zloop.bench.internal.report;

import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.text.Hex;
import dev.zloop.bus.internal.text.Quantities;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.place.Variable;
import java.util.HexFormat;
import java.util.Map;
import java.util.OptionalLong;

/** Memory to show at the end of a run. */
final class Dump {
  private static final int LONGEST = 1 << 20;
  private static final int BYTES_PER_LINE = 16;

  private final Chip chip;
  private final String typed;
  private final Variable variable;
  private final int length;
  private final boolean showsValue;

  /** Reads {@code PLACE:LENGTH}, or a place alone if its size is known. */
  Dump(String typed, Chip chip) {
    this.chip = chip;
    this.typed = typed;
    int colon = typed.lastIndexOf(':');
    OptionalLong given =
        colon < 0 ? OptionalLong.empty() : Quantities.integer(typed.substring(colon + 1));
    if (colon >= 0
        && given.isEmpty()
        && Quantities.integer(typed.substring(0, colon)).isPresent()) {
      throw new InputException("the length must be a whole number of bytes");
    }
    variable = given.isPresent() ? beforeLength(typed, colon, chip) : chip.variable(typed);
    long bytes = given.orElse(variable.size());
    if (bytes < 1 || bytes > LONGEST) {
      throw new InputException("give a length of 1 to " + LONGEST + " bytes, as in 0x1000:16");
    }
    length = (int) bytes;
    showsValue = given.isEmpty() && !variable.type().name().isEmpty();
    if (variable.isFixed()) {
      chip.requireMapped(variable.address(), length);
    }
  }

  private static Variable beforeLength(String typed, int colon, Chip chip) {
    String place = typed.substring(0, colon);
    try {
      return chip.variable(place);
    } catch (InputException unknown) {
      boolean isLine =
          chip.images().debugInfo().lines().files().stream().anyMatch(file -> file.isCalled(place));
      throw isLine ? new InputException("give a length too, as in " + typed + ":16") : unknown;
    }
  }

  /** Adds the bytes to {@code memory} and, if it has a type, the value to {@code variables}. */
  void report(Map<String, String> memory, Map<String, Object> variables) {
    if (isReadable()) {
      memory.put(
          typed, HexFormat.of().withUpperCase().formatHex(chip.peek(variable.address(), length)));
    }
    if (showsValue) {
      variables.put(typed, value());
    }
  }

  /** A number as one, and anything else as text. */
  private Object value() {
    if (isReadable()
        && variable.isScalar()
        && Double.isFinite(variable.number())
        && variable.format().nameOf(variable.number()).isEmpty()) {
      return variable.format().isFloat() ? (Object) variable.number() : (Object) variable.integer();
    }
    return variable.text();
  }

  private boolean isReadable() {
    return variable.isFixed() || variable.unavailable().isEmpty();
  }

  String lines() {
    var text = new StringBuilder(typed);
    if (showsValue || !isReadable()) {
      text.append(" = ").append(variable.text());
    }
    if (!isReadable()) {
      return text.toString();
    }
    int address = variable.address();
    byte[] bytes = chip.peek(address, length);
    for (int at = 0; at < length; at += BYTES_PER_LINE) {
      text.append("\n  ").append(Hex.address(address + at)).append("  ");
      HexFormat.ofDelimiter(" ")
          .withUpperCase()
          .formatHex(text, bytes, at, Math.min(length, at + BYTES_PER_LINE));
    }
    return text.toString();
  }
}
