package dev.zloop.bench.internal.timeline.signals;

import dev.zloop.bench.internal.output.Varints;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;

/** The frames or characters of one line: the first, the latest, and the errors between those. */
final class Lane {
  static final int MAX_FIRST = 20_000;
  static final int MAX_LATEST = 20_000;
  static final int MAX_ERRORS = 2000;

  /** Most items of a long run are never shown, so their text is made only when it is needed. */
  private record Item(long number, long start, long end, boolean isError, Supplier<String> text) {}

  private final String name;
  private final boolean isText;
  private final List<Item> earlier = new ArrayList<>();
  private final Deque<Item> latest = new ArrayDeque<>();
  private long count;

  /** {@code isText} says that the items are characters, which the page joins into lines. */
  Lane(String name, boolean isText) {
    this.name = name;
    this.isText = isText;
  }

  void add(long start, long end, boolean isError, Supplier<String> text) {
    latest.add(new Item(count++, start, end, isError, text));
    if (latest.size() > MAX_LATEST) {
      Item oldest = latest.remove();
      if (earlier.size() < MAX_FIRST + (oldest.isError() ? MAX_ERRORS : 0)) {
        earlier.add(oldest);
      }
    }
  }

  /** How many items there have been. */
  long count() {
    return count;
  }

  Map<String, Object> describe() {
    return new TreeMap<>(Map.of("name", name, "text", isText));
  }

  /** Writes what is kept after the first {@code known} items, as {@code traffic.js} reads it. */
  void write(long known, Varints out) {
    Deque<Item> items = new ArrayDeque<>();
    Iterator<Item> backwards = latest.descendingIterator();
    for (long left = count - known; left > 0 && backwards.hasNext(); left--) {
      items.addFirst(backwards.next());
    }
    for (int i = earlier.size() - 1; i >= 0 && earlier.get(i).number() >= known; i--) {
      items.addFirst(earlier.get(i));
    }
    out.add(items.size());
    long next = known;
    long time = 0;
    for (Item item : items) {
      out.add(item.number() - next).addSigned(item.start() - time).add(item.end() - item.start());
      out.add(item.isError() ? 1 : 0).add(item.text().get());
      next = item.number() + 1;
      time = item.start();
    }
  }
}
