package dev.zloop.bench.internal.core;

import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.text.Spelling;
import dev.zloop.ecu.internal.yaml.YamlMap;
import dev.zloop.ecu.internal.yaml.YamlNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The key {@code ecus}, which makes a configuration for each of several ECUs. */
public final class EcuSections {
  private static final String NAME = "ecus";
  private static final int MAX_COUNT = 64;

  /** Keys that stand for every ECU when they are given for the whole bench. */
  private static final List<String> SHARED =
      List.of("part", "firmware", "define", "crystal", "special-mode", "engine", "start");

  /** Keys that have a meaning of their own for the whole bench. */
  private static final List<String> OF_BOTH = List.of("wires", "expect");

  private EcuSections() {}

  /** {@code ofEachEcu} lists what one ECU may say. */
  public static Key key(List<Key> ofEachEcu) {
    return Key.of(
        NAME,
        new Schema.Named(new Schema.Section(ofEachEcu)),
        "Several ECUs on one time base, each with the keys of a lone one.");
  }

  /** The configurations by name, in the file's order. A lone ECU has the empty name. */
  static Map<String, Config> configs(Config config, List<Key> ofEachEcu) {
    YamlNode section = config.node(key(ofEachEcu)).orElse(null);
    if (section == null) {
      return Map.of("", config);
    }
    List<YamlMap.Entry> entries = section.map().entries();
    if (entries.isEmpty() || entries.size() > MAX_COUNT) {
      throw section.error("\"ecus\" names 1 to " + MAX_COUNT + " ECUs, not " + entries.size());
    }
    List<Key> own = ofEachEcu.stream().filter(key -> !SHARED.contains(key.name())).toList();
    own.stream()
        .filter(key -> !OF_BOTH.contains(key.name()))
        .forEach(key -> refuseAtTop(config, key));
    Map<String, Config> configs = new LinkedHashMap<>();
    for (YamlMap.Entry entry : entries) {
      if (!entry.name().matches("[A-Za-z][\\w-]{0,31}")) {
        throw entry
            .key()
            .isNot("a name for an ECU: a letter, then up to 31 letters, digits, - or _");
      }
      Config part = config.within(entry.value().map(), key -> !own.contains(key));
      if (part.values(Config.FIRMWARE).isEmpty()) {
        throw entry
            .key()
            .error(entry.name() + " has no firmware; add a line such as \"firmware: [app.elf]\"");
      }
      configs.put(entry.name(), part);
    }
    return configs;
  }

  private static void refuseAtTop(Config config, Key key) {
    config
        .origin(key)
        .ifPresent(
            origin -> {
              throw InputException.in(
                  origin,
                  "\""
                      + key.name()
                      + "\" belongs to one ECU, so in a bench with \"ecus\" it goes under that ECU's name");
            });
  }

  static EcuNode find(List<EcuNode> ecus, String name) {
    List<String> names = ecus.stream().map(EcuNode::name).toList();
    String advice =
        names.get(0).isEmpty()
            ? "\"ecu\" needs a bench with \"ecus\""
            : "\"ecu\" must be one of " + String.join(", ", names);
    return ecus.stream()
        .filter(each -> each.name().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(() -> new InputException(advice));
  }

  /** The ECU that {@code ECU.rest} starts with, and the rest. A lone ECU needs no name. */
  public static Map.Entry<EcuNode, String> split(List<EcuNode> ecus, String text) {
    if (ecus.get(0).name().isEmpty()) {
      return Map.entry(ecus.get(0), text);
    }
    String[] parts = text.strip().split("\\.", 2);
    for (EcuNode ecu : ecus) {
      if (parts.length == 2 && ecu.name().equalsIgnoreCase(parts[0])) {
        return Map.entry(ecu, parts[1]);
      }
    }
    List<String> names = ecus.stream().map(EcuNode::name).toList();
    throw new InputException(
        "\"%s\" does not start with an ECU's name and a dot; there are %s%s"
            .formatted(text, String.join(", ", names), Spelling.hint(parts[0], names)));
  }
}
