package dev.zloop.cpu.internal.asm;

import org.jspecify.annotations.Nullable;

/**
 * A line of a source file, and how the assembler came to read it.
 *
 * @param via the include or macro call that led here; null in the main file
 */
record Location(String file, int line, @Nullable Via via) {
  private static final int LONGEST_CHAIN = 8;

  /**
   * One step of the chain.
   *
   * @param how such as {@code included from}
   */
  record Via(String how, Location from, boolean isMacro) {}

  /** This line or, in a macro, the outermost line that calls one. */
  Location outsideMacros() {
    Location outside = this;
    for (Via step = via; step != null; step = step.from.via) {
      outside = step.isMacro ? step.from : outside;
    }
    return outside;
  }

  /** The message for an error here: {@code file:line: cause}, then a line for each step. */
  String describe(@Nullable String cause) {
    var text = new StringBuilder(this + ": " + cause);
    int steps = 0;
    for (Via step = via; step != null; step = step.from.via) {
      if (++steps < LONGEST_CHAIN || step.from.via == null) {
        text.append("\n  ").append(step.how).append(' ').append(step.from);
      } else if (steps == LONGEST_CHAIN) {
        text.append("\n  ...");
      }
    }
    return text.toString();
  }

  @Override
  public String toString() {
    return file + ":" + line;
  }
}
