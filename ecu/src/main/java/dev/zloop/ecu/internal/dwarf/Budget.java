package dev.zloop.ecu.internal.dwarf;

/** The limits of one image. Many units can point at the same bytes, so the totals are counted. */
final class Budget {
  static final int MAX_ITEMS = 500_000;
  private static final int MAX_MEBIBYTES = 32;

  private int items;
  private long bytes;

  /** Counts an entry, a line, a file or a location. */
  void addItem() {
    if (++items > MAX_ITEMS) {
      throw new DwarfException(
          "it has more than the limit of " + MAX_ITEMS + " entries, lines and locations");
    }
  }

  void addBytes(int count) {
    bytes += count;
    if (bytes > MAX_MEBIBYTES << 20) {
      throw new DwarfException("it takes more than the limit of " + MAX_MEBIBYTES + " MiB");
    }
  }

  boolean isSpent() {
    return items > MAX_ITEMS || bytes > MAX_MEBIBYTES << 20;
  }
}
