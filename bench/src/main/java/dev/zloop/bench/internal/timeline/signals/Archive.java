package dev.zloop.bench.internal.timeline.signals;

import dev.zloop.bench.internal.output.Varints;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Hands a saved page the changes that a trace is about to thin. So the page has more detail than
 * memory holds, up to what a browser shows with ease.
 */
final class Archive {
  static final int MAX_OF_A_SIGNAL = 500_000;
  static final int MAX_OF_ALL = 3_000_000;

  private static final int BLOCK = 1 << 16;

  /** {@code time} is that of the last point, whose value may still change. */
  private record Progress(long time, int points) {
    static final Progress NONE = new Progress(0, 0);
  }

  private final Consumer<byte[]> blocks;
  private final Varints block = new Varints();
  private final Map<Integer, Progress> written = new HashMap<>();
  private int total;

  Archive(Consumer<byte[]> blocks) {
    this.blocks = blocks;
  }

  void save(int index, Trace trace) {
    Progress before = written.getOrDefault(index, Progress.NONE);
    if (before.points() < MAX_OF_A_SIGNAL && total < MAX_OF_ALL) {
      saveRest(index, trace);
    }
  }

  /** Whatever the limits, for the end of the run. */
  void saveRest(int index, Trace trace) {
    Progress before = written.getOrDefault(index, Progress.NONE);
    int points = trace.write(before.time(), block.addSigned(index));
    total += points;
    written.put(index, new Progress(trace.lastTime(), before.points() + points));
    flushIfFull();
  }

  /** In a block, a lane is told from a signal by its negative number. */
  void save(int index, Lane lane) {
    if (lane.count() > 0) {
      lane.write(0, block.addSigned(~index));
      flushIfFull();
    }
  }

  private void flushIfFull() {
    if (block.size() >= BLOCK) {
      flush();
    }
  }

  void flush() {
    blocks.accept(block.take());
  }
}
