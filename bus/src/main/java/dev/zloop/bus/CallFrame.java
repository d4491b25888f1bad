package dev.zloop.bus;

import java.util.List;

/**
 * One function on a call stack. Text that is not known is empty.
 *
 * @param address the next instruction: for a caller, the return address
 * @param file the source file's path on the computer that built the firmware, with forward slashes
 * @param line for a caller, that of the call; 0 if it is not known
 * @param handler if this is the outermost function of a handler, the name of its vector. The next
 *     frame is then what the handler interrupted.
 * @param callersMissing whether the function has callers that could not be found
 */
public record CallFrame(
    int address, String function, String file, int line, String handler, boolean callersMissing) {
  private static final int MAX_SHOWN = 24;
  private static final int OUTERMOST_SHOWN = 6;

  /** Such as {@code 0xFF8116 in send_string at sci.c:85}. */
  @Override
  public String toString() {
    return "0x%06X".formatted(address)
        + (function.isEmpty() ? "" : " in " + function)
        + (line == 0 ? "" : " at " + file.substring(file.lastIndexOf('/') + 1) + ":" + line);
  }

  /** Indented lines, each after a line feed. Empty if they would add nothing to an address. */
  static String lines(List<CallFrame> stack) {
    if (stack.size() == 1 && stack.get(0).line == 0) {
      return "";
    }
    var text = new StringBuilder();
    for (int i = 0; i < stack.size(); i++) {
      if (i == MAX_SHOWN - OUTERMOST_SHOWN && stack.size() > MAX_SHOWN) {
        text.append("\n      ...");
        i = stack.size() - OUTERMOST_SHOWN;
      }
      CallFrame frame = stack.get(i);
      text.append("\n  #%-2d %s".formatted(i, frame));
      text.append(frame.callersMissing ? "\n      <callers not found>" : "");
      text.append(frame.handler.isEmpty() ? "" : "\n      <handler of " + frame.handler + ">");
    }
    return text.toString();
  }
}
