package dev.zloop.bench.internal.config;

import dev.zloop.ecu.internal.yaml.YamlMap;
import dev.zloop.ecu.internal.yaml.YamlNode;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One key of the bench file, and the flag that overrides it.
 *
 * @param name such as {@code part}, or {@code stop.for} for a key within a section
 * @param flags the flag's names; none if only a file can say this
 * @param label what the help calls the flag's value; in brackets if that may be left out
 */
public record Key(
    String name, Schema schema, String help, boolean isRequired, List<String> flags, String label) {
  public static Key of(String name, Schema schema, String help) {
    return new Key(name, schema, help, false, List.of(), "");
  }

  /** By hand, since setting up the generated methods of a record slows each start. */
  @Override
  public int hashCode() {
    return name.hashCode();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof Key key
            && name.equals(key.name)
            && help.equals(key.help)
            && isRequired == key.isRequired
            && flags.equals(key.flags)
            && label.equals(key.label)
            && schema.equals(key.schema));
  }

  public Key required() {
    return new Key(name, schema, help, true, flags, label);
  }

  /** This key with a flag, whose last name is the one in messages. A switch has no label. */
  public Key flag(String valueLabel, String... names) {
    return new Key(name, schema, help, isRequired, List.of(names), valueLabel);
  }

  /** Whether the flag may be given more than once. */
  public boolean repeats() {
    return schema instanceof Schema.ListOf || schema instanceof Schema.Named;
  }

  /** This key's value within {@code section}. */
  public Optional<YamlNode> in(YamlNode section) {
    Optional<YamlNode> node = Optional.of(section);
    for (String step : name.split("\\.", -1)) {
      node =
          node.flatMap(outer -> outer instanceof YamlMap map ? map.find(step) : Optional.empty());
    }
    return node;
  }
}
