package dev.zloop.bridge.internal.can;

import dev.zloop.bus.CanFrame;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.can.CanNotation;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The text of the Lawicel serial-line CAN protocol. */
final class Slcan {
  static final char OK = '\r';
  static final char ERROR = 7;

  /** By the digit after S. */
  private static final List<Integer> RATES =
      List.of(
          10_000, 20_000, 50_000, 100_000, 125_000, 250_000, 500_000, 800_000, 1_000_000, 83_333);

  private static final double RATE_TOLERANCE = 0.01;

  /** The time quantum of an SJA1000 at 16 MHz with the prescaler at 1. */
  private static final long QUANTUM = Time.nanos(125);

  private static final Pattern FRAME =
      Pattern.compile(
          "(?:[tr](\\p{XDigit}{3})|[TR](\\p{XDigit}{8}))(\\p{XDigit})((?:\\p{XDigit}{2})*)");
  private static final int STAMP_DIGITS = 4;

  private Slcan() {}

  static boolean isFrame(String line) {
    return !line.isEmpty() && "tTrR".indexOf(line.charAt(0)) >= 0;
  }

  /** Empty for a malformed frame. An adapter may add a time stamp, which a host may not. */
  static Optional<CanFrame> frame(String line, boolean fromAdapter) {
    Matcher match = FRAME.matcher(line);
    if (!match.matches()) {
      return Optional.empty();
    }
    boolean extended = match.group(1) == null;
    boolean remote = Character.toLowerCase(line.charAt(0)) == 'r';
    int dlc = Integer.parseInt(match.group(3), 16);
    if (dlc > Long.BYTES) {
      // A CANable prints more bytes than the frame had for such a length code.
      return fromAdapter && match.group(4).length() >= 2 * Long.BYTES
          ? frame(
                  line.substring(0, match.start(3))
                      + Long.BYTES
                      + match.group(4).substring(0, 2 * Long.BYTES),
                  true)
              .map(frame -> new CanFrame(frame.id(), frame.extended(), remote, dlc, frame.data()))
          : Optional.empty();
    }
    int digits = remote ? 0 : 2 * dlc;
    int extra = match.group(4).length() - digits;
    // A CANable prints data for a remote frame too.
    boolean isPadded = remote && extra == 2 * dlc;
    if (extra != 0 && !(fromAdapter && (extra == STAMP_DIGITS || isPadded))) {
      return Optional.empty();
    }
    String body = remote ? "R" + dlc : match.group(4).substring(0, digits);
    try {
      return Optional.of(CanFrame.parse(match.group(extended ? 2 : 1) + "#" + body));
    } catch (InputException tooLargeAnIdentifier) {
      return Optional.empty();
    }
  }

  /** Without the carriage return. */
  static String line(CanFrame frame) {
    char kind = frame.remote() ? 'r' : 't';
    return (frame.extended() ? Character.toUpperCase(kind) : kind)
        + CanNotation.identifier(frame)
        + Math.min(frame.dlc(), Long.BYTES)
        + HexFormat.of().withUpperCase().formatHex(frame.bytes());
  }

  /** What a CANable makes of a rate's code, if that is not what Lawicel's adapters do. */
  static Optional<String> canableQuirk(int code) {
    return switch (code) {
      case 7 -> Optional.of("a CANable takes S7 for 750 kbit/s");
      case 9 -> Optional.of("the first CANable ignores S9 and keeps its earlier rate");
      default -> Optional.empty();
    };
  }

  static long bitTimeOfCode(int code) {
    return Time.seconds(1) / RATES.get(code);
  }

  /** {@code registers} holds the SJA1000's BTR0 above its BTR1. */
  static long bitTimeOfRegisters(int registers) {
    int prescaler = (registers >> 8 & 0x3F) + 1;
    return QUANTUM * prescaler * (3 + (registers & 0x0F) + (registers >> 4 & 0x07));
  }

  static OptionalInt code(long bitTime) {
    return IntStream.range(0, RATES.size())
        .filter(code -> Math.abs(bitTimeOfCode(code) - bitTime) <= RATE_TOLERANCE * bitTime)
        .findFirst();
  }
}
