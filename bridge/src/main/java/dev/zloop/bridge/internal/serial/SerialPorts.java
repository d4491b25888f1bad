package dev.zloop.bridge.internal.serial;

import dev.zloop.bus.internal.OperatingSystem;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import jssc.SerialPortList;

/** Lists serial ports without opening any, since opening its port resets an Arduino. */
final class SerialPorts {
  private SerialPorts() {}

  static List<String> names() {
    OperatingSystem system = OperatingSystem.current();
    // On Windows jssc reads the registry. Elsewhere it would open each candidate.
    return system == OperatingSystem.WINDOWS
        ? List.of(SerialPortList.getPortNames())
        : names(system, Path.of("/dev"), Path.of("/sys/class/tty"));
  }

  static List<String> names(OperatingSystem system, Path devices, Path drivers) {
    Pattern wanted = system.serialDevices();
    try (Stream<Path> all = Files.list(devices)) {
      return all.filter(each -> wanted.matcher(String.valueOf(each.getFileName())).matches())
          .filter(each -> !isPlaceholder(drivers.resolve(each.getFileName() + "/type")))
          .map(Path::toString)
          .sorted()
          .toList();
    } catch (IOException | UncheckedIOException e) {
      return List.of();
    }
  }

  /** Linux has a ttyS for every UART that a PC could have, with the type 0 if it does not. */
  private static boolean isPlaceholder(Path type) {
    try {
      return Files.readString(type).strip().equals("0");
    } catch (IOException none) {
      return false;
    }
  }
}
