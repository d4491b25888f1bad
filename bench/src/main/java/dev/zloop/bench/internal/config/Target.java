package dev.zloop.bench.internal.config;

import dev.zloop.bench.internal.Terminal;
import dev.zloop.bus.Diagnostic;
import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.text.Quantities;
import dev.zloop.ecu.internal.image.FirmwareFile;
import dev.zloop.ecu.internal.image.Image;
import dev.zloop.ecu.internal.image.PartChoice;
import dev.zloop.ecu.internal.image.ResetVector;
import dev.zloop.ecu.internal.part.Part;
import dev.zloop.ecu.internal.part.Parts;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The part and the firmware that a command works on.
 *
 * @param part a name or a part file; null to let the firmware choose
 * @param definitions symbols for assembly source, each as {@code NAME=VALUE}
 * @param resetVector the file whose reset vector wins, if several have one
 */
public record Target(
    @Nullable String part,
    List<Path> files,
    List<String> definitions,
    @Nullable String resetVector) {
  private static final Pattern DEFINITION = Pattern.compile("([A-Za-z_.][\\w.$]*)(?:=(.*))?");

  /** A part, and the firmware that has been read for it. */
  public record Loaded(Part part, List<Image> images) {}

  /**
   * The part that the user gave, or else the one that the firmware shows, or else the default.
   * {@code log} is told of a choice, and of a contradiction.
   */
  public static Part choosePart(
      @Nullable Part given, List<FirmwareFile> firmware, Consumer<Diagnostic> log) {
    if (given != null) {
      PartChoice.contradiction(given, firmware).map(Diagnostic::warning).ifPresent(log);
      return given;
    }
    Optional<PartChoice> shown = PartChoice.of(firmware);
    Part part = shown.map(PartChoice::part).orElseGet(() -> Parts.find(Parts.DEFAULT));
    log.accept(
        Diagnostic.note(
            "no --part given: using "
                + part.name()
                + shown.map(choice -> ", because " + choice.reason()).orElse("")));
    return part;
  }

  /** Reads the firmware, and tells {@code reads} of each file that no output may replace. */
  public Loaded read(Terminal terminal, Consumer<Path> reads) {
    Part given = part == null ? null : Parts.find(part);
    if (part != null && Parts.namesFile(part)) {
      reads.accept(Path.of(part));
    }
    Map<String, Long> symbols = new LinkedHashMap<>();
    for (String definition : definitions) {
      Map.Entry<String, Long> symbol = Value.from("-D " + definition, () -> definition(definition));
      symbols.put(symbol.getKey(), symbol.getValue());
    }
    List<FirmwareFile> firmware =
        files.stream().map(file -> FirmwareFile.read(file, reads)).toList();
    Part found = choosePart(given, firmware, diagnostic -> terminal.log(diagnostic.text()));
    List<Image> images = firmware.stream().map(file -> file.image(found, symbols)).toList();
    String winner = resetVector;
    return new Loaded(
        found,
        winner == null
            ? images
            : Value.from("--reset-vector " + winner, () -> ResetVector.from(winner, images)));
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
