package dev.zloop.bench.internal.sweep;

import dev.zloop.bus.InputException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Part {@code number} of {@code count}, from 1. */
public record Shard(int number, int count) {
  public static final Shard WHOLE = new Shard(1, 1);

  static final int MAX_COUNT = 10_000;

  /** Neighbours share a parent, so they go to one shard in blocks of up to this many. */
  private static final long LONGEST_BLOCK = 256;

  private static final long BLOCKS_EACH = 16;

  /** Reads {@code K/N}. */
  public static Shard parse(String text) {
    Matcher match = Pattern.compile("(\\d{1,5})/(\\d{1,5})").matcher(text.strip());
    if (match.matches()) {
      var shard = new Shard(Integer.parseInt(match.group(1)), Integer.parseInt(match.group(2)));
      if (shard.number >= 1 && shard.number <= shard.count && shard.count <= MAX_COUNT) {
        return shard;
      }
    }
    throw InputException.in(
        "--shard " + text,
        "give K/N, with K from 1 to N and N at most " + MAX_COUNT + ", such as 2/4");
  }

  /** Whether this shard has the schedule at {@code index} among {@code total}. */
  public boolean owns(long index, long total) {
    long block = Math.max(1, Math.min(LONGEST_BLOCK, total / (count * BLOCKS_EACH)));
    return index / block % count == number - 1;
  }

  @Override
  public String toString() {
    return number + "/" + count;
  }
}
