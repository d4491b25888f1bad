package dev.zloop.ecu.internal.yaml;

import dev.zloop.bus.InputException;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Turns the maps, lists and single values that one line of Java gives into nodes from that line.
 */
public record JavaValues(String file, int line) {
  /** {@code label} is what messages call the value. */
  public YamlNode node(String label, @Nullable Object value) {
    return node(label, value, 1);
  }

  private YamlNode node(String label, @Nullable Object value, int depth) {
    if (depth > Yaml.DEEPEST) {
      throw InputException.at(
          file, line, "nested deeper than the limit of " + Yaml.DEEPEST + " levels");
    }
    if (value instanceof Map<?, ?> map) {
      // The order of Map.of differs from run to run, and that of models matters.
      boolean isOrdered = map instanceof LinkedHashMap || map instanceof SortedMap;
      Map<String, Object> named = isOrdered ? new LinkedHashMap<>() : new TreeMap<>();
      map.forEach((key, member) -> named.put(String.valueOf(key), member));
      YamlMap section = new YamlMap(file, line, label, Map.of());
      for (Map.Entry<String, Object> entry : named.entrySet()) {
        section =
            section.with(
                key(entry.getKey()), node(quoted(entry.getKey()), entry.getValue(), depth + 1));
      }
      return section;
    }
    if (value instanceof Collection<?> items) {
      return new YamlList(
          file,
          line,
          label,
          items.stream().map(item -> node("each item of " + label, item, depth + 1)).toList());
    }
    return new YamlScalar(file, line, label, value == null ? "" : value.toString(), value == null);
  }

  /**
   * A copy of {@code section} in which the key at a dotted path has a new value.
   *
   * @param change takes the present value; either is empty where the key is absent
   */
  public YamlMap edit(YamlMap section, String path, UnaryOperator<Optional<YamlNode>> change) {
    String[] steps = path.split("\\.", 2);
    Optional<YamlNode> next =
        steps.length == 1
            ? change.apply(section.find(path))
            : Optional.of(edit(section.section(steps[0]), steps[1], change));
    return section.with(key(steps[0]), next.orElse(null));
  }

  public static String quoted(String key) {
    return "\"" + key + "\"";
  }

  private YamlScalar key(String name) {
    return new YamlScalar(file, line, "a key", name, false);
  }
}
