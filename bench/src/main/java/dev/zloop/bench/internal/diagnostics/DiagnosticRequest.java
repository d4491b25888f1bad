package dev.zloop.bench.internal.diagnostics;

import dev.zloop.bench.internal.database.Ldf;
import dev.zloop.bus.CanFrame;
import java.util.List;

/**
 * One entry under {@code diagnostics}.
 *
 * @param name the user's, or empty
 * @param earliest the time before which it is not sent
 * @param timeout for each step of the exchange
 */
record DiagnosticRequest(
    String origin,
    String name,
    Route route,
    List<Integer> bytes,
    BytePattern reply,
    long earliest,
    long timeout) {
  /** Where a request goes. */
  sealed interface Route {}

  /**
   * The frames give the identifiers. {@code padding} is negative for frames as short as they can
   * be.
   */
  record OverCan(CanFrame to, CanFrame from, int padding) implements Route {}

  /** To a LIN slave. */
  record OverLin(Ldf.Slave slave) implements Route {}
}
