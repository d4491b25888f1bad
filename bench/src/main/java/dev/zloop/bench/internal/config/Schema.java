package dev.zloop.bench.internal.config;

import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.text.Spelling;
import dev.zloop.ecu.internal.yaml.YamlMap;
import dev.zloop.ecu.internal.yaml.YamlNode;
import dev.zloop.ecu.internal.yaml.YamlScalar;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The form of a value in a bench file. Both the reader's checks and the JSON Schema come from it.
 */
public sealed interface Schema {
  /** Any single value. */
  Schema TEXT = new Scalar(List.of("string", "number", "boolean"));

  /** A number, or one with a unit or in hexadecimal, which YAML takes for text. */
  Schema QUANTITY = new Scalar(List.of("string", "number"));

  Schema SWITCH = new Scalar(List.of("boolean"));

  /** A section whose keys are someone else's to check. */
  Schema FREE = new Free();

  /** Refuses unknown keys and values of another form, at any depth. */
  void check(YamlNode node);

  Map<String, Object> json();

  static Schema choice(String... words) {
    return new Choice(List.of(words));
  }

  static Schema section(Key... keys) {
    return new Section(List.of(keys));
  }

  /** The items of a list, where one value stands for a list of one. */
  static List<YamlNode> items(YamlNode node) {
    return node instanceof YamlScalar && !node.isNull() ? List.of(node) : node.items();
  }

  private static Map<String, Object> object(Object... namesAndValues) {
    Map<String, Object> object = new LinkedHashMap<>();
    for (int i = 0; i < namesAndValues.length; i += 2) {
      object.put((String) namesAndValues[i], namesAndValues[i + 1]);
    }
    return object;
  }

  /** One value, of these JSON types. */
  record Scalar(List<String> types) implements Schema {
    @Override
    public void check(YamlNode node) {
      if (this == SWITCH) {
        node.flag();
      } else {
        node.text();
      }
    }

    @Override
    public Map<String, Object> json() {
      return object("type", types);
    }
  }

  /** One of some words, in any letter case. */
  record Choice(List<String> words) implements Schema {
    @Override
    public void check(YamlNode node) {
      if (words.stream().noneMatch(node.text()::equalsIgnoreCase)) {
        throw new InputException(
            node.isNot(String.join(" or ", words)).getMessage()
                + Spelling.hint(node.text(), words));
      }
    }

    @Override
    public Map<String, Object> json() {
      return object("enum", words);
    }
  }

  /** A list. */
  record ListOf(Schema item) implements Schema {
    @Override
    public void check(YamlNode node) {
      items(node).forEach(item::check);
    }

    @Override
    public Map<String, Object> json() {
      Map<String, Object> list = object("type", List.of("array", "null"), "items", item.json());
      Schema alone = item instanceof Either either ? either.brief() : item;
      return alone instanceof Scalar ? object("anyOf", List.of(list, alone.json())) : list;
    }
  }

  /** A section whose keys the user names. */
  record Named(Schema value) implements Schema {
    @Override
    public void check(YamlNode node) {
      node.map().entries().forEach(entry -> value.check(entry.value()));
    }

    @Override
    public Map<String, Object> json() {
      return object("type", List.of("object", "null"), "additionalProperties", value.json());
    }
  }

  /** A section with these keys. Those named {@code a.b} form a section {@code a} within it. */
  record Section(List<Key> keys) implements Schema {
    @Override
    public void check(YamlNode node) {
      List<Key> members = members();
      YamlMap map = node.map().allowOnly(members.stream().map(Key::name).toArray(String[]::new));
      for (Key key : members) {
        if (key.isRequired() || map.has(key.name())) {
          key.schema().check(map.get(key.name()));
        }
      }
    }

    @Override
    public Map<String, Object> json() {
      Map<String, Object> properties = new LinkedHashMap<>();
      for (Key key : members()) {
        Map<String, Object> schema =
            key.help().isEmpty() ? object() : object("description", key.help());
        schema.putAll(key.schema().json());
        properties.put(key.name(), schema);
      }
      Map<String, Object> schema = object("type", "object", "additionalProperties", false);
      List<String> required = members().stream().filter(Key::isRequired).map(Key::name).toList();
      if (!required.isEmpty()) {
        schema.put("required", required);
      }
      schema.put("properties", properties);
      return schema;
    }

    private List<Key> members() {
      Map<String, Key> members = new LinkedHashMap<>();
      Map<String, List<Key>> groups = new HashMap<>();
      for (Key key : keys) {
        String[] path = key.name().split("\\.", 2);
        if (path.length == 2) {
          List<Key> group = groups.computeIfAbsent(path[0], name -> new ArrayList<>());
          group.add(new Key(path[1], key.schema(), key.help(), key.isRequired(), List.of(), ""));
          members.putIfAbsent(path[0], Key.of(path[0], new Section(group), ""));
        } else if (members.put(key.name(), key) != null) {
          throw new IllegalStateException("the key " + key.name() + " is declared twice");
        }
      }
      return List.copyOf(members.values());
    }
  }

  /** A single value as the brief form of a section. */
  record Either(Schema brief, Schema full) implements Schema {
    @Override
    public void check(YamlNode node) {
      (node instanceof YamlScalar ? brief : full).check(node);
    }

    @Override
    public Map<String, Object> json() {
      return object("anyOf", List.of(brief.json(), full.json()));
    }
  }

  /** See {@link #FREE}. */
  record Free() implements Schema {
    @Override
    public void check(YamlNode node) {
      node.map();
    }

    @Override
    public Map<String, Object> json() {
      return object("type", List.of("object", "null"));
    }
  }
}
