package dev.zloop.bus.internal;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Values of fields. They are kept class by class and unboxed, since a sweep restores them often and
 * a debugger keeps many.
 */
final class SavedFields {
  private final Map<FieldLayout, List<Object>> owners = new LinkedHashMap<>();
  private SavedTable[] tables = {};

  void add(FieldLayout layout, Object owner) {
    if (layout.numberCount() + layout.referenceCount() > 0) {
      owners.computeIfAbsent(layout, unused -> new ArrayList<>()).add(owner);
    }
  }

  /** Reads the values. Call this after the last {@link #add}. */
  void save() {
    List<SavedTable> saved = new ArrayList<>();
    owners.forEach((layout, objects) -> saved.add(new SavedTable(layout, objects.toArray())));
    owners.clear();
    tables = saved.toArray(tables);
  }

  void restore() {
    for (SavedTable table : tables) {
      table.restore();
    }
  }
}
