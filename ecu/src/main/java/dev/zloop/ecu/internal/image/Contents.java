package dev.zloop.ecu.internal.image;

import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The bytes of segments, by address. */
final class Contents {
  private final NavigableMap<Integer, Segment> runs = new TreeMap<>();

  Contents(List<Segment> segments) {
    for (Segment run : Segment.join(segments)) {
      runs.put(run.address(), run);
    }
  }

  /** In address order, as the fewest segments that hold them. */
  List<Segment> runs() {
    return List.copyOf(runs.values());
  }

  /** Negative where no segment has one. */
  int byteAt(int address) {
    Map.Entry<Integer, Segment> run = runs.floorEntry(address);
    return run != null && run.getValue().contains(address) ? run.getValue().byteAt(address) : -1;
  }
}
