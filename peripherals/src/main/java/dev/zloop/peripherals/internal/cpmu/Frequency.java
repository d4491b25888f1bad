package dev.zloop.peripherals.internal.cpmu;

import dev.zloop.bus.Time;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An exact frequency of {@code hertz / divisor}. */
record Frequency(long hertz, long divisor) {
  static final Frequency OFF = of(0);

  /** The internal reference, IRCCLK. */
  static final Frequency IRC = of(1_000_000);

  /** The autonomous clock, ACLK, after the divider by 2 through which the COP and API see it. */
  static final Frequency HALF_ACLK = of(20_000).dividedBy(2);

  static Frequency of(long hertz) {
    return new Frequency(hertz, 1);
  }

  boolean isOff() {
    return hertz == 0;
  }

  Frequency times(long factor) {
    return new Frequency(hertz * factor, divisor);
  }

  Frequency dividedBy(long factor) {
    return new Frequency(hertz, divisor * factor);
  }

  boolean exceeds(long limitHertz) {
    return (double) hertz / divisor > limitHertz;
  }

  /** In picoseconds, rounded down. */
  long durationOf(long periods) {
    return Time.seconds(periods * divisor) / hertz;
  }

  @Override
  public String toString() {
    return (double) hertz / divisor / 1e6 + " MHz";
  }

  /** By hand, since setting up the generated methods of a record slows each start. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Frequency same && hertz == same.hertz && divisor == same.divisor;
  }

  @Override
  public int hashCode() {
    return Objects.hash(hertz, divisor);
  }
}
