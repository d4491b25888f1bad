package dev.zloop.ecu.internal.coverage;

import dev.zloop.bus.InputException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;

/** The counts of lines, functions and branches by source file, summed over any number of runs. */
public final class Coverage {
  /** The file formats, which a name's ending chooses. */
  public enum Format {
    LCOV,
    COBERTURA;

    public static Format of(Path file) {
      String name = file.toString().toLowerCase(Locale.ROOT);
      if (name.endsWith(".xml")) {
        return COBERTURA;
      }
      if (name.endsWith(".info") || name.endsWith(".lcov")) {
        return LCOV;
      }
      throw InputException.in(
          file, "a coverage file ends in .info for lcov, or .xml for Cobertura");
    }
  }

  private final SortedMap<String, FileCoverage> files = new TreeMap<>();

  public void add(Coverage other) {
    other.files.forEach(this::add);
  }

  void add(String path, FileCoverage counts) {
    files.computeIfAbsent(path, unused -> new FileCoverage(counts.found)).add(counts);
  }

  public Share lines() {
    return total(FileCoverage::lineShare);
  }

  public Share functions() {
    return total(FileCoverage::functionShare);
  }

  public Share branches() {
    return total(FileCoverage::branchShare);
  }

  /** The build's paths of the files that are not on this computer. */
  public List<String> missingSources() {
    return files.entrySet().stream()
        .filter(file -> !file.getValue().found)
        .map(Map.Entry::getKey)
        .toList();
  }

  /** Only the files that are on this computer, since viewers fail on others; all if none is. */
  public Coverage viewable() {
    var viewable = new Coverage();
    files.forEach(
        (path, counts) -> {
          if (counts.found) {
            viewable.add(path, counts);
          }
        });
    return viewable.files.isEmpty() ? this : viewable;
  }

  public String text(Format format) {
    return format == Format.LCOV ? Lcov.text(files) : Cobertura.text(files);
  }

  /** The three totals in words. */
  public String summary() {
    return String.join(
        ", ",
        lines().describe("lines"),
        functions().describe("functions"),
        branches().describe("branches"));
  }

  private Share total(Function<FileCoverage, Share> share) {
    return files.values().stream().map(share).reduce(Share.NONE, Share::plus);
  }
}
