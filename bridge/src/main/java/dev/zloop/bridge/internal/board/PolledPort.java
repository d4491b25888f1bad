package dev.zloop.bridge.internal.board;

import dev.zloop.bridge.internal.serial.LineSettings;
import dev.zloop.bridge.internal.serial.SerialLine;
import java.io.IOException;

/** A serial port that the thread which waits for an answer reads itself. */
final class PolledPort implements TimedLine, AutoCloseable {
  private final SerialLine line;

  PolledPort(SerialAddress place) {
    line = SerialLine.open(place.device(), LineSettings.plain(place.baud()));
  }

  @Override
  public int read(byte[] buffer, long nanos) throws IOException {
    int count = line.read(buffer, nanos);
    if (count < 0) {
      throw new IOException("it is closed");
    }
    return count;
  }

  @Override
  public void write(byte[] bytes) throws IOException {
    for (int done = 0; done < bytes.length; ) {
      done += line.write(bytes, done, bytes.length - done);
    }
  }

  @Override
  public boolean makeRoom() throws IOException {
    return line.makeRoom();
  }

  @Override
  public void close() {
    try {
      line.close();
    } catch (IOException alreadyLost) {
      // Nothing is left to release.
    }
  }
}
