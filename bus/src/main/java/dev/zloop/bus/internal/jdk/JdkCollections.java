package dev.zloop.bus.internal.jdk;

import dev.zloop.bus.internal.jdk.Saver.Phase;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Saves the JDK's collections and maps. A restore touches only those that have changed. */
final class JdkCollections {
  /** All of their state is what iteration shows, and filling them in that order brings it back. */
  private static final Set<String> REFILLABLE =
      Set.of(
          "ArrayList",
          "Arrays$ArrayList",
          "LinkedList",
          "ArrayDeque",
          "Vector",
          "Stack",
          "PriorityQueue",
          "LinkedHashSet",
          "LinkedHashMap",
          "TreeSet",
          "TreeMap",
          "EnumMap",
          "CopyOnWriteArrayList",
          "CopyOnWriteArraySet",
          "ConcurrentLinkedQueue",
          "ConcurrentLinkedDeque",
          "ArrayBlockingQueue",
          "LinkedBlockingQueue",
          "LinkedBlockingDeque",
          "PriorityBlockingQueue",
          "ConcurrentSkipListSet",
          "ConcurrentSkipListMap");

  private enum Sort {
    REFILLED,
    HASHED,
    CONSTANT,
    /** It may be the only way to the collection that it changes. */
    WRAPPER,
    /** It shows another collection, which its owner holds too. */
    VIEW,
    REFUSED
  }

  private static final Pattern CONSTANT =
      Pattern.compile("ImmutableCollections\\$.*|Collections\\$(Empty|Singleton|Copies).*");
  private static final Pattern WRAPPER =
      Pattern.compile("Collections\\$(Synchronized.*|Checked.*|SetFromMap|AsLIFOQueue)");
  private static final Pattern VIEW =
      Pattern.compile("Collections\\$Unmodifiable.*|(\\w*Map)\\$\\w*(KeySet|Values)");

  private static final ClassValue<Sort> SORTS =
      new ClassValue<>() {
        @Override
        protected Sort computeValue(Class<?> type) {
          String name = type.getName().substring(type.getPackageName().length() + 1);
          if (type == HashMap.class || type == HashSet.class) {
            return Sort.HASHED;
          }
          if (REFILLABLE.contains(name) || EnumSet.class.isAssignableFrom(type)) {
            return Sort.REFILLED;
          }
          if (CONSTANT.matcher(name).matches()) {
            return Sort.CONSTANT;
          }
          if (WRAPPER.matcher(name).matches()) {
            return Sort.WRAPPER;
          }
          return VIEW.matcher(name).matches() ? Sort.VIEW : Sort.REFUSED;
        }
      };

  private JdkCollections() {}

  static void save(Object object, Saver saver) {
    Sort sort = SORTS.get(object.getClass());
    Origin origin = saver.origin();
    if (sort == Sort.REFUSED) {
      throw origin.cannotSave("use an ArrayList, ArrayDeque, LinkedHashMap or LinkedHashSet");
    }
    if (sort == Sort.WRAPPER) {
      SerialForm.references(object).forEach(saver::follow);
      return;
    }
    Contents contents = Contents.of(object);
    saver.followAll(contents.keys);
    saver.followAll(contents.values);
    saver.follow(comparatorOf(object));
    if (sort == Sort.VIEW) {
      saver.onRestore(
          Phase.VIEWS,
          () -> contents.require(origin, "it shows a collection that the snapshot does not hold"));
    } else if (sort == Sort.HASHED) {
      saveHashed(contents, saver);
    } else if (sort == Sort.REFILLED) {
      saver.onRestore(
          object instanceof List ? Phase.PLAIN : Phase.KEYED,
          () -> {
            if (!contents.areInPlace()) {
              contents.refill();
              contents.require(origin, "its elements were changed after they were put in order");
            }
          });
    }
  }

  private static void saveHashed(Contents contents, Saver saver) {
    Origin origin = saver.origin();
    HashTable table =
        contents.owner instanceof HashMap<?, ?> map
            ? HashTable.of(map, origin)
            : HashTable.of((HashSet<?>) contents.owner, origin);
    saver.onRestore(
        Phase.KEYED,
        () -> {
          if (!table.isAsSaved() || !contents.areInPlace()) {
            table.reset();
            contents.refill();
            contents.require(
                origin,
                "its keys collide or have changed, so that its order is lost; use a LinkedHashMap or LinkedHashSet");
          }
        });
  }

  private static @Nullable Object comparatorOf(Object object) {
    if (object instanceof SortedMap<?, ?> map) {
      return map.comparator();
    }
    if (object instanceof SortedSet<?> set) {
      return set.comparator();
    }
    if (object instanceof PriorityBlockingQueue<?> queue) {
      return queue.comparator();
    }
    return object instanceof PriorityQueue<?> queue ? queue.comparator() : null;
  }

  /** The elements of a collection, or the keys and values of a map, in the order of iteration. */
  private record Contents(Object owner, Object[] keys, Object[] values) {
    private static final Object[] NONE = {};

    static Contents of(Object owner) {
      return owner instanceof Map<?, ?> map
          ? new Contents(owner, map.keySet().toArray(), map.values().toArray())
          : new Contents(owner, ((Collection<?>) owner).toArray(), NONE);
    }

    boolean areInPlace() {
      return owner instanceof Map<?, ?> map ? holds(map) : holds((Collection<?>) owner);
    }

    void require(Origin origin, String otherwise) {
      if (!areInPlace()) {
        throw origin.cannotRestore(otherwise);
      }
    }

    /** A heap that is filled in its own order moves no element, so equal ones keep their turn. */
    @SuppressWarnings("unchecked")
    void refill() {
      if (owner instanceof Map) {
        Map<Object, Object> map = (Map<Object, Object>) owner;
        map.clear();
        for (int i = 0; i < keys.length; i++) {
          map.put(keys[i], values[i]);
        }
      } else if (owner instanceof List<?> list && list.size() == keys.length) {
        Collections.copy((List<Object>) list, Arrays.asList(keys));
      } else {
        ((Collection<?>) owner).clear();
        Collections.addAll((Collection<Object>) owner, keys);
      }
    }

    private boolean holds(Map<?, ?> map) {
      int size = map.size();
      if (size != keys.length || size == 0) {
        return size == keys.length;
      }
      int index = 0;
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        if (entry.getKey() != keys[index] || entry.getValue() != values[index++]) {
          return false;
        }
      }
      return true;
    }

    private boolean holds(Collection<?> collection) {
      int size = collection.size();
      if (size != keys.length || size == 0) {
        return size == keys.length;
      }
      int index = 0;
      for (Object element : collection) {
        if (element != keys[index++]) {
          return false;
        }
      }
      return true;
    }
  }
}
