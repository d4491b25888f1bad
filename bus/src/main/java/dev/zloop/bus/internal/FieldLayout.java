package dev.zloop.bus.internal;

import dev.zloop.bus.internal.jdk.JdkObjects;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** What a snapshot does with the fields that one class declares. */
final class FieldLayout {
  /** Reflection serves for so many restores. Generating a class pays only for a search. */
  static final int RESTORES_BY_REFLECTION = 100;

  private static final ClassValue<Optional<List<FieldLayout>>> LAYOUTS =
      new ClassValue<>() {
        @Override
        protected Optional<List<FieldLayout>> computeValue(Class<?> type) {
          List<FieldLayout> found = new ArrayList<>();
          for (Class<?> level = type;
              level != Object.class && level != Record.class;
              level = level.getSuperclass()) {
            List<Field> fields =
                Arrays.stream(level.getDeclaredFields()).filter(FieldLayout::isState).toList();
            if (JdkObjects.isFromJdk(level) || !fields.stream().allMatch(Field::trySetAccessible)) {
              return Optional.empty();
            }
            found.add(new FieldLayout(level, fields, Snapshot.Wiring.class.isAssignableFrom(type)));
          }
          return Optional.of(found);
        }
      };

  private final Class<?> type;
  private final List<Field> followed = new ArrayList<>();
  private final Set<Field> fixed = new HashSet<>();
  private final List<Field> numbers = new ArrayList<>();
  private final List<Field> references = new ArrayList<>();
  private final int restoresByReflection;
  private final AtomicInteger restores = new AtomicInteger();
  private volatile FieldRestorer restorer =
      new FieldRestorer() {
        @Override
        public void restore(
            Object[] owners, long[] numbers, @Nullable Object[] references, int from, int to) {
          restoreByReflection(owners, numbers, references, from, to);
        }
      };

  private FieldLayout(Class<?> type, List<Field> fields, boolean isWiring) {
    this.type = type;
    // Tracked objects are restored one at a time.
    restoresByReflection =
        RESTORES_BY_REFLECTION * (ChangeTracked.class.isAssignableFrom(type) ? 100 : 1);
    for (Field field : fields) {
      boolean isPrimitive = field.getType().isPrimitive();
      if (!isPrimitive) {
        followed.add(field);
        if (isWiring || field.isAnnotationPresent(Snapshot.Fixed.class)) {
          fixed.add(field);
        }
      }
      if (!Modifier.isFinal(field.getModifiers()) && (isPrimitive || !isWiring)) {
        (isPrimitive ? numbers : references).add(field);
      }
    }
  }

  /** One for the class and for each that it extends, or empty if some fields are out of reach. */
  static Optional<List<FieldLayout>> of(Class<?> type) {
    return LAYOUTS.get(type);
  }

  private static boolean isState(Field field) {
    return (field.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) == 0;
  }

  static @Nullable Object get(Field field, Object owner) {
    try {
      return field.get(owner);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  /** The fields that can lead to further objects. */
  List<Field> followed() {
    return followed;
  }

  boolean isFixed(Field field) {
    return fixed.contains(field);
  }

  int numberCount() {
    return numbers.size();
  }

  int referenceCount() {
    return references.size();
  }

  /** Fills the arrays as {@link FieldRestorer#restore} takes them. */
  void save(Object[] owners, long[] savedNumbers, @Nullable Object[] savedReferences) {
    int number = 0;
    int reference = 0;
    for (Object owner : owners) {
      for (Field field : numbers) {
        savedNumbers[number++] = bitsOf(field, owner);
      }
      for (Field field : references) {
        savedReferences[reference++] = get(field, owner);
      }
    }
  }

  FieldRestorer restorer() {
    return restorer;
  }

  private void restoreByReflection(
      Object[] owners, long[] savedNumbers, @Nullable Object[] savedReferences, int from, int to) {
    if (restores.incrementAndGet() == restoresByReflection) {
      restorer = RestorerGenerator.generate(type, numbers, references).orElse(restorer);
    }
    int number = from * numbers.size();
    int reference = from * references.size();
    try {
      for (int row = from; row < to; row++) {
        Object owner = owners[row];
        for (Field field : numbers) {
          setBits(field, owner, savedNumbers[number++]);
        }
        for (Field field : references) {
          field.set(owner, savedReferences[reference++]);
        }
      }
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  private static long bitsOf(Field field, Object owner) {
    Class<?> type = field.getType();
    try {
      if (type == boolean.class) {
        return field.getBoolean(owner) ? 1 : 0;
      }
      if (type == float.class) {
        return Float.floatToRawIntBits(field.getFloat(owner));
      }
      return type == double.class
          ? Double.doubleToRawLongBits(field.getDouble(owner))
          : field.getLong(owner);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  private static void setBits(Field field, Object owner, long bits) throws IllegalAccessException {
    Class<?> type = field.getType();
    if (type == long.class) {
      field.setLong(owner, bits);
    } else if (type == int.class) {
      field.setInt(owner, (int) bits);
    } else if (type == boolean.class) {
      field.setBoolean(owner, bits != 0);
    } else if (type == double.class) {
      field.setDouble(owner, Double.longBitsToDouble(bits));
    } else if (type == float.class) {
      field.setFloat(owner, Float.intBitsToFloat((int) bits));
    } else if (type == char.class) {
      field.setChar(owner, (char) bits);
    } else if (type == short.class) {
      field.setShort(owner, (short) bits);
    } else {
      field.setByte(owner, (byte) bits);
    }
  }
}
