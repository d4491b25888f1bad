package dev.zloop.bench.internal.debug.control;

import java.util.List;

/**
 * Why the debugger stops.
 *
 * @param ecu the index of the ECU to show
 * @param title a few words
 * @param detail all that there is to say, or empty
 * @param breakpoints the ids of those that were hit
 */
public record Trigger(
    Reason reason, int ecu, String title, String detail, List<Integer> breakpoints) {
  /** The protocol's reasons, which have these names in lower case. */
  public enum Reason {
    ENTRY,
    STEP,
    PAUSE,
    GOTO,
    BREAKPOINT,
    FUNCTION_BREAKPOINT,
    INSTRUCTION_BREAKPOINT,
    DATA_BREAKPOINT,
    EXCEPTION
  }

  static final String COP_RESET = "COP reset";

  static Trigger of(Reason reason, int ecu, String title) {
    return new Trigger(reason, ecu, title, "", List.of());
  }

  static Trigger exception(int ecu, String title, String detail) {
    return new Trigger(Reason.EXCEPTION, ecu, title, detail, List.of());
  }

  /** A reset wipes out the state that explains it. */
  boolean isReset() {
    return title.equals(COP_RESET);
  }

  /** Whether going back to it means going to the instruction that led to it. */
  boolean followsItsCause() {
    return reason == Reason.DATA_BREAKPOINT || isReset();
  }
}
