package dev.zloop.bench.internal.init;

import dev.zloop.bus.internal.OperatingSystem;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Keeps names and the firmware's text from being read as syntax. */
final class Quoting {
  private static final Pattern PLAIN =
      Pattern.compile("(?!(?i:null|true|false|yes|no|on|off|y|n)$)(?:\\.\\./)*[A-Za-z_][\\w./-]*");

  /** What some YAML parser takes for the end of a line, or refuses. */
  private static final Pattern UNPRINTABLE =
      Pattern.compile("[\\p{Cc}\\p{Cs}\\u2028\\u2029\\uFEFF\\uFFFE\\uFFFF]");

  private Quoting() {}

  /** A YAML scalar, for block and flow style alike. */
  static String yaml(String text) {
    if (PLAIN.matcher(text).matches()) {
      return text;
    }
    String escaped = text.replace("\\", "\\\\").replace("\"", "\\\"");
    return '"'
        + UNPRINTABLE
            .matcher(escaped)
            .replaceAll(match -> "\\\\u%04X".formatted((int) match.group().charAt(0)))
        + '"';
  }

  static String yaml(List<String> texts) {
    return texts.stream().map(Quoting::yaml).collect(Collectors.joining(", ", "[", "]"));
  }

  /** A path as one word of a POSIX shell, which no program takes for a flag. */
  static String shellPath(String path) {
    return OperatingSystem.LINUX.commandLine(List.of(path.startsWith("-") ? "./" + path : path));
  }

  static String oneLine(String text) {
    return UNPRINTABLE.matcher(text.replaceAll("\\s*\n\\s*", "; ")).replaceAll("?");
  }
}
