package dev.zloop.bench.internal.check.trace;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;

/** The reads that a value is made from, oldest first. */
public final class Origins {
  static final Origins NONE = new Origins(new Access[0]);

  /** A value made from more forgets the oldest. */
  private static final int MAX_READS = 64;

  private final Access[] reads;

  private Origins(Access[] reads) {
    this.reads = reads;
  }

  static Origins of(Access read) {
    return new Origins(new Access[] {read});
  }

  boolean isEmpty() {
    return reads.length == 0;
  }

  public List<Access> reads() {
    return Arrays.asList(reads);
  }

  public boolean contains(Access read) {
    for (Access each : reads) {
      if (each == read) {
        return true;
      }
    }
    return false;
  }

  public boolean any(Predicate<Access> test) {
    for (Access each : reads) {
      if (test.test(each)) {
        return true;
      }
    }
    return false;
  }

  Origins with(Origins other) {
    if (other.isEmpty() || other == this) {
      return this;
    }
    if (isEmpty()) {
      return other;
    }
    Access[] all = new Access[reads.length + other.reads.length];
    int count = 0;
    int i = 0;
    int j = 0;
    while (i < reads.length || j < other.reads.length) {
      int order =
          i == reads.length
              ? 1
              : j == other.reads.length ? -1 : reads[i].number - other.reads[j].number;
      all[count++] = order <= 0 ? reads[i] : other.reads[j];
      i += order <= 0 ? 1 : 0;
      j += order >= 0 ? 1 : 0;
    }
    return count == reads.length
        ? this
        : new Origins(Arrays.copyOfRange(all, Math.max(0, count - MAX_READS), count));
  }
}
