package dev.zloop.ecu.internal.yaml;

import dev.zloop.bus.internal.text.Spelling;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A mapping whose keys match in any letter case. */
public final class YamlMap implements YamlNode {
  /** One key as it was typed, and its value. */
  public record Entry(YamlScalar key, YamlNode value) {
    public String name() {
      return key.value();
    }
  }

  private final String file;
  private final int line;
  private final String label;
  private final Map<String, Entry> byFoldedKey;

  YamlMap(String file, int line, String label, Map<String, Entry> byFoldedKey) {
    this.file = file;
    this.line = line;
    this.label = label;
    this.byFoldedKey = byFoldedKey;
  }

  static String fold(String key) {
    return key.toLowerCase(Locale.ROOT);
  }

  @Override
  public String file() {
    return file;
  }

  @Override
  public int line() {
    return line;
  }

  @Override
  public String label() {
    return label;
  }

  @Override
  public YamlMap map() {
    return this;
  }

  /** The entries in the file's order. */
  public List<Entry> entries() {
    return List.copyOf(byFoldedKey.values());
  }

  public boolean has(String key) {
    return byFoldedKey.containsKey(fold(key));
  }

  public Optional<YamlNode> find(String key) {
    Entry entry = byFoldedKey.get(fold(key));
    return entry == null ? Optional.empty() : Optional.of(entry.value());
  }

  /** A copy in which a key has this value or, if that is null, is absent. */
  YamlMap with(YamlScalar key, @Nullable YamlNode value) {
    Map<String, Entry> entries = new LinkedHashMap<>(byFoldedKey);
    if (value == null) {
      entries.remove(fold(key.value()));
    } else {
      entries.put(fold(key.value()), new Entry(key, value));
    }
    return new YamlMap(file, line, label, entries);
  }

  /** The value of a key that must be there. */
  public YamlNode get(String key) {
    Entry entry = byFoldedKey.get(fold(key));
    if (entry == null) {
      throw error(label + " needs \"" + key + "\"");
    }
    return entry.value();
  }

  /** A nested map; empty when absent. */
  public YamlMap section(String key) {
    return has(key) ? get(key).map() : new YamlMap(file, line, "\"" + key + "\"", Map.of());
  }

  /** A nested list; empty when absent. */
  public List<YamlNode> list(String key) {
    return has(key) ? get(key).items() : List.of();
  }

  /** Refuses the first key that is not one of these, and returns this map. */
  public YamlMap allowOnly(String... keys) {
    Set<String> allowed = new HashSet<>();
    for (String key : keys) {
      allowed.add(fold(key));
    }
    for (Entry entry : byFoldedKey.values()) {
      if (!allowed.contains(fold(entry.name()))) {
        String hint = Spelling.hint(entry.name(), List.of(keys));
        String help = hint.isEmpty() ? "; the keys here are " + String.join(", ", keys) : hint;
        throw entry.key().error("unknown key " + entry.key().quoted() + help);
      }
    }
    return this;
  }

  @Override
  public Map<String, Object> plain() {
    Map<String, Object> plain = new LinkedHashMap<>();
    for (Entry entry : byFoldedKey.values()) {
      plain.put(entry.name(), entry.value().plain());
    }
    return Collections.unmodifiableMap(plain);
  }
}
