package dev.zloop.bus.internal.text;

/** Keeps text from a file or another program from steering the terminal. */
public final class Printable {
  private Printable() {}

  /** The text with a question mark for each control character but the line feed and the tab. */
  public static String of(String text) {
    var shown = new StringBuilder(text);
    for (int i = 0; i < shown.length(); i++) {
      char next = shown.charAt(i);
      if (Character.isISOControl(next) && next != '\n' && next != '\t') {
        shown.setCharAt(i, '?');
      }
    }
    return shown.toString();
  }
}
