package dev.zloop.bench.internal.interrupts.race;

import java.util.Arrays;

/** The latest accesses of one handler or task, with what handlers have since done around each. */
final class Recent {
  static final int SIZE = 32;

  /** The most bytes that count as one value. */
  static final int WIDEST = 8;

  private static final int VICINITY_WORDS = 16;

  final int[] address = new int[SIZE];
  final int[] size = new int[SIZE];
  final int[] pc = new int[SIZE];
  final boolean[] isWrite = new boolean[SIZE];
  final long[] instruction = new long[SIZE];

  /** The sources that were then disabled. */
  final long[] disabled = new long[SIZE];

  /** The bytes near it on which handlers have made a conflicting access; see {@link #near}. */
  final int[] disturbed = new int[SIZE];

  final int[] intruder = new int[SIZE];
  final int[] intruderPc = new int[SIZE];

  private int newest;
  private int count;

  /** A bit for each 16 bytes that may be near an access, so that most intrusions need no search. */
  private final long[] vicinity = new long[VICINITY_WORDS];

  private boolean isVicinityKnown;

  void clear() {
    count = 0;
  }

  int count() {
    return count;
  }

  /** The index of an access; age 0 is the latest. */
  int at(int age) {
    return (newest - age) & (SIZE - 1);
  }

  void add(int start, int bytes, int by, boolean write, long number, long disabledSources) {
    // A polling loop must not push everything else out.
    if (count == 0 || address[newest] != start || pc[newest] != by || isWrite[newest] != write) {
      newest = (newest + 1) & (SIZE - 1);
      count = Math.min(count + 1, SIZE);
    }
    address[newest] = start;
    size[newest] = bytes;
    pc[newest] = by;
    isWrite[newest] = write;
    instruction[newest] = number;
    disabled[newest] = disabledSources;
    disturbed[newest] = 0;
    isVicinityKnown = false;
  }

  /** Notes an access by a handler that has interrupted this code. */
  void disturb(int start, int bytes, boolean write, int vector, int by) {
    if (!mayBeNear(start)) {
      return;
    }
    for (int age = 0; age < count; age++) {
      int index = at(age);
      int bits = near(index, start, bytes);
      if (bits != 0 && (write || isWrite[index])) {
        if ((bits & own(index)) != 0 && (disturbed[index] & own(index)) == 0) {
          intruder[index] = vector;
          intruderPc[index] = by;
        }
        disturbed[index] |= bits;
      }
    }
  }

  private boolean mayBeNear(int start) {
    if (!isVicinityKnown) {
      isVicinityKnown = true;
      Arrays.fill(vicinity, 0);
      for (int age = 0; age < count; age++) {
        int first = block(Math.max(0, address[at(age)] - WIDEST));
        int last = block(address[at(age)] + WIDEST);
        vicinity[first / Long.SIZE] |= 1L << first;
        vicinity[last / Long.SIZE] |= 1L << last;
      }
    }
    return (vicinity[block(start) / Long.SIZE] >>> block(start) & 1) != 0;
  }

  private static int block(int at) {
    return at / (2 * WIDEST) & (VICINITY_WORDS * Long.SIZE - 1);
  }

  boolean overlaps(int index, int start, int bytes) {
    return start < address[index] + size[index] && address[index] < start + bytes;
  }

  /** Some bytes as bits, counted from {@link #WIDEST} below an access; 0 if they lie far off. */
  int near(int index, int start, int bytes) {
    int offset = start - address[index] + WIDEST;
    return offset < 0 || offset > 2 * WIDEST ? 0 : ((1 << bytes) - 1) << offset;
  }

  int own(int index) {
    return near(index, address[index], size[index]);
  }
}
