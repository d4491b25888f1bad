package dev.zloop.bus.internal;

import org.jspecify.annotations.Nullable;

/** Puts back the fields of one class. It is public for the classes that are generated. */
public interface FieldRestorer {
  /**
   * Restores the owners from {@code from} up to {@code to}, which are at least one. The values are
   * in the order of the owners, and then of the fields.
   */
  void restore(Object[] owners, long[] numbers, @Nullable Object[] references, int from, int to);
}
