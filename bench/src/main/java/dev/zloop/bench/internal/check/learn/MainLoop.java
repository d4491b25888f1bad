package dev.zloop.bench.internal.check.learn;

/** Where a pass of the main program's outermost loop begins: a PC, and S at that moment. */
public record MainLoop(int head, int stackPointer) {
  /** For a program that has no loop. */
  public static final MainLoop NONE = new MainLoop(-1, -1);
}
