package dev.zloop.bridge.internal.board;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.zloop.proto.v1.Reply;
import dev.zloop.proto.v1.Request;
import dev.zloop.proto.v1.Transfer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

class LinkTest {
  private static final int TRANSFERS = 100_000;

  /** What a bench gives a board unless it says otherwise. */
  private static final Duration TIMEOUT = Duration.ofMillis(800);

  private static final byte[] WRITE =
      Request.newBuilder().setWrite(Transfer.newBuilder().setSize(4)).build().toByteArray();

  private static Link open(TimedLine line) throws IOException {
    var link = new Link(line, 115_200, 65_000, () -> false);
    link.open(TIMEOUT);
    return link;
  }

  private static UnaryOperator<byte[]> javaEnd(UnaryOperator<byte[]> model) {
    var sent = new ByteArrayOutputStream();
    var responder = new Responder(sent::writeBytes);
    return bytes -> {
      sent.reset();
      for (byte next : bytes) {
        if (responder.take(next) == Responder.Event.REQUEST) {
          responder.reply(model.apply(responder.request()));
        }
      }
      return sent.toByteArray();
    };
  }

  @Test
  void messagesOfOneMebibytePassAndLongerOnesAreRefused() throws IOException {
    var largest = new byte[1 << 20];
    new Random(3).nextBytes(largest);
    var tooLarge = new byte[largest.length + 1];
    Link link = open(new NoisyLine(javaEnd(request -> request.length > 1 ? request : tooLarge), 0));
    assertArrayEquals(largest, link.exchange(largest, TIMEOUT));
    assertThatThrownBy(() -> link.exchange(tooLarge, TIMEOUT))
        .hasMessage("a request is longer than 1048576 bytes");
    assertThatThrownBy(() -> link.exchange(new byte[1], TIMEOUT))
        .hasMessage("a reply is longer than 1048576 bytes");
  }

  @Test
  void frameIsLaidOutAsDocumented() {
    // The CRC is that of Python's zlib.crc32(bytes.fromhex("037e017d")).
    assertThat(new Frame(Frame.Kind.LAST, (short) 0x017E, new byte[] {0x7D}).encode())
        .isEqualTo(HexFormat.of().parseHex("7e037d5e017d5d6809315a7e"));
  }

  @Test
  void noiseNeitherChangesNorLosesNorDoublesATransferWithTheCLibrary() throws Exception {
    var desk = new Desk();
    var line = new NoisyLine(desk::feed, 0.01);
    Link link = open(line);
    link.exchange(Desk.hello("registers=true").toByteArray(), TIMEOUT);
    var random = new Random(1);
    int data = 0;
    int count = 0;
    int writes = 0;
    int digest = 0;
    for (int i = 0; i < TRANSFERS; i++) {
      Request.Builder request = Request.newBuilder().setTime(random.nextLong() >>> 1 + i % 63);
      Reply.Builder expected = Reply.newBuilder();
      Transfer.Builder access = Transfer.newBuilder().setSize(4);
      switch (random.nextInt(3)) {
        case 0 -> {
          data = random.nextInt() >>> random.nextInt(32);
          digest = digest * 31 + data;
          writes++;
          request.setWrite(access.setData(data));
        }
        case 1 -> {
          request.setRead(access);
          expected.setData(data);
        }
        default -> {
          request.setRead(access.setAddress(4));
          expected.setData(count++);
        }
      }
      assertEquals(
          expected.build(), Reply.parseFrom(link.exchange(request.build().toByteArray(), TIMEOUT)));
    }
    assertThat(desk.call("writes")).isEqualTo(writes);
    assertThat(desk.call("digest")).isEqualTo(digest);
    assertThat((double) line.faults / line.bytes).isBetween(0.0095, 0.0105);
  }

