package dev.zloop.bus.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * What differs between the systems that zloop runs on. Each answer can be tested on any of them.
 */
public enum OperatingSystem {
  LINUX,
  MAC,
  WINDOWS;

  private static final Pattern COM_PORT =
      Pattern.compile("(?i)(?:[\\\\/]{2}[.?][\\\\/])?(COM\\d+):?");

  /** A system that is neither macOS nor Windows counts as Linux. */
  public static OperatingSystem current() {
    String name = System.getProperty("os.name", "");
    return name.startsWith("Windows") ? WINDOWS : name.startsWith("Mac") ? MAC : LINUX;
  }

  /** A command as it is typed into cmd or a POSIX shell. */
  public String commandLine(List<String> words) {
    return words.stream().map(this::quote).collect(Collectors.joining(" "));
  }

  private String quote(String word) {
    if (this != WINDOWS) {
      return word.matches("[\\w@%+=:,./-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
    }
    if (word.matches("[\\w@+=:./\\\\-]+")) {
      return word;
    }
    // Backslashes escape only before a quote. cmd expands %NAME% even within quotes.
    String escaped = word.replaceAll("(\\\\+)(?=[\"%]|$)", "$1$1").replace("\"", "\"\"");
    return "\"" + escaped.replace("%", "\"^%\"") + "\"";
  }

  /**
   * What to start for a program that is named relative to {@code folder}. Windows looks in the
   * parent's working folder, whatever the child's is.
   */
  public String program(String name, Path folder) {
    boolean isPath = name.contains("/") || (this == WINDOWS && name.contains("\\"));
    boolean isAbsolute =
        name.startsWith("/") || (this == WINDOWS && name.matches("(?s)(\\p{Alpha}:|\\\\).*"));
    return isPath && !isAbsolute
        ? folder.toAbsolutePath() + (this == WINDOWS ? "\\" : "/") + name
        : name;
  }

  /** {@code COM10} for each way of writing that port, which is no file on any system. */
  public static Optional<String> comPort(String device) {
    Matcher match = COM_PORT.matcher(device);
    return match.matches()
        ? Optional.of(match.group(1).toUpperCase(Locale.ROOT))
        : Optional.empty();
  }

  /** The names under /dev that are serial ports. */
  public Pattern serialDevices() {
    return Pattern.compile(this == MAC ? "cu\\..+" : "(tty(S|USB|ACM|AMA|O|XRUSB)|rfcomm)\\d+");
  }

  /** The C library's LC_ALL. */
  public int allLocaleCategories() {
    return this == LINUX ? 6 : 0;
  }

  /** The C library's LC_CTYPE. */
  public int characterLocaleCategory() {
    return this == LINUX ? 0 : 2;
  }

  /**
   * A command that removes the folder named by the variable ZLOOP_FOLDER once its standard input
   * ends. The subshell is detached to outlast a kill of the whole process tree. Windows keeps a
   * loaded DLL locked until its process has gone, so there the command waits a little longer.
   */
  public List<String> folderRemover() {
    return this == WINDOWS
        ? List.of(
            "cmd.exe",
            "/d",
            "/c",
            "findstr x >nul & ping -n 3 127.0.0.1 >nul & rmdir /s /q \"%ZLOOP_FOLDER%\"")
        : List.of(
            "/bin/sh",
            "-c",
            "trap '' HUP INT TERM; exec 3<&0; ( (read -r _ <&3; rm -rf -- \"$ZLOOP_FOLDER\") & ); read -r _");
  }

  /** Whether a program that has a file open, as Excel does, can keep others from replacing it. */
  public boolean locksOpenFiles() {
    return this == WINDOWS;
  }
}
