package dev.zloop.bench.internal.interrupts.feature;

import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bench.internal.expect.Comparison;
import dev.zloop.bench.internal.expect.ComparisonReader;
import dev.zloop.bench.internal.interrupts.InterruptMonitor;
import dev.zloop.bench.internal.interrupts.check.Check;
import dev.zloop.bench.internal.interrupts.check.Condition;
import dev.zloop.bench.internal.probe.Probe;
import dev.zloop.bench.internal.probe.VariableProbe;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.yaml.YamlNode;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** Reads a check that compares a variable with numbers or with other variables. */
final class ConditionReader {
  private static final Key ON_ENTRY =
      Key.of("on-entry", Schema.TEXT, "Compare only as this vector's handler starts.");
  private static final Key ON_RETURN =
      Key.of("on-return", Schema.TEXT, "Compare only as this vector's handler ends.");
  static final List<Key> KEYS =
      Stream.of(
              List.of(Probe.VARIABLE, Probe.SIZE, Probe.SIGNED),
              ComparisonReader.KEYS,
              List.of(ON_ENTRY, ON_RETURN))
          .flatMap(List::stream)
          .toList();

  private ConditionReader() {}

  static Check read(Chip chip, YamlNode node) {
    Comparison comparison = ComparisonReader.read(node, VariableProbe.find(chip, node));
    InterruptMonitor monitor = InterruptMonitor.of(chip);
    boolean chosen = ON_ENTRY.in(node).isPresent() || ON_RETURN.in(node).isPresent();
    Function<Key, Integer> moment =
        key ->
            key.in(node)
                .map(name -> name.as(text -> monitor.names().vector(text)))
                .orElse(chosen ? Condition.NONE : Condition.ANY);
    return monitor.condition(
        comparison.claim(),
        () -> offence(comparison),
        moment.apply(ON_ENTRY),
        moment.apply(ON_RETURN));
  }

  private static Optional<String> offence(Comparison comparison) {
    double value = comparison.subject().read();
    return comparison.accepts(value)
        ? Optional.empty()
        : Optional.of(comparison.subject().name() + " is " + comparison.show(value));
  }
}
