import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * Gathers a folder of licence texts for each library, and fails if one would lack its terms.
 *
 * <p>Arguments: THIRD-PARTY.txt; the folder with the libraries' jars, POMs and source jars and with
 * standard-texts.jar; the folder to fill; and the libraries that publish no copyright line.
 */
public final class Licences {
  /**
   * @param words are in its terms, and in no mere reference to them
   * @param standardTexts none if the terms begin with each holder's own copyright line
   */
  private record Licence(String words, List<String> standardTexts) {}

  private static final Licence BSD =
      new Licence("Redistribution and use in source and binary forms", List.of());

  /** By the names that the POM's licenseMerges give. The LGPL is an addition to the GPL. */
  private static final Map<String, Licence> KNOWN =
      Map.of(
          "Apache-2.0", new Licence("TERMS AND CONDITIONS FOR USE", List.of("apache_v2")),
          "EPL-2.0", new Licence("THE ACCOMPANYING PROGRAM IS PROVIDED", List.of("epl_only_v2")),
          "LGPL-3.0", new Licence("Additional Definitions", List.of("lgpl_v3", "gpl_v3")),
          "MIT", new Licence("Permission is hereby granted, free of charge", List.of()),
          "BSD-2-Clause", BSD,
          "BSD-3-Clause", BSD);

  private static final Pattern ENTRY =
      Pattern.compile("(?m)^[\\w.-]+:([\\w.-]+):(\\S+)\\R((?:  .*\\R?)*)");
  private static final Pattern DECLARED = Pattern.compile("(?m)^  Licence: (.*)");
  private static final String LEGAL_FILE =
      "(?i)(?!.*\\.class$)(.*/)?([^/]*(licen[sc]e|notice|copying)[^/]*|AL2\\.0|LGPL[\\d.]*)";
  private static final Pattern CODE_STARTS =
      Pattern.compile("(?m)^(package |syntax |edition |<project)");
  private static final Pattern DEVELOPER = Pattern.compile("(?s)<developer>.*?<name>(.*?)</name>");

  private final Path artifacts;
  private final String name;
  private final Map<String, byte[]> texts = new TreeMap<>();

  private Licences(Path artifacts, String name) {
    this.artifacts = artifacts;
    this.name = name;
  }

  public static void main(String[] arguments) throws IOException {
    Path output = Path.of(arguments[2]);
    List<String> withoutCopyright = List.of(arguments).subList(3, arguments.length);
    delete(output);
    boolean complete = true;
    for (MatchResult entry :
        ENTRY.matcher(Files.readString(Path.of(arguments[0]))).results().toList()) {
      var library = new Licences(Path.of(arguments[1]), entry.group(1) + "-" + entry.group(2));
      List<String> declared =
          DECLARED.matcher(entry.group(3)).results().map(each -> each.group(1)).toList();
      if (library.gather(declared, withoutCopyright.contains(entry.group(1)))) {
        library.write(output);
      } else {
        System.err.println(library.name + ": found no text of " + declared + "; see dist/pom.xml");
        complete = false;
      }
    }
    System.exit(complete ? 0 : 1);
  }

  /** Several licences are a choice, so the terms of one are enough. */
  private boolean gather(List<String> declared, boolean lacksCopyright) throws IOException {
    read(name + ".jar", LEGAL_FILE)
        .forEach(
            (path, text) ->
                texts.put(
                    path.replaceFirst("^META-INF/(resources/webjars/[^/]+/[^/]+/)?", "")
                        .replace('/', '_'),
                    text));
    addHeaders(
        "source-headers.txt",
        read(name + "-sources.jar", ".*\\.java").values(),
        "Copyright|\\u00A9");
    for (String each : declared) {
      Licence licence = KNOWN.get(each);
      if (licence != null && !hasTerms(licence)) {
        addTerms(licence);
      }
    }
    if (lacksCopyright && declared.contains("MIT") && !hasTerms(KNOWN.get("MIT"))) {
      addMitWithoutCopyright();
    }
    return declared.stream().filter(KNOWN::containsKey).map(KNOWN::get).anyMatch(this::hasTerms);
  }

  private void addTerms(Licence licence) throws IOException {
    for (String standard : licence.standardTexts()) {
      texts.put(standard + ".txt", standardText(standard + "/license.txt"));
    }
    if (!hasTerms(licence)) {
      List<byte[]> files = new ArrayList<>(read(name + ".jar", ".*\\.proto").values());
      files.add(pom());
      addHeaders("file-headers.txt", files, licence.words());
    }
  }

  private void addMitWithoutCopyright() throws IOException {
    List<String> developers =
        DEVELOPER.matcher(text(pom())).results().map(each -> each.group(1)).toList();
    String template = text(standardText("mit/license.txt.ftl"));
    String terms =
        "%s is published under the MIT licence with no copyright line. Its POM names as developers: %s.\n\n%s"
            .formatted(
                name,
                String.join(", ", developers),
                template.substring(template.indexOf("Permission")));
    texts.put("mit.txt", terms.getBytes(StandardCharsets.UTF_8));
  }

  /** Keeps the different comments that open these files and hold a match of {@code wanted}. */
  private void addHeaders(String file, Iterable<byte[]> sources, String wanted) {
    Set<String> headers = new LinkedHashSet<>();
    for (byte[] source : sources) {
      Matcher code = CODE_STARTS.matcher(text(source));
      String header = code.find() ? text(source).substring(0, code.start()) : "";
      if (Pattern.compile(wanted).matcher(header).find()) {
        headers.add(
            header.replaceAll("(?m)^(<\\?xml.*|<!--|-->| ?\\*/|/\\*+ ?|// ?| \\* ?)", "").strip()
                + "\n");
      }
    }
    if (!headers.isEmpty()) {
      texts.put(file, String.join("\n----\n\n", headers).getBytes(StandardCharsets.UTF_8));
    }
  }

  private boolean hasTerms(Licence licence) {
    return texts.values().stream()
        .anyMatch(each -> text(each).replaceAll("\\s+", " ").contains(licence.words()));
  }

  private byte[] pom() throws IOException {
    return Files.readAllBytes(artifacts.resolve(name + ".pom"));
  }

  private byte[] standardText(String path) throws IOException {
    return read("standard-texts.jar", Pattern.quote("META-INF/licenses/" + path))
        .values()
        .iterator()
        .next();
  }

  /** By path, the files that match; none if there is no such jar. */
  private Map<String, byte[]> read(String jar, String pattern) throws IOException {
    Map<String, byte[]> found = new TreeMap<>();
    if (Files.exists(artifacts.resolve(jar))) {
      try (var zip = new ZipFile(artifacts.resolve(jar).toFile())) {
        for (ZipEntry entry :
            zip.stream().filter(each -> each.getName().matches(pattern)).toList()) {
          found.put(entry.getName(), zip.getInputStream(entry).readAllBytes());
        }
      }
    }
    return found;
  }

  private void write(Path output) throws IOException {
    Path folder = Files.createDirectories(output.resolve(name));
    for (Map.Entry<String, byte[]> text : texts.entrySet()) {
      Files.write(folder.resolve(text.getKey()), text.getValue());
    }
  }

  private static String text(byte[] bytes) {
    return new String(bytes, StandardCharsets.UTF_8);
  }

  /** An earlier build may have had other libraries. */
  private static void delete(Path folder) throws IOException {
    if (Files.exists(folder)) {
      try (Stream<Path> all = Files.walk(folder)) {
        for (Path each : all.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(each);
        }
      }
    }
  }
}
