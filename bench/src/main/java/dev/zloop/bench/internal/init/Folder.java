package dev.zloop.bench.internal.init;

import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.text.InputFile;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;

/** The folder that gets the new files. It only ever gains files, and all of them or none. */
final class Folder {
  private final Path path;

  Folder(Path path) {
    if (!Files.isDirectory(path)) {
      throw InputException.in(path, Files.exists(path) ? "not a folder" : "no such folder");
    }
    this.path = path;
  }

  Path resolve(String name) {
    return path.resolve(name);
  }

  /** A link that leads nowhere counts too. */
  boolean has(String name) {
    return Files.exists(resolve(name), LinkOption.NOFOLLOW_LINKS);
  }

  /** The top of the git checkout that this folder is in, or else this folder. */
  Folder top() {
    for (Path at = real(path); at != null; at = at.getParent()) {
      if (Files.exists(at.resolve(".git"))) {
        return new Folder(at);
      }
    }
    return this;
  }

  boolean isSame(Folder other) {
    return real(path).equals(real(other.path));
  }

  /**
   * How a file in this folder names {@code file}, with forward slashes. The name is relative unless
   * the two have no folder in common.
   */
  String nameOf(Path file) {
    Path from = path.toAbsolutePath().normalize();
    Path typed = file.toAbsolutePath();
    Path to = typed.normalize();
    // A link within the folder stays in the name, but ".." means something else behind a link.
    if (!to.startsWith(from) || !to.equals(typed) && !real(to).equals(real(typed))) {
      from = real(path);
      to = real(typed);
    }
    boolean related =
        to.startsWith(from.getNameCount() == 0 ? from : from.getRoot().resolve(from.getName(0)));
    String name = (related ? from.relativize(to) : to).toString().replace(File.separatorChar, '/');
    if (!Quoting.oneLine(name).equals(name)) {
      throw InputException.in(file, "a bench file cannot name a path with a control character");
    }
    return name.isEmpty() ? "." : name;
  }

  boolean holds(Path file) {
    String name = nameOf(file);
    return !Path.of(name).isAbsolute() && !Path.of(name).startsWith("..");
  }

  /** With the links among its folders resolved. A file keeps its own name, and need not exist. */
  private static Path real(Path file) {
    Path absolute = file.toAbsolutePath();
    try {
      Path parent = absolute.getParent();
      return parent == null || Files.isDirectory(absolute)
          ? absolute.toRealPath()
          : parent.toRealPath().resolve(absolute.getFileName());
    } catch (IOException e) {
      return absolute.normalize();
    }
  }

  /** Makes new files, by name, and the folders that they need. */
  void create(Map<String, String> texts) {
    Deque<Path> made = new ArrayDeque<>();
    Path current = path;
    try {
      for (Map.Entry<String, String> file : texts.entrySet()) {
        current = path;
        String[] steps = file.getKey().split("/", -1);
        for (int i = 0; i < steps.length - 1; i++) {
          current = current.resolve(steps[i]);
          if (!Files.isDirectory(current)) {
            made.push(Files.createDirectory(current));
          }
        }
        current = resolve(file.getKey());
        try (OutputStream out = Files.newOutputStream(current, StandardOpenOption.CREATE_NEW)) {
          made.push(current);
          out.write(file.getValue().getBytes(StandardCharsets.UTF_8));
        }
      }
    } catch (IOException e) {
      List<Path> left = made.stream().filter(each -> !each.toFile().delete()).toList();
      throw InputException.in(
          current,
          "cannot create it: "
              + (e instanceof FileAlreadyExistsException
                  ? "a file is in the way"
                  : InputFile.reason(e))
              + (left.isEmpty() ? "; nothing was written" : "; left behind: " + left));
    }
  }
}
