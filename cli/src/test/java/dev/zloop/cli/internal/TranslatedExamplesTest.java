package dev.zloop.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.zloop.bench.Bench;
import dev.zloop.bench.BenchBuilder;
import dev.zloop.cpu.internal.translator.Tuning;
import dev.zloop.ecu.internal.yaml.Yaml;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every example with translation forced, against the interpreter, on the real peripherals. */
class TranslatedExamplesTest {

  private static final Path EXAMPLES = Command.ROOT.resolve("examples");

  /** This one is for firmware that is not part of the project. */
  private static final Path WITHOUT_FIRMWARE = EXAMPLES.resolve("motor-drive/fan.yaml");

  /** The examples that take longest are cut short. */
  private static final Map<String, String> LENGTHS =
      Map.of("motor-drive", "60ms", "thermal-plant", "2s");

  private record Outcome(String report, List<String> waveforms, String listings) {}

  @TempDir Path folder;

  static List<Path> benches() throws IOException {
    try (Stream<Path> files = Files.walk(EXAMPLES, 2)) {
      return files
          .filter(file -> file.toString().endsWith(".yaml") && !file.equals(WITHOUT_FIRMWARE))
          .map(EXAMPLES::relativize)
          .sorted()
          .toList();
    }
  }

  @ParameterizedTest
  @MethodSource("benches")
  void enginesAgreeWithAndWithoutWaveforms(Path example) throws Exception {
    if (Files.readString(EXAMPLES.resolve(example)).contains("zloop-python")) {
      Process python =
          new ProcessBuilder(
                  Command.ROOT.resolve("bridge/python/zloop-python").toString(),
                  "-c",
                  "import zloop")
              .start();
      assumeTrue(
          python.waitFor() == 0 || "true".equals(System.getenv("CI")),
          "needs Python with grpcio and protobuf");
    }
    Outcome interpreted = run(example, "interpreter", true);
    System.setProperty(Tuning.EAGER_PROPERTY, "true");
    try {
      Outcome watched = run(example, "translator", true);
      assertThat(watched.report()).contains("instructions").isEqualTo(interpreted.report());
      assertThat(watched.waveforms()).isNotEmpty().isEqualTo(interpreted.waveforms());
      Outcome plain = run(example, "translator", false);
      assertThat(plain.listings()).contains("region at");
      assertThat(plain.report()).isEqualTo(run(example, "interpreter", false).report());
    } finally {
      System.clearProperty(Tuning.EAGER_PROPERTY);
    }
  }

  /** To be {@code watched} is to write waveforms and look for races. */
  private Outcome run(Path example, String engine, boolean watched) throws IOException {
    Path outputs = Files.createTempDirectory(folder, engine);
    Path file = EXAMPLES.resolve(example);
    BenchBuilder builder =
        Bench.builder(file)
            .onDiagnostic(diagnostic -> {})
            .set("outputs.report", outputs.resolve("report.json"));
    List<String> ecus =
        Yaml.read(file)
            .map()
            .find("ecus")
            .map(
                all ->
                    all.map().plain().keySet().stream().map(name -> "ecus." + name + ".").toList())
            .orElse(List.of(""));
    builder.set("can.log", null).set("lin.log", null);
    for (String ecu : ecus) {
      builder
          .set(ecu + "engine", engine)
          .set(ecu + "outputs.signals", null)
          .set(ecu + "outputs.translations", outputs.resolve(ecu + "txt"));
      if (watched) {
        builder
            .set(ecu + "outputs.vcd", outputs.resolve(ecu + "vcd"))
            .set(ecu + "interrupts.races", true);
      }
    }
    Optional.ofNullable(LENGTHS.get(example.getName(0).toString()))
        .ifPresent(length -> builder.set("stop.for", length));
    try (Bench bench = builder.build()) {
      bench.run();
      bench.finish();
    }
    var waveforms = new ArrayList<String>();
    var listings = new StringBuilder();
    for (String ecu : ecus) {
      listings.append(Files.readString(outputs.resolve(ecu + "txt")));
      if (watched) {
        waveforms.add(Files.readString(outputs.resolve(ecu + "vcd")));
      }
    }
    return new Outcome(
        Files.readString(outputs.resolve("report.json")), waveforms, listings.toString());
  }
}
