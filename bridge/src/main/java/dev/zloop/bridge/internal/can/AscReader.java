package dev.zloop.bridge.internal.can;

import static dev.zloop.bridge.internal.can.LogFrames.number;
import static dev.zloop.bridge.internal.can.LogFrames.word;

import dev.zloop.bus.CanFrame;
import dev.zloop.bus.InputException;
import java.math.BigDecimal;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Reads the lines of Vector's ASC format. Events other than CAN frames are passed over. */
final class AscReader implements Consumer<String> {
  private static final Pattern FIRST_LINE =
      Pattern.compile(
          "(?i)(date|base|begin triggerblock)\\b.*|[\\d.,]+\\s+(\\d+\\s+\\w+\\s+[RT]x|CANFD|Start of)\\s.*");
  private static final Pattern SPACE = Pattern.compile("\\s+");
  private static final Pattern DIRECTION = Pattern.compile("(?i)[RT]x");
  private static final int FD_FLAG = 0x1000;
  private static final int REMOTE_FLAG = 0x10;
  private static final int MAX_DLC = 15;
  private static final int MAX_FD_BYTES = 64;

  private final LogFrames frames;
  private int radix = 16;
  private boolean timesAreDifferences;
  private BigDecimal time = BigDecimal.ZERO;

  AscReader(LogFrames frames) {
    this.frames = frames;
  }

  static boolean recognises(String firstLine) {
    return FIRST_LINE.matcher(firstLine).matches() && !TrcReader.recognises(firstLine);
  }

  @Override
  public void accept(String line) {
    List<String> words = List.of(SPACE.split(line));
    if (words.get(0).equalsIgnoreCase("base")) {
      radix = word(words, 1).equalsIgnoreCase("dec") ? 10 : 16;
      timesAreDifferences = word(words, 3).equalsIgnoreCase("relative");
      return;
    }
    boolean isFrame = isNumber(word(words, 1), 10) && DIRECTION.matcher(word(words, 3)).matches();
    if (!isFrame && !LogFrames.isStamp(words.get(0))) {
      return;
    }
    time = LogFrames.stamp(words.get(0)).add(timesAreDifferences ? time : BigDecimal.ZERO);
    if (isFrame) {
      readClassic(words);
    } else if (word(words, 1).equalsIgnoreCase("CANFD")
        && DIRECTION.matcher(word(words, 3)).matches()) {
      readFromFdChannel(words);
    } else if (word(words, 2).equalsIgnoreCase("ErrorFrame")) {
      frames.addError(words.get(1));
    }
  }

  private static boolean isNumber(String word, int radix) {
    return !word.isEmpty() && word.chars().allMatch(digit -> Character.digit(digit, radix) >= 0);
  }

  /** Time, channel, identifier, direction, d or r, length code and data. */
  private void readClassic(List<String> words) {
    boolean remote = word(words, 4).equalsIgnoreCase("r");
    if (!remote && !word(words, 4).equalsIgnoreCase("d")) {
      throw new InputException("a frame has d or r after its direction");
    }
    // Some writers give the length code in hexadecimal whatever the base, and some a length in
    // bytes.
    String code = word(words, 5);
    int dlc =
        remote && !isNumber(code, 16)
            ? 0
            : number(code, code.length() == 1 ? 16 : radix, MAX_FD_BYTES, "a length code");
    if (dlc > MAX_DLC || (dlc > Long.BYTES && isNumber(word(words, 6 + Long.BYTES), radix))) {
      frames.addFd(words.get(1));
      return;
    }
    add(words, 1, 2, remote, dlc, 6);
  }

  /** Such a line may hold a classic frame, as its flags tell. */
  private void readFromFdChannel(List<String> words) {
    if (word(words, 4).equalsIgnoreCase("ErrorFrame")) {
      frames.addError(words.get(2));
      return;
    }
    // A name may follow the identifier. Then come BRS, ESI, length code, length, data, two
    // durations and the flags.
    int code = word(words, 5).matches("[01]") ? 7 : 8;
    int length = number(word(words, code + 1), 10, MAX_FD_BYTES, "a length");
    String flagWord = word(words, code + 4 + length);
    int flags =
        isNumber(flagWord, 16) && flagWord.length() <= Long.BYTES
            ? Integer.parseUnsignedInt(flagWord, 16)
            : FD_FLAG;
    if ((flags & FD_FLAG) != 0 || length > Long.BYTES) {
      frames.addFd(words.get(2));
    } else {
      add(
          words,
          2,
          4,
          (flags & REMOTE_FLAG) != 0,
          number(word(words, code), 16, MAX_DLC, "a length code"),
          code + 2);
    }
  }

  private void add(
      List<String> words, int channel, int identifier, boolean remote, int dlc, int data) {
    String id = words.get(identifier);
    int idRadix = radix;
    int trailer = words.lastIndexOf("ID");
    // With a database attached, a frame has its name there, and its identifier in decimal at the
    // end.
    if (!isNumber(id.replaceFirst("[xX]$", ""), radix) && trailer > identifier) {
      id = word(words, trailer + 2);
      idRadix = 10;
    }
    String digits = id.replaceFirst("[xX]$", "");
    frames.add(
        time,
        words.get(channel),
        new CanFrame(
            number(digits, idRadix, Integer.MAX_VALUE, "a numeric identifier"),
            !digits.equals(id),
            remote,
            dlc,
            remote ? 0 : LogFrames.data(words, data, dlc, radix)));
  }
}
