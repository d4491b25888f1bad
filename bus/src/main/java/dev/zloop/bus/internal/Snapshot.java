package dev.zloop.bus.internal;

import dev.zloop.bus.Clock;
import dev.zloop.bus.InputException;
import dev.zloop.bus.PortType;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The state of everything reachable from one object, which can be put back in place any number of
 * times. It is found by reflection, so a model's author cannot forget a field. Static and {@code
 * transient} fields are neither saved nor followed, and an object whose state cannot be reached is
 * refused rather than skipped.
 */
public final class Snapshot {
  /** For state that reflection should not copy. The object's other fields are still saved. */
  public interface Custom {
    /**
     * Saves that state and returns what puts it back, which runs after all plain fields are back.
     */
    Runnable save();
  }

  /**
   * For a class whose references, and the arrays and collections that they name, never change once
   * its model is constructed, or are saved by {@link Custom}. What they lead to is saved, but of
   * the object only its primitives. What it saves as {@link Custom} is back with the plain fields.
   */
  interface Wiring {}

  private final List<Runnable> restores = new ArrayList<>();

  private final SavedFields fields = new SavedFields();
  private final List<Object> emptyLists = new ArrayList<>();

  private Snapshot() {}

  /**
   * @throws InputException if some reachable object cannot be saved
   */
  public static Snapshot of(Object root) {
    var snapshot = new Snapshot();
    new Walk(snapshot).from(root);
    return snapshot;
  }

  public void restore() {
    fields.restore();
    for (int i = 0; i < emptyLists.size(); i++) {
      ArrayList<?> list = (ArrayList<?>) emptyLists.get(i);
      if (!list.isEmpty()) {
        list.clear();
      }
    }
    for (Runnable restore : restores) {
      restore.run();
    }
  }

  private record Reached(Object object, Object holder) {}

  private static final class Walk {
    private final Snapshot snapshot;
    private final List<Runnable> restores;
    private final List<Runnable> customRestores = new ArrayList<>();
    private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    private final Deque<Reached> waiting = new ArrayDeque<>();
    private final Map<Class<?>, List<Field>> fieldsOfClass = new HashMap<>();

    Walk(Snapshot snapshot) {
      this.snapshot = snapshot;
      this.restores = snapshot.restores;
    }

    void from(Object root) {
      follow(root, "the simulation");
      while (!waiting.isEmpty()) {
        Reached next = waiting.remove();
        save(next.object(), next.holder());
      }
      restores.addAll(customRestores);
    }

    private void follow(@Nullable Object object, Object holder) {
      if (object != null && !isImmutable(object) && seen.add(object)) {
        waiting.add(new Reached(object, holder));
      }
    }

    private void followAll(Object[] objects, Object holder) {
      for (Object object : objects) {
        follow(object, holder);
      }
    }

    private void followContents(@Nullable Object value, Field holder) {
      if (value instanceof Object[] elements) {
        followAll(elements, holder);
      } else if (value instanceof Collection<?> elements) {
        followAll(elements.toArray(), holder);
      } else if (value instanceof Map<?, ?> map) {
        followAll(map.values().toArray(), holder);
      } else {
        follow(value, holder);
      }
    }

    private void save(Object object, Object holder) {
      if (object.getClass().isArray()) {
        saveArray(object, holder);
      } else if (isFromJdk(object.getClass())) {
        saveJdkObject(object, holder);
      } else {
        for (Field field : fieldsOf(object.getClass(), holder)) {
          saveField(object, field);
        }
        if (object instanceof Custom custom) {
          (object instanceof Wiring ? restores : customRestores).add(custom.save());
        }
      }
    }

    private void saveArray(Object array, Object holder) {
      int length = Array.getLength(array);
      if (length == 0) {
        return;
      }
      Object copy = Array.newInstance(array.getClass().getComponentType(), length);
      System.arraycopy(array, 0, copy, 0, length);
      restores.add(() -> System.arraycopy(copy, 0, array, 0, length));
      if (array instanceof Object[] elements) {
        followAll(elements, holder);
      }
    }

    private void saveField(Object object, Field field) {
      try {
        Object value = field.get(object);
        if (object instanceof Wiring && !field.getType().isPrimitive()) {
          followContents(value, field);
          return;
        }
        follow(value, field);
        if (!Modifier.isFinal(field.getModifiers())) {
          snapshot.fields.add(object, field, value);
        }
      } catch (IllegalAccessException e) {
        throw new IllegalStateException(e);
      }
    }

