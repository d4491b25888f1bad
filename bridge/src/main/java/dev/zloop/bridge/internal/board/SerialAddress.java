package dev.zloop.bridge.internal.board;

import dev.zloop.bus.InputException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A serial port and its rate, which is always used with 8N1. */
public record SerialAddress(String device, int baud) {
  private static final int DEFAULT_BAUD = 115_200;

  /** Below this a few retries would outlast the timeout. */
  private static final int SLOWEST = 9600;

  private static final int FASTEST = 12_000_000;
  private static final Pattern FORM = Pattern.compile("([^@]*[^@\\s])\\s*(?:@\\s*(\\d{1,9}))?");

  /** Reads {@code DEVICE} or {@code DEVICE@BAUD}. */
  public static SerialAddress parse(String text) {
    Matcher match = FORM.matcher(text.strip());
    if (!match.matches()) {
      throw new InputException(
          "\"" + text + "\" is not DEVICE or DEVICE@BAUD, such as /dev/ttyACM0@115200");
    }
    int baud = match.group(2) == null ? DEFAULT_BAUD : Integer.parseInt(match.group(2));
    if (baud < SLOWEST || baud > FASTEST) {
      throw new InputException("the rate must be " + SLOWEST + " to " + FASTEST + " baud");
    }
    return new SerialAddress(match.group(1), baud);
  }

  @Override
  public String toString() {
    return "serial port " + device;
  }
}
