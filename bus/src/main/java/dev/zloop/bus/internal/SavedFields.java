package dev.zloop.bus.internal;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Values of fields. They are kept class by class and unboxed, since a sweep restores them often and
 * a debugger keeps many.
 */
final class SavedFields {
  private record Table(
      FieldLayout layout, Object[] owners, long[] numbers, @Nullable Object[] references) {}

  private final Map<FieldLayout, List<Object>> owners = new LinkedHashMap<>();
  private Table[] tables = {};

  void add(FieldLayout layout, Object owner) {
    if (layout.numberCount() + layout.referenceCount() > 0) {
      owners.computeIfAbsent(layout, unused -> new ArrayList<>()).add(owner);
    }
  }

  /** Reads the values. Call this after the last {@link #add}. */
  void save() {
    List<Table> saved = new ArrayList<>();
    owners.forEach(
        (layout, objects) -> {
          var table =
              new Table(
                  layout,
                  objects.toArray(),
                  new long[objects.size() * layout.numberCount()],
                  new Object[objects.size() * layout.referenceCount()]);
          layout.save(table.owners, table.numbers, table.references);
          saved.add(table);
        });
    owners.clear();
    tables = saved.toArray(tables);
  }

  void restore() {
    for (Table table : tables) {
      table.layout.restorer().restore(table.owners, table.numbers, table.references);
    }
  }
}
