package dev.zloop.bridge.internal.serial;

import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bus.internal.text.InputFile;
import java.io.Closeable;
import java.io.IOException;

/**
 * A two-way stream of bytes. One thread may read while another writes and a third closes. An {@link
 * IOException} means that the line is lost; its message gives the cause without the line's name.
 */
public interface ByteLine extends Closeable {
  /** What a message calls it, such as {@code serial port /dev/ttyUSB0}. */
  String name();

  /** Waits for at least one byte; returns how many were read, or -1 at the end or once closed. */
  int read(byte[] buffer) throws IOException;

  /** Waits until the line takes at least one byte, and returns how many it took. */
  int write(byte[] bytes, int offset, int length) throws IOException;

  /** How many written bytes are known not to have reached the other end yet. */
  default int inTransit() throws IOException {
    return 0;
  }

  /** Throws if the line is lost. Call it now and then from a thread other than the reader. */
  default void check() throws IOException {}

  /** What ends the run when {@code owner} has lost this line. */
  default BridgeException lostBy(String owner, IOException cause) {
    return new BridgeException(owner + ": lost " + name() + ": " + InputFile.reason(cause), cause);
  }

  /** Releases the line and any thread that waits on it. A second call does nothing. */
  @Override
  void close() throws IOException;
}
