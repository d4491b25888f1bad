package dev.zloop.bench.internal.check.bound;

import dev.zloop.bus.Time;
import java.util.List;
import java.util.OptionalLong;

/** Response-time analysis for fixed priorities, on times that one run has measured. */
public final class ResponseTimes {
  /** An estimate that passes this has run away: the handlers ask for more than all the time. */
  private static final long MAX_RESPONSE = Time.seconds(100);

  /**
   * One vector.
   *
   * @param run its longest own time
   * @param interval the shortest between two requests, or {@link Time#NEVER}
   * @param blocking the longest for which code of a lower level has kept it out
   */
  public record Load(int level, long run, long interval, long blocking) {}

  private ResponseTimes() {}

  /** Empty if there is no bound. Those of its own level go first, since any may win. */
  public static OptionalLong estimate(List<Load> all, int index) {
    Load own = all.get(index);
    long response = 0;
    for (long next = own.blocking() + own.run(); next != response; ) {
      if (next > MAX_RESPONSE) {
        return OptionalLong.empty();
      }
      response = next;
      next = own.blocking() + own.run();
      for (int i = 0; i < all.size(); i++) {
        Load other = all.get(i);
        if (i != index && other.level() >= own.level()) {
          // One of the same level cannot come in once the handler has started.
          long exposed = other.level() == own.level() ? response - own.run() : response - 1;
          long count = 1 + Math.max(0, exposed) / Math.max(1, other.interval());
          next += (long) Math.min(MAX_RESPONSE, (double) count * other.run());
        }
      }
    }
    return OptionalLong.of(response);
  }
}
