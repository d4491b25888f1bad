package dev.zloop.bench.internal.init;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/**
 * The text of a bench file in the making. Prose starts with {@code "# "}, and a line that can be
 * switched on with a bare {@code "#"}.
 */
final class BenchText {
  private static final int WIDTH = 100;

  /** The parts of the file, in their order. */
  enum Section {
    FIRMWARE(""),
    SURROUNDINGS(""),
    INJECT("inject"),
    EXPECT("expect"),
    CHECKS("checks"),
    OUTPUTS("outputs");

    /** Empty if the section's lines are at the top level. */
    private final String key;

    Section(String key) {
      this.key = key;
    }
  }

  private record Line(String text, boolean isActive) {}

  /** The lines of one section. */
  static final class Block {
    private final List<Line> lines = new ArrayList<>();

    /** Adds prose. Text from the firmware or a file's name cannot break out of it. */
    Block comment(String prose) {
      var line = new StringBuilder("#");
      for (String word : Quoting.oneLine(prose).split(" ", -1)) {
        if (line.length() > 1 && line.length() + word.length() >= WIDTH) {
          lines.add(new Line(line.toString(), false));
          line.setLength(1);
        }
        line.append(' ').append(word);
      }
      lines.add(new Line(line.toString(), false));
      return this;
    }

    /** Starts a paragraph with prose. */
    Block paragraph(String prose) {
      if (!lines.isEmpty()) {
        lines.add(new Line("", false));
      }
      return comment(prose);
    }

    Block set(String yaml) {
      lines.add(new Line(yaml, true));
      return this;
    }

    /** Adds lines that the user may switch on. */
    Block offer(String yaml) {
      String indent = indentOf(yaml);
      yaml.lines()
          .forEach(
              line -> lines.add(new Line(indent + "#" + line.substring(indent.length()), false)));
      return this;
    }
  }

  private final Map<Section, Block> blocks = new EnumMap<>(Section.class);

  private static String indentOf(String yaml) {
    return " ".repeat(yaml.length() - yaml.stripLeading().length());
  }

  Block in(Section section) {
    return blocks.computeIfAbsent(section, key -> new Block());
  }

  /**
   * Turns a line of {@link #toString} into an offer, with the reason above it.
   *
   * @return false if no active line has that text
   */
  boolean withdraw(String shown, String reason) {
    for (Block block : blocks.values()) {
      for (int i = 0; i < block.lines.size(); i++) {
        Line line = block.lines.get(i);
        if (line.isActive && line.text.strip().equals(shown.strip())) {
          block.lines.remove(i);
          String indent = indentOf(line.text);
          block.lines.addAll(
              i,
              new Block()
                  .comment(reason).offer(line.text.strip()).lines.stream()
                      .map(each -> new Line(indent + each.text, false))
                      .toList());
          return true;
        }
      }
    }
    return false;
  }

  @Override
  public String toString() {
    var text = new StringBuilder();
    blocks.forEach(
        (section, block) -> {
          text.append(text.isEmpty() ? "" : "\n");
          String indent = section.key.isEmpty() ? "" : "  ";
          if (!indent.isEmpty()) {
            text.append(section.key).append(":\n");
          }
          block.lines.forEach(line -> text.append((indent + line.text).stripTrailing() + "\n"));
        });
    return text.toString();
  }
}
