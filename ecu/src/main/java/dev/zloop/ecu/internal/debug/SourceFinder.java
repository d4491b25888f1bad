package dev.zloop.ecu.internal.debug;

import dev.zloop.bus.InputException;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * Finds source files on this computer, although the build named them on another. It tries the
 * folders that the user gave, the build's own path, and then the project around the image. Among
 * files of the right name, the one whose folders agree furthest wins, and a tie finds nothing.
 */
public final class SourceFinder {
  private static final int MAX_ENTRIES = 50_000;

  /** CodeWarrior puts the image in FLASH, and linked folders often lie beside the project. */
  private static final int LEVELS_ABOVE_IMAGE = 2;

  private final List<Path> folders = new ArrayList<>();
  private final Map<Path, Map<String, List<Path>>> listings = new HashMap<>();
  private final Map<SourceFile, Optional<Path>> found = new HashMap<>();

  /** Adds a folder to search, with all that is below it. */
  public SourceFinder addFolder(Path folder) {
    if (!Files.isDirectory(folder)) {
      throw InputException.in(folder, Files.exists(folder) ? "not a folder" : "no such folder");
    }
    folders.add(folder.toAbsolutePath().normalize());
    found.clear();
    return this;
  }

  /** The file's absolute path here. */
  public Optional<Path> find(SourceFile file) {
    return found.computeIfAbsent(file, this::search);
  }

  /** Those of {@code files} that are found as this file, which an editor has open. */
  public List<SourceFile> filesAt(Path local, Collection<SourceFile> files) {
    String name = String.valueOf(local.getFileName());
    return files.stream()
        .filter(file -> file.name().equalsIgnoreCase(name))
        .filter(file -> find(file).filter(path -> isSame(path, local)).isPresent())
        .toList();
  }

  private Optional<Path> search(SourceFile file) {
    Optional<Path> given = best(file, folders, 1);
    if (given.isPresent()) {
      return given;
    }
    // A path that starts with two slashes would make Windows call another computer.
    Optional<Path> own = existing(file.path().startsWith("//") ? "" : file.path());
    if (own.isPresent()) {
      return own;
    }
    Path folder = existing(file.image()).map(Path::getParent).orElse(null);
    for (int level = 0; level <= LEVELS_ABOVE_IMAGE; level++) {
      if (folder == null || folder.getParent() == null) {
        break;
      }
      // Outside the project, the name alone could be that of another project's file.
      Optional<Path> near = best(file, List.of(folder), level < LEVELS_ABOVE_IMAGE ? 1 : 3);
      if (near.isPresent()) {
        return near;
      }
      folder = folder.getParent();
    }
    return Optional.empty();
  }

  private Optional<Path> best(SourceFile file, List<Path> roots, int fewestParts) {
    List<Path> best = new ArrayList<>();
    int most = fewestParts;
    for (Path root : roots) {
      for (Path path :
          listings
              .computeIfAbsent(root, SourceFinder::list)
              .getOrDefault(file.name().toLowerCase(Locale.ROOT), List.of())) {
        int parts = file.commonEnd(SourceFile.parts(path.toString().replace('\\', '/')));
        if (parts > most) {
          most = parts;
          best.clear();
        }
        if (parts == most && !best.contains(path)) {
          best.add(path);
        }
      }
    }
    return best.size() == 1 ? Optional.of(best.get(0)) : Optional.empty();
  }

  /** The files below a folder by their names in lower case, the nearest first up to the limit. */
  private static Map<String, List<Path>> list(Path root) {
    Map<String, List<Path>> files = new HashMap<>();
    Deque<Path> waiting = new ArrayDeque<>(List.of(root));
    int entries = 0;
    while (!waiting.isEmpty() && entries < MAX_ENTRIES) {
      for (Path path : entries(waiting.remove())) {
        entries++;
        String name = String.valueOf(path.getFileName()).toLowerCase(Locale.ROOT);
        if (!Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
          files.computeIfAbsent(name, key -> new ArrayList<>(1)).add(path);
        } else if (!name.startsWith(".")) {
          waiting.add(path);
        }
      }
    }
    files.values().forEach(paths -> paths.removeIf(path -> !Files.isRegularFile(path)));
    return files;
  }

  /** Nothing for a folder that cannot be read. */
  private static List<Path> entries(Path folder) {
    List<Path> entries = new ArrayList<>();
    try (DirectoryStream<Path> stream = Files.newDirectoryStream(folder)) {
      for (Path path : stream) {
        if (entries.size() == MAX_ENTRIES) {
          break;
        }
        entries.add(path);
      }
    } catch (IOException | DirectoryIteratorException unreadable) {
      return List.of();
    }
    entries.sort(null);
    return entries;
  }

  private static Optional<Path> existing(String path) {
    try {
      return Optional.of(Path.of(path).toAbsolutePath().normalize()).filter(Files::isRegularFile);
    } catch (InvalidPathException foreign) {
      return Optional.empty();
    }
  }

  private static boolean isSame(Path one, Path other) {
    try {
      return Files.isSameFile(one, other);
    } catch (IOException missing) {
      return false;
    }
  }
}
