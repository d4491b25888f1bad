package dev.zloop.bus;

import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Frames as can-utils writes them. */
final class CanText {
  private static final Pattern FRAME =
      Pattern.compile(
          "(\\p{XDigit}{3}|\\p{XDigit}{8})#(?:[Rr]([0-8])?|((?:\\.?\\p{XDigit}{2}){0,8}))(?:_([9A-Fa-f]))?");
  private static final int MAX_QUOTE = 40;
  private static final int EXTENDED_DIGITS = 8;

  private CanText() {}

  static CanFrame parse(String text) {
    Matcher match = FRAME.matcher(text.strip());
    if (!match.matches()) {
      throw refusal(
          text,
          text.contains("##")
              ? "is a CAN FD frame, and this is classic CAN"
              : "is not a CAN frame such as 123#11AA: 3 or 8 hexadecimal digits, #, and up to 8 bytes or R");
    }
    int id = Integer.parseUnsignedInt(match.group(1), 16);
    boolean extended = match.group(1).length() == EXTENDED_DIGITS;
    boolean remote = match.group(3) == null;
    byte[] bytes = remote ? new byte[0] : HexFormat.of().parseHex(match.group(3).replace(".", ""));
    int dlc = match.group(2) == null ? bytes.length : Integer.parseInt(match.group(2));
    if (match.group(4) != null) {
      if (dlc != Long.BYTES) {
        throw refusal(text, "has a length code above 8 without 8 bytes");
      }
      dlc = Integer.parseInt(match.group(4), 16);
    }
    return new CanFrame(id, extended, remote, dlc, CanFrame.of(id, extended, bytes).data());
  }

  static String format(CanFrame frame) {
    HexFormat hex = HexFormat.of().withUpperCase();
    String length = frame.dlc() == 0 ? "" : Integer.toString(Math.min(frame.dlc(), Long.BYTES));
    return identifier(frame)
        + "#"
        + (frame.remote() ? "R" + length : hex.formatHex(frame.bytes()))
        + (frame.dlc() > Long.BYTES ? "_" + hex.toLowHexDigit(frame.dlc()) : "");
  }

  /** Three hexadecimal digits, or eight if it is extended. */
  private static String identifier(CanFrame frame) {
    String digits = HexFormat.of().withUpperCase().toHexDigits(frame.id());
    return frame.extended() ? digits : digits.substring(EXTENDED_DIGITS - 3);
  }

  private static InputException refusal(String text, String cause) {
    String quote = text.length() > MAX_QUOTE ? text.substring(0, MAX_QUOTE) + "..." : text;
    return new InputException("\"" + quote + "\" " + cause);
  }
}
