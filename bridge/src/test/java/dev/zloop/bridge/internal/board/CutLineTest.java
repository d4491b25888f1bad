package dev.zloop.bridge.internal.board;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bridge.internal.remote.Transport;
import dev.zloop.bridge.internal.serial.PseudoTerminal;
import dev.zloop.proto.v1.Reply;
import dev.zloop.proto.v1.Request;
import dev.zloop.proto.v1.Transfer;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The C library behind a pseudo-terminal, on a line that can be cut with no hang-up. */
@Timeout(120)
@EnabledOnOs(OS.LINUX)
class CutLineTest {
  private static final Request HELLO = Desk.hello("registers=true");
  private static final Transfer DATA = Transfer.newBuilder().setSize(4).build();
  private static final Request READ = Request.newBuilder().setRead(DATA).build();

  private final CompletableFuture<BridgeException> lost = new CompletableFuture<>();
  @TempDir Path folder;
  private Desk desk;
  private PseudoTerminal line;
  private Thread board;
  private volatile boolean cut;

  @BeforeEach
  void connect() throws Exception {
    desk = new Desk();
    line = PseudoTerminal.open(folder.resolve("board"));
    board = new Thread(this::serve);
    board.start();
  }

  @AfterEach
  void disconnect() throws Exception {
    if (line != null) {
      line.close();
      board.join();
    }
  }

  private void serve() {
    var buffer = new byte[256];
    try {
      for (int count = line.read(buffer); count > 0; count = line.read(buffer)) {
        byte[] answer = cut ? new byte[0] : desk.feed(Arrays.copyOf(buffer, count));
        for (int done = 0; done < answer.length; ) {
          done += line.write(answer, done, answer.length - done);
        }
      }
    } catch (IOException closed) {
      // The test is over.
    }
  }

  private Transport open(BooleanSupplier cancelled) {
    var place = new SerialAddress(folder.resolve("board").toString(), 115_200);
    var options = new SerialTransport.Options(place, Duration.ofSeconds(1), Duration.ofSeconds(60));
    return new SerialTransport(options, cancelled, lost::complete);
  }

  private static Request write(int data) {
    return Request.newBuilder().setWrite(DATA.toBuilder().setData(data)).build();
  }

  @Test
  void silenceIsNoticedWhileZloopAsksNothing() {
    try (Transport transport = open(() -> false)) {
      transport.exchange(HELLO);
      cut = true;
      assertThat(lost.join()).hasMessageContaining("has not answered for 1000 ms");
      assertThatThrownBy(() -> transport.exchange(READ)).isSameAs(lost.join());
    }
  }

  @Test
  void whileABoardIsAwayReadsHoldAndWritesAreReportedLostAndNeverSentLater() throws Exception {
    try (var transport = new ReconnectingBoard("uno", this::open, () -> false)) {
      transport.exchange(HELLO);
      transport.exchange(write(0x12345678));
      transport.exchange(READ);
      cut = true;
      assertThat(transport.exchange(write(9)).toString())
          .contains("uno is lost", "writes to its registers are lost");
      Transfer.Builder middle = Transfer.newBuilder().setAddress(1).setSize(2);
      Reply held = transport.exchange(Request.newBuilder().setRead(middle).build());
      assertThat(held.getData()).isEqualTo(0x3456);
      assertThat(held.toString()).contains("read as they last did");

      cut = false;
      Request wake = Request.newBuilder().setWake(0).build();
      while (!transport.exchange(wake).toString().contains("uno is back")) {
        Thread.sleep(10);
      }
      assertThat(transport.exchange(READ).getEffectsList()).isEmpty();
      assertThat(desk.call("writes")).isEqualTo(1);
    }
  }

  @Test
  @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void pingsDoNotBlockOnAPeerThatReadsNothing() throws IOException {
    try (var frozen = PseudoTerminal.open(folder.resolve("frozen"));
        var port = new PolledPort(new SerialAddress(frozen.device().toString(), 115_200))) {
      var link = new Link(port, 115_200, 0, () -> false);
      // Of 9 bytes each, which is several times what the kernel holds.
      int pings = 20_000;
      for (int i = 1; i < pings; i++) {
        link.ping(1, Duration.ofNanos(pings));
      }
      assertThatThrownBy(() -> link.ping(1, Duration.ofNanos(pings)))
          .isInstanceOf(Link.Silence.class);
    }
  }
}
