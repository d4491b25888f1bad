package dev.zloop.bridge.internal.uart;

import static dev.zloop.bridge.internal.uart.Rig.FRAME;
import static dev.zloop.bridge.internal.uart.Rig.MEBIBYTE;
import static dev.zloop.bridge.internal.uart.Rig.PLAIN;
import static dev.zloop.bridge.internal.uart.Rig.background;
import static dev.zloop.bridge.internal.uart.Rig.noise;
import static dev.zloop.bridge.internal.uart.Rig.readSlowly;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bridge.internal.serial.FileLine;
import dev.zloop.bus.InputException;
import dev.zloop.bus.UartFrame;
import java.io.ByteArrayInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@Timeout(60)
@EnabledOnOs(OS.LINUX)
class StdioAndFileTest {
  private final Rig rig = new Rig();
  @TempDir Path folder;
  private Process peer;

  private void pipeTo(String script) throws IOException {
    peer = new ProcessBuilder("sh", "-c", script).start();
    rig.in = peer.getInputStream();
    rig.out = peer.getOutputStream();
  }

  @AfterEach
  void close() {
    rig.close();
    if (peer != null) {
      peer.toHandle().destroy();
    }
  }

  @Test
  void aSlowWriterGivesTheSameVirtualTimes() throws IOException {
    pipeTo("sleep 0.1; printf a; sleep 0.2; printf bc; sleep 0.1; printf d");
    rig.attach("stdio");
    rig.uart.format.set(PLAIN);
    rig.run(10 * FRAME);
    assertThat(rig.uart.received.toString()).isEqualTo("abcd");
    assertThat(rig.uart.times).containsExactly(FRAME, 2 * FRAME, 3 * FRAME, 4 * FRAME);
    assertThat(rig.notices).isEmpty();
  }

  @Test
  void outputIsFlushedBeforeWaitingForAPipe() throws IOException {
    pipeTo("head -c 1");
    rig.attach("stdio");
    rig.send(UartFrame.character(PLAIN, '?'));
    rig.uart.format.set(PLAIN);
    rig.run(FRAME);
    assertThat(rig.uart.received.toString()).isEqualTo("?");
  }

  @Test
  void aSilentPipeBecomesLiveWithOneNotice() throws Exception {
    pipeTo("exec cat");
    rig.timeouts = Duration.ofMillis(200);
    rig.attach("stdio");
    rig.uart.format.set(PLAIN);
    rig.run(100 * FRAME);
    assertThat(rig.inbox.canDeliver()).isTrue();
    rig.send("ping");
    assertThat(rig.receive(4)).asString().isEqualTo("ping");
    assertThat(rig.notices).singleElement().asString().contains("silent for 200 ms");
  }

  @Test
  void aTerminalIsLiveUntilItsInputEnds() throws Exception {
    pipeTo("head -c 2");
    rig.terminal = true;
    rig.attach("stdio");
    rig.uart.format.set(PLAIN);
    rig.run(100 * FRAME);
    assertThat(rig.inbox.canDeliver()).isTrue();
    rig.send("hi");
    assertThat(rig.receive(2)).asString().isEqualTo("hi");
    while (rig.inbox.canDeliver()) {
      rig.inbox.await(Duration.ofMillis(50));
    }
    assertThat(rig.notices).isEmpty();
  }

  @Test
  void inputIsNotTouchedWhileTheReceiverIsOff() throws IOException {
    rig.in = new ByteArrayInputStream(new byte[5]);
    rig.attach("stdio");
    rig.send("text");
    rig.link.close();
    assertThat(rig.in.available()).isEqualTo(5);
  }

  @Test
  void aMebibytePassesBothWaysThroughAProcessThatStartsLate() throws Exception {
    pipeTo("sleep 0.3; head -c " + MEBIBYTE);
    rig.attach("stdio");
    rig.send(noise(MEBIBYTE));
    assertThat(rig.receive(MEBIBYTE)).isEqualTo(noise(MEBIBYTE));
    assertThat(rig.uart.times.get(MEBIBYTE - 1) - rig.uart.times.get(0))
        .isEqualTo((MEBIBYTE - 1) * FRAME);
  }

