package dev.zloop.bridge.internal.sensor;

import dev.zloop.bus.internal.text.Quantities;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * An NMEA 0183 sentence. Each field has a label such as {@code GGA.9}, and the usual ones a word.
 */
final class NmeaLine {
  private static final Pattern SENTENCE =
      Pattern.compile("\\$([A-Z][A-Z\\d]{2,9},[^*$]*)(?:\\*(\\p{XDigit}{2}))?");
  private static final Pattern ANGLE = Pattern.compile("(\\d{1,3})(\\d\\d(?:\\.\\d+)?)");
  private static final int MINUTES = 60;
  private static final double METRES_PER_MILE = 1852;

  private final List<String> words;
  private final List<Cell> cells = new ArrayList<>();

  private NmeaLine(List<String> words) {
    this.words = words;
  }

  static boolean isOne(String line) {
    return SENTENCE.matcher(line).matches();
  }

  static List<Cell> split(String line) {
    MatchResult sentence = SENTENCE.matcher(line).results().findFirst().orElseThrow();
    int sum = sentence.group(1).chars().reduce(0, (a, b) -> a ^ b);
    if (sentence.group(2) != null && Integer.parseInt(sentence.group(2), 16) != sum) {
      throw new Unreadable(Skip.NOISE, "its checksum should be %02X".formatted(sum), true);
    }
    return new NmeaLine(List.of(sentence.group(1).split(",", -1))).cells();
  }

  private List<Cell> cells() {
    // Two letters name the talker, except in a maker's own sentences.
    String type =
        word(0).length() == 5 && !word(0).startsWith("P") ? word(0).substring(2) : word(0);
    for (int i = 1; i < words.size(); i++) {
      add(type + "." + i, i, "");
    }
    if (type.equals("GGA")) {
      add("satellites", 7, "");
      if (word(6).matches("[1-9]")) {
        addPosition(2);
        add("hdop", 8, "");
        add("altitude", 9, "m");
      }
    } else if (type.equals("RMC") && word(2).equals("A")) {
      addPosition(3);
      addSpeed(7);
      add("course", 8, "deg");
    } else if (type.equals("GLL") && word(6).equals("A")) {
      addPosition(1);
    }
    return cells;
  }

  private String word(int index) {
    return index < words.size() ? words.get(index) : "";
  }

  private void add(String label, int index, String unit) {
    if (!word(index).isEmpty()) {
      cells.add(new Cell(label, word(index), unit));
    }
  }

  private void addPosition(int index) {
    addAngle("latitude", index, "N", "S");
    addAngle("longitude", index + 2, "E", "W");
  }

  private void addAngle(String label, int index, String positive, String negative) {
    Matcher angle = ANGLE.matcher(word(index));
    if (angle.matches() && List.of(positive, negative).contains(word(index + 1))) {
      double degrees =
          Integer.parseInt(angle.group(1)) + Double.parseDouble(angle.group(2)) / MINUTES;
      cells.add(
          new Cell(
              label,
              Double.toString(word(index + 1).equals(positive) ? degrees : -degrees),
              "deg"));
    }
  }

  private void addSpeed(int index) {
    Quantities.decimal(word(index))
        .ifPresent(
            knots -> {
              double metresPerHour = knots.doubleValue() * METRES_PER_MILE;
              cells.add(
                  new Cell(
                      "speed",
                      knots
                          + " kn "
                          + metresPerHour / 1000
                          + " km/h "
                          + metresPerHour / 3600
                          + " m/s",
                      ""));
            });
  }
}
