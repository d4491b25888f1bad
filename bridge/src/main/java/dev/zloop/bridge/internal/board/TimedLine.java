package dev.zloop.bridge.internal.board;

import java.io.IOException;

/** A line whose reads give up. An {@link IOException} means that it is lost. */
interface TimedLine {
  /** Returns how many bytes were read; 0 if none came within the time. */
  int read(byte[] buffer, long nanos) throws IOException;

  void write(byte[] bytes) throws IOException;

  /** Whether a frame can be written without waiting. It may discard earlier ones to that end. */
  default boolean makeRoom() throws IOException {
    return true;
  }
}
