package dev.zloop.ecu.internal.stack;

import org.jspecify.annotations.Nullable;

/**
 * How far one run of a function has come.
 *
 * @param depth the bytes between SP and the return address or the interrupt frame
 * @param entry the function's first instruction, or {@link #NO_ENTRY}
 * @param flow the code from that entry on, if it is known
 * @param instruction the next one or, in a caller, the call
 */
record Activation(int depth, int entry, @Nullable ControlFlow flow, int instruction) {
  static final int NO_ENTRY = -1;
}
