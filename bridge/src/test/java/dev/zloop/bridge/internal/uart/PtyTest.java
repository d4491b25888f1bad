package dev.zloop.bridge.internal.uart;

import static dev.zloop.bridge.internal.uart.Rig.MEBIBYTE;
import static dev.zloop.bridge.internal.uart.Rig.background;
import static dev.zloop.bridge.internal.uart.Rig.linkThreads;
import static dev.zloop.bridge.internal.uart.Rig.noise;
import static dev.zloop.bridge.internal.uart.Rig.readSlowly;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.zloop.bridge.internal.serial.PseudoTerminal;
import dev.zloop.bus.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@Timeout(60)
@EnabledOnOs(OS.LINUX)
class PtyTest {
  private final Rig rig = new Rig();
  private Path link;

  @BeforeEach
  void name(@TempDir Path folder) {
    link = folder.resolve("ecu");
  }

  @AfterEach
  void close() {
    rig.close();
  }

  @Test
  void aMebibytePassesBothWaysUnchangedWithALateSlowReader() throws Exception {
    var before = linkThreads();
    rig.attach("pty:" + link);
    rig.send(noise(MEBIBYTE));
    Path input = Files.write(link.resolveSibling("input"), noise(MEBIBYTE + 1));
    new ProcessBuilder("cat", input.toString()).redirectOutput(link.toFile()).start();
    assertThat(rig.receive(MEBIBYTE + 1)).isEqualTo(noise(MEBIBYTE + 1));
    Process reader = new ProcessBuilder("head", "-c", "" + MEBIBYTE, link.toString()).start();
    var read = background(() -> readSlowly(reader.getInputStream(), MEBIBYTE));
    rig.link.close();
    assertThat(read.get()).isEqualTo(noise(MEBIBYTE));
    assertThat(rig.link.bytesUndelivered()).isZero();
    assertThat(Files.exists(link, LinkOption.NOFOLLOW_LINKS)).isFalse();
    assertThat(linkThreads()).isSubsetOf(before);
  }

  @Test
  void clientsComeAndGoAndWhatIsLeftIsCounted() throws Exception {
    rig.timeouts = Duration.ofMillis(200);
    rig.attach("pty:" + link);
    rig.send("onetwothree");
    for (String word : List.of("one", "two")) {
      Process reader = new ProcessBuilder("head", "-c", "3", link.toString()).start();
      assertThat(reader.getInputStream().readAllBytes()).asString().isEqualTo(word);
    }
    rig.link.close();
    assertThat(rig.link.bytesUndelivered()).isEqualTo(5);
  }

  @Test
  void aClientThatDiscardsInputAsItOpensStillGetsTheBanner() throws Exception {
    rig.attach("pty:" + link);
    rig.send("banner");
    Thread.sleep(200);
    var port = new jssc.SerialPort(link.toString());
    port.openPort();
    try {
      port.purgePort(jssc.SerialPort.PURGE_RXCLEAR);
      assertThat(port.readBytes(6, 10_000)).asString().isEqualTo("banner");
    } finally {
      port.closePort();
    }
  }

  @Test
  void aLinkToNothingIsReplaced() throws IOException {
    Files.createSymbolicLink(link, link.resolveSibling("gone"));
    rig.attach("pty:" + link);
    assertThat(link.toRealPath().toString()).startsWith("/dev/pts/");
  }

  @Test
  void aLinkInUseIsKeptButOneOlderThanItsTerminalIsReplaced() throws IOException {
    try (var other = PseudoTerminal.open(link)) {
      assertThatThrownBy(() -> PseudoTerminal.open(link)).isInstanceOf(InputException.class);
      assertThat(link.toRealPath()).isEqualTo(other.device());
      Files.getFileAttributeView(link, BasicFileAttributeView.class, LinkOption.NOFOLLOW_LINKS)
          .setTimes(FileTime.fromMillis(0), null, null);
      rig.attach("pty:" + link);
      assertThat(link.toRealPath()).isNotEqualTo(other.device());
    }
    assertThat(link).exists();
  }

  @Test
  void aFileOrALinkToOneIsKept() throws IOException {
    Path file = Files.writeString(link.resolveSibling("notes"), "mine");
    Files.createSymbolicLink(link, file);
    for (Path path : List.of(file, link)) {
      assertThatThrownBy(() -> PseudoTerminal.open(path))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("not a stale link");
      assertThat(path).hasContent("mine");
    }
  }
}
