package dev.zloop.ecu.internal.place;

import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.text.Spelling;
import dev.zloop.ecu.internal.debug.LineTable;
import dev.zloop.ecu.internal.debug.SourceFile;
import dev.zloop.ecu.internal.debug.SourceFinder;
import dev.zloop.ecu.internal.debug.SourceLine;
import dev.zloop.ecu.internal.image.Symbols;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the code of {@code FILE:LINE}. */
final class Lines {
  private Lines() {}

  static List<Integer> addresses(LineTable table, SourceFinder sources, String file, int number) {
    var line = new SourceLine(file(table, sources, file), number);
    List<Integer> addresses = table.addresses(line);
    if (addresses.isEmpty()) {
      throw new InputException(
          Stream.of(table.atOrBefore(line), table.atOrAfter(line))
              .flatMap(Optional::stream)
              .map(SourceLine::toString)
              .collect(Collectors.joining(" or ", line + " has no code; did you mean ", "?")));
    }
    return addresses;
  }

  /** Whether {@code typed} is the end of the file's path, or {@code IMAGE:} and that. */
  static boolean names(String typed, SourceFile file) {
    int colon = typed.lastIndexOf(':');
    return file.isCalled(typed)
        || (colon > 0
            && Symbols.isCalled(file.image(), typed.substring(0, colon))
            && file.isCalled(typed.substring(colon + 1)));
  }

  private static SourceFile file(LineTable table, SourceFinder sources, String typed) {
    if (table.files().isEmpty()) {
      throw new InputException(
          "no source file \""
              + typed
              + "\": the firmware has no source lines; load an ELF file with debug information");
    }
    List<SourceFile> files = table.files().stream().filter(file -> names(typed, file)).toList();
    if (files.isEmpty()) {
      files = local(table, sources, typed);
    }
    if (files.isEmpty()) {
      String name = new SourceFile(typed.substring(typed.lastIndexOf(':') + 1), "").name();
      List<String> names = table.files().stream().map(SourceFile::name).toList();
      String hint =
          names.contains(name) ? "; there is " + list(table, name) : Spelling.hint(name, names);
      throw new InputException("no source file \"" + typed + "\" has code in the firmware" + hint);
    }
    if (files.size() > 1) {
      throw new InputException(
          "\"%s\" is ambiguous: there are %s; give more of the path, or the image as in IMAGE:%s"
              .formatted(typed, list(table, files.get(0).name()), files.get(0).name()));
    }
    return files.get(0);
  }

  private static List<SourceFile> local(LineTable table, SourceFinder sources, String typed) {
    try {
      return sources.filesAt(Path.of(typed), table.files());
    } catch (InvalidPathException foreign) {
      return List.of();
    }
  }

  private static String list(LineTable table, String name) {
    return table.files().stream()
        .filter(file -> file.isCalled(name))
        .map(file -> file.path() + " in " + file.image())
        .collect(Collectors.joining(" and "));
  }
}
