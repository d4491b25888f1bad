package dev.zloop.bench.internal.expect;

import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bench.internal.config.Value;
import dev.zloop.bench.internal.probe.Probe;
import dev.zloop.bus.InputException;
import dev.zloop.bus.PortType;
import dev.zloop.bus.internal.text.Quantities;
import dev.zloop.ecu.internal.yaml.YamlNode;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The values that an expectation accepts, with both ends. NaN stands for a floating drive. */
record Range(double least, double most, String words) {
  static final Key MIN = Key.of("min", Schema.QUANTITY, "The lowest value allowed.");
  static final Key MAX = Key.of("max", Schema.QUANTITY, "The highest value allowed.");
  static final Key EQUALS = Key.of("equals", Schema.TEXT, "The value, or all of a UART's text.");
  static final Key TOLERANCE =
      Key.of("tolerance", Schema.QUANTITY, "How far the value may be from \"equals\".");

  private static final Pattern WITH_UNIT =
      Pattern.compile("([+-]?[\\d.,]++(?:[eE][+-]?\\d+)?+)\\s*(\\S.*)");

  static Range read(YamlNode node, Probe probe) {
    Function<Key, Optional<Double>> given =
        key -> key.in(node).map(value -> value.as(text -> number(text, probe)));
    Optional<Double> min = given.apply(MIN);
    Optional<Double> max = given.apply(MAX);
    Optional<Double> equal = given.apply(EQUALS);
    Optional<Double> tolerance = given.apply(TOLERANCE);
    if (equal.isPresent() == (min.isPresent() || max.isPresent())) {
      throw node.error("give either \"equals\", or \"min\", \"max\" or both");
    }
    if (tolerance.isPresent()) {
      if (equal.isEmpty() || equal.get().isNaN() || !(tolerance.get() >= 0)) {
        throw node.error("\"tolerance\" goes with a number in \"equals\", and is not negative");
      }
      BigDecimal middle = BigDecimal.valueOf(equal.get());
      BigDecimal margin = BigDecimal.valueOf(tolerance.get());
      min = Optional.of(middle.subtract(margin).doubleValue());
      max = Optional.of(middle.add(margin).doubleValue());
    } else if (equal.isPresent()) {
      return new Range(equal.get(), equal.get(), show(equal.get(), probe));
    }
    double least = min.orElse(Double.NEGATIVE_INFINITY);
    double most = max.orElse(Double.POSITIVE_INFINITY);
    if (!(least <= most)) {
      throw node.error("no value lies between \"min\" and \"max\"");
    }
    String words = "within " + Probe.format(least) + " to " + show(most, probe);
    if (min.isEmpty() || max.isEmpty()) {
      words = min.isEmpty() ? "at most " + show(most, probe) : "at least " + show(least, probe);
    }
    return new Range(least, most, words);
  }

  static String show(double value, Probe probe) {
    return Probe.format(value) + (probe.unit().isEmpty() ? "" : " " + probe.unit());
  }

  private static double number(String text, Probe probe) {
    String word = text.strip().toLowerCase(Locale.ROOT);
    if (word.equals("z")
        && probe instanceof Probe.Signal s
        && s.wire().type().equals(PortType.DRIVE)) {
      return Double.NaN;
    }
    if (List.of("high", "true", "on").contains(word)) {
      return 1;
    }
    if (List.of("low", "false", "off").contains(word)) {
      return 0;
    }
    Matcher match = WITH_UNIT.matcher(text.strip());
    if (Quantities.integer(text).isPresent() || !match.matches()) {
      return Value.number(text);
    }
    if (!match.group(2).equals(probe.unit())) {
      String has = probe.unit().isEmpty() ? " has no unit" : " is in \"" + probe.unit() + "\"";
      throw new InputException("unknown unit \"" + match.group(2) + "\": " + probe.name() + has);
    }
    return Value.number(match.group(1));
  }

  boolean contains(double value) {
    return Double.isNaN(least) ? Double.isNaN(value) : value >= least && value <= most;
  }

  /** How far outside the range a value is. */
  double distance(double value) {
    return Math.max(least - value, value - most);
  }
}