    @SuppressWarnings("unchecked")
    private void saveJdkObject(Object object, Object holder) {
      if (object instanceof Collection) {
        saveCollection((Collection<Object>) object, holder);
      } else if (object instanceof Map) {
        saveMap((Map<Object, Object>) object, holder);
      } else if (object instanceof Optional<?> optional) {
        follow(optional.orElse(null), holder);
      } else if (object instanceof BitSet bits) {
        BitSet copy = (BitSet) bits.clone();
        restores.add(
            () -> {
              bits.clear();
              bits.or(copy);
            });
      } else if (object instanceof StringBuilder text) {
        String copy = text.toString();
        restores.add(() -> text.replace(0, text.length(), copy));
      } else {
        throw cannotSave(object.getClass(), holder);
      }
    }

    // Touching only what has changed also leaves unmodifiable collections alone.
    private void saveCollection(Collection<Object> collection, Object holder) {
      Object[] copy = collection.toArray();
      followAll(copy, holder);
      if (collection.getClass() == ArrayList.class && copy.length == 0) {
        snapshot.emptyLists.add(collection);
        return;
      }
      if (collection.getClass().getName().startsWith("java.util.ImmutableCollections$")) {
        return;
      }
      restores.add(
          () -> {
            if (holds(collection, copy)) {
              return;
            }
            if (collection instanceof List<Object> list && list.size() == copy.length) {
              Collections.copy(list, Arrays.asList(copy));
            } else {
              collection.clear();
              Collections.addAll(collection, copy);
            }
          });
    }

    private void saveMap(Map<Object, Object> map, Object holder) {
      Object[] keys = map.keySet().toArray();
      Object[] values = map.values().toArray();
      followAll(keys, holder);
      followAll(values, holder);
      restores.add(
          () -> {
            if (!holds(map.keySet(), keys) || !holds(map.values(), values)) {
              map.clear();
              for (int i = 0; i < keys.length; i++) {
                map.put(keys[i], values[i]);
              }
            }
          });
    }

    private static boolean holds(Collection<Object> collection, Object[] elements) {
      if (collection.size() != elements.length) {
        return false;
      }
      if (collection instanceof ArrayList<Object> list) {
        for (int i = 0; i < elements.length; i++) {
          if (list.get(i) != elements[i]) {
            return false;
          }
        }
        return true;
      }
      int index = 0;
      for (Object element : collection) {
        if (element != elements[index++]) {
          return false;
        }
      }
      return true;
    }

    private List<Field> fieldsOf(Class<?> type, Object holder) {
      List<Field> fields = fieldsOfClass.get(type);
      if (fields == null) {
        fields = new ArrayList<>();
        for (Class<?> level = type;
            level != Object.class && level != Record.class;
            level = level.getSuperclass()) {
          for (Field field : level.getDeclaredFields()) {
            if ((field.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) == 0) {
              fields.add(field);
            }
          }
          if (isFromJdk(level) || !fields.stream().allMatch(Field::trySetAccessible)) {
            throw cannotSave(type, holder);
          }
        }
        fieldsOfClass.put(type, fields);
      }
      return fields;
    }

    private static boolean isFromJdk(Class<?> type) {
      ClassLoader loader = type.getClassLoader();
      return loader == null || loader == ClassLoader.getPlatformClassLoader();
    }

    private static boolean isImmutable(Object object) {
      Class<?> type = object.getClass();
      if (object instanceof Enum || object instanceof Clock || object instanceof PortType) {
        return true;
      }
      if (type.isArray() || !isFromJdk(type)) {
        return false;
      }
      String home = type.getPackageName();
      return type.isHidden()
          || type == Object.class
          || object instanceof String
          || object instanceof Boolean
          || object instanceof Character
          || object instanceof Class
          || object instanceof Path
          || object instanceof OptionalInt
          || object instanceof OptionalLong
          || (object instanceof Number && (home.equals("java.lang") || home.equals("java.math")))
          || home.equals("java.time");
    }

    private static InputException cannotSave(Class<?> type, Object holder) {
      String where =
          holder instanceof Field field
              ? field.getDeclaringClass().getName() + "." + field.getName()
              : holder.toString();
      return new InputException(
          "cannot save the "
              + type.getName()
              + " in "
              + where
              + "; keep state in fields, arrays and collections, or mark the field transient");
    }
  }
}
