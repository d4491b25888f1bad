package dev.zloop.bridge.internal.can;

import dev.zloop.bus.CanFrame;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.text.InputFile;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A log as {@code candump -L} and python-can write it.
 *
 * @param errorFrames how many lines were left out because they report errors
 */
public record CandumpLog(List<Entry> entries, int errorFrames) {
  private static final int LIMIT_MEBIBYTES = 32;
  private static final int MAX_FRAMES = 1_000_000;
  private static final Pattern LINE =
      Pattern.compile(
          "\\(\\s*(\\d{1,12}(?:[.,]\\d{1,12})?)\\s*\\)\\s+(\\S{1,32})\\s+(\\S++)(?:\\s+[RrTt])?");
  private static final Pattern ERROR_FRAME = Pattern.compile("[23]\\p{XDigit}{7}#\\p{XDigit}*");

  /** A first stamp from here on, which is 11 days, is a date rather than a time within a run. */
  private static final BigDecimal EARLIEST_DATE = BigDecimal.valueOf(1_000_000);

  private static final BigDecimal MAX_RUN_LENGTH = BigDecimal.valueOf(100 * 86_400);
  private static final int PICOSECOND_DIGITS = 12;

  /** Adapters stamp sent and received frames a little out of order. */
  private static final long DISORDER = Time.millis(100);

  /** A frame and the virtual time at which it is to be queued. */
  public record Entry(long time, CanFrame frame) {}

  public static CandumpLog read(Path file) {
    var reader = new Reader();
    int number = 0;
    for (var lines = InputFile.text(file, LIMIT_MEBIBYTES).lines().iterator(); lines.hasNext(); ) {
      number++;
      try {
        reader.take(lines.next().strip());
      } catch (InputException e) {
        throw InputException.at(file, number, String.valueOf(e.getMessage()));
      }
    }
    if (reader.entries.isEmpty()) {
      throw InputException.in(file, "there is no CAN frame in it");
    }
    return new CandumpLog(List.copyOf(reader.entries), reader.errorFrames);
  }

  /** One line, with its line feed. The stamp is virtual time, cut to microseconds. */
  public static String line(long time, CanFrame frame) {
    long micros = time / Time.micros(1);
    return String.format(
        Locale.ROOT, "(%010d.%06d) can0 %s\n", micros / 1_000_000, micros % 1_000_000, frame);
  }

  private static final class Reader {
    final List<Entry> entries = new ArrayList<>();
    int errorFrames;
    private @Nullable BigDecimal origin;
    private String device = "";
    private long latest;

    void take(String line) {
      if (line.isEmpty() || line.startsWith("#")) {
        return;
      }
      Matcher match = LINE.matcher(line);
      if (!match.matches()) {
        throw new InputException(
            "this is not a line of candump -L, such as \"(0.250000) can0 123#11AA\"");
      }
      if (!device.isEmpty() && !device.equalsIgnoreCase(match.group(2))) {
        throw new InputException(
            "the log mixes "
                + device
                + " and "
                + match.group(2)
                + ", and there is one bus; keep the lines of one");
      }
      device = match.group(2);
      long time = time(new BigDecimal(match.group(1).replace(',', '.')));
      if (ERROR_FRAME.matcher(match.group(3)).matches()) {
        errorFrames++;
      } else if (entries.size() == MAX_FRAMES) {
        throw new InputException("the log has more than the limit of 1,000,000 frames");
      } else {
        entries.add(new Entry(time, CanFrame.parse(match.group(3))));
      }
    }

    private long time(BigDecimal stamp) {
      if (origin == null) {
        origin = stamp.compareTo(EARLIEST_DATE) >= 0 ? stamp : BigDecimal.ZERO;
      }
      BigDecimal seconds = stamp.subtract(origin).max(BigDecimal.ONE.negate());
      if (seconds.compareTo(MAX_RUN_LENGTH) > 0) {
        throw new InputException("this time is more than 100 days into the run");
      }
      long time = seconds.scaleByPowerOfTen(PICOSECOND_DIGITS).longValue();
      if (time < latest - DISORDER) {
        throw new InputException("this time is before that of an earlier line");
      }
      latest = Math.max(latest, time);
      return latest;
    }
  }
}
