package dev.zloop.bus.internal;

import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Values of fields. They are kept field by field and unboxed, since a sweep restores them often and
 * a debugger keeps many.
 */
final class SavedFields {
  private static final @Nullable Object[] NO_VALUES = {};
  private static final long[] NO_NUMBERS = {};

  private final Map<Field, Column> growing = new LinkedHashMap<>();
  private Column[] columns = {};

  void add(Object owner, Field field, @Nullable Object value) {
    growing.computeIfAbsent(field, Column::new).add(owner, value);
  }

  /** Call this after the last {@link #add}. */
  void trim() {
    columns = growing.values().toArray(new Column[0]);
    growing.clear();
    for (Column column : columns) {
      column.resize(column.size);
    }
  }

  void restore() {
    try {
      for (Column column : columns) {
        column.restore();
      }
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  private static final class Column {
    private final Field field;
    private final boolean unboxed;
    private Object[] owners = {};
    private @Nullable Object[] values = NO_VALUES;
    private long[] numbers = NO_NUMBERS;
    private int size;

    Column(Field field) {
      this.field = field;
      Class<?> type = field.getType();
      unboxed = type == int.class || type == long.class || type == boolean.class;
    }

    void add(Object owner, @Nullable Object value) {
      if (size == owners.length) {
        resize(2 * size + 1);
      }
      owners[size] = owner;
      if (!unboxed) {
        values[size] = value;
      } else if (value instanceof Number number) {
        numbers[size] = number.longValue();
      } else if (Boolean.TRUE.equals(value)) {
        numbers[size] = 1;
      }
      size++;
    }

    void resize(int length) {
      owners = Arrays.copyOf(owners, length);
      if (unboxed) {
        numbers = Arrays.copyOf(numbers, length);
      } else {
        values = Arrays.copyOf(values, length);
      }
    }

    void restore() throws IllegalAccessException {
      Class<?> type = field.getType();
      if (type == int.class) {
        for (int i = 0; i < size; i++) {
          field.setInt(owners[i], (int) numbers[i]);
        }
      } else if (type == long.class) {
        for (int i = 0; i < size; i++) {
          field.setLong(owners[i], numbers[i]);
        }
      } else if (type == boolean.class) {
        for (int i = 0; i < size; i++) {
          field.setBoolean(owners[i], numbers[i] != 0);
        }
      } else {
        for (int i = 0; i < size; i++) {
          field.set(owners[i], values[i]);
        }
      }
    }
  }
}
