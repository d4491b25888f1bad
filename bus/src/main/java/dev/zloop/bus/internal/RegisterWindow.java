package dev.zloop.bus.internal;

import dev.zloop.bus.Register;

/** What answers at some addresses. Values are big-endian and 1 to 4 bytes long. */
public interface RegisterWindow {
  int read(int offset, int size);

  /** A debugger's read, which has no side effect. */
  int peek(int offset, int size);

  /**
   * The time before which repeating the read just made gives the same value and has no further
   * effect, unless a timer, an input or a write comes first; 0 if that cannot be promised.
   */
  default long steadyUntil(int offset, int size) {
    return 0;
  }

  /** As {@link Register#withinUntil}; 0 unless these bytes are one counter. */
  default long withinUntil(int offset, int size, long lowest, long highest) {
    return 0;
  }

  void write(int offset, int size, int value);

  /** Whether the write just made is {@linkplain Register#repeatableWhen repeatable}. */
  default boolean isWriteRepeatable(int offset, int size) {
    return false;
  }

  /** A quicker handle on these bytes than {@code general}, if there is one. */
  default RegisterHandle handle(int offset, int size, RegisterHandle general) {
    return general;
  }
}
