package dev.zloop.bus.internal;

import dev.zloop.bus.Clock;
import dev.zloop.bus.InputException;
import dev.zloop.bus.PortType;
import dev.zloop.bus.internal.jdk.JdkObjects;
import dev.zloop.bus.internal.jdk.Origin;
import dev.zloop.bus.internal.jdk.Saver;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.lang.reflect.Field;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.EnumMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The state of everything reachable from one object, which can be put back in place any number of
 * times. It is found by reflection, so a model's author cannot forget a field. Static and {@code
 * transient} fields are neither saved nor followed, and an object whose state cannot be reached is
 * refused rather than skipped. Snapshots of one simulation may be restored in any order, and share
 * the pages of memory that they agree on.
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

  /**
   * For a field whose array or collection may be replaced, but is never changed in place once the
   * simulation is built. The elements are saved, and a restore need not compare the container.
   */
  @Retention(RetentionPolicy.RUNTIME)
  @Target(ElementType.FIELD)
  public @interface Fixed {}

  private static final ClassValue<Boolean> IMMUTABLE =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          return Enum.class.isAssignableFrom(type)
              || type == Clock.class
              || type == PortType.class
              || (!type.isArray() && JdkObjects.isFromJdk(type) && JdkObjects.isImmutable(type));
        }
      };

  private final SavedFields fields = new SavedFields();
  private final SavedContainers containers = new SavedContainers();
  private final List<Runnable> restores = new ArrayList<>();

  private Snapshot() {}

  /**
   * @throws InputException if some reachable object cannot be saved
   */
  public static Snapshot of(Object root) {
    var snapshot = new Snapshot();
    new Walk(snapshot, root).run();
    return snapshot;
  }

  /**
   * @throws InputException in the rare case that a collection turns out not to come back exactly,
   *     after which the simulation is of no further use
   */
  public void restore() {
    fields.restore();
    containers.restore();
    for (Runnable restore : restores) {
      restore.run();
    }
  }

  private record Reached(Object object, @Nullable Field holder) {}

  private static final class Walk implements Saver {
    private final Snapshot snapshot;
    private final Map<Phase, List<Runnable>> phases = new EnumMap<>(Phase.class);
    private final List<Runnable> customRestores = new ArrayList<>();
    private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    private final Deque<Reached> waiting = new ArrayDeque<>();
    private Reached current;

    Walk(Snapshot snapshot, Object root) {
      this.snapshot = snapshot;
      current = new Reached(root, null);
    }

    void run() {
      follow(current.object());
      while (!waiting.isEmpty()) {
        current = waiting.remove();
        save(current.object());
      }
      // A key may itself be a collection, which was reached later and must be back sooner.
      Collections.reverse(phases.getOrDefault(Phase.KEYED, new ArrayList<>()));
      phases.values().forEach(snapshot.restores::addAll);
      snapshot.restores.addAll(customRestores);
      snapshot.fields.save();
    }

    @Override
    public void follow(@Nullable Object object) {
      follow(object, current.holder());
    }

    @Override
    public void onRestore(Phase phase, Runnable restore) {
      phases.computeIfAbsent(phase, unused -> new ArrayList<>()).add(restore);
    }

    @Override
    public Origin origin() {
      return new Origin(current.object().getClass(), current.holder());
    }

    private void follow(@Nullable Object object, @Nullable Field holder) {
      if (object != null && !IMMUTABLE.get(object.getClass()) && seen.add(object)) {
        waiting.add(new Reached(object, holder));
      }
    }

    private void followContents(@Nullable Object value, Field holder) {
      @Nullable Object[] contents = {value};
      if (value instanceof Object[] elements) {
        contents = elements;
      } else if (value instanceof Collection<?> elements) {
        contents = elements.toArray();
      } else if (value instanceof Map<?, ?> map) {
        contents = map.values().toArray();
      }
      for (Object element : contents) {
        follow(element, holder);
      }
    }

    private void save(Object object) {
      if (object.getClass().isArray()) {
        saveArray(object);
      } else if (object.getClass() == ArrayList.class) {
        saveList((ArrayList<?>) object);
      } else if (JdkObjects.isFromJdk(object.getClass())) {
        JdkObjects.save(object, this);
      } else {
        saveFields(object);
      }
    }

    @SuppressWarnings("unchecked")
    private void saveList(ArrayList<?> list) {
      snapshot.containers.addList((ArrayList<Object>) list);
      followAll(list.toArray());
    }

    private void saveArray(Object array) {
      snapshot.containers.addArray(array);
      if (array instanceof Object[] elements) {
        followAll(elements);
      }
    }

    private void saveFields(Object object) {
      Optional<List<FieldLayout>> found = FieldLayout.of(object.getClass());
      if (found.isEmpty()) {
        throw origin()
            .cannotSave("hold a JDK object rather than extend it, and open a module's packages");
      }
      if (object instanceof ChangeTracked tracked) {
        tracked.beforeSave();
      }
      for (FieldLayout layout : found.get()) {
        followFields(object, layout);
        snapshot.fields.add(layout, object);
      }
      if (object instanceof Custom custom && object instanceof Wiring) {
        onRestore(Phase.PLAIN, custom.save());
      } else if (object instanceof Custom custom) {
        customRestores.add(custom.save());
      }
    }

    private void followFields(Object object, FieldLayout layout) {
      for (Field field : layout.followed()) {
        Object value = FieldLayout.get(field, object);
        if (layout.isFixed(field)) {
          followContents(value, field);
        } else {
          // What a lambda has captured is best known by the field that holds the lambda.
          follow(value, object.getClass().isHidden() ? current.holder() : field);
        }
      }
    }
  }
}
