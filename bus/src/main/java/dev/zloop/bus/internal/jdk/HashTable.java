package dev.zloop.bus.internal.jdk;

import java.nio.ByteBuffer;
import java.util.AbstractMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.Spliterator;
import java.util.function.Consumer;

/**
 * The size of the table behind a {@code HashMap} or {@code HashSet}. It decides the order of
 * iteration, and by itself only ever grows.
 */
final class HashTable {
  private static final int DEFAULT_BUCKETS = 16;

  private final Object owner;
  private final Set<?> keys;
  private final float loadFactor;

  /** 0 if the table has not been allocated yet. */
  private final int buckets;

  /** What an unallocated table will start with. For a map, 0 stands for the default. */
  private final int initialBuckets;

  private HashTable(
      Object owner, Set<?> keys, float loadFactor, int initialBuckets, Origin origin) {
    // With any other, when the table grows next would depend on how it got its size.
    if (loadFactor * DEFAULT_BUCKETS % 1 != 0 || loadFactor < 0.25 || loadFactor > 4) {
      throw origin.cannotSave("give it the default load factor");
    }
    this.owner = owner;
    this.keys = keys;
    this.loadFactor = loadFactor;
    this.initialBuckets = initialBuckets;
    buckets = countBuckets();
  }

  /** A map's serial fields are the load factor and the threshold. */
  static HashTable of(HashMap<?, ?> map, Origin origin) {
    ByteBuffer form = SerialForm.afterFields(map);
    form.position(form.position() - Float.BYTES - Integer.BYTES);
    return new HashTable(map, map.keySet(), form.getFloat(), form.getInt(), origin);
  }

  /** A set's data is a block header of two bytes, the buckets and the load factor. */
  static HashTable of(HashSet<?> set, Origin origin) {
    ByteBuffer form = SerialForm.afterFields(set);
    int buckets = form.position(form.position() + 2).getInt();
    return new HashTable(set, set, form.getFloat(), buckets, origin);
  }

  boolean isAsSaved() {
    int now = countBuckets();
    return now == buckets || (owner instanceof Set && now == initialBuckets);
  }

  /** Empties the collection and gives its table the saved size. */
  @SuppressWarnings("unchecked")
  void reset() {
    if (isAsSaved()) {
      keys.clear();
      return;
    }
    var empty = new SerialForm.StandIn();
    empty.loadFactor = loadFactor;
    if (owner instanceof Map) {
      Map<Object, Object> map = (Map<Object, Object>) owner;
      empty.data = new int[] {0, 0};
      SerialForm.reload(map, SerialForm.bytesOf(empty));
      if (buckets > 0) {
        map.putAll(sizeHint(1));
        growTo(buckets, key -> map.put(key, key));
      } else if (initialBuckets > 0) {
        map.putAll(sizeHint(Math.max(1, (int) (initialBuckets * loadFactor * 0.7))));
      }
    } else {
      empty.data = new int[] {0, Float.floatToIntBits(loadFactor), 0};
      SerialForm.reload(owner, SerialForm.bytesOf(empty));
      growTo(initialBuckets, ((Set<Object>) owner)::add);
    }
  }

  private void growTo(int wanted, Consumer<Object> add) {
    for (int key = 0; countBuckets() < wanted; key++) {
      add.accept(key);
    }
    keys.clear();
  }

  /** Each split halves the range of buckets. */
  private int countBuckets() {
    Spliterator<?> range = keys.spliterator();
    int count = 1;
    while (range.trySplit() != null) {
      count *= 2;
    }
    return count == 1 ? 0 : count;
  }

  /** Makes {@code putAll} choose the size of an unallocated table, and puts nothing in. */
  private static Map<Object, Object> sizeHint(int size) {
    return new AbstractMap<>() {
      @Override
      public int size() {
        return size;
      }

      @Override
      public Set<Entry<Object, Object>> entrySet() {
        return Set.of();
      }
    };
  }
}
