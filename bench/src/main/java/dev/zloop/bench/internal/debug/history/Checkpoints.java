package dev.zloop.bench.internal.debug.history;

import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * The snapshots of a run, of which only so many are kept. They thin out with their distance from
 * the present, so going back costs about a fixed share of the distance.
 */
final class Checkpoints {
  /**
   * The state at one position.
   *
   * @param isEdit whether the user changed something there, so that no run leads to this state
   */
  record Checkpoint(Position position, Runnable restore, boolean isEdit) {}

  private final NavigableMap<Position, Checkpoint> all = new TreeMap<>();
  private final NavigableSet<Position> edits = new TreeSet<>();
  private int capacity;

  Checkpoints(int capacity) {
    this.capacity = capacity;
  }

  /** Adds the checkpoint of the present position. */
  void add(Checkpoint checkpoint) {
    all.put(checkpoint.position(), checkpoint);
    if (checkpoint.isEdit()) {
      edits.add(checkpoint.position());
    }
    // Edits cannot be thinned out, so past their share of the room the history starts later.
    while (edits.size() > capacity / 2) {
      edits.pollFirst();
      all.headMap(edits.first()).clear();
    }
    while (all.size() > capacity) {
      all.remove(leastUseful(checkpoint.position()));
    }
  }

  /** Takes effect with the next checkpoint. */
  void setCapacity(int count) {
    capacity = count;
  }

  int size() {
    return all.size();
  }

  Position first() {
    return all.firstKey();
  }

  /** The last one up to this position, or else the first of all. */
  Checkpoint upTo(Position position) {
    Map.Entry<Position, Checkpoint> floor = all.floorEntry(position);
    return (floor == null ? all.firstEntry() : floor).getValue();
  }

  Optional<Position> before(Position position) {
    return Optional.ofNullable(all.lowerKey(position));
  }

  /** {@link Position#END} if there is none. */
  Position editAfter(Position position) {
    return Objects.requireNonNullElse(edits.higher(position), Position.END);
  }

  void dropAfter(Position position) {
    all.tailMap(position, false).clear();
    edits.tailSet(position, false).clear();
  }

  void clear() {
    all.clear();
    edits.clear();
  }

  /** The one that leaves the smallest gap for its distance from the present. */
  private Position leastUseful(Position present) {
    List<Position> positions = List.copyOf(all.keySet());
    Position choice = present;
    double least = Double.POSITIVE_INFINITY;
    for (int i = 1; i < positions.size(); i++) {
      Position each = positions.get(i);
      boolean isLast = i == positions.size() - 1;
      double loss =
          isLast
              ? Double.MAX_VALUE
              : (positions.get(i + 1).time() - positions.get(i - 1).time())
                  / (Math.abs(present.time() - each.time()) + 1.0);
      if (loss < least && !edits.contains(each) && !each.equals(present)) {
        least = loss;
        choice = each;
      }
    }
    return choice;
  }
}
