package dev.zloop.bench.internal.config;

import dev.zloop.bench.internal.Terminal;
import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.text.Quantities;
import dev.zloop.ecu.internal.image.Firmware;
import dev.zloop.ecu.internal.image.Image;
import dev.zloop.ecu.internal.part.Part;
import dev.zloop.ecu.internal.part.Parts;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The part and the firmware that a command works on.
 *
 * @param part a name or a part file; null for the default part
 * @param definitions symbols for assembly source, each as {@code NAME=VALUE}
 */
public record Target(@Nullable String part, List<Path> files, List<String> definitions) {
  private static final Pattern DEFINITION = Pattern.compile("([A-Za-z_.][\\w.$]*)(?:=(.*))?");

  /** Finds the part, and names the default one to the user if that is used. */
  public Part findPart(Terminal terminal) {
    if (part == null) {
      terminal.log("no --part given: using " + Parts.DEFAULT);
    }
    return Parts.find(part == null ? Parts.DEFAULT : part);
  }

  public List<Image> read(Part found) {
    return read(found, file -> {});
  }

  /** Reads the firmware, and tells {@code reads} of each file that no output may replace. */
  public List<Image> read(Part found, Consumer<Path> reads) {
    if (part != null && Parts.namesFile(part)) {
      reads.accept(Path.of(part));
    }
    Map<String, Long> symbols = new LinkedHashMap<>();
    for (String definition : definitions) {
      Map.Entry<String, Long> symbol = Value.from("-D " + definition, () -> definition(definition));
      symbols.put(symbol.getKey(), symbol.getValue());
    }
    return files.stream().map(file -> Firmware.read(file, found, symbols, reads)).toList();
  }

  /** Reads {@code NAME=VALUE}, or a name alone, which stands for 1. */
  public static Map.Entry<String, Long> definition(String text) {
    Matcher match = DEFINITION.matcher(text);
    OptionalLong value =
        !match.matches()
            ? OptionalLong.empty()
            : Quantities.integer(match.group(2) == null ? "1" : match.group(2));
    if (value.isEmpty()) {
      throw new InputException("give a name and a whole number, such as -D ROUNDS=100");
    }
    return Map.entry(match.group(1), value.getAsLong());
  }
}
