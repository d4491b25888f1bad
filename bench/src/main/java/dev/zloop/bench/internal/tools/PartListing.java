package dev.zloop.bench.internal.tools;

import dev.zloop.bus.Region;
import dev.zloop.bus.internal.text.Hex;
import dev.zloop.bus.internal.text.Printable;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.chip.Pins;
import dev.zloop.ecu.internal.part.Part;
import dev.zloop.ecu.internal.part.Parts;
import dev.zloop.ecu.internal.part.PinTable;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Describes the built-in parts, or one part in full. */
public final class PartListing {
  private static final int WIDTH = 100;
  private static final int KIBIBYTE = 1024;

  private PartListing() {}

  public static String all() {
    var text = new StringBuilder(row("part", "family", "flash", "RAM", "EEPROM", "sizes"));
    for (Part part : Parts.all()) {
      text.append(
          row(
              part.name(),
              part.family(),
              size(part, Region.P_FLASH),
              size(part, Region.RAM),
              size(part, Region.EEPROM),
              part.evidence()));
    }
    return text.toString();
  }

  public static String describe(String name) {
    Part part = Parts.find(name);
    var chip = new Chip(part, new Chip.Options(0, false), message -> {});
    var text =
        new StringBuilder(
            part.name()
                + " ("
                + part.family()
                + " family; sizes: "
                + part.evidence()
                + ")\n\nMemory\n");
    for (Part.MemoryBlock block : part.memories()) {
      text.append(
          "  "
              + Hex.address(block.start())
              + "-"
              + Hex.address(block.end() - 1)
              + "  "
              + block.region()
              + ", "
              + size(block.size())
              + "\n");
    }
    section(
        text,
        "Modelled",
        part.modules().stream()
            .sorted(Comparator.comparing(Part.ModuleInstance::base))
            .map(
                module ->
                    module.name() + "@" + Hex.of(module.base(), module.base() > 0xFFFF ? 6 : 4)));
    section(text, "Not modelled", part.unmodelledModules().stream());
    pins(text, chip);
    section(
        text,
        "Other names for pins",
        part.pinAliases().entrySet().stream()
            .map(alias -> alias.getKey() + "=" + alias.getValue()));
    section(
        text,
        "Vectors",
        part.vectors().entrySet().stream()
            .map(vector -> vector.getKey() + "=" + vector.getValue()));
    return Printable.of(text.toString());
  }

  private static void pins(StringBuilder text, Chip chip) {
    var table = new PinTable(chip.part());
    List<String> pins = chip.pins().all().stream().map(Pins.Pad::name).toList();
    section(text, "Pins", pins.stream());
    text.append(
        "\nPads and their functions, highest priority first (* the pad or its routing value is assumed)\n");
    for (String pin : pins) {
      List<String> uses = table.on(pin).stream().map(PartListing::describe).toList();
      if (!uses.isEmpty()) {
        text.append(String.format(Locale.ROOT, "  %-6s %s\n", pin, String.join(", ", uses)));
      }
    }
    section(text, "On no known pad after reset", table.withoutPad().stream());
  }

  private static String describe(PinTable.Use use) {
    return use.function()
        + (use.assumed() ? "*" : "")
        + (use.when().isEmpty() ? "" : " (" + use.when() + ")");
  }

  private static void section(StringBuilder text, String title, Stream<String> words) {
    List<String> listed = words.toList();
    if (listed.isEmpty()) {
      return;
    }
    text.append('\n').append(title);
    int column = WIDTH;
    for (String word : listed) {
      if (column + word.length() >= WIDTH) {
        text.append("\n ");
        column = 1;
      }
      text.append(' ').append(word);
      column += word.length() + 1;
    }
    text.append('\n');
  }

  private static String row(Object... cells) {
    return String.format(Locale.ROOT, "%-15s %-6s %7s %7s %7s  %s\n", cells);
  }

  private static String size(Part part, Region region) {
    return part.memory(region).map(block -> size(block.size())).orElse("none");
  }

  private static String size(int bytes) {
    return bytes % KIBIBYTE == 0 ? bytes / KIBIBYTE + " KiB" : bytes + " B";
  }
}
