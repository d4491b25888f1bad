package dev.zloop.bench.internal.check.learn;

import dev.zloop.bus.Time;

/**
 * One execution of an instruction.
 *
 * @param arrival a request at this time is served just before it, if the masks let it in
 */
record Moment(long time, long arrival, Gates gates) {
  /**
   * What holds for many instructions in a row. The arrays are never changed.
   *
   * @param closedAt by level, the last arrival that was let in before it closed; {@link #OPEN}, or
   *     {@link Time#NEVER} if it has not been open since reset
   * @param disabledAt the same by vector, for the enable bits
   * @param lastEvent by vector, its latest request
   */
  record Gates(long[] closedAt, long[] disabledAt, long[] lastEvent, int stackTop, int resets) {}

  static final long OPEN = -1;

  /** The latest arrival that is served before the instruction, or {@link Time#NEVER}. */
  long arrivalOf(Source source) {
    long closed = gates.closedAt()[source.level];
    long disabled = gates.disabledAt()[source.vector()];
    if (closed == Time.NEVER || disabled == Time.NEVER) {
      return Time.NEVER;
    }
    return Math.min(closed == OPEN ? arrival : closed, disabled == OPEN ? arrival : disabled);
  }
}
