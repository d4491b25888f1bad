package dev.zloop.ecu.internal.image;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AssemblyLinesTest {
  @Test
  void instructionsHaveLinesAndThoseOfAMacroHaveTheCallers(@TempDir Path folder)
      throws IOException {
    Files.writeString(folder.resolve("lib.inc"), ".macro two\nnop\nnop\n.endm\nrts\n");
    Path main =
        Files.writeString(
            folder.resolve("main.s"),
            """
            .org 0xFF0000
            .include "lib.inc"
            two
            .byte 1
            ld d2, #0x1234
            """);
    assertThat(Firmware.read(main, Images.PART).debugInfo().lines().rows())
        .map(row -> "%X-%X %s".formatted(row.start(), row.end(), row.line()))
        .containsExactly(
            "FF0000-FF0001 lib.inc:5", "FF0001-FF0003 main.s:3", "FF0004-FF0007 main.s:5");
  }
}
