package dev.zloop.ecu.internal.part;

import dev.zloop.ecu.internal.yaml.YamlNode;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Text such as {@code TIM0.ch(0-3) -> INT.tim0ch(0-3)}, which stands for one text a number. */
final class Ranges {
  private static final int MAX_LENGTH = 256;
  private static final Pattern RANGE = Pattern.compile("\\((\\d{1,3})-(\\d{1,3})\\)");

  private Ranges() {}

  /** Every text that this one stands for. */
  static List<String> expand(YamlNode node) {
    List<String> all = new ArrayList<>();
    int count = count(node);
    for (int index = 0; index < count; index++) {
      all.add(pick(node, index, count));
    }
    return all;
  }

  /** The length of the first range, or 1 if there is none. */
  static int count(YamlNode node) {
    if (node.text().indexOf('(') < 0) {
      return 1;
    }
    Matcher range = RANGE.matcher(node.text());
    return range.find() ? length(range, node) : 1;
  }

  /** The text with each range, which must be {@code count} long, replaced by one of its numbers. */
  static String pick(YamlNode node, int index, int count) {
    String text = node.text();
    if (text.indexOf('(') < 0) {
      return text;
    }
    var picked = new StringBuilder();
    Matcher range = RANGE.matcher(text);
    while (range.find()) {
      if (length(range, node) != count) {
        throw node.error(
            "the range " + range.group() + " must hold " + count + " numbers, as the first does");
      }
      range.appendReplacement(picked, Integer.toString(Integer.parseInt(range.group(1)) + index));
    }
    return range.appendTail(picked).toString();
  }

  private static int length(Matcher range, YamlNode node) {
    int length = Integer.parseInt(range.group(2)) - Integer.parseInt(range.group(1)) + 1;
    if (length < 1 || length > MAX_LENGTH) {
      throw node.error("the range " + range.group() + " must rise, by less than " + MAX_LENGTH);
    }
    return length;
  }
}
