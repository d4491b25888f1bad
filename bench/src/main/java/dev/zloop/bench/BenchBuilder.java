package dev.zloop.bench;

import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bench.internal.features.Features;
import dev.zloop.bench.internal.wiring.JavaPlant;
import dev.zloop.bus.Diagnostic;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Plant;
import dev.zloop.bus.PlantContext;
import dev.zloop.ecu.internal.yaml.JavaValues;
import dev.zloop.ecu.internal.yaml.Yaml;
import dev.zloop.ecu.internal.yaml.YamlList;
import dev.zloop.ecu.internal.yaml.YamlMap;
import dev.zloop.ecu.internal.yaml.YamlNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Describes a {@link Bench} with the keys of a bench file. A value is a text, a number, a truth
 * value, a path, or a list or map of these; times have their unit, as in {@code "5ms"}. Relative
 * paths count from the working directory. One builder can build any number of benches.
 */
public final class BenchBuilder {
  private final Map<String, Function<PlantContext, Plant>> plants = new LinkedHashMap<>();
  private YamlMap contents;
  private Consumer<Diagnostic> diagnostics = System.err::println;

  BenchBuilder(@Nullable Path benchFile) {
    contents =
        benchFile == null
            ? Caller.values().node("the bench", Map.of("version", 1)).map()
            : Yaml.read(benchFile).map();
  }

  /** A name such as {@code MC9S12ZVC64}, or a part file. */
  public BenchBuilder part(String part) {
    return set("part", part);
  }

  /** ELF, S-record, Intel HEX or assembly files, in place of any earlier ones. */
  public BenchBuilder firmware(Path... files) {
    return set("firmware", List.of(files));
  }

  /** Connects a pin or {@code MODEL.port} to another. */
  public BenchBuilder wire(String from, String to) {
    return add("wires", Map.of("from", from, "to", to));
  }

  /**
   * Adds a plant that is written in Java. If the bench has a model of this name, the plant takes
   * its place, with its wires, step and settings. Among several ECUs the name is {@code ECU.name}.
   */
  public BenchBuilder plant(String name, Function<PlantContext, Plant> constructor) {
    plants.put(name, constructor);
    return this;
  }

  /** Gives any key a value, or removes it with null. Dots lead into sections: {@code stop.for}. */
  public BenchBuilder set(String key, @Nullable Object value) {
    JavaValues caller = Caller.values();
    contents =
        caller.edit(
            contents,
            key,
            old ->
                Optional.ofNullable(value)
                    .map(given -> caller.node(JavaValues.quoted(key), given)));
    return this;
  }

  /** Adds an item to a list such as {@code expect}, {@code checks} or {@code inject}. */
  public BenchBuilder add(String key, Object item) {
    JavaValues caller = Caller.values();
    String label = JavaValues.quoted(key);
    contents =
        caller.edit(
            contents,
            key,
            old -> {
              List<YamlNode> items = new ArrayList<>(old.map(Schema::items).orElse(List.of()));
              items.add(caller.node("each item of " + label, item));
              return Optional.of(new YamlList(caller.file(), caller.line(), label, items));
            });
    return this;
  }

  /** Takes warnings and notes as they arise. They otherwise go to standard error. */
  public BenchBuilder onDiagnostic(Consumer<Diagnostic> listener) {
    diagnostics = listener;
    return this;
  }

  /**
   * Starts the bench's processes, opens its files and applies power. No instruction has run.
   *
   * @throws InputException for a bad key, name or file
   */
  public Bench build() {
    Config config = Config.of(Features.keys(), contents, Map.of());
    return new Bench(config, plantsByEcu(), diagnostics);
  }

  private Map<String, List<JavaPlant>> plantsByEcu() {
    Map<String, List<JavaPlant>> byEcu = new HashMap<>();
    plants.forEach(
        (name, constructor) -> {
          String[] parts = name.split("\\.", 2);
          String ecu = "";
          if (contents.has("ecus") || parts.length == 2) {
            ecu =
                contents.section("ecus").entries().stream()
                    .map(YamlMap.Entry::name)
                    .filter(each -> parts.length == 2 && each.equalsIgnoreCase(parts[0]))
                    .findFirst()
                    .orElseThrow(
                        () ->
                            new InputException(
                                "the plant \""
                                    + name
                                    + "\" does not start with an ECU's name and a dot"));
          }
          byEcu
              .computeIfAbsent(ecu, key -> new ArrayList<>())
              .add(new JavaPlant(parts[parts.length - 1], constructor));
        });
    return byEcu;
  }
}
