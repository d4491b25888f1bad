package dev.zloop.bench.internal.debug.history;

import static org.assertj.core.api.Assertions.assertThat;

import dev.zloop.bench.internal.debug.history.Checkpoints.Checkpoint;
import org.junit.jupiter.api.Test;

class CheckpointsTest {
  private static final int CAPACITY = 100;

  private final Checkpoints checkpoints = new Checkpoints(CAPACITY);

  private void add(long time, boolean isEdit) {
    checkpoints.add(new Checkpoint(Position.at(time), () -> {}, isEdit));
  }

  private long before(long time) {
    return checkpoints.upTo(Position.at(time)).position().time();
  }

  @Test
  void goingBackCostsAShareOfTheDistanceHoweverLongTheRun() {
    int end = 20_000;
    for (int time = 0; time <= end; time++) {
      add(time, false);
    }
    assertThat(checkpoints.size()).isEqualTo(CAPACITY);
    for (int time = 0; time < end; time++) {
      assertThat(time - before(time)).as("at %d", time).isLessThanOrEqualTo((end - time) / 4);
    }
  }

  @Test
  void checkpointsGatherWhereverThePresentIs() {
    for (int time = 0; time <= 5000; time++) {
      add(time, false);
    }
    for (int time = 1000; time <= 1010; time++) {
      add(time, false);
    }
    for (int time = 1000; time <= 1010; time++) {
      assertThat(before(time)).isEqualTo(time);
    }
  }

  @Test
  void editIsNeverThinnedOut() {
    for (int time = 0; time <= 5000; time++) {
      add(time, time == 7);
    }
    assertThat(checkpoints.editAfter(Position.START)).isEqualTo(Position.at(7));
    assertThat(checkpoints.upTo(Position.at(7)).isEdit()).isTrue();
  }

  @Test
  void historyStartsAtTheOldestEditThatThereIsRoomFor() {
    add(0, false);
    for (int time = 1; time <= 80; time++) {
      add(time, true);
    }
    assertThat(checkpoints.first()).isEqualTo(Position.at(80 - CAPACITY / 2 + 1));
  }
}
