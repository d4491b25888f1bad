package dev.zloop.bridge.internal.serial;

import java.util.concurrent.locks.LockSupport;

/** Pauses for one wait on something that can only be polled: short at first, then cheap. */
final class Backoff {
  private static final long MIN_NANOS = 20_000;
  private static final long MAX_NANOS = 1_000_000;

  private long nanos = MIN_NANOS;

  /** Each pause is a quarter longer, so the delay stays a small part of the time waited. */
  void pause() {
    LockSupport.parkNanos(nanos);
    nanos = Math.min(MAX_NANOS, nanos + nanos / 4);
  }
}
