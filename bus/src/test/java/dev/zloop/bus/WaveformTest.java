package dev.zloop.bus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.junit.jupiter.api.Test;

class WaveformTest {
  private final Waveform waveform = Waveform.of(new long[] {10, 20, 30}, new int[] {1, 3, 2}, 3);

  @Test
  void anEdgeHasHappenedAtItsOwnTimeAndTheEndsLastForEver() {
    assertThat(waveform.bitsAt(0)).isEqualTo(1);
    assertThat(waveform.bitsAt(19)).isEqualTo(1);
    assertThat(waveform.bitsAt(20)).isEqualTo(3);
    assertThat(waveform.bitsAt(Time.NEVER)).isEqualTo(2);
  }

  @Test
  void theNextEdgeIsOfTheChosenLines() {
    assertThat(waveform.nextEdge(0, 1)).isEqualTo(30);
    assertThat(waveform.nextEdge(0, 2)).isEqualTo(20);
    assertThat(waveform.nextEdge(20, 2)).isEqualTo(Time.NEVER);
  }

  @Test
  void timesMustRise() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Waveform.of(new long[] {4, 4}, new int[2], 2));
    assertThatIllegalArgumentException().isThrownBy(() -> Waveform.of(new long[1], new int[2], 2));
  }
}
