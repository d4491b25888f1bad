package dev.zloop.ecu.internal.debug;

import java.util.ArrayList;
import java.util.List;

/**
 * A source file as the build knew it. {@link SourceFinder} finds it on this computer.
 *
 * @param path with forward slashes, and often on another computer
 * @param image the firmware file that names it
 */
public record SourceFile(String path, String image) {
  public SourceFile {
    path = path.replace('\\', '/');
  }

  /** Without its folder. */
  public String name() {
    return path.substring(path.lastIndexOf('/') + 1);
  }

  /** The folders and then the name, with {@code .} and {@code ..} worked out. */
  public List<String> parts() {
    return parts(path);
  }

  /** Whether {@code typed} is the end of the path, in any letter case and with either slash. */
  public boolean isCalled(String typed) {
    List<String> wanted = parts(typed.replace('\\', '/'));
    return !wanted.isEmpty() && commonEnd(wanted) == wanted.size();
  }

  /** How many of the last parts of the path equal those of {@code other}, in any letter case. */
  int commonEnd(List<String> other) {
    List<String> own = parts();
    int count = 0;
    while (count < Math.min(own.size(), other.size())
        && own.get(own.size() - 1 - count).equalsIgnoreCase(other.get(other.size() - 1 - count))) {
      count++;
    }
    return count;
  }

  static List<String> parts(String path) {
    List<String> parts = new ArrayList<>();
    for (String part : path.split("/", -1)) {
      if (part.equals("..") && !parts.isEmpty()) {
        parts.remove(parts.size() - 1);
      } else if (!part.isEmpty() && !part.equals(".") && !part.equals("..")) {
        parts.add(part);
      }
    }
    return parts;
  }
}
