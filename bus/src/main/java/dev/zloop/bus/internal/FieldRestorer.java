package dev.zloop.bus.internal;

import org.jspecify.annotations.Nullable;

/**
 * Puts back the fields of one class. It is public for the classes that are generated, and no
 * interface because a restore calls a hundred kinds, and that is quicker so.
 */
public abstract class FieldRestorer {
  protected FieldRestorer() {}

  /**
   * Restores the owners from {@code from} up to {@code to}, which are at least one. The values are
   * in the order of the owners, and then of the fields.
   */
  public abstract void restore(
      Object[] owners, long[] numbers, @Nullable Object[] references, int from, int to);
}
