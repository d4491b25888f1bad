package dev.zloop.cpu.internal.translator;

/** The two forms of a translation. */
enum Tier {
  /**
   * For long code that runs once in a while, such as a control handler that events keep cutting
   * into. It has no loops, and can be entered and left at every instruction. The launcher keeps
   * HotSpot's slow compiler away from classes of this name, where it would cost more than it saves.
   */
  BASELINE("BaselineRegion"),

  /** For loops and what they call. It has one entry, and tests the time only now and then. */
  OPTIMISED("TranslatedRegion");

  final String className;

  Tier(String simpleName) {
    className = "dev/zloop/cpu/internal/translator/" + simpleName;
  }
}