  @Test
  void noiseNeitherChangesNorLosesNorDoublesAMessageWithTheJavaEnd() throws IOException {
    var random = new Random(2);
    List<byte[]> taken = new ArrayList<>();
    var reply = new byte[1][];
    var line =
        new NoisyLine(
            javaEnd(
                request -> {
                  taken.add(request);
                  return reply[0];
                }),
            0.01);
    Link link = open(line);
    for (int i = 0; i < TRANSFERS; i++) {
      int longest = i % 50 == 0 ? 200 : 24;
      var request = new byte[random.nextInt(longest)];
      reply[0] = new byte[random.nextInt(longest)];
      random.nextBytes(request);
      random.nextBytes(reply[0]);
      assertArrayEquals(reply[0], link.exchange(request, TIMEOUT));
      assertEquals(1, taken.size());
      assertArrayEquals(request, taken.remove(0));
    }
    assertThat((double) line.faults / line.bytes).isBetween(0.0095, 0.0105);
  }

  @Test
  void resetThatSwallowsAReplyIsReportedAndTheWriteIsNotRepeated() throws Exception {
    var desk = new Desk();
    var writesBeforeReset = new int[1];
    UnaryOperator<byte[]> resetsAfterAWrite =
        bytes -> {
          byte[] answer = desk.feed(bytes);
          if (desk.call("writes") == 0) {
            return answer;
          }
          writesBeforeReset[0] += desk.call("writes");
          desk.call("reset");
          return new byte[0];
        };
    Link link = open(new NoisyLine(resetsAfterAWrite, 0));
    link.exchange(Desk.hello("registers=true").toByteArray(), TIMEOUT);

    assertThatThrownBy(() -> link.exchange(WRITE, TIMEOUT)).isInstanceOf(Link.PeerReset.class);
    assertThat(writesBeforeReset).containsExactly(1);
  }

  @Test
  void pingNoticesAReset() throws Exception {
    var desk = new Desk();
    Link link = open(new NoisyLine(desk::feed, 0));
    link.ping(0, TIMEOUT);
    desk.call("reset");
    link.ping(TIMEOUT.toNanos(), TIMEOUT);
    assertThatThrownBy(() -> link.ping(0, TIMEOUT)).isInstanceOf(Link.PeerReset.class);
  }

  @Test
  void silenceAnEchoAndOtherFirmwareAreNoAnswer() {
    assertThatThrownBy(() -> open(new NoisyLine(bytes -> new byte[0], 0)))
        .hasMessageStartingWith("nothing came in 800 ms; check the baud rate");
    assertThatThrownBy(() -> open(new NoisyLine(bytes -> bytes, 0)))
        .hasMessageContaining("was no answer");
    byte[] text = "temp:23.4\r\n".getBytes(StandardCharsets.US_ASCII);
    assertThatThrownBy(() -> open(new NoisyLine(bytes -> text, 0)))
        .hasMessageContaining("was no answer");
  }

  /**
   * Leaves pings unanswered for all but 10 ms of the timeout. {@code ignored} counts the frames.
   */
  private static Link nearlyTimedOut(AtomicBoolean deaf, AtomicInteger ignored) throws IOException {
    UnaryOperator<byte[]> peer = javaEnd(request -> request);
    Link link =
        open(
            new NoisyLine(
                bytes -> {
                  if (!deaf.get()) {
                    return peer.apply(bytes);
                  }
                  ignored.incrementAndGet();
                  return new byte[0];
                },
                0));
    deaf.set(true);
    link.ping(0, TIMEOUT);
    link.ping(TIMEOUT.minusMillis(10).toNanos(), TIMEOUT);
    return link;
  }

  @Test
  void aRequestGetsOnlyWhatIgnoredPingsLeftOfTheTimeout() throws IOException {
    var ignored = new AtomicInteger();
    Link link = nearlyTimedOut(new AtomicBoolean(), ignored);
    ignored.set(0);
    assertThatThrownBy(() -> link.exchange(WRITE, TIMEOUT)).isInstanceOf(Link.Silence.class);
    assertThat(ignored).hasValue(1);
  }

  @Test
  void anAnsweredPingRestoresTheWholeTimeout() throws IOException {
    var deaf = new AtomicBoolean();
    var ignored = new AtomicInteger();
    Link link = nearlyTimedOut(deaf, ignored);
    deaf.set(false);
    link.ping(0, TIMEOUT);
    deaf.set(true);
    ignored.set(0);
    assertThatThrownBy(() -> link.exchange(WRITE, TIMEOUT)).isInstanceOf(Link.Silence.class);
    assertThat(ignored).hasValueGreaterThan(10);
  }
}
