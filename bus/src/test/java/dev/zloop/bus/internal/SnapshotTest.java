package dev.zloop.bus.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.zloop.bus.Access;
import dev.zloop.bus.Field;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Peripheral;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Region;
import dev.zloop.bus.Time;
import dev.zloop.bus.Timer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class SnapshotTest {
  private final Board board = new Board(false, warning -> {});

  /** Shifts what is written to it into a queue, a microsecond later. */
  private static final class Delay implements Peripheral {
    private final Deque<Integer> queue = new ArrayDeque<>();
    private final Map<Integer, int[]> counts = new TreeMap<>();
    private final List<String> fixed = List.of("unmodifiable");
    private final transient List<Integer> log = new ArrayList<>();
    private long lastTime;

    Delay(PeripheralContext context) {
      Field data = context.registers().add("DATA", 0, 1).field("DATA", 0, 8, Access.WRITE_ONCE);
      Timer timer =
          context.timer(
              () -> {
                queue.add(data.get());
                counts.computeIfAbsent(data.get(), key -> new int[1])[0]++;
                log.add(data.get());
                lastTime = context.now();
              });
      data.onWrite(value -> timer.after(Time.micros(1)));
    }
  }

  @Test
  void modelIsRestoredWithNoCodeOfItsOwn() {
    Delay delay = board.add("D", 0, Map.of(), Delay::new);
    var fresh = Snapshot.of(board);
    board.space().write(0, 1, 7);
    var pending = Snapshot.of(board);
    board.scheduler().advanceTo(Time.micros(5));
    fresh.restore();
    assertThat(delay.lastTime).isZero();
    board.space().write(0, 1, 9);
    board.scheduler().advanceTo(Time.micros(5));
    assertThat(delay.queue).containsExactly(9);
    pending.restore();
    board.scheduler().advanceTo(Time.micros(5));
    assertThat(delay.queue).containsExactly(7);
    assertThat(delay.counts).containsOnlyKeys(7);
    assertThat(delay.fixed).hasSize(1);
    assertThat(delay.log).containsExactly(7, 9, 7);
  }

  private static class Base {
    private long inherited = Long.MIN_VALUE;
  }

  private static final class EveryType extends Base {
    private boolean flag = true;
    private byte small = -2;
    private short medium = -300;
    private char letter = '\uFFFE';
    private int whole = -70_000;
    private float single = -0.0f;
    private double real = Math.PI;
    private CharSequence text = "saved";
    private int[] array;
    @Snapshot.Fixed private StringBuilder[] fixed = {new StringBuilder("kept")};

    EveryType(int number) {
      whole += number;
    }

    void change() {
      ((Base) this).inherited++;
      flag = !flag;
      small++;
      medium++;
      letter++;
      whole++;
      single = 0;
      real++;
      text = null;
      array = new int[1];
      fixed[0].append('!');
      fixed = new StringBuilder[0];
    }
  }

  @Test
  void fieldsOfEveryTypeComeBackByReflectionAndByGeneratedCode() {
    List<EveryType> objects = List.of(new EveryType(1), new EveryType(2));
    var snapshot = Snapshot.of(objects);
    for (int i = 0; i < FieldLayout.RESTORES_BY_REFLECTION + 2; i++) {
      objects.forEach(EveryType::change);
      snapshot.restore();
      assertThat(objects)
          .usingRecursiveComparison()
          .withEqualsForType((a, b) -> a.compareTo(b) == 0, StringBuilder.class)
          .isEqualTo(List.of(new EveryType(1), new EveryType(2)));
    }
    assertThat(FieldLayout.of(EveryType.class).orElseThrow())
        .allMatch(layout -> layout.restorer().getClass().getName().contains("$$Restorer"));
  }

  @Test
  void wiresComeBackFromSnapshotsInAnyOrder() {
    var random = new Random(2);
    List<Wire<Integer>> wires = new ArrayList<>();
    for (int i = 0; i < 30; i++) {
      wires.add(new Wire<>("wire" + i, PortType.INTEGER, 0));
    }
    Supplier<List<Object>> state =
        () ->
            wires.stream()
                .<Object>map(
                    w -> List.of(w.get(), w.driven(), w.source(), w.fixedSource(), w.isConnected()))
                .toList();
    List<Snapshot> snapshots = new ArrayList<>(List.of(Snapshot.of(wires)));
    List<List<Object>> states = new ArrayList<>(List.of(state.get()));
    int chosen = 0;
    for (int step = 0; step < 5000; step++) {
      int index = random.nextInt(wires.size() - 1);
      Wire<Integer> wire = wires.get(index);
      Wire<Integer> next = wires.get(index + 1);
      switch (random.nextInt(8)) {
        case 0 -> wire.force(random.nextInt(3));
        case 1 -> wire.release();
        case 2 -> wire.connectByDefault(next);
        case 3 -> wire.connect(next.fixedSource().isEmpty() ? next : next.copy());
        case 4 -> {
          chosen = random.nextInt(4) == 0 ? random.nextInt(snapshots.size()) : chosen;
          snapshots.get(chosen).restore();
          assertThat(state.get()).isEqualTo(states.get(chosen));
        }
        default -> wire.set(random.nextInt(3));
      }
      if (step % 250 == 0) {
        snapshots.add(Snapshot.of(wires));
        states.add(state.get());
      }
    }
  }

  @Test
  void lazyOutputThatIsObservedLaterGetsBackItsSavedValue() {
    int[] count = {1};
    var wire = new Wire<>("lazy", PortType.INTEGER, 0);
    wire.computeUntilObserved(() -> count[0], () -> {});
    var snapshot = Snapshot.of(List.of(wire, count));
    snapshot.restore();
    count[0] = 2;
    wire.watch(value -> {});
    assertThat(wire.get()).isEqualTo(2);
    snapshot.restore();
    assertThat(wire.get()).isEqualTo(1);
  }

  @Test
  void restoreAnnouncesOnlyTheMemoryThatDiffers() {
    Memory ram = board.space().addMemory(Region.RAM, 0x1000, 64);
    var snapshot = Snapshot.of(board);
    board.space().write(0x1004, 2, 0x0101);
    ram.bytes()[63] = 1;
    List<String> changes = new ArrayList<>();
    ram.onChange((address, length) -> changes.add(Integer.toHexString(address) + ":" + length));
    snapshot.restore();
    assertThat(changes).containsExactly("1004:2", "103f:1");
    assertThat(ram.bytes()).containsOnly(0);
  }

  @Test
  void memoriesComeBackFromSnapshotsInAnyOrder() {
    var random = new Random(1);
    List<Memory> memories =
        List.of(
            board.space().addMemory(Region.RAM, 0x1000, 2500),
            board.space().addMemory(Region.P_FLASH, 0x8000, 5000));
    List<Snapshot> snapshots = new ArrayList<>();
    List<List<byte[]>> contents = new ArrayList<>();
    for (int step = 0; step < 500; step++) {
      Memory memory = memories.get(random.nextInt(2));
      byte[] patch = new byte[random.nextInt(1500)];
      random.nextBytes(patch);
      memory.load(
          memory.start() + random.nextInt(memory.bytes().length - patch.length),
          patch,
          0,
          patch.length);
      memories.get(0).bytes()[random.nextInt(2500)]++;
      if (snapshots.isEmpty() || random.nextBoolean()) {
        snapshots.add(Snapshot.of(board));
        contents.add(memories.stream().map(each -> each.bytes().clone()).toList());
      } else {
        int chosen = random.nextInt(snapshots.size());
        snapshots.get(chosen).restore();
        assertThat(memories)
            .extracting(Memory::bytes)
            .containsExactlyElementsOf(contents.get(chosen));
      }
    }
  }

  private record Noisy(SplittableRandom noise) {}

  @Test
  void stateThatCannotBeReachedIsRefusedByName() {
    assertThatThrownBy(() -> Snapshot.of(new Noisy(new SplittableRandom(1))))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("java.util.SplittableRandom")
        .hasMessageContaining("Noisy.noise");
  }
}
