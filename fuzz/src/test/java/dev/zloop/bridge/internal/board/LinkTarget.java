package dev.zloop.bridge.internal.board;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;

/** Feeds bytes to both ends of the board link. It is here because they are package-private. */
public final class LinkTarget {
  private static final int HEAD_BYTES = 3;
  private static final Duration TIMEOUT = Duration.ofSeconds(1);

  private LinkTarget() {}

  /** The input is taken as line noise, and then as frames that need only their checksums. */
  public static void feed(byte[] input) {
    respond(input);
    byte[] frames = framed(input);
    respond(frames);
    try {
      var link = new Link(new Script(new ByteArrayInputStream(frames)), 115_200, 0, () -> false);
      link.open(TIMEOUT);
      while (link.exchange(new byte[Frame.MAX_LENGTH], TIMEOUT).length > 0) {
        link.ping(0, TIMEOUT);
      }
    } catch (IOException refusal) {
      // Every conversation ends so, at the latest when the input does.
    }
  }

  /** Each frame is given as its kind, its number, its length and its payload. */
  private static byte[] framed(byte[] input) {
    var line = new ByteArrayOutputStream();
    var reader = new Frame.Reader();
    List<Frame.Kind> kinds = List.of(Frame.Kind.values());
    for (ByteBuffer rest = ByteBuffer.wrap(input); rest.remaining() >= HEAD_BYTES; ) {
      Frame.Kind kind = kinds.get(Math.floorMod(rest.get(), kinds.size()));
      short sequence = rest.get();
      int length = Math.floorMod(rest.get(), Frame.MAX_PAYLOAD_LENGTH + 1);
      byte[] payload = new byte[Math.min(length, rest.remaining())];
      rest.get(payload);
      byte[] encoded = new Frame(kind, sequence, payload).encode();
      Frame back = null;
      for (byte next : encoded) {
        back = reader.take(next).orElse(back);
      }
      if (back == null
          || back.kind() != kind
          || back.sequence() != sequence
          || !Arrays.equals(back.payload(), payload)) {
        throw new AssertionError("a frame changed on its way");
      }
      line.writeBytes(encoded);
    }
    return line.toByteArray();
  }

  private static void respond(byte[] bytes) {
    var responder = new Responder(answer -> {});
    for (byte next : bytes) {
      if (responder.take(next) == Responder.Event.REQUEST) {
        responder.reply(responder.request());
      }
    }
  }

  /** A byte at a time, so that no frame is read before it has been asked for. */
  private record Script(ByteArrayInputStream bytes) implements TimedLine {
    @Override
    public int read(byte[] buffer, long nanos) throws IOException {
      if (bytes.available() == 0) {
        throw new EOFException();
      }
      return bytes.read(buffer, 0, 1);
    }

    @Override
    public void write(byte[] sent) {}
  }
}
