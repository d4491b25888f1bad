package dev.zloop.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.features.Features;
import dev.zloop.bus.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SchemaTest {
  private static final Path FILE = Command.ROOT.resolve("schema/bench.schema.json");

  private final Schema schema =
      SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7).getSchema(Features.schema());

  @Test
  void fileIsWhatTheKeysDeclare() throws IOException {
    if (System.getProperty("schema.update") != null) {
      Files.writeString(FILE, Features.schema());
    }
    assertThat(FILE).as("-Dschema.update rewrites the schema").hasContent(Features.schema());
  }

  @Test
  void examplesAreValid() throws IOException {
    List<Path> benches;
    try (Stream<Path> files = Files.walk(Command.ROOT.resolve("examples"))) {
      benches =
          files
              .filter(file -> file.toString().endsWith(".yaml"))
              .filter(file -> !String.valueOf(file.getParent()).endsWith(".sweep"))
              .toList();
    }
    assertThat(benches).isNotEmpty();
    for (Path bench : benches) {
      assertThat(schema.validate(Files.readString(bench), InputFormat.YAML))
          .as("%s", bench)
          .isEmpty();
    }
  }

  @Test
  void manualsFragmentsAreValid() throws IOException {
    String manual = Files.readString(Command.ROOT.resolve("docs/reference/bench-file.md"));
    List<String> fragments =
        Pattern.compile("(?s)```yaml\n(?:version: 1\n)?(.*?)```")
            .matcher(manual)
            .results()
            .map(match -> "version: 1\n" + match.group(1))
            .toList();
    assertThat(fragments)
        .isNotEmpty()
        .allSatisfy(text -> assertThat(schema.validate(text, InputFormat.YAML)).isEmpty());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "firmware: [a.s]",
        "{version: 1, stop: {fro: 1ms}}",
        "{version: 1, models: {TIM0: elsewhere}}",
        "{version: 1, wires: [{from: PP0}]}",
        "{version: 1, expect: [PP0]}"
      })
  void validatorAndReaderRefuseTheSameForms(String text, @TempDir Path folder) {
    assertThat(schema.validate(text, InputFormat.YAML)).isNotEmpty();
    List<Path> files = List.of(Command.write(folder.resolve("bench.yaml"), text));
    assertThatThrownBy(() -> Config.read(Features.keys(), files, Map.of()))
        .isInstanceOf(InputException.class);
  }
}
