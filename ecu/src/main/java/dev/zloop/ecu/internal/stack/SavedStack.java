package dev.zloop.ecu.internal.stack;

import java.util.List;

/**
 * What it takes to unwind a stack later. Making one loads nothing and decodes nothing, so a
 * measurement can keep many and unwind only those that it shows.
 */
public final class SavedStack {
  // Immutable, so snapshots have nothing to save here.
  final transient int pc;
  final transient int stackPointer;
  final transient List<Handler> handlers;
  private final transient byte[] bytes;

  /** Takes over {@code bytes}, which are those from {@code stackPointer} upwards. */
  public SavedStack(int pc, int stackPointer, List<Handler> handlers, byte[] bytes) {
    this.pc = pc;
    this.stackPointer = stackPointer;
    this.handlers = handlers;
    this.bytes = bytes;
  }

  /** Negative outside the bytes that were saved. */
  int pointerAt(int address) {
    int at = address - stackPointer;
    return at < 0 || at + 2 >= bytes.length
        ? -1
        : (bytes[at] & 0xFF) << Short.SIZE
            | (bytes[at + 1] & 0xFF) << Byte.SIZE
            | bytes[at + 2] & 0xFF;
  }
}
