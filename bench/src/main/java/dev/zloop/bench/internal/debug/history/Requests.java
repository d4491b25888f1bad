package dev.zloop.bench.internal.debug.history;

/** What the debugger's client asks while the bench moves. */
public interface Requests {
  boolean areWaiting();

  /** Answers those that wait. It ends the movement by throwing, if one asks for that. */
  void serve();
}
