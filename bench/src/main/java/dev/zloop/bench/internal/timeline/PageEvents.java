package dev.zloop.bench.internal.timeline;

import dev.zloop.bench.internal.interrupts.measure.Names;
import dev.zloop.bench.internal.output.OutputFile;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;

/**
 * Writes one ECU's events in the form that {@code decode.js} reads. Each is a tag, the time since
 * the one before and its fields, all as varints, in blocks that are deflated and then in Base64.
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
    END;

    /** The order is part of the form. */
    @SuppressWarnings("EnumOrdinal")
    int code() {
      return ordinal();
    }
  }

  private final OutputFile file;
  private final int number;
  private final String name;
  private final Names names;
  private final Varints block = new Varints();
  private final Map<Integer, String> vectors = new HashMap<>();
  private final Map<Integer, String> places = new HashMap<>();
  private long previous;

  PageEvents(OutputFile file, int number, String name, Names names) {
    this.file = file;
    this.number = number;
    this.name = name;
    this.names = names;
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

  /** Writes what is left, and returns the names that the events refer to. */
  Map<String, Object> finish() {
    flush();
    return new TreeMap<>(Map.of("name", name, "vectors", vectors, "places", places));
  }

  private static int code(Event.Outcome outcome) {
    return switch (outcome) {
      case COMPLETED -> 0;
      case ABANDONED -> 1;
      case UNFINISHED -> 2;
    };
  }

  private Varints start(Tag tag, long time) {
    block.add(tag.code()).addSigned(time - previous);
    previous = time;
    return block;
  }

  private int vector(int vector) {
    vectors.computeIfAbsent(vector, names::vector);
    return vector;
  }

  private int place(int address) {
    if (places.size() < MAX_PLACES) {
      places.computeIfAbsent(address, names::address);
    }
    return address;
  }

  private void flush() {
    var packed = new ByteArrayOutputStream();
    var deflater = new Deflater(Deflater.BEST_SPEED);
    try (var stream = new DeflaterOutputStream(packed, deflater)) {
      stream.write(block.take());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      deflater.end();
    }
    file.write("<script type=\"text/plain\" data-ecu=\"" + number + "\">");
    file.write(Base64.getEncoder().encodeToString(packed.toByteArray()));
    file.write("</script>\n");
  }
}
