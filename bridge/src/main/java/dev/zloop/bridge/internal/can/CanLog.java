package dev.zloop.bridge.internal.can;

import dev.zloop.bus.CanFrame;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.text.InputFile;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

/**
 * The classic frames of one channel of a log, in any of the formats that are read.
 *
 * @param errorFrames how many entries were left out because they report errors
 * @param fdFrames how many were left out because they are CAN FD
 */
public record CanLog(List<Entry> entries, int errorFrames, int fdFrames) {
  private static final int LIMIT_MEBIBYTES = 32;
  private static final int MAX_LINE_LENGTH = 10_000;

  /** A frame and the virtual time at which it is to be queued. */
  public record Entry(long time, CanFrame frame) {}

  /** The format shows in the contents. {@code channel} may be empty if the log has only one. */
  public static CanLog read(Path file, String channel) {
    var frames = new LogFrames(channel);
    byte[] bytes = InputFile.bytes(file, LIMIT_MEBIBYTES);
    if (BlfReader.recognises(bytes)) {
      new BlfReader(file, frames).read(bytes);
    } else {
      readLines(file, InputFile.decode(bytes), frames);
    }
    return frames.toLog(file);
  }

  private static void readLines(Path file, String text, LogFrames frames) {
    Consumer<String> reader = null;
    int number = 0;
    for (var lines = text.lines().iterator(); lines.hasNext(); ) {
      number++;
      String line = lines.next().strip();
      try {
        if (line.length() > MAX_LINE_LENGTH) {
          throw new InputException("the line is longer than the limit of 10,000 characters");
        }
        if (!line.isEmpty() && !line.startsWith("#") && !line.startsWith("//")) {
          reader =
              reader != null
                  ? reader
                  : AscReader.recognises(line)
                      ? new AscReader(frames)
                      : TrcReader.recognises(line)
                          ? new TrcReader(frames)
                          : new CandumpReader(frames);
          reader.accept(line);
        }
      } catch (InputException e) {
        throw InputException.at(file, number, String.valueOf(e.getMessage()));
      }
    }
  }

  /**
   * One line of {@code candump -L}, with its line feed. The stamp is virtual time, cut to
   * microseconds.
   */
  public static String line(long time, CanFrame frame) {
    long micros = time / Time.micros(1);
    return String.format(
        Locale.ROOT, "(%010d.%06d) can0 %s\n", micros / 1_000_000, micros % 1_000_000, frame);
  }
}