  @Test
  void cancelReleasesAWaitForInput() throws IOException {
    pipeTo("exec cat");
    rig.timeouts = Duration.ofDays(1);
    rig.attach("stdio");
    background(
        () -> {
          Thread.sleep(100);
          rig.inbox.cancel();
          return null;
        });
    rig.uart.format.set(PLAIN);
    rig.run(10 * FRAME);
    assertThat(rig.notices).isEmpty();
  }

  @Test
  void aClosedStandardOutputFailsEvenBehindAPrintStream() throws Exception {
    pipeTo("true");
    peer.waitFor();
    rig.out = new PrintStream(rig.out);
    rig.attach("stdio");
    rig.send("lost");
    assertThatThrownBy(rig.link::close)
        .isInstanceOf(BridgeException.class)
        .hasMessageStartingWith("SCI0: cannot write to standard output");
    assertThat(rig.link.bytesUndelivered()).isEqualTo(4);
  }

  @Test
  void aFileIsWholeEvenAfterACancel() throws IOException {
    Path file = Files.write(folder.resolve("out"), new byte[2 * MEBIBYTE]);
    rig.attach("file:" + file);
    assertThat(rig.inbox.canDeliver()).isFalse();
    rig.send(noise(MEBIBYTE));
    rig.send(UartFrame.character(PLAIN, '!'));
    rig.close();
    byte[] expected = Arrays.copyOf(noise(MEBIBYTE), MEBIBYTE + 1);
    expected[MEBIBYTE] = '!';
    assertThat(Files.readAllBytes(file)).isEqualTo(expected);
  }

  @Test
  void aNamedPipeNeedsNoReaderAtFirst() throws Exception {
    Path pipe = namedPipe();
    rig.attach("file:" + pipe);
    rig.send("late");
    try (var in = new FileInputStream(pipe.toFile())) {
      assertThat(readSlowly(in, 4)).asString().isEqualTo("late");
    }
  }

  @Test
  void aFileInAMissingFolderIsBadInput() {
    assertThatThrownBy(() -> rig.attach("file:" + folder.resolve("no/out")))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("no such file or folder");
  }

  private Path namedPipe() throws Exception {
    Path pipe = folder.resolve("pipe");
    assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor()).isZero();
    return pipe;
  }

  @Test
  void outputThatAPipeNeverTookFailsAndLeavesNoThread() throws Exception {
    var before = Rig.linkThreads();
    rig.timeouts = Duration.ofMillis(50);
    Path pipe = namedPipe();
    rig.attach("file:" + pipe);
    rig.send("lost");
    assertThatThrownBy(rig.link::close)
        .isInstanceOf(BridgeException.class)
        .hasMessage("SCI0: 4 bytes of output could not be delivered to " + pipe);
    assertThat(Rig.linkThreads()).isSubsetOf(before);
  }

  @Test
  void theReaderOfAPipeSeesItsEndThoughNothingWasSent() throws Exception {
    Path pipe = namedPipe();
    peer = new ProcessBuilder("cat", pipe.toString()).start();
    // Nothing shows when cat has begun to wait, so there are runs until one has found it waiting.
    do {
      new FileLine(pipe).close();
    } while (!peer.waitFor(20, TimeUnit.MILLISECONDS));
    assertThat(peer.exitValue()).isZero();
  }

  @Test
  void aCrashOfTheReaderIsNoEndOfInput() {
    rig.in =
        new InputStream() {
          @Override
          public int read() {
            throw new IllegalStateException("broken");
          }
        };
    rig.attach("stdio");
    rig.uart.format.set(PLAIN);
    rig.run(FRAME);
    assertThatThrownBy(rig.inbox::drain).hasMessageContainingAll("SCI0: input failed", "broken");
  }
}
