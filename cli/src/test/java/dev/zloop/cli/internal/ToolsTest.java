package dev.zloop.cli.internal;

import static dev.zloop.cli.internal.Command.write;
import static dev.zloop.cli.internal.Command.zloop;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ToolsTest {
  private static final String SOURCE = "reset: mov.b #VALUE, 0x1000\ndone: bra done\n";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"image.sx", "IMAGE.S19", "image.hex"})
  void assembledImageRuns(String name) {
    Path image = folder.resolve(name);
    assertThat(
            zloop(
                    "asm",
                    write(folder.resolve("a.s"), SOURCE),
                    "--part",
                    "zvl32",
                    "-D",
                    "VALUE=0x5A",
                    "-o",
                    image)
                .status())
        .isZero();
    assertThat(zloop("run", image, "--part", "zvl32", "--for", "10us", "--dump", "0x1000:1").err())
        .contains("0x001000  5A");
  }

  @Test
  void assemblyErrorNamesTheLineAndKeepsTheEarlierImage() {
    Path image = write(folder.resolve("image.sx"), "earlier");
    Command command =
        zloop("asm", write(folder.resolve("a.s"), SOURCE), "--part", "zvl32", "-o", image);
    assertThat(command.status()).isEqualTo(2);
    assertThat(command.err()).contains("a.s:1:", "VALUE");
    assertThat(image).hasContent("earlier");
  }

  @Test
  void listingShowsLabelsInstructionsAndVectors() {
    Command command =
        zloop("disasm", write(folder.resolve("a.s"), "reset: nop\ndone: rts\n"), "--part", "zvl32");
    assertThat(command.out().lines().map(line -> line.replaceAll(" +", " ")))
        .containsExactly(
            "reset:",
            "0xFF8000 01 nop ; a.s:1",
            "",
            "done:",
            "0xFF8001 05 rts ; a.s:2",
            "0xFFFFFC 00 FF 80 00 ; vector 0, reset: 0xFF8000 (reset)");
  }

  @Test
  void conflictingImagesAreBothNamed() {
    Command command =
        zloop(
            "run",
            write(folder.resolve("a.s"), "reset: nop"),
            write(folder.resolve("b.s"), "rts"),
            "--part",
            "zvl32");
    assertThat(command.status()).isEqualTo(2);
    assertThat(command.err()).contains("a.s", "b.s", "0xFF8000");
  }

  @Test
  void partsAreListedAndDescribed() {
    assertThat(zloop("parts").out()).containsPattern("MC9S12ZVL32 +ZVL +32 KiB +1 KiB +128 B");
    assertThat(zloop("parts", "zvml128").out())
        .contains("0xFE0000-0xFFFFFF  P-flash", "SCI1@0x0710", "PAD8", "tim0ch0=12")
        .doesNotContain("Other names for pins");
    assertThat(zloop("parts", "zvc64").out()).contains("Other names for pins\n  XIRQ=PS3");
    assertThat(zloop("parts", "zvl33").status()).isEqualTo(2);
  }

  @Test
  void helpGoesToOutputAndAMissingCommandIsAnError() {
    assertThat(zloop("run", "--help").out()).contains("--until");
    assertThat(zloop().status()).isEqualTo(2);
  }
}
