package dev.zloop.bridge.internal.sensor;

import java.nio.charset.StandardCharsets;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Cuts a sensor's bytes into lines, and passes on only those that it saw whole. */
final class LineSplitter {
  static final int MAX_LINE_LENGTH = 1024;

  /** A board that restarts in mid-number is silent for longer; one that is printing is not. */
  private static final long PAUSE_MILLIS = 200;

  private static final String ENDS_A_NUMBER = ",;|}\t";

  private final Consumer<String> lines;
  private final Consumer<Skip> skips;
  private final byte[] line = new byte[MAX_LINE_LENGTH];
  private int length;
  private long lastMillis;

  /** Nobody knows how much of the first line was sent before the port was open. */
  private @Nullable Skip spoiled = Skip.PARTIAL;

  LineSplitter(Consumer<String> lines, Consumer<Skip> skips) {
    this.lines = lines;
    this.skips = skips;
  }

  /** Takes bytes that arrived at {@code millis} on the wall clock. */
  void accept(byte[] bytes, long millis) {
    if (bytes.length == 0) {
      return;
    }
    if (millis - lastMillis > PAUSE_MILLIS && length > 0 && mayContinueANumber(bytes[0])) {
      gap();
    }
    lastMillis = millis;
    for (byte next : bytes) {
      if (next == '\n' || next == '\r') {
        endLine();
      } else if (length < MAX_LINE_LENGTH) {
        line[length++] = next;
      } else {
        spoiled = Skip.TOO_LONG;
      }
    }
  }

  private boolean mayContinueANumber(byte next) {
    byte last = line[length - 1];
    return (Character.isDigit(last) || "+-.eE".indexOf(last) >= 0)
        && ENDS_A_NUMBER.indexOf(next) < 0;
  }

  /** Bytes may be missing here, so the line that they are in is not to be trusted. */
  void gap() {
    spoiled = Skip.PARTIAL;
  }

  private void endLine() {
    Skip cause = spoiled;
    int size = length;
    spoiled = null;
    length = 0;
    if (size == 0) {
      return;
    }
    // What is not UTF-8 becomes the replacement character.
    String text = new String(line, 0, size, StandardCharsets.UTF_8);
    if (text.chars().anyMatch(LineSplitter::isNoise)) {
      skips.accept(Skip.NOISE);
    } else if (cause != null) {
      skips.accept(cause);
    } else if (!text.isBlank()) {
      lines.accept(text);
    }
  }

  private static boolean isNoise(int character) {
    return character == 0xFFFD || (Character.isISOControl(character) && character != '\t');
  }
}
