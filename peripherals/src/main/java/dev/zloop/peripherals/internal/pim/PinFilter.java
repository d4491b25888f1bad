package dev.zloop.peripherals.internal.pim;

/** The glitch filter of one pin: an edge is 4 samples at one level and then 4 at the other. */
final class PinFilter {
  static final long NEVER = Long.MAX_VALUE;

  private static final int SAMPLES = 4;

  private boolean input;
  private long changedAt;

  /** The level of the last sample, and the sample after which that level was first seen. */
  private boolean sampled;

  private long sampledSince;

  /** The level before this one lasted long enough. */
  private boolean armed;

  void reset(boolean level, long now) {
    input = level;
    sampled = level;
    sampledSince = now - SAMPLES;
    armed = false;
  }

  /** Forgets all but that the input has had this level from that sample on. */
  void holdFrom(boolean level, long since) {
    input = level;
    sampled = level;
    sampledSince = since;
    armed = false;
  }

  /** Call {@link #passesEdge} first. */
  void change(boolean level, long now) {
    input = level;
    changedAt = now;
  }

  /** Takes the samples up to {@code now}, and tells whether they complete an edge. */
  boolean passesEdge(long now) {
    if (input != sampled && now > changedAt) {
      armed = changedAt - sampledSince >= SAMPLES;
      sampled = input;
      sampledSince = changedAt;
    }
    boolean passes = armed && now - sampledSince >= SAMPLES;
    armed &= !passes;
    return passes;
  }

  boolean level() {
    return sampled;
  }

  /** The sample that may complete an edge if the input stays as it is, or {@link #NEVER}. */
  long due() {
    if (input != sampled) {
      return changedAt + SAMPLES;
    }
    return armed ? sampledSince + SAMPLES : NEVER;
  }
}
