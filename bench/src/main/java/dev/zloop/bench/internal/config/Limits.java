package dev.zloop.bench.internal.config;

import dev.zloop.bus.Time;
import dev.zloop.bus.internal.text.Quantities;
import java.util.List;

/** When a run is to stop: after a duration, at a place, or at whichever comes first. */
public final class Limits {
  public static final Key FOR =
      Key.of("stop.for", Schema.QUANTITY, "Stop after this much virtual time, such as 250ms.")
          .flag("TIME", "--for");
  public static final Key UNTIL =
      Key.of("stop.until", Schema.QUANTITY, "Stop when the PC gets there.")
          .flag("SYMBOL|0xADDR", "--until");

  public static final List<Key> KEYS = List.of(FOR, UNTIL);

  private Limits() {}

  /** {@link Time#NEVER} if the run has no duration. */
  public static long endTime(Config config) {
    return config.value(FOR).map(value -> value.as(Quantities::duration)).orElse(Time.NEVER);
  }
}
