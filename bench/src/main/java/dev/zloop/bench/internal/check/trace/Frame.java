package dev.zloop.bench.internal.check.trace;

import org.jspecify.annotations.Nullable;

/** One call of a function. */
public final class Frame {
  final @Nullable Frame caller;
  final int depth;

  /** S when it was first seen, from which the places of its locals are counted. */
  int base;

  /** 0 for a call from before the trace, until it returns. */
  int returnAddress;

  int endStep = Integer.MAX_VALUE;

  Frame(@Nullable Frame caller, int depth, int base, int returnAddress) {
    this.caller = caller;
    this.depth = depth;
    this.base = base;
    this.returnAddress = returnAddress;
  }

  boolean isActiveAt(int step) {
    return step <= endStep;
  }
}
