package dev.zloop.bridge.internal.board;

import dev.zloop.bridge.internal.board.Frame.Kind;
import dev.zloop.bridge.internal.remote.Protocol;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * zloop's end of a serial link. It sends one frame at a time, and repeats it under the same number
 * until it is answered. After an {@link IOException} it is of no more use.
 */
final class Link {
  /** Above the 16 ms for which a USB adapter may hold bytes back. */
  private static final long TURNAROUND_NANOS = TimeUnit.MILLISECONDS.toNanos(25);

  private static final long GRACE_NANOS = TimeUnit.MILLISECONDS.toNanos(500);
  private static final int BITS_PER_BYTE = 10;

  /** The peer has forgotten the conversation, so what became of the last request is unknown. */
  static final class PeerReset extends IOException {
    private static final long serialVersionUID = 1;

    PeerReset() {
      super("the other end was reset");
    }
  }

  /** The peer has let its time run out. */
  static final class Silence extends IOException {
    private static final long serialVersionUID = 1;

    Silence(Duration timeout) {
      super("the other end has not answered for " + timeout.toMillis() + " ms");
    }
  }

  private final TimedLine line;
  private final long byteNanos;
  private final BooleanSupplier cancelled;
  private final Frame.Reader reader = new Frame.Reader();
  private final byte[] buffer = new byte[256];
  private short sequence;
  private long graceLeft = GRACE_NANOS;

  /** For how long pings and requests together have gone unanswered. */
  private long silentNanos;

  private boolean heard;
  private boolean sawBytes;

  /** A random {@code start} keeps what an earlier run left on the line from being an answer. */
  Link(TimedLine line, int baud, int start, BooleanSupplier cancelled) {
    this.line = line;
    this.byteNanos = TimeUnit.SECONDS.toNanos(BITS_PER_BYTE) / baud;
    this.sequence = (short) start;
    this.cancelled = cancelled;
  }

  /** Starts a conversation. The peer may take {@code timeout} to come out of a reset. */
  void open(Duration timeout) throws IOException {
    silentNanos = 0;
    byte[] version = {Frame.LINK_VERSION};
    Frame answer = ask(new Frame(Kind.OPEN, ++sequence, version), timeout);
    if (answer.kind() != Kind.OPENED || !Arrays.equals(answer.payload(), version)) {
      throw new IOException("the other end does not speak version " + version[0] + " of the link");
    }
  }

  /** Has a request carried out once, and gives its reply. Each frame may take the timeout. */
  byte[] exchange(byte[] request, Duration timeout) throws IOException {
    if (request.length > Protocol.MAX_MESSAGE_BYTES) {
      throw new IOException("a request is longer than " + Protocol.MAX_MESSAGE_BYTES + " bytes");
    }
    if (silentNanos > 0) {
      // The answer to the last ping may be waiting.
      await(Kind.PING, 0);
    }
    Frame answer;
    for (int offset = 0; ; offset += Frame.MAX_PAYLOAD_LENGTH) {
      Frame piece = Frame.piece(Kind.PART, Kind.LAST, ++sequence, request, offset);
      answer = ask(piece, timeout);
      if (piece.kind() == Kind.LAST) {
        break;
      }
      require(answer, Kind.TAKEN);
    }
    var reply = new ByteArrayOutputStream();
    reply.writeBytes(answer.payload());
    while (answer.kind() == Kind.REPLY_PART && answer.payload().length > 0) {
      answer = ask(new Frame(Kind.NEXT, ++sequence), timeout);
      reply.writeBytes(answer.payload());
      if (reply.size() > Protocol.MAX_MESSAGE_BYTES) {
        throw new IOException("a reply is longer than " + Protocol.MAX_MESSAGE_BYTES + " bytes");
      }
    }
    require(answer, Kind.REPLY_LAST);
    return reply.toByteArray();
  }

  private static void require(Frame answer, Kind kind) throws IOException {
    if (answer.kind() != kind) {
      throw new IOException("the other end sent " + answer.kind() + " in place of " + kind);
    }
  }

  /** Shows the peer that zloop is alive, and counts {@code waited} if the last ping was ignored. */
  void ping(long waited, Duration timeout) throws IOException {
    await(Kind.PING, 0);
    silentNanos += heard ? 0 : waited;
    if (silentNanos >= timeout.toNanos()) {
      throw new Silence(timeout);
    }
    heard = false;
    send(new Frame(Kind.PING, sequence).encode());
  }

  /** Repeats would fill the line to a peer that reads nothing, and a write cannot be broken off. */
  private void send(byte[] frame) throws IOException {
    if (silentNanos == 0 || line.makeRoom()) {
      line.write(frame);
    }
  }

  /** Nothing answers this. If it is lost, a board's watchdog does the same a little later. */
  void close() throws IOException {
    send(new Frame(Kind.CLOSE, sequence).encode());
  }

  private Frame ask(Frame frame, Duration timeout) throws IOException {
    byte[] bytes = frame.encode();
    long tryNanos = TURNAROUND_NANOS + (bytes.length + Frame.MAX_LENGTH) * byteNanos;
    for (long silent = silentNanos; silent < timeout.toNanos(); ) {
      long start = System.nanoTime();
      send(bytes);
      Frame answer = await(frame.kind(), tryNanos);
      if (answer != null) {
        return answer;
      }
      long waited = waitedSince(start, tryNanos);
      silent += waited;
      silentNanos = silent;
      if (cancelled.getAsBoolean() && (graceLeft -= waited) < 0) {
        throw new IOException("the wait for an answer was interrupted");
      }
    }
    if (frame.kind() != Kind.OPEN) {
      throw new Silence(timeout);
    }
    throw new IOException(
        (sawBytes ? "what came in " : "nothing came in ")
            + timeout.toMillis()
            + (sawBytes ? " ms was no answer" : " ms")
            + "; check the baud rate, and that the zloop sketch or a zloop host is running there");
  }

  /**
   * A wait counts for no more than twice its plan, so a suspended zloop does not blame its peer.
   */
  static long waitedSince(long start, long planned) {
    return Math.max(planned, Math.min(2 * planned, System.nanoTime() - start));
  }

  private @Nullable Frame await(Kind asked, long nanos) throws IOException {
    long start = System.nanoTime();
    Frame answer = null;
    long left = nanos;
    int count;
    do {
      count = line.read(buffer, left);
      sawBytes |= count > 0;
      for (int i = 0; i < count; i++) {
        Frame frame = reader.take(buffer[i]).orElse(null);
        if (frame != null && answer == null && answers(asked, frame)) {
          answer = frame;
        }
      }
      left = nanos - (System.nanoTime() - start);
    } while (answer == null && count > 0 && left > 0);
    return answer;
  }

  private boolean answers(Kind asked, Frame frame) throws PeerReset {
    if (!frame.kind().isFromModel() || frame.sequence() != sequence) {
      return false;
    }
    if (frame.kind() == Kind.UNKNOWN && asked != Kind.OPEN) {
      throw new PeerReset();
    }
    heard = true;
    silentNanos = 0;
    return frame.kind() != Kind.ALIVE && frame.kind() != Kind.UNKNOWN;
  }
}
