package dev.zloop.bridge.internal.serial;

import static org.assertj.core.api.Assertions.assertThat;

import dev.zloop.bus.internal.OperatingSystem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SerialPortsTest {
  @TempDir Path folder;

  /** Plain files stand for the ports, and would be refused if they were opened as such. */
  @Test
  void listsPortsByTheirNamesAlone() throws IOException {
    for (String name : List.of("ttyACM0", "ttyS0", "ttyS1", "tty1", "cu.usbmodem1")) {
      Files.createFile(folder.resolve(name));
    }
    Path drivers = folder.resolve("sys");
    Files.writeString(Files.createDirectories(drivers.resolve("ttyS1")).resolve("type"), "0\n");
    assertThat(SerialPorts.names(OperatingSystem.LINUX, folder, drivers))
        .containsExactly(folder + "/ttyACM0", folder + "/ttyS0");
    assertThat(SerialPorts.names(OperatingSystem.MAC, folder, drivers))
        .containsExactly(folder + "/cu.usbmodem1");
  }
}
