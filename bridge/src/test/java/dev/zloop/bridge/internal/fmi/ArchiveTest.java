package dev.zloop.bridge.internal.fmi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.zloop.bus.InputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.zip.Zip64Mode;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchiveTest {
  private static final int CENTRAL_CHECKSUM = 16;
  private static final int CENTRAL_SIZE = 24;

  @TempDir Path folder;

  private Path pack(String description, ZipArchiveEntry... others) throws IOException {
    Path file = folder.resolve("model.fmu");
    try (var zip = new ZipArchiveOutputStream(file)) {
      Tank.add(
          zip,
          new ZipArchiveEntry(Archive.DESCRIPTION),
          description.getBytes(StandardCharsets.UTF_8));
      for (ZipArchiveEntry other : others) {
        Tank.add(zip, other, new byte[other.isDirectory() ? 0 : 100]);
      }
    }
    return file;
  }

  private void assertRefused(Path file, String message) {
    assertThatThrownBy(() -> new Fmu(file, folder, note -> {}))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(file.toString(), message);
    assertThat(folder.toFile().list()).containsExactly("model.fmu");
  }

  @ParameterizedTest
  @CsvSource({
    "../out, leads out",
    "a/../../out, leads out",
    "..\\out, leads out",
    "C:/out, leads out",
    "modelDescription.xml, twice",
    "binaries/other32/tank.dll, it has binaries for other32",
    "sources/tank.c, no binaries at all"
  })
  void refusesByAnEntrysName(String name, String message) throws IOException {
    assertRefused(pack(Tank.description(3), new ZipArchiveEntry(name)), message);
  }

  @Test
  void refusesALink() throws IOException {
    var link = new ZipArchiveEntry("resources/link");
    link.setUnixMode(0xA1FF);
    assertRefused(pack(Tank.description(3), link), "is a link");
  }

  @Test
  void refusesABinaryThatDoesNotLoad() throws IOException {
    assertRefused(
        pack(Tank.description(3), new ZipArchiveEntry(Binaries.names(3, "tank").get(0))),
        "cannot be loaded");
  }

  @ParameterizedTest
  @CsvSource({
    CENTRAL_SIZE + ", 10, larger than the archive says",
    CENTRAL_SIZE + ", -16, more than 2048 MiB",
    CENTRAL_CHECKSUM + ", 1, damaged"
  })
  void distrustsTheDirectory(int field, int value, String message) throws IOException {
    Path file = pack(Tank.description(3), new ZipArchiveEntry(Binaries.names(3, "tank").get(0)));
    byte[] bytes = Files.readAllBytes(file);
    int header = new String(bytes, StandardCharsets.ISO_8859_1).lastIndexOf("PK\1\2");
    ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).putInt(header + field, value);
    assertRefused(Files.write(file, bytes), message);
  }

  @ParameterizedTest
  @CsvSource({
    "<CoSimulation, <ModelExchange, model exchange only",
    "\"3.0\", \"1.0\", runs 2.0 and 3.0",
    "<fmiModelDescription, <!DOCTYPE a [<!ENTITY e SYSTEM \"absent\">]><fmiModelDescription, modelDescription.xml:2:",
    "<Int16, <Clock, input clock",
    "\"brim\", \"gain\", two variables"
  })
  void refusesByTheDescription(String from, String to, String message) throws IOException {
    assertRefused(pack(Tank.description(3).replace(from, to)), message);
  }

  @Test
  void refusesWhatIsNoArchive() throws IOException {
    assertRefused(Files.writeString(folder.resolve("model.fmu"), "text"), "ZIP archive");
  }

  @Test
  void refusesMoreThan50000Entries() throws IOException {
    assertRefused(packEmptyFiles(50_001, ""), "more than 50000 entries");
  }

  @Test
  void refusesAListOfEntriesPast16MiB() throws IOException {
    assertRefused(packEmptyFiles(300, "x".repeat(60_000)), "list of entries is larger than 16 MiB");
  }

  @Test
  void readsTheSizeOfTheListInBothForms() throws IOException {
    for (Zip64Mode mode : List.of(Zip64Mode.Never, Zip64Mode.Always)) {
      Path file = folder.resolve("model.fmu");
      try (var zip = new ZipArchiveOutputStream(file)) {
        zip.setUseZip64(mode);
        zip.setComment("a comment");
        Tank.add(zip, new ZipArchiveEntry("a"), new byte[1]);
        Tank.add(zip, new ZipArchiveEntry("b"), new byte[1]);
      }
      String bytes = Files.readString(file, StandardCharsets.ISO_8859_1);
      int end = bytes.indexOf(mode == Zip64Mode.Never ? "PK\5\6" : "PK\6\6");

      assertThat(ZipDirectory.of(file))
          .isEqualTo(new ZipDirectory(2, end - bytes.indexOf("PK\1\2")));
    }
  }

  @Test
  void takesAMillionElementsAndAttributes() throws IOException {
    String most = "<a>" + "<b c=''/>".repeat(499_999) + "<b/>";

    assertRefused(pack(most + "</a>"), "its FMI version");
    assertRefused(pack(most + "<b/></a>"), "limit of 1000000 elements and attributes");
  }

  @Test
  void variablesShareTheItemsOfTheirType() throws IOException {
    String other = "<Enumeration name='other' valueReference='99' declaredType='Mode'/>";
    String description =
        Tank.description(3).replace("<ModelVariables>", "<ModelVariables>" + other);
    try (var archive = new Archive(pack(description))) {
      var variables = new ModelDescription(archive).variables();

      assertThat(variables.get("other").items())
          .containsKey("triple")
          .isSameAs(variables.get("mode").items());
    }
  }

  private Path packEmptyFiles(int count, String ending) throws IOException {
    var bytes = new ByteArrayOutputStream();
    try (var zip = new ZipOutputStream(bytes)) {
      zip.setMethod(ZipEntry.STORED);
      for (int number = 0; number < count; number++) {
        var entry = new ZipEntry("r/" + number + ending);
        entry.setSize(0);
        entry.setCrc(0);
        zip.putNextEntry(entry);
      }
    }
    return Files.write(folder.resolve("model.fmu"), bytes.toByteArray());
  }

  @ParameterizedTest
  @CsvSource({"file", "folder/"})
  void unpacksUpTo64LevelsAndAlwaysTheResources(String last) throws IOException {
    String deepest = "a/".repeat(63) + last;
    assertRefused(pack("", new ZipArchiveEntry("a/" + deepest)), "nested more than 64 deep");
    try (var archive = new Archive(pack("", new ZipArchiveEntry(deepest)))) {
      archive.unpack(folder);
    }
    assertThat(folder.resolve(deepest)).exists();
    assertThat(folder.resolve("resources")).isDirectory();
  }

  @Test
  void takesXmlUpTo100Levels() throws IOException {
    assertRefused(pack(nested(100)), "nested more than 100 deep");
    assertRefused(pack(nested(99)), "no binaries at all");
  }

  private static String nested(int levels) throws IOException {
    return Tank.description(3)
        .replace(
            "<ModelVariables>", "<a>".repeat(levels) + "</a>".repeat(levels) + "<ModelVariables>");
  }

  @Test
  void numbersAreThoseOfXmlSchema() throws IOException {
    String description =
        Tank.description(3)
            .replace("\"0.25\"", "\"2.5e-001\"")
            .replace("start=\"2\"", "start=\"2.0E+000\"")
            .replace("min=\"0\"", "min=\"2.2250738585072014E-308\"")
            .replace("\"triple\"", "\"1\"");
    try (var archive = new Archive(pack(description))) {
      var model = new ModelDescription(archive);
      assertThat(model.number("stepSize")).isEqualTo(0.25);
      assertThat(model.variables().get("flow").start(0)).isEqualTo(2.0);
      assertThat(model.variables().get("mode").start(0)).isEqualTo(BigInteger.ONE);
      assertThatThrownBy(() -> model.variables().get("gain").setting("0"))
          .hasMessageContaining("at least");
    }
  }
}
