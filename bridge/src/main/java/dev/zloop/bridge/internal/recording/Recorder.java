package dev.zloop.bridge.internal.recording;

import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.text.Descriptors;
import dev.zloop.bus.internal.text.InputFile;
import dev.zloop.proto.v1.RecordEntry;
import dev.zloop.proto.v1.RecordHeader;
import dev.zloop.proto.v1.RecordStop;
import dev.zloop.proto.v1.RecordStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Writes a recording as the run goes. Entries wait in memory until the file may be opened. */
public final class Recorder implements AutoCloseable {
  private static final int FLUSH_BYTES = 64 << 10;
  private static final long MARK_NANOS = 100_000_000;

  private final Path path;
  private final Frames frames = new Frames();
  private final ByteArrayOutputStream pending = new ByteArrayOutputStream();
  private final ByteBuffer head = ByteBuffer.allocate(Frames.HEAD_BYTES);
  private @Nullable OutputStream file;
  private long entries;
  private int streams;
  private long lastMark = System.nanoTime();

  /** Touches no file yet. {@code duration} is what the run is asked to last. */
  public Recorder(Path path, long duration) {
    this.path = path;
    pending.writeBytes(Frames.magic());
    write(
        entry(0, 0)
            .setHeader(RecordHeader.newBuilder().setFormat(Frames.FORMAT).setDuration(duration)));
  }

  static RecordEntry.Builder entry(int stream, long time) {
    return RecordEntry.newBuilder().setStream(stream).setTime(time);
  }

  /** Refuses to replace anything but an earlier recording, which is written over in place. */
  public void requireReplaceable() {
    if (Files.isDirectory(path)) {
      throw InputException.in(path, "this is a folder, not a file");
    }
    if (Files.isRegularFile(path)) {
      try (InputStream old = Files.newInputStream(path)) {
        byte[] start = old.readNBytes(Frames.MAGIC.length());
        if (start.length > 0 && !Arrays.equals(start, Frames.magic())) {
          throw InputException.in(
              path, "it exists and is not a recording; give the recording another name");
        }
      } catch (IOException e) {
        throw cannotWrite(e);
      }
    }
  }

  public void open() {
    try {
      file = Descriptors.overwrite(path);
    } catch (IOException e) {
      throw cannotWrite(e);
    }
    flush();
  }

  int declare(RecordStream.Kind kind, String name) {
    write(
        entry(++streams, 0).setDeclaration(RecordStream.newBuilder().setKind(kind).setName(name)));
    return streams;
  }

  void write(RecordEntry.Builder entry) {
    byte[] bytes = entry.build().toByteArray();
    head.clear().putInt(bytes.length).putInt(frames.lengthCheck(bytes.length));
    pending.writeBytes(head.array());
    pending.writeBytes(bytes);
    head.clear().putInt(frames.entryCheck(entries++, bytes));
    pending.write(head.array(), 0, Frames.TAIL_BYTES);
    if (pending.size() >= FLUSH_BYTES) {
      flush();
    }
  }

  /** Between slices: now and then notes how far the run has come, in case it is killed. */
  public void reached(long time) {
    if (System.nanoTime() - lastMark >= MARK_NANOS) {
      lastMark = System.nanoTime();
      write(entry(0, time).setMark(true));
      flush();
    }
  }

  void stop(long time, String reason, String explanation) {
    write(
        entry(0, time)
            .setStop(RecordStop.newBuilder().setReason(reason).setExplanation(explanation)));
    flush();
  }

  public void flush() {
    OutputStream out = file;
    if (out != null && pending.size() > 0) {
      try {
        pending.writeTo(out);
      } catch (IOException e) {
        throw cannotWrite(e);
      } finally {
        pending.reset();
      }
    }
  }

  @Override
  public void close() {
    try (OutputStream out = file) {
      if (out != null) {
        flush();
      }
    } catch (IOException e) {
      throw cannotWrite(e);
    } finally {
      file = null;
    }
  }

  InputException cannotGoBack() {
    return new InputException(
        "the state cannot be saved and restored while the run is being recorded to " + path);
  }

  private InputException cannotWrite(IOException cause) {
    return InputException.in(path, "cannot write it: " + InputFile.reason(cause));
  }
}
