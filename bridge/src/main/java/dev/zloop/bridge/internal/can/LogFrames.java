package dev.zloop.bridge.internal.can;

import dev.zloop.bus.CanFrame;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Time;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Collects what the reader of a log finds, by the rules that all formats share. */
final class LogFrames {
  private static final int MAX_FRAMES = 1_000_000;
  private static final int MAX_CHANNELS_NAMED = 16;

  /** A first stamp from here on, which is 11 days, is a date rather than a time within a run. */
  private static final BigDecimal EARLIEST_DATE = BigDecimal.valueOf(1_000_000);

  private static final BigDecimal MAX_RUN_LENGTH = BigDecimal.valueOf(100 * 86_400);
  private static final int PICOSECOND_DIGITS = 12;
  private static final Pattern STAMP = Pattern.compile("\\d{1,12}(?:[.,]\\d{1,12})?");

  /** Adapters stamp sent and received frames a little out of order. */
  private static final long DISORDER = Time.millis(100);

  private final String wanted;
  private final List<CanLog.Entry> entries = new ArrayList<>();
  private final Set<String> channels = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
  private @Nullable BigDecimal origin;
  private int errorFrames;
  private int fdFrames;
  private long latest;

  LogFrames(String wanted) {
    this.wanted = wanted;
  }

  static boolean isStamp(String word) {
    return STAMP.matcher(word).matches();
  }

  static BigDecimal stamp(String word) {
    if (!isStamp(word)) {
      throw new InputException("\"" + word + "\" is not a time");
    }
    return new BigDecimal(word.replace(',', '.'));
  }

  /** A number of up to 31 bits. {@code what} is such as "a byte". */
  static int number(String word, int radix, int most, String what) {
    try {
      int value = Integer.parseInt(word, radix);
      if (value >= 0 && value <= most) {
        return value;
      }
    } catch (NumberFormatException e) {
      // Refused below, as is a number that is too large.
    }
    throw new InputException(
        word.isEmpty() ? "the line ends before " + what : "\"" + word + "\" is not " + what);
  }

  /** The word at {@code index}; empty past the end. */
  static String word(List<String> words, int index) {
    return index >= 0 && index < words.size() ? words.get(index) : "";
  }

  /** The data of a frame with this length code, from the word at {@code first} on. */
  static long data(List<String> words, int first, int dlc, int radix) {
    long data = 0;
    for (int i = 0; i < Long.BYTES; i++) {
      data =
          data << Byte.SIZE
              | (i < dlc ? number(word(words, first + i), radix, 0xFF, "a data byte") : 0);
    }
    return data;
  }

  /** Counts times from {@code seconds} if that is the first stamp, and a date. */
  void startAt(BigDecimal seconds) {
    if (origin == null) {
      origin = seconds.compareTo(EARLIEST_DATE) >= 0 ? seconds : BigDecimal.ZERO;
    }
  }

  void add(BigDecimal seconds, String channel, CanFrame frame) {
    startAt(seconds);
    if (channels.size() < MAX_CHANNELS_NAMED) {
      channels.add(channel);
    }
    if (wanted.isEmpty() && channels.size() > 1) {
      throw new InputException(
          "the log mixes the channels "
              + String.join(" and ", channels)
              + ", and there is one bus; choose one with --can-channel");
    }
    if (isWanted(channel)) {
      if (entries.size() == MAX_FRAMES) {
        throw new InputException("the log has more than the limit of 1,000,000 frames");
      }
      entries.add(new CanLog.Entry(time(seconds), frame));
    }
  }

  void addError(String channel) {
    errorFrames += isWanted(channel) ? 1 : 0;
  }

  void addFd(String channel) {
    fdFrames += isWanted(channel) ? 1 : 0;
  }

  private boolean isWanted(String channel) {
    return wanted.isEmpty() || wanted.equalsIgnoreCase(channel);
  }

  private long time(BigDecimal stamp) {
    BigDecimal seconds = stamp.subtract(origin).max(BigDecimal.ONE.negate());
    if (seconds.compareTo(MAX_RUN_LENGTH) > 0) {
      throw new InputException("this time is more than 100 days into the run");
    }
    long time = seconds.scaleByPowerOfTen(PICOSECOND_DIGITS).longValue();
    if (time < latest - DISORDER) {
      throw new InputException("this time is before that of an earlier frame");
    }
    latest = Math.max(latest, time);
    return latest;
  }

  CanLog toLog(Path file) {
    if (entries.isEmpty()) {
      throw InputException.in(
          file,
          !channels.isEmpty()
              ? "there is no classic CAN frame on channel "
                  + wanted
                  + "; there are some on "
                  + String.join(", ", channels)
              : fdFrames > 0
                  ? "it has only CAN FD frames, which an MSCAN cannot take"
                  : errorFrames > 0
                      ? "it has only error frames"
                      : "there is no classic CAN frame in it"
                          + (wanted.isEmpty() ? "" : " on channel " + wanted));
    }
    return new CanLog(List.copyOf(entries), errorFrames, fdFrames);
  }
}
