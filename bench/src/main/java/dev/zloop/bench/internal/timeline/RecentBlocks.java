package dev.zloop.bench.internal.timeline;

import dev.zloop.bench.internal.interrupts.measure.Names;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * One ECU's latest events, encoded once for all live pages. As bytes they take a tenth of the room,
 * and give the garbage collector nothing to copy.
 */
final class RecentBlocks implements Consumer<Event> {
  private static final int MAX_BYTES = 2 << 20;

  /** What a block counts for on top of its bytes, so that tiny ones are bounded too. */
  private static final int OVERHEAD = 256;

  /** {@code before} knows what was active as the block began. */
  private record Block(long number, Tail before, byte[] bytes) {}

  private final String name;
  private final Names names;
  private final PageEvents encoder;
  private final Deque<Block> blocks = new ArrayDeque<>();
  private final Tail present = new Tail(0);
  private Tail beforeNext = new Tail(0);
  private long count;
  private int size;

  RecentBlocks(String name, Names names) {
    this.name = name;
    this.names = names;
    encoder = new PageEvents(this::keep, name, names);
  }

  @Override
  public void accept(Event event) {
    // An entry carries the time of its request.
    if (!(event instanceof Event.Request)) {
      present.add(event);
      encoder.accept(event);
    }
  }

  private void keep(byte[] bytes) {
    blocks.add(new Block(count++, beforeNext, bytes));
    beforeNext = present.withoutEvents();
    size += bytes.length + OVERHEAD;
    while (size > MAX_BYTES) {
      size -= blocks.remove().bytes().length + OVERHEAD;
    }
  }

  /** For a reader that has had the first {@code known} blocks, and has drawn up to {@code time}. */
  List<byte[]> since(long known, long time) {
    encoder.flush();
    List<byte[]> news = new ArrayList<>();
    for (Block block : blocks) {
      if (block.number() > known && news.isEmpty()) {
        var gap = new PageEvents(news::add, name, names);
        block.before().replayAfterGap(time, gap);
        gap.flush();
      }
      if (block.number() >= known) {
        news.add(block.bytes());
      }
    }
    return news;
  }

  /** How many blocks there have been. */
  long count() {
    return count;
  }

  /** This grows whenever {@link #names} has more. */
  int nameCount() {
    return encoder.nameCount();
  }

  Map<String, Object> names() {
    return encoder.names();
  }
}
