package dev.zloop.bench.internal.config;

import dev.zloop.bus.InputException;
import dev.zloop.ecu.internal.yaml.Yaml;
import dev.zloop.ecu.internal.yaml.YamlMap;
import dev.zloop.ecu.internal.yaml.YamlNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What a run is to be: a bench file, flags, or both. It is immutable, so any number of benches can
 * be built from one configuration.
 */
public final class Config {
  public static final Key VERSION =
      Key.of("version", Schema.QUANTITY, "The version of this format: 1.").required();
  public static final Key FIRMWARE =
      Key.of(
          "firmware",
          new Schema.ListOf(Schema.TEXT),
          "Images (.elf .abs .sx .s19 .srec .hex) or assembly (.s).");

  private final @Nullable YamlMap file;
  private final Map<Key, List<String>> flags;
  private final Predicate<Key> hidden;

  /** Gives the value of a key that the file lacks. */
  private final Function<Key, Optional<YamlNode>> inherited;

  private Config(
      @Nullable YamlMap file,
      Map<Key, List<String>> flags,
      Predicate<Key> hidden,
      Function<Key, Optional<YamlNode>> inherited) {
    this.inherited = inherited;
    this.file = file;
    this.flags = flags;
    this.hidden = hidden;
  }

  /**
   * Reads the bench file among {@code files}, if there is one, and checks its form.
   *
   * @param keys all that a bench file may hold
   * @param files firmware, a bench file, or a bench file and the firmware to use instead of its own
   * @param flags the values of the flags that were given
   */
  public static Config read(List<Key> keys, List<Path> files, Map<Key, List<String>> flags) {
    Map<Key, List<String>> given = new HashMap<>(flags);
    YamlMap bench = null;
    for (Path path : files) {
      if (!path.toString().toLowerCase(Locale.ROOT).matches("(?s).*\\.ya?ml")) {
        given.computeIfAbsent(FIRMWARE, key -> new ArrayList<>()).add(path.toString());
      } else if (bench == null) {
        bench = Yaml.read(path).map();
      } else {
        throw InputException.in(path, "a run takes one bench file, and has " + bench.file());
      }
    }
    return of(keys, bench, given);
  }

  /** Checks the form of a bench file's contents, if there are any. */
  public static Config of(List<Key> keys, @Nullable YamlMap bench, Map<Key, List<String>> flags) {
    if (bench != null) {
      // A later version's keys are not to be reported as misspelt.
      VERSION.in(bench).ifPresent(Config::requireKnownVersion);
      if (bench.has("extends")) {
        throw bench.get("extends").error("\"extends\" belongs in a part file, which --part names");
      }
      if (VERSION.in(bench).isEmpty()) {
        throw bench.error("a bench file needs the line \"version: 1\"");
      }
      new Schema.Section(keys).check(bench);
    }
    return new Config(bench, flags, key -> false, key -> Optional.empty());
  }

  private static void requireKnownVersion(YamlNode version) {
    if (!version.text().matches("1(\\.0)?")) {
      throw version.isNot("1, the only version that this zloop reads");
    }
  }

  /** This configuration as if the keys that {@code unwanted} picks had not been given. */
  public Config without(Predicate<Key> unwanted) {
    return new Config(file, flags, hidden.or(unwanted), inherited);
  }

  /** This configuration as if the key's flag had been given with this value. */
  public Config with(Key key, String value) {
    Map<Key, List<String>> more = new HashMap<>(flags);
    more.put(key, List.of(value));
    return new Config(file, more, hidden, inherited);
  }

  /** As {@link #with}, unless the flag was given. */
  public Config withDefault(Key key, String value) {
    return flags.containsKey(key) ? this : with(key, value);
  }

  /** The words that gave a key on the command line; none if it is absent or the file's. */
  public List<String> arguments(Key key) {
    return flagged(key).stream()
        .map(
            given -> key.flags().isEmpty() ? given.text() : key.flags().get(0) + "=" + given.text())
        .toList();
  }

  /**
   * The configuration that a section holds, with the flags and with those keys that it {@code
   * inherits}.
   */
  public Config within(YamlMap section, Predicate<Key> inherits) {
    return new Config(
        section, flags, hidden, key -> inherits.test(key) ? node(key) : Optional.empty());
  }

  /** Where a key or its flag was given, if it was. */
  public Optional<String> origin(Key key) {
    return flagged(key).stream()
        .findFirst()
        .map(Value::origin)
        .or(() -> node(key).map(YamlNode::origin));
  }

  public Optional<Path> benchFile() {
    return Optional.ofNullable(file).map(map -> Path.of(map.file()));
  }

  /** What the bench file has under a key, whatever the flags say. */
  public Optional<YamlNode> node(Key key) {
    return file == null || hidden.test(key)
        ? Optional.empty()
        : key.in(file).or(() -> inherited.apply(key));
  }

  /** The items that the bench file lists under a key. */
  public List<YamlNode> items(Key key) {
    return node(key).map(Schema::items).orElse(List.of());
  }

  public Optional<Value> value(Key key) {
    return flagged(key).stream().findFirst().or(() -> node(key).map(Value::of));
  }

  public boolean isOn(Key key) {
    List<Value> given = flagged(key);
    return given.isEmpty()
        ? node(key).map(YamlNode::flag).orElse(false)
        : Boolean.parseBoolean(given.get(0).text());
  }

  /**
   * The items of a list, which flags replace as a whole, or the entries of a section as {@code
   * NAME=VALUE}, which flags replace name by name.
   */
  public List<Value> values(Key key) {
    List<Value> given = flagged(key);
    if (!(key.schema() instanceof Schema.Named)) {
      return given.isEmpty() ? items(key).stream().map(Value::of).toList() : given;
    }
    List<Value> all = new ArrayList<>();
    for (YamlMap.Entry entry : node(key).map(node -> node.map().entries()).orElse(List.of())) {
      if (given.stream()
          .noneMatch(flag -> flag.text().split("=", 2)[0].strip().equalsIgnoreCase(entry.name()))) {
        all.add(Value.of(entry.value(), entry.name() + "=" + entry.value().text()));
      }
    }
    all.addAll(given);
    return all;
  }

  private List<Value> flagged(Key key) {
    String flag = key.flags().isEmpty() ? key.name() : key.flags().get(key.flags().size() - 1);
    List<String> texts = hidden.test(key) ? List.of() : flags.getOrDefault(key, List.of());
    return texts.stream().map(text -> new Value(text, flag + " " + text, flag, null)).toList();
  }
}
