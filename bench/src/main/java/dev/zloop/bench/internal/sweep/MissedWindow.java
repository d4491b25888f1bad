package dev.zloop.bench.internal.sweep;

import dev.zloop.bench.internal.core.Ending;

/** The run ended, or was interrupted, before there was anything to sweep. */
final class MissedWindow extends RuntimeException {
  private static final long serialVersionUID = 1;

  MissedWindow(String what, Ending ending) {
    super(what + "\n" + ending.explanation());
  }
}
