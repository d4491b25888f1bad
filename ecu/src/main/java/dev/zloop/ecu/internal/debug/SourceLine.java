package dev.zloop.ecu.internal.debug;

/** One line of a source file. The first is number 1. */
public record SourceLine(SourceFile file, int number) {
  /** Such as {@code main.c:42}. */
  @Override
  public String toString() {
    return file.name() + ":" + number;
  }
}
