package dev.zloop.bridge.internal.fmi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.zloop.bridge.internal.grpc.GrpcServer;
import dev.zloop.bridge.internal.grpc.ServerOptions;
import dev.zloop.bridge.internal.host.Catalog;
import dev.zloop.bridge.internal.launch.Launched;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveOutputStream;

/** Builds the FMU of tank.c. */
final class Tank {
  private Tank() {}

  static String description(int version) throws IOException {
    return new String(resource("tank" + version + ".xml"), StandardCharsets.UTF_8);
  }

  private static byte[] resource(String name) throws IOException {
    try (InputStream in = Objects.requireNonNull(Tank.class.getResourceAsStream(name))) {
      return in.readAllBytes();
    }
  }

  /** Call this before a test, since an assertion about what is thrown would swallow the skip. */
  static void requireCompiler() throws IOException, InterruptedException {
    try {
      new ProcessBuilder("cc", "--version")
          .redirectOutput(ProcessBuilder.Redirect.DISCARD)
          .start()
          .waitFor();
    } catch (IOException e) {
      assumeTrue("true".equals(System.getenv("CI")), "there is no C compiler called cc");
      throw e;
    }
  }

  /** A binary that is already in {@code folder} is used again. */
  static Path build(Path folder, int version, String description) throws Exception {
    int variable = description.contains("StepSize=\"true\"") ? 1 : 0;
    Path binary = folder.resolve("tank" + version + variable + ".so");
    if (!Files.exists(binary)) {
      Path source = Files.write(folder.resolve("tank.c"), resource("tank.c"));
      Process compiler =
          new ProcessBuilder(
                  "cc",
                  "-Wall",
                  "-Werror",
                  "-shared",
                  "-fPIC",
                  "-DVERSION=" + version,
                  "-DVARIABLE_STEP=" + variable,
                  "-o",
                  binary.toString(),
                  source.toString())
              .redirectErrorStream(true)
              .start();
      String output = new String(compiler.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      assertThat(compiler.waitFor()).as(output).isZero();
    }
    Path file = Files.createTempFile(folder, "tank", ".fmu");
    try (var zip = new ZipArchiveOutputStream(file)) {
      add(
          zip,
          new ZipArchiveEntry(Archive.DESCRIPTION),
          description.getBytes(StandardCharsets.UTF_8));
      add(
          zip,
          new ZipArchiveEntry(Binaries.names(version, "tank").get(0)),
          Files.readAllBytes(binary));
      add(
          zip,
          new ZipArchiveEntry("resources/stored value.txt"),
          "42".getBytes(StandardCharsets.UTF_8));
    }
    return file;
  }

  static void add(ZipArchiveOutputStream zip, ZipArchiveEntry entry, byte[] bytes)
      throws IOException {
    zip.putArchiveEntry(entry);
    zip.write(bytes);
    zip.closeArchiveEntry();
  }

  /** Serves the FMU {@code arguments[0]}, unpacked under {@code arguments[1]}. */
  public static void main(String[] arguments) {
    try (var fmu = new Fmu(Path.of(arguments[0]), Path.of(arguments[1]), System.err::println)) {
      Launched.serve(
          GrpcServer.host(ServerOptions.plain(Launched.address()), Catalog.of(fmu)), System.out);
    }
  }
}
