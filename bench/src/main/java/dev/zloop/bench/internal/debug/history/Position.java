package dev.zloop.bench.internal.debug.history;

import dev.zloop.bus.Time;
import java.util.Comparator;

/**
 * A point of a run at which it can halt, in the order in which the run passes them. For a lone ECU
 * the time says it all. Several ECUs cross each window of time in turn, so one may have halted
 * within the window that starts at {@code time}.
 *
 * @param ecu the index of the one that has, or -1
 * @param ecuTime the time that this ECU has reached
 */
public record Position(long time, int ecu, long ecuTime) implements Comparable<Position> {
  public static final Position START = at(0);

  /** Where the run ends, whenever that is. */
  public static final Position END = at(Time.NEVER);

  private static final Comparator<Position> ORDER =
      Comparator.comparingLong(Position::time)
          .thenComparingInt(Position::ecu)
          .thenComparingLong(Position::ecuTime);

  static Position at(long time) {
    return new Position(time, -1, time);
  }

  static Position earlier(Position one, Position other) {
    return one.isBefore(other) ? one : other;
  }

  static Position later(Position one, Position other) {
    return one.isBefore(other) ? other : one;
  }

  public boolean isBefore(Position other) {
    return compareTo(other) < 0;
  }

  @Override
  public int compareTo(Position other) {
    return ORDER.compare(this, other);
  }
}
