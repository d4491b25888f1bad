package dev.zloop.bridge.internal.board;

import dev.zloop.bridge.internal.board.Frame.Kind;
import dev.zloop.bridge.internal.remote.Protocol;
import java.io.ByteArrayOutputStream;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A model's end of a serial link, as {@code zloop_link.c} is a board's. */
final class Responder {
  /** What a byte has brought about. */
  enum Event {
    NOTHING,
    /** The conversation so far has ended. */
    OVER,
    /** {@link #reply} must be called before the next byte is passed in. */
    REQUEST
  }

  private final Consumer<byte[]> line;
  private final Frame.Reader reader = new Frame.Reader();
  private final ByteArrayOutputStream request = new ByteArrayOutputStream();
  private byte @Nullable [] reply;
  private int offset;
  private short sequence;
  private boolean open;

  Responder(Consumer<byte[]> line) {
    this.line = line;
  }

  Event take(byte next) {
    Frame frame = reader.take(next).orElse(null);
    if (frame == null || frame.kind().isFromModel()) {
      return Event.NOTHING;
    }
    if (frame.kind() == Kind.OPEN || frame.kind() == Kind.CLOSE) {
      open = frame.kind() == Kind.OPEN;
      sequence = frame.sequence();
      request.reset();
      reply = null;
      if (open) {
        line.accept(new Frame(Kind.OPENED, sequence, new byte[] {Frame.LINK_VERSION}).encode());
      }
      return Event.OVER;
    }
    int ahead = Short.toUnsignedInt((short) (frame.sequence() - sequence));
    if (!open || ahead > 1 || request.size() > Protocol.MAX_MESSAGE_BYTES) {
      line.accept(new Frame(Kind.UNKNOWN, frame.sequence()).encode());
    } else if (frame.kind() == Kind.PING) {
      line.accept(new Frame(Kind.ALIVE, frame.sequence()).encode());
    } else if (ahead == 1 && advance(frame)) {
      return Event.REQUEST;
    } else {
      answer();
    }
    return Event.NOTHING;
  }

  /** Takes a frame that is no repeat, and says whether it completes a request. */
  private boolean advance(Frame frame) {
    sequence = frame.sequence();
    if (frame.kind() != Kind.NEXT) {
      reply = null;
      request.writeBytes(frame.payload());
    } else if (reply != null && reply.length - offset > Frame.MAX_PAYLOAD_LENGTH) {
      offset += Frame.MAX_PAYLOAD_LENGTH;
    }
    return frame.kind() == Kind.LAST;
  }

  byte[] request() {
    return request.toByteArray();
  }

  void reply(byte[] message) {
    request.reset();
    reply = message;
    offset = 0;
    answer();
  }

  private void answer() {
    Frame frame =
        reply == null
            ? new Frame(Kind.TAKEN, sequence)
            : Frame.piece(Kind.REPLY_PART, Kind.REPLY_LAST, sequence, reply, offset);
    line.accept(frame.encode());
  }
}
