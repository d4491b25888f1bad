package dev.zloop.bench.internal.check.learn;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The backward jumps that the main program has taken. */
final class Loops {
  private static final int MAX_LOOPS = 1 << 16;

  private static final class Loop {
    final int from;
    final int to;
    final int stackPointer;
    final int stackTop;
    final int resets;
    long last;

    Loop(int from, int to, int stackPointer, int stackTop, int resets) {
      this.from = from;
      this.to = to;
      this.stackPointer = stackPointer;
      this.stackTop = stackTop;
      this.resets = resets;
    }
  }

  private final Map<Long, Loop> loops = new HashMap<>();
  private @Nullable Loop latest;
  private long latestKey;

  void jumped(int from, int to, int stackPointer, int stackTop, int resets, long time) {
    long key = (long) resets << 48 ^ (long) stackPointer << 24 ^ from;
    if (latest == null || key != latestKey) {
      latestKey = key;
      latest = loops.get(key);
      if (latest == null) {
        latest = new Loop(from, to, stackPointer, stackTop, resets);
        if (loops.size() < MAX_LOOPS) {
          loops.put(key, latest);
        }
      }
    }
    latest.last = time;
  }

  /** The outermost loop on that stack which is still to go round. */
  MainLoop after(long time, int stackTop, int resets) {
    List<Loop> coming =
        loops.values().stream()
            .filter(loop -> loop.last >= time && loop.stackTop == stackTop && loop.resets == resets)
            .toList();
    return coming.stream()
        .max(
            Comparator.comparingInt((Loop loop) -> loop.stackPointer)
                .thenComparingLong(loop -> loop.last))
        .map(
            last ->
                new MainLoop(
                    coming.stream()
                        .filter(loop -> loop.stackPointer == last.stackPointer)
                        .filter(loop -> loop.from >= last.from)
                        .mapToInt(loop -> loop.to)
                        .min()
                        .orElseThrow(),
                    last.stackPointer))
        .orElse(MainLoop.NONE);
  }
}
