package dev.zloop.ecu.internal.part;

import dev.zloop.ecu.internal.yaml.YamlMap;
import java.util.List;
import java.util.Locale;

/** A built-in family file and its derivatives. */
final class Family {
  static final List<String> NAMES = List.of("ZVL", "ZVC", "ZVM");

  private final String name;
  private final YamlMap file;
  private final YamlMap pins;

  Family(String name) {
    this.name = name;
    file = Resources.yaml(name.toLowerCase(Locale.ROOT) + ".yaml");
    Parts.requireVersion(file);
    file.allowOnly(
        "version",
        "registers",
        "pins",
        "parts",
        "memory",
        "modules",
        "wires",
        "defaultWires",
        "vectors");
    pins = Resources.yaml(file.get("pins").text());
  }

  List<String> partNames() {
    return file.section("parts").entries().stream().map(YamlMap.Entry::name).toList();
  }

  boolean has(String part) {
    return file.section("parts").has(part);
  }

  /** What all the derivatives share. */
  PartBuilder builder() {
    var builder = new PartBuilder(name, file.get("registers").text());
    builder.apply(file);
    builder.applyPins(pins);
    return builder;
  }

  PartBuilder builder(String part) {
    PartBuilder builder = builder();
    builder.apply(derivative(part));
    return builder;
  }

  Evidence evidence(String part) {
    return Evidence.valueOf(derivative(part).get("evidence").text().toUpperCase(Locale.ROOT));
  }

  Part part(String part) {
    return builder(part).build(part, evidence(part), derivative(part));
  }

  private YamlMap derivative(String part) {
    YamlMap derivative = file.section("parts").get(part).map();
    return derivative.allowOnly(
        "evidence", "memory", "without", "modules", "wires", "defaultWires", "vectors");
  }
}
