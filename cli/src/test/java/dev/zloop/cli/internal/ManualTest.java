package dev.zloop.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The README, the manual and the examples' pages agree with the files and the program. */
class ManualTest {
  private static final Pattern CODE_BLOCK = Pattern.compile("(?ms)^ *```.*?^ *```");
  private static final Pattern LINK = Pattern.compile("]\\((?!\\w+:)([^)#]*)(?:#([^)]*))?\\)");
  private static final Pattern HEADING = Pattern.compile("(?m)^#+ (.*)$");

  @Test
  void everyLinkResolves() throws IOException {
    List<Path> pages = new ArrayList<>(List.of(Command.ROOT.resolve("README.md")));
    pages.addAll(pagesIn("docs"));
    pages.addAll(pagesIn("examples"));
    List<String> broken = new ArrayList<>();
    for (Path page : pages) {
      for (String link : brokenLinks(page)) {
        broken.add(Command.ROOT.relativize(page) + " " + link);
      }
    }
    assertThat(broken).isEmpty();
  }

  @Test
  void missingFilesAndHeadingsAreFound(@TempDir Path folder) throws IOException {
    String text =
        """
        # 1. The `run` command's flags
        [good](#1-the-run-commands-flags) [good](page.md) [far](https://example.com/a#b)
        [no file](other.md) [no heading](page.md#comment)
        ```sh
        # comment
        ```
        """;
    assertThat(brokenLinks(Command.write(folder.resolve("page.md"), text)))
        .containsExactly("](other.md)", "](page.md#comment)");
  }

  @Test
  void theReadmeShowsTheRaceAsCheckPrintsIt(@TempDir Path folder) throws IOException {
    String readme = Files.readString(Command.ROOT.resolve("README.md"));
    int start = readme.indexOf("confirmed: ");
    Path firmware = Command.ROOT.resolve("examples/interrupt-nesting/controller.s");
    Command check =
        Command.zloop("check", firmware, "--part=zvc64", "--for=20ms", "--schedules", folder);
    assertThat(check.out() + check.err())
        .contains(readme.substring(start, readme.indexOf("```", start)));
  }

  private static List<Path> pagesIn(String folder) throws IOException {
    try (Stream<Path> files = Files.walk(Command.ROOT.resolve(folder))) {
      return files
          .filter(file -> file.toString().endsWith(".md"))
          .filter(file -> !Command.ROOT.relativize(file).toString().contains("node_modules"))
          .toList();
    }
  }

  private static List<String> brokenLinks(Path page) throws IOException {
    List<String> broken = new ArrayList<>();
    Matcher link = LINK.matcher(prose(page));
    while (link.find()) {
      Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
      String anchor = link.group(2);
      if (!Files.exists(target) || (anchor != null && !anchors(target).contains(anchor))) {
        broken.add(link.group());
      }
    }
    return broken;
  }

  /** The anchors that GitHub and GitLab make from a page's headings. */
  private static List<String> anchors(Path page) throws IOException {
    return HEADING
        .matcher(prose(page))
        .results()
        .map(heading -> heading.group(1).toLowerCase(Locale.ROOT))
        .map(heading -> heading.replaceAll("[^\\p{L}\\p{N} _-]", "").replace(' ', '-'))
        .toList();
  }

  private static String prose(Path page) throws IOException {
    return CODE_BLOCK.matcher(Files.readString(page)).replaceAll("");
  }
}
