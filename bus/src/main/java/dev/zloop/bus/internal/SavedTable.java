package dev.zloop.bus.internal;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The values of the fields that one class declares, with a row for each object. */
final class SavedTable {
  /** With assertions on, so many restores check that no change went untold. */
  private static final int CHECKED_RESTORES = 20;

  private final FieldLayout layout;
  private final boolean isTracked;
  private final Object[] owners;
  private final long[] numbers;
  private final @Nullable Object[] references;

  /** For {@link ChangeTracked} owners, from the first restore on: the rows to put back. */
  private int @Nullable [] changed;

  private int changedCount;
  private int checks;

  SavedTable(FieldLayout layout, Object[] owners) {
    this.layout = layout;
    this.owners = owners;
    isTracked = owners[0] instanceof ChangeTracked;
    numbers = new long[owners.length * layout.numberCount()];
    references = new Object[owners.length * layout.referenceCount()];
    layout.save(owners, numbers, references);
  }

  void changed(int row) {
    if (changed != null) {
      changed[changedCount++] = row;
    }
  }

  void restore() {
    if (!isTracked) {
      layout.restorer().restore(owners, numbers, references, 0, owners.length);
      return;
    }
    if (changed == null) {
      changed = new int[owners.length];
      Arrays.setAll(changed, row -> row);
      changedCount = owners.length;
    }
    for (int i = 0; i < changedCount; i++) {
      int row = changed[i];
      layout.restorer().restore(owners, numbers, references, row, row + 1);
      ((ChangeTracked) owners[row]).restored(this, row);
    }
    changedCount = 0;
    assert checks == CHECKED_RESTORES || isInPlace() : "a field was set without changing()";
  }

  private boolean isInPlace() {
    checks++;
    var present = new SavedTable(layout, owners);
    for (int i = 0; i < references.length; i++) {
      if (present.references[i] != references[i]) {
        return false;
      }
    }
    return Arrays.equals(present.numbers, numbers);
  }
}
