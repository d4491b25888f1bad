package dev.zloop.bench.internal.master;

import java.util.List;
import java.util.stream.IntStream;

/** What a master does, entry by entry, {@code rounds} times over. */
record Script(long bitTime, long start, long rounds, List<Entry> entries) {
  /** In a list of expected bytes, one that may be anything. */
  static final int ANY = -1;

  /** {@code at} is the earliest time for the entry, counted from the start of the run. */
  sealed interface Entry {
    long at();
  }

  record Pause(long at, long duration) implements Entry {}

  /**
   * One transfer: from a start to a stop, or with SS low.
   *
   * @param address of an I2C slave
   * @param reads how many bytes an I2C master reads after those that it sends
   * @param expected the bytes that must come back; empty if any will do
   * @param answered whether the slave must take part, or must not
   */
  record Transfer(
      long at,
      String origin,
      String name,
      int address,
      List<Integer> sent,
      int reads,
      List<Integer> expected,
      boolean answered)
      implements Entry {
    boolean accepts(List<Integer> received) {
      return expected.isEmpty()
          || (expected.size() == received.size()
              && IntStream.range(0, received.size())
                  .allMatch(
                      i -> expected.get(i) == ANY || expected.get(i).equals(received.get(i))));
    }
  }

  /** Such as {@code 01 xx A2}. */
  static String spell(List<Integer> bytes) {
    return String.join(
        " ", bytes.stream().map(next -> next == ANY ? "xx" : "%02X".formatted(next)).toList());
  }
}
