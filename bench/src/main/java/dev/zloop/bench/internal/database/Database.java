package dev.zloop.bench.internal.database;

import dev.zloop.bus.InputException;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * What a DBC or LDF file says of a bus.
 *
 * @param leftOut for each reason, the messages and signals that cannot be used
 */
public record Database(
    List<String> nodes, List<Message> messages, Map<String, List<String>> leftOut) {
  static final int LIMIT_MEBIBYTES = 16;
  private static final int MAX_MESSAGES = 5_000;
  private static final int MAX_SIGNALS = 50_000;

  /** {@code error} puts the file and the line before a cause. */
  static void requireWithinLimits(
      int messages, int signals, Function<String, InputException> error) {
    if (messages > MAX_MESSAGES || signals > MAX_SIGNALS) {
      throw error.apply("more than the limit of 5,000 messages or 50,000 signals");
    }
  }
}
