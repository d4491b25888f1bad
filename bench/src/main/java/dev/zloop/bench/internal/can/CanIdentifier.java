package dev.zloop.bench.internal.can;

import dev.zloop.bus.CanFrame;
import dev.zloop.bus.InputException;

/** A CAN identifier as a bench file gives it. */
public final class CanIdentifier {
  private static final int HIGHEST_STANDARD = 0x7FF;

  private CanIdentifier() {}

  /** Gives a frame with that identifier and no data. */
  public static CanFrame parse(String text) {
    String digits = text.strip().replaceFirst("^(0[xX]|\\$)", "");
    if (!digits.matches("\\p{XDigit}{1,8}")) {
      throw new InputException("\"" + text + "\" is not a CAN identifier such as 0x123");
    }
    int id = Integer.parseUnsignedInt(digits, 16);
    return CanFrame.of(id, digits.length() == Long.BYTES || id > HIGHEST_STANDARD);
  }
}
