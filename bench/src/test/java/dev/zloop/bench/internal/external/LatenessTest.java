package dev.zloop.bench.internal.external;

import static dev.zloop.bench.internal.external.Lateness.News.HELD_UP;
import static dev.zloop.bench.internal.external.Lateness.News.NONE;
import static dev.zloop.bench.internal.external.Lateness.News.TOO_SLOW;
import static org.assertj.core.api.Assertions.assertThat;

import dev.zloop.bench.internal.external.Lateness.News;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class LatenessTest {
  private static List<News> after(long... millis) {
    var lateness = new Lateness();
    return LongStream.of(millis).mapToObj(lag -> lateness.after(lag * 1_000_000)).toList();
  }

  @Test
  void oneLongWaitIsAHoldUp() {
    assertThat(after(0, 800, 700, 0, 800)).containsExactly(NONE, HELD_UP, NONE, NONE, NONE);
  }

  @Test
  void lagThatKeepsGrowingIsTooSlowARun() {
    assertThat(after(100, 200, 300, 400)).containsExactly(NONE, NONE, TOO_SLOW, NONE);
    assertThat(after(300, 600, 900)).containsExactly(HELD_UP, TOO_SLOW, NONE);
    assertThat(after(800, 0, 200, 300)).containsExactly(HELD_UP, NONE, NONE, TOO_SLOW);
  }
}
