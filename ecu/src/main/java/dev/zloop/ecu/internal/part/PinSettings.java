package dev.zloop.ecu.internal.part;

import dev.zloop.ecu.internal.yaml.YamlList;
import dev.zloop.ecu.internal.yaml.YamlMap;
import dev.zloop.ecu.internal.yaml.YamlNode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Merges a {@code pins} section into the settings of the PIM, key by key at every depth. */
final class PinSettings {
  private PinSettings() {}

  static Map<String, Object> merged(Map<?, ?> old, YamlMap changes) {
    return merged(old, changes, 0, 1);
  }

  /** Within a key that has a range of {@code count} numbers, ranges stand for one of theirs. */
  private static Map<String, Object> merged(Map<?, ?> old, YamlMap changes, int index, int count) {
    Map<String, Object> merged = new LinkedHashMap<>();
    old.forEach((key, value) -> merged.put(key.toString(), value));
    for (YamlMap.Entry entry : changes.entries()) {
      List<String> names = Ranges.expand(entry.key());
      for (int i = 0; i < names.size(); i++) {
        String name = PartBuilder.spellingIn(merged.keySet(), names.get(i));
        if (entry.value().isNull()) {
          merged.remove(name);
        } else if (names.size() > 1) {
          merged.put(name, value(merged.get(name), entry.value(), i, names.size()));
        } else {
          merged.put(name, value(merged.get(name), entry.value(), index, count));
        }
      }
    }
    return Collections.unmodifiableMap(merged);
  }

  private static Object value(@Nullable Object old, YamlNode node, int index, int count) {
    if (node instanceof YamlMap map) {
      return merged(old instanceof Map<?, ?> section ? section : Map.of(), map, index, count);
    }
    if (node instanceof YamlList list) {
      List<Object> items = new ArrayList<>();
      for (YamlNode item : list.items()) {
        items.add(value(null, item, index, count));
      }
      return List.copyOf(items);
    }
    return Ranges.pick(node, index, count);
  }
}
