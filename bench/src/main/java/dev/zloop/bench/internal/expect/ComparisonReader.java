package dev.zloop.bench.internal.expect;

import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bench.internal.config.Value;
import dev.zloop.bench.internal.expect.Comparison.Bound;
import dev.zloop.bench.internal.probe.Probe;
import dev.zloop.bench.internal.probe.VariableProbe;
import dev.zloop.bus.InputException;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Region;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.image.Symbol;
import dev.zloop.ecu.internal.place.Place;
import dev.zloop.ecu.internal.yaml.YamlNode;
import dev.zloop.ecu.internal.yaml.YamlScalar;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;

/**
 * Reads {@code equals}, {@code tolerance}, {@code min} and {@code max}, for expectations and
 * checks.
 */
public final class ComparisonReader {
  private static final Schema VARIABLE =
      Schema.section(Probe.VARIABLE.required(), Probe.SIZE, Probe.SIGNED);
  private static final Schema LIMIT = new Schema.Either(Schema.QUANTITY, VARIABLE);
  static final Key MIN =
      Key.of("min", LIMIT, "The lowest value allowed: a number, or another variable.");
  static final Key MAX =
      Key.of("max", LIMIT, "The highest value allowed: a number, or another variable.");
  static final Key EQUALS =
      Key.of(
          "equals",
          new Schema.Either(Schema.TEXT, VARIABLE),
          "A number, an enum's constant, another variable, or all of a UART's text.");
  static final Key TOLERANCE =
      Key.of("tolerance", Schema.QUANTITY, "How far the value may be from \"equals\".");
  public static final List<Key> KEYS = List.of(EQUALS, TOLERANCE, MIN, MAX);

  private static final List<String> TRUE = List.of("high", "true", "on");
  private static final List<String> FALSE = List.of("low", "false", "off");

  private final Probe subject;

  private ComparisonReader(Probe subject) {
    this.subject = subject;
  }

  public static Comparison read(YamlNode node, Probe subject) {
    return new ComparisonReader(subject).comparison(node);
  }

  private Comparison comparison(YamlNode node) {
    Optional<Bound> min = MIN.in(node).map(this::bound);
    Optional<Bound> max = MAX.in(node).map(this::bound);
    Optional<Bound> equal = EQUALS.in(node).map(this::bound);
    if (equal.isPresent() == (min.isPresent() || max.isPresent())) {
      throw node.error("give either \"equals\", or \"min\", \"max\" or both");
    }
    Optional<Double> tolerance = TOLERANCE.in(node).map(given -> given.as(this::number));
    if (tolerance.isPresent()) {
      Bound middle = equal.filter(given -> given.name().isEmpty()).orElse(Bound.of(Double.NaN));
      if (Double.isNaN(middle.get()) || !(tolerance.get() >= 0)) {
        throw node.error("\"tolerance\" goes with a number in \"equals\", and is not negative");
      }
      BigDecimal margin = BigDecimal.valueOf(tolerance.get());
      min = Optional.of(Bound.of(BigDecimal.valueOf(middle.get()).subtract(margin).doubleValue()));
      max = Optional.of(Bound.of(BigDecimal.valueOf(middle.get()).add(margin).doubleValue()));
    } else if (equal.isPresent()) {
      return new Comparison(subject, equal.get(), equal.get(), describe(equal.get()));
    }
    Bound least = min.orElse(Bound.of(Double.NEGATIVE_INFINITY));
    Bound most = max.orElse(Bound.of(Double.POSITIVE_INFINITY));
    if (least.name().isEmpty() && most.name().isEmpty() && !(least.get() <= most.get())) {
      throw node.error("no value lies between \"min\" and \"max\"");
    }
    String description;
    if (min.isEmpty() || max.isEmpty()) {
      description = min.isEmpty() ? "at most " + describe(most) : "at least " + describe(least);
    } else {
      description =
          "within "
              + (least.name().isEmpty() ? Probe.format(least.get()) : least.name())
              + " to "
              + describe(most);
    }
    return new Comparison(subject, least, most, description);
  }

  private String describe(Bound bound) {
    return bound.name().isEmpty() ? subject.withUnit(bound.get()) : bound.name();
  }

  private Bound bound(YamlNode given) {
    if (!(subject instanceof VariableProbe variable)) {
      return Bound.of(given.as(this::number));
    }
    if (given instanceof YamlScalar) {
      OptionalLong constant = variable.variable().format().constant(given.text().strip());
      if (constant.isPresent()) {
        return new Bound(given.text(), constant::getAsLong, false);
      }
      if (isNumber(given.text(), variable.chip())) {
        return Bound.of(given.as(this::number));
      }
      OptionalInt symbol = given.as(text -> constantSymbol(text, variable));
      if (symbol.isPresent()) {
        return new Bound(given.text(), symbol::getAsInt, false);
      }
    }
    VariableProbe other = variable.other(given);
    return new Bound(other.name(), other::read, true);
  }

  /** Refuses an unknown name, which beside an enum was probably meant for one of its constants. */
  private static OptionalInt constantSymbol(String text, VariableProbe subject) {
    try {
      if (!subject.chip().variable(text).isFixed()) {
        return OptionalInt.empty();
      }
    } catch (InputException unknown) {
      String hint = text.matches("\\w+") ? subject.variable().format().hint(text) : "";
      throw hint.isEmpty()
          ? unknown
          : new InputException("no constant or symbol \"" + text + "\"" + hint);
    }
    Place place = subject.chip().place(text);
    return place.isConstant() && place.size() == 0
        ? OptionalInt.of(place.address())
        : OptionalInt.empty();
  }

  /**
   * A word such as {@code high} is one, unless the firmware has a variable or constant of that
   * name.
   */
  private static boolean isNumber(String text, Chip chip) {
    String word = text.strip().toLowerCase(Locale.ROOT);
    if (TRUE.contains(word) || FALSE.contains(word)) {
      return chip.images()
          .symbols()
          .find(text)
          .filter(
              symbol ->
                  symbol.kind() == Symbol.Kind.CONSTANT
                      || chip.board().space().regionAt(symbol.address()) == Region.RAM)
          .isEmpty();
    }
    return word.matches("[-+$.,\\d].*");
  }

  private double number(String text) {
    String word = text.strip().toLowerCase(Locale.ROOT);
    if (word.equals("z")
        && subject instanceof Probe.Signal signal
        && signal.wire().type().equals(PortType.DRIVE)) {
      return Double.NaN;
    }
    // A database may well give "Off" to 1, so where values have names, only those count.
    if (subject instanceof Probe.Signal signal && !signal.wire().meaning().valueNames().isEmpty()) {
      return Value.ofPort(text, signal.wire(), subject.name());
    }
    if (TRUE.contains(word) || FALSE.contains(word)) {
      return TRUE.contains(word) ? 1 : 0;
    }
    return Value.number(text, subject.unit(), subject.name());
  }
}
