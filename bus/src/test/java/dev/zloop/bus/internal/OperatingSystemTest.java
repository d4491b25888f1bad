package dev.zloop.bus.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OperatingSystemTest {
  @Test
  void commandIsQuotedForEachShell() {
    List<String> words = List.of("zloop", "C:\\fw\\a.elf", "my dir\\", "it's", "a&b", "5%");
    assertThat(OperatingSystem.WINDOWS.commandLine(words))
        .isEqualTo("zloop C:\\fw\\a.elf \"my dir\\\\\" \"it's\" \"a&b\" \"5\"^%\"\"");
    assertThat(OperatingSystem.LINUX.commandLine(words))
        .isEqualTo("zloop 'C:\\fw\\a.elf' 'my dir\\' 'it'\\''s' 'a&b' 5%");
  }

  @ParameterizedTest
  @CsvSource({
    "WINDOWS, .venv/Scripts/python.exe, /b\\.venv/Scripts/python.exe",
    "WINDOWS, bin\\plant.exe, /b\\bin\\plant.exe",
    "WINDOWS, C:\\py\\python.exe, C:\\py\\python.exe",
    "WINDOWS, \\\\host\\p.exe, \\\\host\\p.exe",
    "WINDOWS, python, python",
    "LINUX, ./plant, /b/./plant",
    "LINUX, a\\b, a\\b",
    "LINUX, /bin/sh, /bin/sh"
  })
  void programWithAFolderIsRelativeToTheBench(
      OperatingSystem system, String typed, String started) {
    assertThat(system.program(typed, Path.of("/b"))).isEqualTo(started);
  }

  @Test
  void everyFormOfAComPortIsOneName() {
    assertThat(
            Stream.of("COM10", "com10:", "\\\\.\\COM10", "//./COM10").map(OperatingSystem::comPort))
        .containsOnly(Optional.of("COM10"));
    assertThat(OperatingSystem.comPort("links/COM10")).isEmpty();
  }
}
