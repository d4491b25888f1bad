package dev.zloop.bridge.internal.recording;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.InvalidProtocolBufferException;
import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.Snapshot;
import dev.zloop.bus.internal.text.InputFile;
import dev.zloop.proto.v1.RecordEntry;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.AccessMode;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Reads some of a recording's streams in order. Each consumer has a cursor of its own, so none has
 * to keep entries for another, however far apart they drift.
 */
final class Cursor implements Snapshot.Custom, AutoCloseable {
  private static final int BUFFER_BYTES = 32 << 10;
  private static final int STREAM_TAG = RecordEntry.STREAM_FIELD_NUMBER << 3;

  private final Path path;
  private final transient IntPredicate wanted;
  private final transient RandomAccessFile file;
  private final transient InputStream source;
  private transient DataInputStream in;
  private final transient Frames frames = new Frames();
  private final transient ByteBuffer head = ByteBuffer.allocate(Frames.HEAD_BYTES);
  private transient @Nullable RecordEntry next;
  private transient long number;
  private transient long offset = Frames.MAGIC.length();
  private transient boolean ended;

  Cursor(Path path, IntPredicate wanted) {
    this.path = path;
    this.wanted = wanted;
    try {
      // Unlike a channel it outlives an interrupt, but it gives no typed reason for not opening.
      path.getFileSystem().provider().checkAccess(path, AccessMode.READ);
      file = new RandomAccessFile(path.toFile(), "r");
      source = new FileInputStream(file.getFD());
      in = buffered();
      if (!Arrays.equals(in.readNBytes(Frames.MAGIC.length()), Frames.magic())) {
        in.close();
        throw InputException.in(path, "this is not a recording; --record makes one");
      }
    } catch (IOException e) {
      throw cannotRead(e);
    }
  }

  private DataInputStream buffered() {
    return new DataInputStream(new BufferedInputStream(source, BUFFER_BYTES));
  }

  @Override
  public Runnable save() {
    RecordEntry savedNext = next;
    long savedNumber = number;
    long savedOffset = offset;
    boolean savedEnded = ended;
    return () -> {
      if (offset != savedOffset || ended != savedEnded) {
        seek(savedOffset);
      }
      next = savedNext;
      number = savedNumber;
      offset = savedOffset;
      ended = savedEnded;
    };
  }

  private void seek(long position) {
    try {
      file.seek(position);
      in = buffered();
    } catch (IOException e) {
      throw cannotRead(e);
    }
  }

  /** The next entry, which stays the next; null after the last whole one. */
  @Nullable RecordEntry peek() {
    try {
      while (next == null && !ended) {
        next = read();
      }
    } catch (EOFException cut) {
      ended = true;
    } catch (InvalidProtocolBufferException e) {
      throw damaged();
    } catch (IOException e) {
      throw cannotRead(e);
    }
    return next;
  }

  @Nullable RecordEntry take() {
    RecordEntry entry = peek();
    next = null;
    return entry;
  }

  private @Nullable RecordEntry read() throws IOException {
    in.readFully(head.array());
    int length = head.getInt(0);
    if (head.getInt(Integer.BYTES) != frames.lengthCheck(length) || length < 0) {
      throw damaged();
    }
    if (length > Frames.MAX_ENTRY_BYTES) {
      throw InputException.in(
          path,
          "the entry at byte %s is larger than the limit of %s MiB"
              .formatted(offset, Frames.MAX_ENTRY_BYTES >> 20));
    }
    byte[] bytes = new byte[length];
    in.readFully(bytes);
    if (in.readInt() != frames.entryCheck(number, bytes)) {
      throw damaged();
    }
    RecordEntry entry = mayBeWanted(bytes) ? RecordEntry.parseFrom(bytes) : null;
    number++;
    offset += Frames.HEAD_BYTES + length + Frames.TAIL_BYTES;
    return entry != null && wanted.test(entry.getStream()) ? entry : null;
  }

  /**
   * Saves parsing the entries of other streams, where the stream comes first as it usually does.
   */
  private boolean mayBeWanted(byte[] entry) throws IOException {
    CodedInputStream fields = CodedInputStream.newInstance(entry);
    return fields.readTag() != STREAM_TAG || wanted.test(fields.readUInt32());
  }

  InputException damaged() {
    return InputException.in(
        path,
        "the recording is damaged at byte "
            + offset
            + ", so it is not replayed; a copy of its first "
            + offset
            + " bytes would be");
  }

  private InputException cannotRead(IOException cause) {
    return InputException.in(path, "cannot read it: " + InputFile.reason(cause));
  }

  @Override
  public void close() {
    ended = true;
    try {
      in.close();
    } catch (IOException e) {
      throw cannotRead(e);
    }
  }
}
