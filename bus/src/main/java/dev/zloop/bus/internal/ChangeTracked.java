package dev.zloop.bus.internal;

import org.jspecify.annotations.Nullable;

/**
 * For a class with many objects, few of which change in a short run. A snapshot that is restored
 * again puts back the fields of only those that have called {@link #changing} since. The class must
 * be final and extend this one directly.
 */
abstract class ChangeTracked {
  /** The saved values that the fields are known to equal. */
  private transient @Nullable SavedTable asIn;

  private transient int row;

  /** Call this with every assignment to a field that is saved. */
  final void changing() {
    if (asIn != null) {
      asIn.changed(row);
      asIn = null;
    }
  }

  /** Runs before a snapshot reads the fields. */
  abstract void beforeSave();

  final void restored(SavedTable table, int index) {
    changing();
    asIn = table;
    row = index;
  }
}
