package dev.zloop.bench.internal.database;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Some bits of a message, and what they mean. A raw value is those bits, with no sign.
 *
 * @param start the raw value until another is set
 * @param selection null unless it is multiplexed
 */
public record Signal(
    String name, Place place, Encoding encoding, long start, @Nullable Selection selection) {
  /**
   * @param offset how many bits come before it: counted from the top of each byte if it is
   *     big-endian, and else from the bottom
   */
  public record Place(int offset, int size, boolean isBigEndian) {}

  /** Raw values, with both ends. */
  public record Range(long first, long last) {}

  /** The values of a multiplexer for which a signal is there. */
  public record Selection(Signal multiplexer, List<Range> ranges) {
    boolean includes(long raw) {
      return ranges.stream().anyMatch(range -> raw >= range.first() && raw <= range.last());
    }
  }

  public int bytesNeeded() {
    return (place.offset() + place.size() + Byte.SIZE - 1) / Byte.SIZE;
  }

  /** Whether a frame of this length has room for the signal and for its multiplexers. */
  public boolean isWithin(int length) {
    return bytesNeeded() <= length
        && (selection == null || selection.multiplexer().isWithin(length));
  }

  private long mask() {
    return -1L >>> Long.SIZE - place.size();
  }

  public long extract(long data) {
    return (place.isBigEndian()
            ? data >>> Long.SIZE - place.offset() - place.size()
            : Long.reverseBytes(data) >>> place.offset())
        & mask();
  }

  public long insert(long data, long raw) {
    return data & ~placed(mask()) | placed(raw & mask());
  }

  private long placed(long bits) {
    return place.isBigEndian()
        ? bits << Long.SIZE - place.offset() - place.size()
        : Long.reverseBytes(bits << place.offset());
  }

  public double physical(long raw) {
    return encoding.physical(raw & mask(), place.size());
  }

  /** The raw value that is nearest in meaning. */
  public long raw(double physical) {
    return encoding.raw(physical, place.size()) & mask();
  }

  /** Whether {@link #raw} only rounds this value. */
  public boolean holds(double physical) {
    return encoding.holds(physical, place.size());
  }

  /** Physical values by name. A name that several values share, such as "reserved", names none. */
  public Map<String, Double> valueNames() {
    Map<String, Double> values = new LinkedHashMap<>();
    Set<String> shared = new HashSet<>();
    encoding
        .names()
        .forEach(
            (raw, label) -> {
              if (values.put(label.strip(), physical(raw)) != null) {
                shared.add(label.strip());
              }
            });
    values.keySet().removeAll(shared);
    return values;
  }

  /** Whether the multiplexers in {@code data} select the signal. */
  public boolean isPresent(long data) {
    for (Selection by = selection; by != null; by = by.multiplexer().selection()) {
      if (!by.includes(by.multiplexer().extract(data))) {
        return false;
      }
    }
    return true;
  }

  /** Raw values of multiplexers, by name, that select the signal. */
  public Map<String, Long> selecting() {
    Map<String, Long> values = new LinkedHashMap<>();
    for (Selection by = selection; by != null; by = by.multiplexer().selection()) {
      values.put(by.multiplexer().name(), by.ranges().get(0).first());
    }
    return values;
  }
}
