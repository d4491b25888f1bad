package dev.zloop.ecu.internal.part;

import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.text.Quantities;
import dev.zloop.bus.internal.text.Spelling;
import dev.zloop.ecu.internal.yaml.Yaml;
import dev.zloop.ecu.internal.yaml.YamlMap;
import dev.zloop.ecu.internal.yaml.YamlNode;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds built-in parts by name and reads users' part files. */
public final class Parts {
  public static final String DEFAULT = "MC9S12ZVC192";

  private static final int VERSION = 1;
  private static final String PREFIX = "MC9S12";
  private static final Pattern TYPED_PREFIX = Pattern.compile("^(?:(?:MC9|S9|9)?S12|S912)");

  /** The short name of a part with this CPU, whether or not its family is built in. */
  private static final Pattern S12Z_PART = Pattern.compile("(ZV[A-Z]+|MM9Z1)(?:[\\d_IJ-].*)?");

  private Parts() {}

  /** A part by name ({@code MC9S12ZVC64}, {@code S12ZVC64}, {@code zvc64}) or from a part file. */
  public static Part find(String nameOrPath) {
    if (namesFile(nameOrPath)) {
      try {
        return read(Path.of(nameOrPath));
      } catch (InvalidPathException e) {
        throw InputException.in(nameOrPath, "not a valid file name: " + e.getReason());
      }
    }
    return familyOfPart(nameOrPath).part(fullName(nameOrPath));
  }

  /** Whether a name such as MC9S12ZVL48 is of a built-in family, be it a part or not. */
  public static boolean hasFamilyOf(String name) {
    return Family.nameFor(shortName(name)).isPresent();
  }

  /** Whether {@link #find} takes this for a path. */
  public static boolean namesFile(String nameOrPath) {
    return nameOrPath.contains("/") || nameOrPath.contains("\\") || nameOrPath.contains(".");
  }

  /** The built-in parts, family by family and from the smallest up. */
  public static List<Part> all() {
    List<Part> parts = new ArrayList<>();
    for (String name : Family.NAMES) {
      var family = new Family(name);
      for (String part : family.partNames()) {
        parts.add(family.part(part));
      }
    }
    return List.copyOf(parts);
  }

  /** Reads a user's part file, which extends a built-in part or family. */
  public static Part read(Path path) {
    YamlMap file = Yaml.read(path).map();
    requireVersion(file);
    file.allowOnly(
        "version",
        "name",
        "extends",
        "memory",
        "without",
        "modules",
        "wires",
        "defaultWires",
        "vectors",
        "registers",
        "pins",
        "aliases");
    YamlNode parent = file.get("extends");
    String parentName = shortName(parent.text());
    Evidence evidence = Evidence.USER;
    PartBuilder builder;
    if (Family.NAMES.contains(parentName)) {
      builder = new Family(parentName).builder();
    } else {
      Family family = parent.as(Parts::familyOfPart);
      builder = family.builder(PREFIX + parentName);
      if (file.section("memory").entries().isEmpty()) {
        evidence = family.evidence(PREFIX + parentName);
      }
    }
    builder.applyUsers(file);
    String stem = String.valueOf(path.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
    return builder.build(file.has("name") ? name(file.get("name")) : stem, evidence, parent);
  }

  /** A file does not say which code page it is in, so other characters could come out garbled. */
  private static String name(YamlNode node) {
    if (!node.text().matches("[ -~]{1,64}")) {
      throw node.isNot("1 to 64 printable ASCII characters");
    }
    return node.text();
  }

  static void requireVersion(YamlMap file) {
    if (!file.has("version")) {
      throw file.error("a part file needs the line \"version: " + VERSION + "\"");
    }
    YamlNode version = file.get("version");
    if (Quantities.decimal(version.text()).filter(n -> n.doubleValue() == VERSION).isEmpty()) {
      throw version.isNot(VERSION + ", the only version of part files that this zloop reads");
    }
  }

  private static Family familyOfPart(String typed) {
    String wanted = shortName(typed);
    Optional<Family> family = Family.nameFor(wanted).map(Family::new);
    if (family.isPresent() && family.get().has(PREFIX + wanted)) {
      return family.get();
    }
    Matcher other = S12Z_PART.matcher(wanted);
    if (family.isEmpty() && other.matches()) {
      throw new InputException(
          "no part \""
              + typed
              + "\": the "
              + other.group(1)
              + " family is not built in, and no other can stand in for it;"
              + " \"zloop parts\" lists those that are, and a part file can describe another");
    }
    List<Family> near =
        family.map(List::of).orElseGet(() -> Family.NAMES.stream().map(Family::new).toList());
    throw new InputException("no part \"" + typed + "\"" + hint(wanted, near));
  }

  private static String hint(String wanted, List<Family> families) {
    List<String> names = new ArrayList<>();
    families.forEach(family -> family.partNames().forEach(part -> names.add(shortName(part))));
    List<String> members =
        names.stream()
            .filter(
                name ->
                    Family.NAMES.contains(wanted)
                        || name.matches(Pattern.quote(wanted) + "(?<!\\d)\\d+"))
            .map(name -> PREFIX + name)
            .toList();
    if (!members.isEmpty()) {
      return "; that is a family, whose parts are " + String.join(", ", members);
    }
    // Order numbers add mask set, temperature and package, and shorten 128 to 12.
    return names.stream()
        .filter(
            name -> wanted.matches(name + "[A-Z].*") || name.matches(Pattern.quote(wanted) + "\\d"))
        .findFirst()
        .or(() -> Spelling.nearest(wanted, names))
        .map(name -> "; did you mean \"" + PREFIX + name + "\"?")
        .orElse("; \"zloop parts\" lists them, and a part file's name ends in .yaml");
  }

  private static String fullName(String typed) {
    return PREFIX + shortName(typed);
  }

  private static String shortName(String typed) {
    return TYPED_PREFIX.matcher(typed.strip().toUpperCase(Locale.ROOT)).replaceFirst("");
  }
}
