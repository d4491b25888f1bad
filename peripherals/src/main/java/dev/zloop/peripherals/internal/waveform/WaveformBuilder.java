package dev.zloop.peripherals.internal.waveform;

import dev.zloop.bus.Waveform;
import java.util.Arrays;

/** Collects steps in order of time, and leaves out those that change nothing. It can be reused. */
public final class WaveformBuilder {
  private long[] times = new long[8];
  private int[] bits = new int[8];
  private int size;

  public void add(long time, int levels) {
    if (size > 0 && times[size - 1] == time) {
      size--;
    }
    if (size > 0 && bits[size - 1] == levels) {
      return;
    }
    if (size == times.length) {
      times = Arrays.copyOf(times, 2 * size);
      bits = Arrays.copyOf(bits, 2 * size);
    }
    times[size] = time;
    bits[size++] = levels;
  }

  /** Gives the waveform and starts afresh. Steady ones are equal whenever they were built. */
  public Waveform build() {
    int steps = size;
    size = 0;
    return steps == 1 ? Waveform.steady(bits[0]) : Waveform.of(times, bits, steps);
  }

  /** {@code waveform} with only the {@code kept} lines, and the {@code forced} ones high. */
  public Waveform masked(Waveform waveform, int kept, int forced) {
    for (int i = 0; i < waveform.size(); i++) {
      add(waveform.time(i), waveform.bits(i) & kept | forced);
    }
    return build();
  }
}
