package dev.zloop.bridge.internal.can;

import dev.zloop.bus.CanFrame;
import dev.zloop.bus.InputException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the lines of candump: those of its logs, and those that it shows on the screen. */
final class CandumpReader implements Consumer<String> {
  private static final Pattern LOGGED =
      Pattern.compile("\\(\\s*+([\\d.,]++)\\s*+\\)\\s++(\\S{1,32})\\s++(\\S++)(?:\\s++[RrTt])?");
  private static final Pattern SHOWN =
      Pattern.compile(
          "(?:\\(([^)]++)\\)\\s++)?(\\S{1,32})\\s++(?:[RT]X(?:\\s++[-BE]){2}\\s++)?(\\p{XDigit}{3}|\\p{XDigit}{8})\\s++[\\[{](\\d\\d?|\\p{XDigit})[\\]}](.*)");
  private static final Pattern ERROR_ID = Pattern.compile("[23]\\p{XDigit}{7}(#\\p{XDigit}*)?");
  private static final Pattern SPACE = Pattern.compile("\\s+");

  private final LogFrames frames;
  private BigDecimal previous = BigDecimal.ZERO;

  CandumpReader(LogFrames frames) {
    this.frames = frames;
  }

  @Override
  public void accept(String line) {
    Matcher logged = LOGGED.matcher(line);
    if (logged.matches()) {
      BigDecimal time = LogFrames.stamp(logged.group(1));
      frames.startAt(time);
      if (ERROR_ID.matcher(logged.group(3)).matches()) {
        frames.addError(logged.group(2));
      } else if (logged.group(3).contains("##")) {
        frames.addFd(logged.group(2));
      } else {
        frames.add(time, logged.group(2), CanFrame.parse(logged.group(3)));
      }
      return;
    }
    Matcher shown = SHOWN.matcher(line);
    if (!shown.matches()) {
      throw new InputException(
          "this is not a line of candump, such as \"(0.250000) can0 123#11AA\", nor is the file Vector's ASC or BLF or PEAK's TRC");
    }
    readShown(shown);
  }

  private void readShown(Matcher line) {
    BigDecimal time = line.group(1) == null ? previous : shownTime(line.group(1).strip());
    previous = time;
    frames.startAt(time.setScale(0, RoundingMode.DOWN));
    if (ERROR_ID.matcher(line.group(3)).matches()) {
      frames.addError(line.group(2));
    } else if (line.group(4).length() == 2) {
      frames.addFd(line.group(2));
    } else {
      // candump -a adds the data as text in quotes.
      List<String> words = List.of(SPACE.split(line.group(5).split("'", 2)[0].strip()));
      int dlc = Integer.parseInt(line.group(4), 16);
      boolean remote = words.get(0).equalsIgnoreCase("remote");
      if (!remote && !LogFrames.word(words, Math.min(dlc, Long.BYTES)).isEmpty()) {
        throw new InputException("the frame has more bytes than its length of " + dlc);
      }
      frames.add(
          time,
          line.group(2),
          new CanFrame(
              LogFrames.number(line.group(3), 16, Integer.MAX_VALUE, "an identifier"),
              line.group(3).length() > 3,
              remote,
              dlc,
              remote ? 0 : LogFrames.data(words, 0, dlc, 16)));
    }
  }

  private BigDecimal shownTime(String stamp) {
    if (stamp.contains(":")) {
      try {
        LocalDateTime date = LocalDateTime.parse(stamp.replace(' ', 'T'));
        return BigDecimal.valueOf(date.toEpochSecond(ZoneOffset.UTC))
            .add(BigDecimal.valueOf(date.getNano(), 9));
      } catch (DateTimeParseException e) {
        throw new InputException("\"" + stamp + "\" is not a date and a time");
      }
    }
    BigDecimal time = LogFrames.stamp(stamp);
    if (stamp.matches("\\d{3}[.,].*") && time.compareTo(previous) < 0) {
      throw new InputException(
          "the time goes back, as the differences of candump -td do; record with -ta, -tz or -L");
    }
    return time;
  }
}
