package dev.zloop.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.protobuf.DescriptorProtos.FileDescriptorProto;
import com.google.protobuf.Descriptors.FileDescriptor;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.zloop.bench.internal.features.Features;
import dev.zloop.bus.DirectMemory;
import dev.zloop.bus.Field;
import dev.zloop.bus.InterruptSource;
import dev.zloop.bus.MemoryArray;
import dev.zloop.bus.Output;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.PlantContext;
import dev.zloop.bus.PlantInput;
import dev.zloop.bus.Port;
import dev.zloop.bus.Register;
import dev.zloop.bus.Registers;
import dev.zloop.bus.Settings;
import dev.zloop.bus.TickTimer;
import dev.zloop.bus.Timer;
import dev.zloop.cli.internal.surface.BenchSurface;
import dev.zloop.cli.internal.surface.CommandSurface;
import dev.zloop.cli.internal.surface.JavaSurface;
import dev.zloop.cli.internal.surface.ProtocolSurface;
import dev.zloop.cli.internal.surface.Surface;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;

/**
 * Compares each public interface with its baseline; docs/development/compatibility.md has the
 * rules.
 */
class CompatibilityTest {
  private static final Set<Class<?>> ONLY_ZLOOP_IMPLEMENTS =
      Set.of(
          DirectMemory.class,
          Field.class,
          InterruptSource.class,
          MemoryArray.class,
          Output.class,
          PeripheralContext.class,
          PlantContext.class,
          PlantInput.class,
          Port.class,
          Register.class,
          Registers.class,
          Settings.class,
          TickTimer.class,
          Timer.class);
  private static final Path PYTHON = Command.ROOT.resolve("bridge/python");
  private static final int NO_PYTHON = 2;

  @Test
  void javaApi() throws IOException {
    List<Class<?>> supported =
        new ClassFileImporter()
                .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
                .withImportOption(place -> !place.contains("/internal/"))
                .withImportOption(place -> !place.contains("/dev/zloop/proto/"))
                .importPackages("dev.zloop")
                .stream()
                .<Class<?>>map(JavaClass::reflect)
                .toList();
    Surface surface = JavaSurface.of(supported, ONLY_ZLOOP_IMPLEMENTS);

    assertThat(surface.lines())
        .filteredOn(line -> line.matches(".*(\\.internal\\.|dev\\.zloop\\.proto\\.).*"))
        .as("supported signatures that mention an unsupported type")
        .isEmpty();
    check("java.txt", surface);
  }

  @Test
  void protocol() throws IOException, ReflectiveOperationException {
    List<FileDescriptorProto> files = new ArrayList<>();
    try (Stream<Path> sources = Files.walk(Command.ROOT.resolve("proto/src/main/proto"))) {
      for (Path source : sources.filter(Files::isRegularFile).toList()) {
        String text = Files.readString(source);
        String outer = option(text, "java_package") + "." + option(text, "java_outer_classname");
        Object file = Class.forName(outer).getMethod("getDescriptor").invoke(null);
        files.add(((FileDescriptor) file).toProto());
      }
    }
    check("protocol.txt", ProtocolSurface.of(files));
  }

  @Test
  void commandLine() throws IOException {
    check("command-line.txt", CommandSurface.of(Zloop.commands()));
  }

  @Test
  void benchKeys() throws IOException {
    Object schema = new Load(LoadSettings.builder().build()).loadFromString(Features.schema());
    check("bench.txt", BenchSurface.of((Map<?, ?>) schema));
  }

  @Test
  void pythonPackage() throws IOException, InterruptedException {
    Process python =
        new ProcessBuilder(PYTHON.resolve("zloop-python").toString(), "tests/surface.py")
            .directory(PYTHON.toFile())
            .redirectErrorStream(true)
            .start();
    String output = new String(python.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assumeTrue(python.waitFor() != NO_PYTHON || "true".equals(System.getenv("CI")), output);

    assertThat(python.exitValue()).as(output).isZero();
    check("python.txt", Surface.of(output.lines().toList()));
  }

  private static String option(String source, String name) {
    return source.replaceFirst("(?s).*\noption " + name + " = \"(.*?)\";.*", "$1");
  }

  private static void check(String name, Surface now) throws IOException {
    Path file = Command.ROOT.resolve("compatibility").resolve(name);
    Surface baseline = Surface.of(Files.readAllLines(file));
    assertThat(now.breaksSince(baseline)).as("changes that break users of %s", name).isEmpty();
    if (System.getProperty("baseline.update") != null) {
      Files.writeString(file, String.join("\n", now.lines()) + "\n");
      return;
    }
    List<String> added =
        now.lines().stream().filter(line -> !baseline.lines().contains(line)).toList();
    List<String> eased =
        baseline.lines().stream().filter(line -> !now.lines().contains(line)).toList();
    assertThat(Stream.concat(added.stream(), eased.stream()))
        .as(
            "%s is out of date; if these are to be supported for ever, run compatibility/update",
            name)
        .isEmpty();
  }
}
