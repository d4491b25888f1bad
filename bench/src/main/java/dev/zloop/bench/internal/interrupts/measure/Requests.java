package dev.zloop.bench.internal.interrupts.measure;

import dev.zloop.bus.PortType;
import dev.zloop.bus.internal.Board;
import dev.zloop.bus.internal.DeclaredSource;
import dev.zloop.bus.internal.Slot;
import dev.zloop.bus.internal.Wire;
import dev.zloop.cpu.internal.core.Vectors;
import dev.zloop.ecu.internal.chip.Chip;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The request lines, and since when each has waited. It needs only ports of the controller. */
public final class Requests {
  /** How many vectors there are. */
  public static final int VECTORS = Vectors.COUNT;

  /** In place of a time: no request waits. */
  public static final long NONE = -1;

  private final transient Chip chip;
  private final transient Measurements measurements;
  private final transient Map<Integer, Wire<Boolean>> lines = new TreeMap<>();
  private final transient List<Integer> vectors;
  private final transient List<Integer> undriven;
  private final transient @Nullable DeclaredSource[] sources = new DeclaredSource[VECTORS];
  private final transient List<Slot> sourceModels = new ArrayList<>();
  private final long[] waitingSince = new long[VECTORS];
  private final long[] releasedAt = new long[VECTORS];
  private final long[] releasedSince = new long[VECTORS];
  private final boolean[] high = new boolean[VECTORS];

  /** The request that the last vector fetch served. */
  private long served = NONE;

  Requests(Chip chip, Measurements measurements) {
    this.chip = chip;
    this.measurements = measurements;
    Arrays.fill(waitingSince, NONE);
    Board board = chip.board();
    for (int vector : chip.part().vectors().values()) {
      Controller.findLine(chip, vector).ifPresent(line -> watch(vector, line));
    }
    board.output("CPU.acknowledge").as(PortType.EVENT).watch(this::acknowledged);
    vectors = List.copyOf(lines.keySet());
    undriven = new ArrayList<>(vectors);
  }

  private void watch(int vector, Wire<Boolean> line) {
    lines.put(vector, line);
    line.watch(raised -> changed(vector, raised));
    if (line.get()) {
      high[vector] = true;
      waitingSince[vector] = chip.now();
    }
  }

  /** Looks for the models behind the lines, and returns the vectors of those that are new. */
  List<Integer> findSources() {
    List<Integer> found = new ArrayList<>();
    for (Iterator<Integer> each = undriven.iterator(); each.hasNext(); ) {
      int vector = each.next();
      Wire<?> output = Objects.requireNonNull(lines.get(vector)).source().orElse(null);
      if (output != null) {
        each.remove();
        Slot model = chip.board().ownerOf(output);
        sources[vector] = model.interruptSources().get(output);
        if (sources[vector] != null) {
          if (!sourceModels.contains(model)) {
            sourceModels.add(model);
          }
          found.add(vector);
        }
      }
    }
    return found;
  }

  private void changed(int vector, boolean raised) {
    long withdrawnSince = raised ? NONE : waitingSince[vector];
    high[vector] = raised;
    waitingSince[vector] = raised ? chip.now() : NONE;
    if (raised && releasedAt[vector] == chip.now()) {
      waitingSince[vector] = releasedSince[vector];
    }
    DeclaredSource source = sources[vector];
    if (withdrawnSince != NONE && source != null) {
      source.withdrawn(withdrawnSince);
    }
    measurements.requestChanged(vector, raised, withdrawnSince);
  }

  /** The line rises with the same write, and a model may tell of either first. */
  void released(int vector, long since) {
    boolean isSameWrite = releasedAt[vector] == chip.now();
    releasedSince[vector] = isSameWrite ? Math.min(releasedSince[vector], since) : since;
    releasedAt[vector] = chip.now();
    if (waitingSince[vector] != NONE) {
      waitingSince[vector] = Math.min(waitingSince[vector], since);
    }
  }

  private void acknowledged(int number) {
    int vector = number & (VECTORS - 1);
    served = waitingSince[vector];
    waitingSince[vector] = NONE;
  }

  /** When the request of the handler being entered was raised, if it has a line. */
  long served(long otherwise) {
    return served == NONE ? otherwise : served;
  }

  /** A line that has been high all through its handler is a new request from now on. */
  void handlerEnded(int vector, long now) {
    if (isStillRaised(vector)) {
      waitingSince[vector] = now;
    }
  }

  void restart(long now) {
    for (int vector = 0; vector < VECTORS; vector++) {
      waitingSince[vector] = waitingSince[vector] == NONE ? NONE : now;
    }
  }

  /** Makes lazy models report the events that they have lost up to now. */
  void catchUp() {
    sourceModels.forEach(Slot::catchUp);
  }

  /** Whether the line has not fallen since its request was last served. */
  public boolean isStillRaised(int vector) {
    return high[vector] && waitingSince[vector] == NONE;
  }

  /** Since when a request has waited, or {@link #NONE}. */
  public long waitingSince(int vector) {
    return waitingSince[vector];
  }

  /** The vectors that have a request line, in rising order. */
  public List<Integer> vectors() {
    return vectors;
  }

  /**
   * What the model behind a line says of it; null for a remote model, and one that says nothing.
   */
  public @Nullable DeclaredSource source(int vector) {
    return sources[vector];
  }

  /** Whether lost events are known. The CPU's own vectors have no flag, and lose none. */
  public boolean countsLost(int vector) {
    return vector <= Vectors.XIRQ || sources[vector] != null;
  }
}
