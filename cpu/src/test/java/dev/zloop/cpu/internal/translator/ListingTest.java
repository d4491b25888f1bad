package dev.zloop.cpu.internal.translator;

import static org.assertj.core.api.Assertions.assertThat;

import dev.zloop.cpu.internal.core.CpuRig;
import dev.zloop.cpu.internal.core.Vectors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Approved translations. After a deliberate change, {@code -Dlistings.update} rewrites them. */
class ListingTest {
  private static final Path APPROVED = Path.of("src/test/resources/listings");

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "checksum | ld x, #RAM; loop: add d0, (x+); eor d0, d1; dbne d1, loop",
        "register | ld x, #PROBE; loop: bset.b (0,x), #2; dbne d1, loop",
        "handler | loop: swi; bra loop; handler: cli; inc.w RAM; rti"
      })
  void translationIsTheApprovedOne(String name, String source) throws IOException {
    var rig = CpuRig.of(source.replace(';', '\n'));
    if (source.contains("handler")) {
      rig.vector(Vectors.SWI, "handler");
    }
    rig.cpu.tune(Twins.EAGER);
    var text = new StringBuilder();
    rig.cpu.listTranslations(text::append);
    rig.cpu.run(1000 * CpuRig.TICK);
    Path file = APPROVED.resolve(name + ".txt");
    if (System.getProperty("listings.update") != null) {
      Files.createDirectories(APPROVED);
      Files.writeString(file, text);
    }
    assertThat(text)
        .contains("region at 0xFF00")
        .isEqualToNormalizingNewlines(Files.readString(file));
  }
}
