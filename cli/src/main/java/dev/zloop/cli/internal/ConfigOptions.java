package dev.zloop.cli.internal;

import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bench.internal.features.Features;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Stack;
import java.util.function.Predicate;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The files of a run, and a flag for each key of the bench file that declares one. */
final class ConfigOptions {
  @Parameters(
      paramLabel = "FILE",
      arity = "1..*",
      description =
          "Firmware: .elf .abs .sx .s19 .srec .hex, raw (FILE@ADDRESS), or assembly (.s); or a bench file (.yaml)."
              + " In a run, flags and firmware given here override the bench file.")
  List<Path> files = new ArrayList<>();

  private final Map<Key, OptionSpec> options = new LinkedHashMap<>();

  private final Predicate<Key> leftOut;
  private final List<Key> own;

  /**
   * The keys that {@code leftOut} picks get no flag. {@code own} are flags of this command alone.
   */
  ConfigOptions(Predicate<Key> leftOut, Key... own) {
    this.leftOut = leftOut;
    this.own = List.of(own);
  }

  @Spec(Spec.Target.MIXEE)
  void addFlags(CommandSpec command) {
    List<Key> keys = new ArrayList<>(Features.keys());
    keys.addAll(own);
    for (Key key : keys) {
      if (!key.flags().isEmpty() && !leftOut.test(key) && !options.containsKey(key)) {
        OptionSpec.Builder option =
            OptionSpec.builder(key.flags().toArray(String[]::new))
                .description(key.help().replace("%", "%%"));
        if (key.schema() == Schema.SWITCH) {
          option.type(boolean.class);
        } else if (key.label().startsWith("[")) {
          option.paramLabel(key.label().replaceAll("[\\[\\]]", "")).type(String.class);
          option.arity("0..1").preprocessor(ConfigOptions::leaveFiles);
        } else {
          option.paramLabel(key.label()).type(key.repeats() ? String[].class : String.class);
        }
        options.put(key, option.build());
        command.addOption(options.get(key));
      }
    }
  }

  /** A flag whose value is optional takes a number, on or off, and never the next file. */
  private static boolean leaveFiles(
      Stack<String> rest, CommandSpec command, ArgSpec option, Map<String, Object> how) {
    boolean hasValue =
        "=".equals(how.get("separator"))
            || (!rest.isEmpty() && rest.peek().matches("(?i)[\\d.,]+x?|on|off|true|false"));
    if (!hasValue) {
      rest.push("on");
    }
    return false;
  }

  Config config() {
    return configOf(files);
  }

  /** The configuration without the files, for a command to which they are something else. */
  Config flagsAlone() {
    return configOf(List.of());
  }

  private Config configOf(List<Path> named) {
    Map<Key, List<String>> flags = new HashMap<>();
    options.forEach(
        (key, option) -> {
          if (!option.originalStringValues().isEmpty()) {
            Object value = option.getValue();
            flags.put(
                key, value instanceof String[] all ? List.of(all) : List.of(value.toString()));
          }
        });
    return Config.read(Features.keys(), named, flags);
  }
}
