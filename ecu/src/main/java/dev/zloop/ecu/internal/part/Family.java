package dev.zloop.ecu.internal.part;

import dev.zloop.ecu.internal.yaml.YamlMap;
import dev.zloop.ecu.internal.yaml.YamlNode;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** A built-in family file and its derivatives. */
final class Family {
  static final List<String> NAMES = List.of("ZVL", "ZVC", "ZVM", "ZVMA", "ZVMB", "ZVH");

  private final String name;
  private final YamlMap file;

  /** The files that have been included, since every derivative includes the same ones. */
  private final Map<String, YamlMap> included = new HashMap<>();

  Family(String name) {
    this.name = name;
    file = Resources.yaml(name.toLowerCase(Locale.ROOT) + ".yaml");
    Parts.requireVersion(file);
  }

  /** The family that a part's short name, such as ZVMBA64, points to. */
  static Optional<String> nameFor(String part) {
    return NAMES.stream().filter(part::startsWith).max(Comparator.comparingInt(String::length));
  }

  List<String> partNames() {
    return file.section("parts").entries().stream().map(YamlMap.Entry::name).toList();
  }

  boolean has(String part) {
    return file.section("parts").has(part);
  }

  /** What all the derivatives share. */
  PartBuilder builder() {
    return builder(List.of(file));
  }

  PartBuilder builder(String part) {
    return builder(List.of(file, derivative(part)));
  }

  private PartBuilder builder(List<YamlMap> layers) {
    var builder = new PartBuilder(name);
    layers.forEach(layer -> apply(layer, builder));
    builder.finishBuiltIn();
    return builder;
  }

  private void apply(YamlMap layer, PartBuilder builder) {
    layer.allowOnly(
        "version",
        "parts",
        "evidence",
        "include",
        "registerTables",
        "memory",
        "without",
        "modules",
        "vectors",
        "wires",
        "defaultWires",
        "pins",
        "aliases");
    for (YamlNode other : layer.list("include")) {
      apply(included.computeIfAbsent(other.text() + ".yaml", Resources::yaml), builder);
    }
    builder.applyBuiltIn(layer);
  }

  Evidence evidence(String part) {
    return Evidence.valueOf(derivative(part).get("evidence").text().toUpperCase(Locale.ROOT));
  }

  Part part(String part) {
    return builder(part).build(part, evidence(part), derivative(part));
  }

  private YamlMap derivative(String part) {
    return file.section("parts").get(part).map();
  }
}
