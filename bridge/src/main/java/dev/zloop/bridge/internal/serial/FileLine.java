package dev.zloop.bridge.internal.serial;

import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.text.Descriptors;
import dev.zloop.bus.internal.text.InputFile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A line that writes to a file, a device or a named pipe, and has no input. */
public final class FileLine implements ByteLine {
  private static final int FILE_TYPE_BITS = 0xF000;
  private static final int NAMED_PIPE = 0x1000;

  private final Path path;
  private final boolean regular;
  private volatile @Nullable WritableByteChannel file;
  private volatile boolean opening;
  private volatile boolean closed;

  /** Creates or empties a regular file. Opening a pipe can block, so that waits for a write. */
  public FileLine(Path path) {
    this.path = path;
    if (Files.isDirectory(path)) {
      throw InputException.in(path, "this is a folder, not a file");
    }
    regular = !Files.exists(path) || Files.isRegularFile(path);
    try {
      file = regular ? Channels.newChannel(Descriptors.overwrite(path)) : null;
    } catch (IOException e) {
      throw InputException.in(path, "cannot write it: " + InputFile.reason(e));
    }
  }

  /** Whether writing needs no reader. */
  public boolean isRegular() {
    return regular;
  }

  @Override
  public String name() {
    return path.toString();
  }

  @Override
  public int read(byte[] buffer) {
    return -1;
  }

  @Override
  public int write(byte[] bytes, int offset, int length) throws IOException {
    WritableByteChannel open = file;
    if (open == null) {
      open = openLate();
    }
    if (closed) {
      open.close();
      throw new ClosedChannelException();
    }
    return open.write(ByteBuffer.wrap(bytes, offset, length));
  }

  private WritableByteChannel openLate() throws IOException {
    opening = true;
    try {
      if (closed) {
        throw new ClosedChannelException();
      }
      WritableByteChannel open = FileChannel.open(path, WRITE);
      file = open;
      return open;
    } finally {
      opening = false;
    }
  }

  @Override
  public void close() throws IOException {
    boolean first = !closed;
    closed = true;
    if (first && file == null) {
      releaseOpeners();
    }
    WritableByteChannel open = file;
    if (open != null) {
      open.close();
    }
  }

  /** Whoever opens one end of a pipe waits for the other. Opening both ends does not wait. */
  private void releaseOpeners() {
    try {
      if (((int) Files.getAttribute(path, "unix:mode") & FILE_TYPE_BITS) == NAMED_PIPE) {
        var backoff = new Backoff();
        do {
          FileChannel.open(path, READ, WRITE).close();
          backoff.pause();
        } while (opening);
      }
    } catch (IOException | UnsupportedOperationException goneOrNotOurs) {
      // Nobody can be released.
    }
  }
}
