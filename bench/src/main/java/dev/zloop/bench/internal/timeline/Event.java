package dev.zloop.bench.internal.timeline;

/** One step of a chip's timeline. Times are picoseconds. */
sealed interface Event {
  /** In place of the bytes in use on the stack. */
  int UNKNOWN = -1;

  long time();

  /** How a handler's run ended. */
  enum Outcome {
    COMPLETED,
    ABANDONED,
    UNFINISHED
  }

  /** A request line has risen. */
  record Request(long time, int vector) implements Event {}

  /** A request has waited in vain: it was withdrawn, or the run has ended. */
  record Unserved(long time, int vector, long since, boolean withdrawn) implements Event {}

  /** Events have found their flag still set. */
  record Lost(long time, int vector, long count) implements Event {}

  /** The CPU begins an entry sequence, which leads to the first instruction at {@code started}. */
  record Enter(
      long time, int vector, int level, long requested, long started, int address, int stack)
      implements Event {}

  /** The innermost handler has ended. */
  record Leave(long time, Outcome outcome, int stack) implements Event {}

  /** I and the IPL from now on. */
  record Masks(long time, boolean masked, int level, int address) implements Event {}

  /** Whether the CPU sleeps from now on, and how. */
  record Sleep(long time, Mode mode) implements Event {
    enum Mode {
      AWAKE,
      WAI,
      STOP
    }
  }

  /** The CPU has left reset. */
  record Reset(long time) implements Event {}

  /** Events from here to {@code until} are left out. What is active then is told again. */
  record Gap(long time, long until) implements Event {}

  /** The run has ended, and so have its handlers. */
  record End(long time) implements Event {}
}
