package dev.zloop.bus.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.zloop.bus.InputException;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class JdkStateTest {
  /** Makes a random change to the state that it has captured, and tells what can be seen of it. */
  private interface Model extends Function<Random, Object> {}

  private record Holder(Object state) {}

  static Stream<Named<Supplier<Model>>> models() {
    return Stream.of(
        Named.of("HashMap", () -> map(new HashMap<>())),
        Named.of("small HashMap", () -> map(new HashMap<>(2))),
        Named.of("large HashMap", () -> map(new HashMap<>(100, 0.5f))),
        Named.of("synchronized", () -> map(Collections.synchronizedMap(new HashMap<>()))),
        Named.of("access order", () -> map(new LinkedHashMap<>(4, 0.75f, true))),
        Named.of("TreeMap", () -> map(new TreeMap<>(Comparator.reverseOrder()))),
        Named.of("HashSet", () -> collection(new HashSet<>())),
        Named.of("small HashSet", () -> collection(new HashSet<>(1))),
        Named.of("set from map", () -> collection(Collections.newSetFromMap(new HashMap<>()))),
        Named.of("LinkedHashSet", () -> collection(new LinkedHashSet<>())),
        Named.of("ArrayDeque", () -> collection(new ArrayDeque<>())),
        Named.of("ties", () -> collection(new PriorityQueue<>(Comparator.comparing(n -> n % 3)))),
        Named.of("comparator", JdkStateTest::comparator),
        Named.of("views", JdkStateTest::views),
        Named.of("Random", JdkStateTest::noise),
        Named.of("heap buffer", () -> buffer(ByteBuffer.allocate(40).position(8).slice())),
        Named.of("direct buffer", () -> buffer(ByteBuffer.allocateDirect(32))),
        Named.of("atomics", JdkStateTest::atomics));
  }

  /** A twin that is never saved or restored goes through the same history from the start. */
  @ParameterizedTest
  @MethodSource("models")
  void restoredStateGoesOnAsIfNothingHadComeBetween(Supplier<Model> maker) {
    for (int seed = 0; seed < 12; seed++) {
      var random = new Random(seed);
      Model model = maker.get();
      List<Long> history = new ArrayList<>();
      List<Snapshot> snapshots = new ArrayList<>();
      List<List<Long>> histories = new ArrayList<>();
      for (int round = 0; round < 12; round++) {
        snapshots.add(Snapshot.of(model));
        histories.add(List.copyOf(history));
        Model twin = maker.get();
        history.forEach(change -> twin.apply(new Random(change)));
        for (int step = random.nextInt(12); step >= 0; step--) {
          long change = random.nextLong();
          history.add(change);
          assertThat(model.apply(new Random(change)))
              .as("seed %d", seed)
              .isEqualTo(twin.apply(new Random(change)));
        }
        if (random.nextBoolean()) {
          int chosen = random.nextInt(snapshots.size());
          snapshots.get(chosen).restore();
          history = new ArrayList<>(histories.get(chosen));
        }
      }
    }
  }

  static Stream<Named<Object>> unreachable() {
    Consumer<Integer> adder = new ArrayList<Integer>()::add;
    return Stream.of(
        Named.of("lambda made by java.util.function.Consumer", adder.andThen(adder)),
        Named.of("java.util.concurrent.ConcurrentHashMap", new ConcurrentHashMap<>()),
        Named.of("java.util.ArrayList$SubList", new ArrayList<>(List.of(1)).subList(0, 1)),
        Named.of("java.util.ArrayList$Itr", new ArrayList<>().iterator()),
        Named.of("java.nio.HeapByteBufferR", ByteBuffer.allocate(1).asReadOnlyBuffer()),
        Named.of("java.util.HashMap", new HashMap<>(16, 0.9f)));
  }

  @Test
  void whatCannotComeBackExactlyIsRefusedByName() {
    unreachable()
        .forEach(
            state -> {
              Supplier<Object> capturing = state.getPayload()::toString;
              assertThatThrownBy(() -> Snapshot.of(new Holder(capturing)))
                  .isInstanceOf(InputException.class)
                  .hasMessageContaining(
                      state.getName() + " in " + Holder.class.getName() + ".state");
            });
  }

  @Test
  void keysThatSerialiseInTheirOwnWayDoNotHideTheTable() {
    Map<Object, Object> map = new HashMap<>(Map.of(String.class, Thread.State.NEW, "a", List.of()));
    String before = map.toString();
    Snapshot snapshot = Snapshot.of(map);
    new Random(1).ints(100).forEach(key -> map.put(key, key));
    snapshot.restore();
    assertThat(map).hasToString(before);
  }

  @Test
  void viewOfACollectionOutsideTheSnapshotIsRefusedOnceThatChanges() {
    List<Integer> outside = new ArrayList<>();
    Snapshot snapshot = Snapshot.of(new Holder(Collections.unmodifiableList(outside)));
    snapshot.restore();
    outside.add(1);
    assertThatThrownBy(snapshot::restore).hasMessageContaining("Holder.state");
  }

  private static Model map(Map<Integer, Integer> map) {
    return random -> {
      switch (random.nextInt(6)) {
        case 0 -> map.keySet().removeIf(key -> key % 8 != 0);
        case 1 -> map.putAll(new TreeMap<>(Map.of(random.nextInt(999), 1, 1000, 2)));
        case 2 -> map.keySet().stream().findFirst().ifPresent(map::get);
        case 3 -> random.ints(random.nextInt(30), 0, 999).forEach(key -> map.put(key, key));
        default -> map.merge(random.nextInt(999), 1, Integer::sum);
      }
      return map.toString();
    };
  }

  private static Model collection(Collection<Integer> numbers) {
    return random -> {
      switch (random.nextInt(4)) {
        case 0 -> numbers.removeIf(number -> number % 8 != 0);
        case 1 -> random.ints(random.nextInt(30), 0, 999).forEach(numbers::add);
        default -> numbers.add(random.nextInt(999));
      }
      return numbers.toString();
    };
  }

  private static Model comparator() {
    int[] calls = {0};
    Comparator<Integer> order =
        Comparator.nullsFirst(
            Comparator.<Integer>comparingInt(n -> n + calls[0]++ % 5)
                .thenComparing(n -> n)
                .reversed());
    return random -> List.of(order.compare(2, random.nextInt(5)), order.compare(1, 2));
  }

  private static Model views() {
    Map<Integer, Integer> map = new HashMap<>();
    Model changes = map(map);
    Collection<Integer> values = Collections.unmodifiableCollection(map.values());
    Collection<Integer> keys = map.keySet();
    return random -> changes.apply(random) + " " + keys + values;
  }

  private static Model noise() {
    var noise = new Random(7);
    return random -> random.nextBoolean() ? noise.nextGaussian() : noise.nextInt();
  }

  private static Model buffer(ByteBuffer buffer) {
    buffer.mark();
    return random -> {
      switch (buffer.remaining() < 2 ? 0 : random.nextInt(6)) {
        case 0 -> buffer.clear().limit(16 + random.nextInt(16)).mark();
        case 1 ->
            buffer.order(random.nextBoolean() ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        case 2 -> buffer.mark();
        case 3 -> buffer.reset();
        default -> buffer.putShort((short) random.nextInt());
      }
      return buffer + " " + buffer.duplicate().clear().hashCode();
    };
  }

  private static Model atomics() {
    var count = new AtomicInteger();
    var totals = new AtomicLongArray(3);
    var sum = new LongAdder();
    var latest = new AtomicReference<>(new int[1]);
    var bytes = new ByteArrayOutputStream();
    return random -> {
      sum.add(totals.addAndGet(random.nextInt(3), count.incrementAndGet()));
      bytes.write('a' + latest.get()[0]++ % 26);
      if (random.nextInt(4) == 0) {
        latest.set(new int[1]);
      }
      return sum + " " + totals + bytes;
    };
  }
}
