package dev.zloop.fuzz.internal;

import dev.zloop.bench.internal.Cancellation;
import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Limits;
import dev.zloop.bench.internal.core.Environment;
import dev.zloop.bench.internal.features.Features;
import dev.zloop.bench.internal.wiring.Models;
import dev.zloop.bench.internal.wiring.Wires;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.part.Part;
import dev.zloop.ecu.internal.part.Parts;
import dev.zloop.ecu.internal.yaml.Yaml;
import dev.zloop.ecu.internal.yaml.YamlList;
import dev.zloop.ecu.internal.yaml.YamlMap;
import dev.zloop.ecu.internal.yaml.YamlNode;
import dev.zloop.ecu.internal.yaml.YamlScalar;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Bench files and part files. A bench is checked and built, but never opened or run. */
final class Benches {
  /** What could lead out of the scratch folder, or to a secret. */
  private static final Pattern ELSEWHERE = Pattern.compile("(?i)[/\\\\~]|\\.\\.|token.env");

  private static final Pattern KEY_OF_A_LOCAL_MODEL =
      Pattern.compile("(?i)type|base|settings|on-chip|vector");

  private final Scratch scratch;
  private final List<Key> keys = Features.keys();
  private final Part part = Parts.find(Parts.DEFAULT);

  Benches(Scratch scratch) {
    this.scratch = scratch;
    scratch.write("app.s", ".bss\ncount: .space 2\n.text\nreset: inc.w count\ndone: bra done\n");
    scratch.write("pins.csv", "time_ms,PP3\n1,1\n");
    scratch.write("frames.log", "(0.001) can0 123#11\n");
  }

  /** A file with the key "extends" is a part file. */
  void check(byte[] input) {
    Path file = scratch.write("input.yaml", input);
    YamlMap root = Yaml.read(file).map();
    if (root.has("extends")) {
      new Chip(Parts.read(file), new Chip.Options(0, false), message -> {}).powerOn();
      return;
    }
    Config config = Config.read(keys, List.of(file), Map.of());
    Limits.endTime(config);
    if (anyNode(root, Benches::leadsElsewhere)) {
      return;
    }
    if (anyNode(root, Benches::hasPeers)) {
      // Building the bench would start them.
      new Models(config, part, new Wires(config), false);
    } else {
      Features.assemble(config, Environment.silent(new Cancellation())).close();
    }
  }

  void schedule(byte[] input) {
    scratch.write("schedule.yaml", input);
    check(
        "{version: 1, part: zvl32, firmware: app.s, schedule: schedule.yaml}"
            .getBytes(StandardCharsets.UTF_8));
  }

  private static boolean leadsElsewhere(YamlNode node) {
    return node instanceof YamlScalar scalar && ELSEWHERE.matcher(scalar.value()).find();
  }

  private static boolean hasPeers(YamlNode node) {
    return node instanceof YamlMap map
        && map.find("models").orElse(null) instanceof YamlMap models
        && !models.entries().stream().allMatch(entry -> isLocal(entry.value()));
  }

  private static boolean isLocal(YamlNode model) {
    return model instanceof YamlMap map
        && map.entries().stream()
            .allMatch(key -> KEY_OF_A_LOCAL_MODEL.matcher(key.name()).matches());
  }

  private static boolean anyNode(YamlNode node, Predicate<YamlNode> test) {
    if (node instanceof YamlList list) {
      return list.items().stream().anyMatch(item -> anyNode(item, test));
    }
    return test.test(node)
        || node instanceof YamlMap map
            && map.entries().stream()
                .anyMatch(entry -> test.test(entry.key()) || anyNode(entry.value(), test));
  }
}
