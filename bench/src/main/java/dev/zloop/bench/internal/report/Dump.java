package dev.zloop.bench.internal.report;

import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.text.Hex;
import dev.zloop.bus.internal.text.Quantities;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.place.Place;
import java.util.HexFormat;
import java.util.OptionalLong;

/**
 * A range of memory to show at the end of a run. {@code typed} is the argument that asked for it.
 */
record Dump(String typed, int address, int length) {
  private static final int LONGEST = 1 << 20;
  private static final int BYTES_PER_LINE = 16;

  /** Reads {@code PLACE:LENGTH}, or a symbol alone if its size is known. */
  static Dump parse(String typed, Chip chip) {
    int colon = typed.lastIndexOf(':');
    OptionalLong given =
        colon < 0 ? OptionalLong.empty() : Quantities.integer(typed.substring(colon + 1));
    if (colon >= 0
        && given.isEmpty()
        && Quantities.integer(typed.substring(0, colon)).isPresent()) {
      throw new InputException("the length must be a whole number of bytes");
    }
    Place place = chip.place(given.isPresent() ? typed.substring(0, colon) : typed);
    long length = given.orElse(place.size());
    if (length < 1 || length > LONGEST) {
      throw new InputException("give a length of 1 to " + LONGEST + " bytes, as in 0x1000:16");
    }
    chip.requireMapped(place.address(), length);
    return new Dump(typed, place.address(), (int) length);
  }

  String hex(Chip chip) {
    return HexFormat.of().withUpperCase().formatHex(chip.peek(address, length));
  }

  String lines(Chip chip) {
    byte[] bytes = chip.peek(address, length);
    var text = new StringBuilder(typed);
    for (int at = 0; at < length; at += BYTES_PER_LINE) {
      text.append("\n  ").append(Hex.address(address + at)).append("  ");
      HexFormat.ofDelimiter(" ")
          .withUpperCase()
          .formatHex(text, bytes, at, Math.min(length, at + BYTES_PER_LINE));
    }
    return text.toString();
  }
}
