package dev.zloop.bridge.internal.uart;

import static dev.zloop.bridge.internal.uart.Rig.MEBIBYTE;
import static dev.zloop.bridge.internal.uart.Rig.background;
import static dev.zloop.bridge.internal.uart.Rig.linkThreads;
import static dev.zloop.bridge.internal.uart.Rig.noise;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bridge.internal.serial.PseudoTerminal;
import dev.zloop.bus.Time;
import dev.zloop.bus.UartFormat;
import dev.zloop.bus.UartFormat.Parity;
import dev.zloop.bus.UartFrame;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** jssc against the other end of a pseudo-terminal. */
@Timeout(60)
@EnabledOnOs(OS.LINUX)
class SerialTest {
  private final Rig rig = new Rig();
  private Path device;
  private PseudoTerminal peer;

  @BeforeEach
  void plugIn(@TempDir Path folder) {
    device = folder.resolve("port");
    peer = PseudoTerminal.open(device);
  }

  @AfterEach
  void unplug() throws IOException {
    rig.close();
    peer.close();
  }

  private byte[] peerReads(int count) throws IOException {
    var all = new ByteArrayOutputStream();
    var buffer = new byte[4096];
    while (all.size() < count) {
      all.write(buffer, 0, peer.read(buffer));
    }
    return all.toByteArray();
  }

  private int peerWrites(byte[] bytes) throws IOException {
    int done = 0;
    while (done < bytes.length) {
      done += peer.write(bytes, done, bytes.length - done);
    }
    return done;
  }

  /** The port is opened first, since zloop's hold on it is exclusive. */
  private Process speedProbe() throws IOException {
    return new ProcessBuilder(
            "sh", "-c", "exec 3<\"$0\"; echo; read go; stty speed <&3", device.toString())
        .start();
  }

  @ParameterizedTest
  @CsvSource({"'', 19200", "@57600, 57600"})
  void thePortFollowsTheFirmwareUnlessARateIsGiven(String suffix, String expected)
      throws Exception {
    Process probe = speedProbe();
    probe.getInputStream().read();
    rig.attach("serial:" + device + suffix);
    rig.send(UartFrame.character(new UartFormat(Time.seconds(1) / 19_531, 8, Parity.NONE), 'x'));
    rig.link.flush();
    assertThat(peerReads(1)).asString().isEqualTo("x");
    probe.getOutputStream().close();
    assertThat(new String(probe.getInputStream().readAllBytes()).strip()).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({
    "9615, 8, NONE, false, 9600 baud 8N1",
    "111607, 7, EVEN, false, 115200 baud 7E1",
    "2404, 8, ODD, false, 2400 baud 8O1",
    "9600, 9, NONE, true, 9600 baud 8M1",
    "9600, 9, NONE, false, 9600 baud 8S1"
  })
  void formatsMapToPortSettings(int baud, int bits, Parity parity, boolean ninth, String expected) {
    var format = new UartFormat(Time.seconds(1) / baud, bits, parity);
    assertThat(SerialFraming.settingsFor(format, ninth)).hasToString(expected);
  }

  @Test
  void aMebibytePassesBothWays() throws Exception {
    var before = linkThreads();
    rig.attach("serial:" + device + "@10417");
    rig.send(noise(MEBIBYTE));
    peerWrites(noise(MEBIBYTE + 1));
    assertThat(rig.receive(MEBIBYTE + 1)).isEqualTo(noise(MEBIBYTE + 1));
    var read = background(() -> peerReads(MEBIBYTE));
    rig.link.close();
    assertThat(read.get()).isEqualTo(noise(MEBIBYTE));
    assertThat(linkThreads()).isSubsetOf(before);
  }

  @Test
  void aBlockedWriteDoesNotOutliveTheLink() {
    var before = linkThreads();
    rig.timeouts = Duration.ofMillis(200);
    rig.attach("serial:" + device);
    rig.send(noise(MEBIBYTE));
    assertThatThrownBy(rig.link::close).hasMessageContaining("could not be delivered");
    assertThat(rig.link.bytesUndelivered()).isPositive();
    assertThat(linkThreads()).isSubsetOf(before);
  }

  @Test
  void anIdleLineSleeps() throws InterruptedException {
    rig.attach("serial:" + device);
    Thread.sleep(100);
    int running = 0;
    for (int sample = 0; sample < 50; sample++) {
      Thread.sleep(2);
      running +=
          linkThreads().stream()
                  .anyMatch(
                      thread ->
                          thread.getName().endsWith("input")
                              && thread.getState() == Thread.State.TIMED_WAITING)
              ? 0
              : 1;
    }
    assertThat(running).isLessThan(40);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aHangUpIsNoticed(boolean inMidBurst) throws Exception {
    var before = linkThreads();
    rig.attach("serial:" + device);
    if (inMidBurst) {
      background(() -> peerWrites(new byte[16 * MEBIBYTE]));
      rig.receive(1);
    }
    peer.close();
    assertThatThrownBy(() -> rig.receive(Integer.MAX_VALUE))
        .isInstanceOf(BridgeException.class)
        .hasMessage("SCI0: lost serial port " + device + ": it was unplugged or hung up");
    rig.link.close();
    assertThat(linkThreads()).isSubsetOf(before);
  }
}
