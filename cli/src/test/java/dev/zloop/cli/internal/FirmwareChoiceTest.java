package dev.zloop.cli.internal;

import static dev.zloop.cli.internal.Command.write;
import static dev.zloop.cli.internal.Command.zloop;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Raw binaries, and images that both hold the reset vector. */
class FirmwareChoiceTest {
  @TempDir Path folder;

  private Command run(Object... arguments) {
    Stream<Object> usual = Stream.of("--part", "zvc64", "--for", "20us", "--dump", "0x1000:1");
    return zloop(
        Stream.concat(Stream.concat(Stream.of("run"), Stream.of(arguments)), usual).toArray());
  }

  private Path program(String name, String address, int mark, String more) {
    return write(
        folder.resolve(name),
        ".org " + address + "\nreset: mov.b #" + mark + ", 0x1000\nidle: bra idle\n" + more);
  }

  @Test
  void aRawBinaryLoadsAtItsAddress() throws IOException {
    // INC.B 0x1000, a branch to itself, and the reset vector.
    Path raw =
        Files.write(folder.resolve("top.bin"), HexFormat.of().parseHex("9C1000200001010100FFFFF4"));
    assertThat(run(raw + "@0xFFFFF4").err()).contains("0x001000  01");
    Path bench = write(folder.resolve("bench.yaml"), "version: 1\nfirmware: [top.bin@0xFFFFF4]\n");
    assertThat(run(bench).err()).contains("0x001000  01");
    assertThat(run(raw).err()).contains("top.bin@0x");
    assertThat(run(raw + "@0xFFFFF8").err()).contains("beyond the S12Z's 24-bit address space");
    assertThat(run(raw + "@0x800000").err()).contains("outside the memory");
    Path records = write(folder.resolve("a.sx"), "S9030000FC\n");
    assertThat(run(records + "@0xFF0000").err()).contains("not a raw binary");
  }

  @Test
  void theNamedFileHasTheResetVectorInEitherOrder() {
    Path boot = program("boot.s", "0xFFC000", 1, "");
    Path app = program("app.s", "0xFF0000", 2, "");
    Command clash = run(boot, app);
    assertThat(clash.status()).isEqualTo(2);
    assertThat(clash.err()).contains("--reset-vector");
    assertThat(run(boot, app, "--reset-vector", "boot.s").err())
        .contains("0x001000  01")
        .doesNotContain("warning");
    assertThat(run(boot, app, "--reset-vector", app).err()).contains("0x001000  02");
    assertThat(run(boot, app, "--reset-vector", "other.s").err())
        .contains("one of the firmware files");
  }

  @Test
  void otherVectorsThatAreLostGetAWarning() {
    Path boot = program("boot.s", "0xFFC000", 1, ".vector rti, idle\n");
    Path app = program("app.s", "0xFF0000", 2, ".vector rti, idle\n.vector swi, idle\n");
    Command result = run(app, boot, "--reset-vector", "boot.s", "--dump", "0xFFFFF1:2");
    assertThat(result.err()).contains("app.s: 1 more byte", "0xFFFFF1  FF 00");
  }
}
