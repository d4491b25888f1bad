package dev.zloop.bridge.internal.uart;

import static dev.zloop.bridge.internal.uart.Rig.MEBIBYTE;
import static dev.zloop.bridge.internal.uart.Rig.background;
import static dev.zloop.bridge.internal.uart.Rig.linkThreads;
import static dev.zloop.bridge.internal.uart.Rig.noise;
import static dev.zloop.bridge.internal.uart.Rig.readSlowly;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.zloop.bridge.internal.BridgeException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class TcpTest {
  private final Rig rig = new Rig();

  @AfterEach
  void close() {
    rig.close();
  }

  private Socket connect() throws IOException {
    String notice = rig.notices.get(0);
    assertThat(notice).startsWith("SCI0: listening on 127.0.0.1:");
    var socket =
        new Socket("127.0.0.1", Integer.parseInt(notice.substring(notice.lastIndexOf(':') + 1)));
    socket.setSoTimeout(20_000);
    return socket;
  }

  @Test
  void aMebibytePassesBothWaysWithALateSlowReader() throws Exception {
    var before = linkThreads();
    rig.attach("tcp:0");
    rig.send(noise(MEBIBYTE));
    try (Socket client = connect()) {
      client.getOutputStream().write(noise(MEBIBYTE));
      assertThat(rig.receive(MEBIBYTE)).isEqualTo(noise(MEBIBYTE));
      var read = background(() -> readSlowly(client.getInputStream(), MEBIBYTE));
      rig.link.close();
      assertThat(read.get()).isEqualTo(noise(MEBIBYTE));
      assertThat(client.getInputStream().read()).isEqualTo(-1);
    }
    assertThat(rig.link.bytesUndelivered()).isZero();
    assertThat(linkThreads()).isSubsetOf(before);
  }

  @Test
  void outputBetweenClientsGoesToTheNextOne() throws Exception {
    rig.attach("tcp:0");
    for (int round = 1; round <= 3; round++) {
      rig.send("hello " + round);
      Thread.sleep(100);
      try (Socket client = connect()) {
        assertThat(client.getInputStream().readNBytes(7)).asString().isEqualTo("hello " + round);
        client.getOutputStream().write('0' + round);
      }
      rig.receive(round);
      Rig.awaitCallOf("accept");
    }
    assertThat(rig.uart.received.toString()).isEqualTo("123");
  }

  @RepeatedTest(10)
  void aClientThatEndsItsInputStillGetsTheAnswerAndOnlyIt() throws Exception {
    rig.attach("tcp:0");
    for (int round = 1; round <= 2; round++) {
      try (Socket client = connect()) {
        client.getOutputStream().write('?');
        client.shutdownOutput();
        rig.receive(round);
        Rig.awaitCallOf("accept");
        rig.send("" + round);
        assertThat(client.getInputStream().read()).isEqualTo('0' + round);
      }
    }
  }

  @RepeatedTest(20)
  void aSecondClientWaitsItsTurn() throws Exception {
    rig.attach("tcp:0");
    try (Socket first = connect();
        Socket second = connect()) {
      second.getOutputStream().write('2');
      first.getOutputStream().write('1');
      rig.send("a");
      assertThat(first.getInputStream().read()).isEqualTo('a');
      first.shutdownOutput();
      assertThat(rig.receive(2)).asString().isEqualTo("12");
      rig.send("b");
      assertThat(second.getInputStream().read()).isEqualTo('b');
    }
  }

  @Test
  void pastTheLimitTheSimulationWaitsForAReader() throws Exception {
    rig.attach("tcp:0");
    byte[] data = noise(5 * MEBIBYTE);
    var read =
        background(
            () -> {
              while (rig.notices.size() < 2) {
                Thread.sleep(10);
              }
              try (Socket client = connect()) {
                return client.getInputStream().readNBytes(data.length);
              }
            });
    rig.send(data);
    assertThat(read.get()).isEqualTo(data);
    assertThat(rig.notices).hasSize(2).last().asString().contains("4 MiB", "simulation waits");
  }

  @Test
  void cancelReleasesAWaitForAReader() {
    rig.timeouts = Duration.ofDays(1);
    rig.attach("tcp:0");
    background(
        () -> {
          while (rig.notices.size() < 2) {
            Thread.sleep(10);
          }
          rig.inbox.cancel();
          return null;
        });
    rig.send(new byte[5 * MEBIBYTE]);
    rig.link.close();
    assertThat(rig.link.bytesUndelivered()).isEqualTo(5 * MEBIBYTE);
  }

  @Test
  void outputThatNobodyReadIsReported() {
    rig.timeouts = Duration.ofMillis(100);
    rig.attach("tcp:0");
    rig.send("hello");
    rig.link.close();
    assertThat(rig.notices).last().asString().contains("5 bytes of output could not be delivered");
  }

  @Test
  void aPortInUseIsNamed() throws IOException {
    try (var taken = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      assertThatThrownBy(() -> rig.attach("tcp:" + taken.getLocalPort()))
          .isInstanceOf(BridgeException.class)
          .hasMessageContaining("port " + taken.getLocalPort());
    }
  }

  @RepeatedTest(5)
  void whatAClientReadJustBeforeItLeftIsNotSentAgain() throws Exception {
    rig.attach("tcp:0");
    try (Socket first = connect()) {
      first.getOutputStream().write('1');
      first.shutdownOutput();
      rig.receive(1);
      Rig.awaitCallOf("accept");
      rig.send("ab");
      assertThat(first.getInputStream().read()).isEqualTo('a');
    }
    try (Socket second = connect()) {
      second.getOutputStream().write('2');
      rig.receive(2);
      rig.send("c");
      assertThat(second.getInputStream().read()).isIn((int) 'b', (int) 'c');
    }
  }
}
