package dev.zloop.bridge.internal.host;

/** A model with state that reflection cannot reach, and whose saved copies must be freed. */
public interface NativeState {
  /** Saves that state in place of any earlier one of this number, and returns what puts it back. */
  Runnable save(int number);
}
