package dev.zloop.cpu.internal.datapath;

import dev.zloop.cpu.internal.isa.Instruction;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * How often each instruction has been executed, and each branch taken. It belongs to whoever
 * observes the CPU, so snapshots leave it alone.
 */
public final class ExecutionCounts {
  /** Code that keeps rewriting itself must not fill the heap. Later versions share a counter. */
  private static final int MAX_VERSIONS = 16;

  /** The counts of one instruction. Other code at the same address has its own. */
  public static final class Counter {
    private final Instruction instruction;
    private long executed;
    private long taken;

    private Counter(Instruction instruction) {
      this.instruction = instruction;
    }

    public Instruction instruction() {
      return instruction;
    }

    public long executed() {
      return executed;
    }

    /** Of a conditional branch, how often it did not go on to the next instruction in memory. */
    public long taken() {
      return taken;
    }

    public void add(long times, boolean branched) {
      executed += times;
      taken += branched ? times : 0;
    }
  }

  /**
   * Instructions that run one after another, of which only the last may be a branch that is taken.
   */
  public record Path(List<Instruction> instructions, boolean taken) {}

  private record Tally(WeakReference<Object> owner, List<Path> paths, long[] counts) {}

  private final Map<Integer, List<Counter>> counters = new HashMap<>();
  private final List<Tally> tallies = new ArrayList<>();

  public Counter counterOf(Instruction instruction) {
    List<Counter> versions =
        counters.computeIfAbsent(instruction.address(), address -> new ArrayList<>(1));
    for (Counter counter : versions) {
      if (counter.instruction == instruction || counter.instruction.equals(instruction)) {
        return counter;
      }
    }
    if (versions.size() < MAX_VERSIONS) {
      versions.add(new Counter(instruction));
    }
    return versions.get(versions.size() - 1);
  }

  /** For as long as {@code owner} lives, it counts the runs of each path in {@code counts}. */
  public void include(Object owner, List<Path> paths, long[] counts) {
    // A translation that has been dropped may still be running, so only the collector can tell.
    tallies.removeIf(
        tally -> {
          boolean gone = tally.owner().refersTo(null);
          if (gone) {
            collect(tally);
          }
          return gone;
        });
    tallies.add(new Tally(new WeakReference<>(owner), paths, counts));
  }

  /** By address, the counters of all that has been executed. Call it between runs. */
  public NavigableMap<Integer, List<Counter>> read() {
    tallies.forEach(this::collect);
    NavigableMap<Integer, List<Counter>> executed = new TreeMap<>();
    counters.forEach(
        (address, versions) -> {
          List<Counter> used = versions.stream().filter(each -> each.executed > 0).toList();
          if (!used.isEmpty()) {
            executed.put(address, used);
          }
        });
    return executed;
  }

  /** Sets every count to 0. Call it between runs. */
  public void clear() {
    tallies.forEach(this::collect);
    for (List<Counter> versions : counters.values()) {
      for (Counter counter : versions) {
        counter.executed = 0;
        counter.taken = 0;
      }
    }
  }

  /** Adds another CPU's counts, or a copy made earlier. Call it while neither CPU runs. */
  public void add(ExecutionCounts other) {
    other.tallies.forEach(other::collect);
    for (List<Counter> versions : other.counters.values()) {
      for (Counter theirs : versions) {
        Counter own = counterOf(theirs.instruction);
        own.executed += theirs.executed;
        own.taken += theirs.taken;
      }
    }
  }

  private void collect(Tally tally) {
    for (int number = 0; number < tally.counts().length; number++) {
      long times = tally.counts()[number];
      tally.counts()[number] = 0;
      Path path = tally.paths().get(number);
      int length = times == 0 ? 0 : path.instructions().size();
      for (int i = 0; i < length; i++) {
        counterOf(path.instructions().get(i)).add(times, path.taken() && i == length - 1);
      }
    }
  }
}
