package dev.zloop.bench.internal.interrupts.measure;

import dev.zloop.ecu.internal.stack.SavedStack;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One stack, and its high-water mark. */
public final class StackUse {
  final int number;
  int top;
  int lowest;

  /** S when the CPU last left this stack. */
  int leftAt;

  int reachedBy;
  long reachedAt;
  List<Integer> chain = List.of();
  @Nullable SavedStack calls;

  StackUse(int number, int top) {
    this.number = number;
    this.top = top;
    lowest = top;
  }

  /** The mark as it now is. */
  public StackUse copy() {
    var copy = new StackUse(number, top);
    copy.lowest = lowest;
    copy.leftAt = leftAt;
    copy.reachedBy = reachedBy;
    copy.reachedAt = reachedAt;
    copy.chain = chain;
    copy.calls = calls;
    return copy;
  }

  /** From 0, in the order of first use. */
  public int number() {
    return number;
  }

  /** The highest S that has been seen on it. */
  public int top() {
    return top;
  }

  /** The lowest S, which is the lowest address in use. */
  public int lowest() {
    return lowest;
  }

  public int bytes() {
    return top - lowest;
  }

  /** The instruction that took S lowest; for an exception frame, its return address. */
  public int reachedBy() {
    return reachedBy;
  }

  /** The first entry, return or stack switch at or after the lowest S. */
  public long reachedAt() {
    return reachedAt;
  }

  /** The vectors of the handlers that were then active, outermost first. */
  public List<Integer> chain() {
    return chain;
  }
}
