package dev.zloop.bridge.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class CountdownTest {
  private static final long STEP = Duration.ofMillis(10).toNanos();
  private static final Duration SECOND = Duration.ofSeconds(1);

  private long steps;

  /** How many steps a second lasts if this share of each, and of a long past, is excused. */
  private long stepsWithExcused(double share) {
    steps = 0;

    var countdown = new Countdown(SECOND, () -> (long) ((1_000_000 + steps) * STEP * share));
    while (!countdown.isOver()) {
      steps++;
      countdown.spend(STEP);
    }
    return steps;
  }

  @Test
  void excusesStretchAWaitUpToTenfold() {
    assertThat(stepsWithExcused(0)).isEqualTo(100);
    // The first 10 steps count whole, and the other 90 take two each.
    assertThat(stepsWithExcused(0.5)).isEqualTo(190);
    assertThat(stepsWithExcused(1)).isEqualTo(1000);
  }

  @Test
  void anHourSuspendedCountsAsHalfASecond() {
    var countdown = new Countdown(SECOND);
    countdown.spend(Duration.ofHours(1).toNanos());
    assertThat(countdown.isOver()).isFalse();
    countdown.spend(SECOND.toNanos() / 2);
    assertThat(countdown.isOver()).isTrue();
  }
}
