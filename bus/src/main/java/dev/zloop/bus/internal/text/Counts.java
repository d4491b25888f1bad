package dev.zloop.bus.internal.text;

/** Counts as messages show them. */
public final class Counts {
  private static final int GROUP = 3;

  private Counts() {}

  /** Such as {@code 1 frame} or {@code 12,500 frames}, for a noun whose plural adds an s. */
  public static String of(long count, String noun) {
    // Every run ends with a count, and loading java.util.Formatter would slow the short ones.
    var text = new StringBuilder(Long.toString(count));
    for (int at = text.length() - GROUP; at > (count < 0 ? 1 : 0); at -= GROUP) {
      text.insert(at, ',');
    }
    return text.append(' ').append(noun).append(count == 1 ? "" : "s").toString();
  }
}
