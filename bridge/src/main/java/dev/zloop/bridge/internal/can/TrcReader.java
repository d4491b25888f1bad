package dev.zloop.bridge.internal.can;

import static dev.zloop.bridge.internal.can.LogFrames.number;
import static dev.zloop.bridge.internal.can.LogFrames.word;

import dev.zloop.bus.CanFrame;
import dev.zloop.bus.InputException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Reads the lines of PEAK's TRC format, versions 1.0 to 2.1. */
final class TrcReader implements Consumer<String> {
  /**
   * The columns by the letters of version 2: number, offset in ms, type, bus, identifier,
   * direction, reserved, length code (L) or length (l), data.
   */
  private static final Map<String, String> COLUMNS =
      Map.of(
          "1.0",
          "NOILD",
          "1.1",
          "NOTILD",
          "1.2",
          "NOBTILD",
          "1.3",
          "NOBTIRLD",
          "2.0",
          "NOTIdlD",
          "2.1",
          "NOTBIdRLD");

  private static final Pattern SPACE = Pattern.compile("\\s+");
  private static final int MAX_DLC = 15;
  private static final int MAX_LENGTH = 1785;

  private final LogFrames frames;
  private String columns = "NOILD";

  TrcReader(LogFrames frames) {
    this.frames = frames;
  }

  static boolean recognises(String firstLine) {
    return firstLine.matches(";.*|\\d+\\)\\s.*");
  }

  @Override
  public void accept(String line) {
    String setting = line.substring(line.indexOf('=') + 1).strip();
    if (line.regionMatches(true, 0, ";$FILEVERSION", 0, 13)) {
      columns =
          Optional.ofNullable(COLUMNS.get(setting))
              .orElseThrow(
                  () ->
                      new InputException(
                          "this is TRC version " + setting + ", and zloop reads 1.0 to 2.1"));
    } else if (line.regionMatches(true, 0, ";$COLUMNS", 0, 9)) {
      columns = setting.replaceAll("[,\\s]", "");
    } else if (!line.startsWith(";")) {
      read(List.of(SPACE.split(line)));
    }
  }

  private String column(List<String> words, char letter) {
    return word(words, columns.indexOf(letter));
  }

  private void read(List<String> words) {
    String type = columns.contains("T") ? column(words, 'T').toUpperCase(Locale.ROOT) : "DT";
    String channel = columns.contains("B") ? column(words, 'B') : "1";
    switch (type) {
      case "DT", "RR", "RX", "TX" -> readFrame(words, channel, type.equals("RR"));
      case "FD", "FB", "FE", "BI" -> frames.addFd(channel);
      case "ER", "ERROR" -> frames.addError(channel);
      case "ST", "EC", "EV", "WARNG" -> {
        // The adapter's state, or a remark.
      }
      default -> throw new InputException("\"" + type + "\" is not a type of TRC line");
    }
  }

  private void readFrame(List<String> words, String channel, boolean isRequest) {
    String id = column(words, 'I');
    String first = column(words, 'D');
    if (id.equalsIgnoreCase("FFFFFFFF")) {
      // Version 1.0 gives the adapter's state under this identifier.
      return;
    }
    if (first.equalsIgnoreCase("ERROR")) {
      frames.addError(channel);
      return;
    }
    int dlc = number(column(words, columns.contains("L") ? 'L' : 'l'), 10, MAX_LENGTH, "a length");
    if (dlc > MAX_DLC) {
      throw new InputException("this is a J1939 message of " + dlc + " bytes, not a CAN frame");
    }
    boolean remote = isRequest || first.equalsIgnoreCase("RTR");
    frames.add(
        LogFrames.stamp(column(words, 'O')).movePointLeft(3),
        channel,
        new CanFrame(
            number(id, 16, Integer.MAX_VALUE, "an identifier"),
            id.length() > 4,
            remote,
            dlc,
            remote ? 0 : LogFrames.data(words, columns.indexOf('D'), dlc, 16)));
  }
}
