package dev.zloop.bench.internal.interrupts.feature;

import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bench.internal.interrupts.InterruptMonitor;
import dev.zloop.bench.internal.interrupts.check.Check;
import dev.zloop.bench.internal.interrupts.check.Condition;
import dev.zloop.bench.internal.probe.Probe;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.place.Place;
import dev.zloop.ecu.internal.yaml.YamlNode;
import dev.zloop.ecu.internal.yaml.YamlScalar;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;

/** Reads a check that compares a variable with numbers or with other variables. */
final class ConditionReader {
  private static final Schema BOUND =
      new Schema.Either(
          Schema.QUANTITY, Schema.section(Probe.VARIABLE.required(), Probe.SIZE, Probe.SIGNED));
  private static final Key MIN = Key.of("min", BOUND, "A number, or another variable.");
  private static final Key MAX = Key.of("max", BOUND, "A number, or another variable.");
  private static final Key EQUALS = Key.of("equals", BOUND, "A number, or another variable.");
  private static final Key ON_ENTRY =
      Key.of("on-entry", Schema.TEXT, "Compare only as this vector's handler starts.");
  private static final Key ON_RETURN =
      Key.of("on-return", Schema.TEXT, "Compare only as this vector's handler ends.");

  static final List<Key> KEYS =
      List.of(Probe.VARIABLE, Probe.SIZE, Probe.SIGNED, MIN, MAX, EQUALS, ON_ENTRY, ON_RETURN);

  /** {@code accepts} takes the sign of the variable less the bound. */
  private record Bound(
      String words, LongSupplier value, IntPredicate accepts, Optional<String> variable) {}

  private final Chip chip;
  private final YamlNode node;
  private final Probe.Variable variable;
  private final List<Bound> bounds = new ArrayList<>();

  private ConditionReader(Chip chip, YamlNode node) {
    this.chip = chip;
    this.node = node;
    variable = Probe.Variable.find(chip, node);
    bound(EQUALS, "", sign -> sign == 0);
    bound(MIN, "at least ", sign -> sign >= 0);
    bound(MAX, "at most ", sign -> sign <= 0);
    if (bounds.isEmpty() || (bounds.size() > 1 && EQUALS.in(node).isPresent())) {
      throw node.error("give either \"equals\", or \"min\", \"max\" or both");
    }
  }

  static Check read(Chip chip, YamlNode node) {
    var reader = new ConditionReader(chip, node);
    InterruptMonitor monitor = InterruptMonitor.of(chip);
    boolean chosen = ON_ENTRY.in(node).isPresent() || ON_RETURN.in(node).isPresent();
    Function<Key, Integer> moment =
        key ->
            key.in(node)
                .map(name -> name.as(text -> monitor.names().vector(text)))
                .orElse(chosen ? Condition.NONE : Condition.ANY);
    String words = reader.bounds.stream().map(Bound::words).collect(Collectors.joining(" and "));
    return monitor.condition(
        reader.variable.name() + " is " + words,
        reader::offence,
        moment.apply(ON_ENTRY),
        moment.apply(ON_RETURN));
  }

  private void bound(Key key, String relation, IntPredicate accepts) {
    YamlNode given = key.in(node).orElse(null);
    if (given == null) {
      return;
    }
    if (given instanceof YamlScalar) {
      String words = relation + given.text();
      if (given.text().matches("\\s*[-+$\\d].*")) {
        long number = given.integer(Integer.MIN_VALUE, 0xFFFF_FFFFL);
        bounds.add(new Bound(words, () -> number, accepts, Optional.empty()));
        return;
      }
      Place symbol = given.as(chip::place);
      if (symbol.isConstant() && symbol.size() == 0) {
        bounds.add(new Bound(words, symbol::address, accepts, Optional.of(given.text())));
        return;
      }
    }
    Probe.Variable found = Probe.Variable.find(chip, given);
    boolean signed = Probe.SIGNED.in(given).isPresent() ? found.signed() : variable.signed();
    var other = new Probe.Variable(found.name(), chip, found.address(), found.size(), signed);
    bounds.add(
        new Bound(
            relation + other.name(),
            () -> (long) other.read(),
            accepts,
            Optional.of(other.name())));
  }

  private Optional<String> offence() {
    long value = (long) variable.read();
    for (Bound bound : bounds) {
      long limit = bound.value().getAsLong();
      if (!bound.accepts().test(Long.compare(value, limit))) {
        String other = bound.variable().map(name -> " and " + name + " is " + limit).orElse("");
        return Optional.of(variable.name() + " is " + value + other);
      }
    }
    return Optional.empty();
  }
}
