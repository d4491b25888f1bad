package dev.zloop.ecu.internal.dwarf;

import dev.zloop.bus.internal.text.InputFile;
import dev.zloop.ecu.internal.dwarf.DwarfBuilder.Die;
import dev.zloop.ecu.internal.image.ElfBuilder;
import dev.zloop.ecu.internal.image.Firmware;
import dev.zloop.ecu.internal.image.Image;
import dev.zloop.ecu.internal.image.Images;
import dev.zloop.ecu.internal.image.Symbols;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Assembly source that stands for compiled C. A number in a comment starts a row of that line. */
final class Compiled {
  private static final Pattern ROW = Pattern.compile("(?m)^(\\w+:)?(.*); (\\d+)$");

  private final String source;
  private final List<String> functions;

  /** Each row has a label such as {@code row1_16}: a serial number, and its line. */
  private final Image code;

  private final Symbols labels;

  /** {@code functions} has their labels in order, and then one for the end of the last. */
  Compiled(Path file, String... functions) {
    this.functions = List.of(functions);
    source = InputFile.text(file, 1);
    int[] serial = {0};
    String labelled = ROW.matcher(source).replaceAll(match -> "$1 row" + serial[0]++ + "_$3: $2");
    code = Firmware.assemble(file.getFileName().toString(), labelled, Images.PART, Map.of());
    labels = new Symbols(List.of(code));
  }

  int at(String label) {
    return labels.get(label).address();
  }

  int end(String function) {
    return at(functions.get(functions.indexOf(function) + 1));
  }

  Die function(Die unit, String name) {
    return unit.function(name, at(name), end(name));
  }

  /** The address and line of each of a function's rows, and then its end. */
  List<Integer> sequence(String function) {
    List<Integer> sequence = new ArrayList<>();
    Matcher row = ROW.matcher(source);
    for (int serial = 0; row.find(); serial++) {
      int address = at("row" + serial + "_" + row.group(3));
      if (address >= at(function) && address < end(function)) {
        sequence.addAll(List.of(address, Integer.parseInt(row.group(3))));
      }
    }
    sequence.add(end(function));
    return sequence;
  }

  /** A file with the code and the functions' symbols, and with room for these sections. */
  ElfBuilder elf(Map<String, byte[]> sections) {
    var elf = new ElfBuilder(4096 + sections.values().stream().mapToInt(each -> each.length).sum());
    code.runs()
        .forEach(
            run ->
                elf.segment(run.address(), 0, run.size(), HexFormat.of().formatHex(run.bytes())));
    for (String name : functions.subList(0, functions.size() - 1)) {
      elf.symbol(name, at(name), end(name) - at(name), ElfBuilder.GLOBAL_FUNCTION, 1);
    }
    return elf;
  }
}
