package dev.zloop.bench.internal.timeline;

import dev.zloop.bench.internal.interrupts.measure.Names;
import dev.zloop.bench.internal.output.Varints;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Writes one ECU's events in the form that {@code decode.js} reads. Each is a tag, the time since
 * the one before and its fields, all as varints, in blocks.
 */
final class PageEvents implements Consumer<Event> {
  private static final int BLOCK = 1 << 18;

  /** Further addresses are shown without a symbol. */
  private static final int MAX_PLACES = 20_000;

  private enum Tag {
    ENTER,
    LEAVE,
    MASKS,
    UNSERVED,
    LOST,
    RESET,
    GAP,
    END,
    SLEEP;

    /** The order is part of the form. */
    @SuppressWarnings("EnumOrdinal")
    int code() {
      return ordinal();
    }
  }

  private final Consumer<byte[]> blocks;
  private final String name;
  private final Function<Integer, String> vectorName;
  private final Function<Integer, String> placeName;
  private final Varints block = new Varints();
  private final Map<Integer, String> vectors = new HashMap<>();
  private final Map<Integer, String> places = new HashMap<>();
  private long previous;

  PageEvents(Consumer<byte[]> blocks, String name, Names names) {
    this.blocks = blocks;
    this.name = name;
    vectorName = names::vector;
    placeName = names::address;
  }

  @Override
  public void accept(Event event) {
    long time = event.time();
    if (event instanceof Event.Masks masks) {
      start(Tag.MASKS, time)
          .add(masks.masked() ? 1 : 0)
          .add(masks.level())
          .add(place(masks.address()));
    } else if (event instanceof Event.Enter enter) {
      start(Tag.ENTER, time)
          .add(vector(enter.vector()))
          .add(enter.level())
          .addSigned(enter.requested() - time)
          .add(enter.started() - time)
          .add(place(enter.address()))
          .addSigned(enter.stack());
    } else if (event instanceof Event.Leave leave) {
      start(Tag.LEAVE, time).add(code(leave.outcome()));
    } else if (event instanceof Event.Unserved unserved) {
      start(Tag.UNSERVED, time)
          .add(vector(unserved.vector()))
          .add(time - unserved.since())
          .add(unserved.withdrawn() ? 1 : 0);
    } else if (event instanceof Event.Lost lost) {
      start(Tag.LOST, time).add(vector(lost.vector())).add(lost.count());
    } else if (event instanceof Event.Sleep sleep) {
      start(Tag.SLEEP, time).add(code(sleep.mode()));
    } else if (event instanceof Event.Reset) {
      start(Tag.RESET, time);
    } else if (event instanceof Event.Gap gap) {
      start(Tag.GAP, time).add(gap.until() - time);
    } else if (event instanceof Event.End) {
      start(Tag.END, time);
    }
    if (block.size() >= BLOCK) {
      flush();
    }
  }

  /** Ends the block, if it has begun. The times of the next count from 0 again. */
  void flush() {
    if (block.size() > 0) {
      previous = 0;
      blocks.accept(block.take());
    }
  }

  /** A copy of the names that the events refer to. */
  Map<String, Object> names() {
    return new TreeMap<>(
        Map.of("name", name, "vectors", new TreeMap<>(vectors), "places", new TreeMap<>(places)));
  }

  int nameCount() {
    return vectors.size() + places.size();
  }

  private static int code(Event.Outcome outcome) {
    return switch (outcome) {
      case COMPLETED -> 0;
      case ABANDONED -> 1;
      case UNFINISHED -> 2;
    };
  }

  private static int code(Event.Sleep.Mode mode) {
    return switch (mode) {
      case AWAKE -> 0;
      case WAI -> 1;
      case STOP -> 2;
    };
  }

  private Varints start(Tag tag, long time) {
    block.add(tag.code()).addSigned(time - previous);
    previous = time;
    return block;
  }

  private int vector(int vector) {
    vectors.computeIfAbsent(vector, vectorName);
    return vector;
  }

  private int place(int address) {
    if (places.size() < MAX_PLACES) {
      places.computeIfAbsent(address, placeName);
    }
    return address;
  }
}
