package dev.zloop.bus;

import java.util.Arrays;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * The levels of up to 32 lines, with the changes that are still to come. A reader works through the
 * edges when it needs them, so they cost no timers. A waveform is an immutable value, and counts
 * from the moment at which a port takes it until the port takes another.
 */
public final class Waveform {
  /** Every line low for ever. */
  public static final Waveform LOW = new Waveform(new long[1], new int[1]);

  private final long[] times;
  private final int[] bits;

  private Waveform(long[] times, int[] bits) {
    this.times = times;
    this.bits = bits;
  }

  /** Levels that never change. */
  public static Waveform steady(int bits) {
    return bits == 0 ? LOW : new Waveform(new long[1], new int[] {bits});
  }

  /**
   * A copy of the first {@code size} steps.
   *
   * @throws IllegalArgumentException unless there is a step, and the times rise from 0 or more
   */
  public static Waveform of(long[] times, int[] bits, int size) {
    if (size < 1 || size > times.length || size > bits.length) {
      throw new IllegalArgumentException("a waveform without a time and levels for each step");
    }
    long before = -1;
    for (int i = 0; i < size; before = times[i++]) {
      if (times[i] <= before) {
        throw new IllegalArgumentException("a waveform whose times do not rise");
      }
    }
    return new Waveform(Arrays.copyOf(times, size), Arrays.copyOf(bits, size));
  }

  /** The number of steps, at least 1. */
  public int size() {
    return times.length;
  }

  /** When a step begins. */
  public long time(int step) {
    return times[step];
  }

  /** The levels during a step, line 0 in bit 0. The last step lasts for ever. */
  public int bits(int step) {
    return bits[step];
  }

  /** The step in force at {@code time}; 0 before the first. An edge at that time has happened. */
  public int indexAt(long time) {
    // A waveform is mostly asked about as it comes, and again as it goes.
    int last = times.length - 1;
    if (time >= times[last]) {
      return last;
    }
    if (last == 0 || time < times[1]) {
      return 0;
    }
    int found = Arrays.binarySearch(times, time);
    return found >= 0 ? found : -found - 2;
  }

  public int bitsAt(long time) {
    return bits[indexAt(time)];
  }

  /** When one of the {@code lines} next changes after {@code time}, or {@link Time#NEVER}. */
  public long nextEdge(long time, int lines) {
    for (int i = indexAt(time) + 1; i < times.length; i++) {
      if (((bits[i] ^ bits[i - 1]) & lines) != 0) {
        return times[i];
      }
    }
    return Time.NEVER;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Waveform that
        && Arrays.equals(times, that.times)
        && Arrays.equals(bits, that.bits);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(times) + Arrays.hashCode(bits);
  }

  @Override
  public String toString() {
    var text = new StringJoiner(" ");
    for (int i = 0; i < times.length; i++) {
      text.add("0x" + Integer.toHexString(bits[i]) + "@" + times[i]);
    }
    return text.toString();
  }
}
