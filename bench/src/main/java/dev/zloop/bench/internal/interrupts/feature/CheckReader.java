package dev.zloop.bench.internal.interrupts.feature;

import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bench.internal.interrupts.InterruptMonitor;
import dev.zloop.bench.internal.interrupts.check.Check;
import dev.zloop.bench.internal.interrupts.check.Checks;
import dev.zloop.bench.internal.probe.Probe;
import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.bus.internal.text.Quantities;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.yaml.YamlNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;

/** Reads the items under {@code checks}. One item may hold several checks. */
final class CheckReader {
  private static final Schema VECTOR_LIST = new Schema.ListOf(Schema.TEXT);
  private static final String LINKER = "linker";
  private static final int DEEPEST = 255;

  private static final Key NAME = Key.of("name", Schema.TEXT, "What messages call this.");
  private static final Key VECTOR = Key.of("vector", Schema.TEXT, "A vector, such as tim0ch0.");
  private static final Key LATENCY =
      Key.of("latency", Schema.QUANTITY, "The most from its request to its first instruction.");
  private static final Key DEADLINE =
      Key.of("deadline", Schema.QUANTITY, "The most from its request to its handler's end.");
  private static final Key PREEMPTS =
      Key.of("preempts", VECTOR_LIST, "Handlers that it must interrupt at least once.");
  private static final Key NEVER_PREEMPTS =
      Key.of("never-preempts", VECTOR_LIST, "Handlers that it must not interrupt.");
  private static final Key DEPTH =
      Key.of("depth", Schema.QUANTITY, "The most handlers that are active at once.");
  private static final Key STACK =
      Key.of("stack", Schema.QUANTITY, "The most bytes on any stack, or \"linker\".");
  private static final Key STACK_FLOOR =
      Key.of("stack-floor", Schema.QUANTITY, "The lowest address that a stack may use.");
  private static final Key MASKED =
      Key.of("masked", Schema.QUANTITY, "The longest stretch with I set.");
  private static final Key NEVER =
      Key.of(
          "never",
          new Schema.ListOf(
              Schema.choice(
                  "lost",
                  "spurious",
                  "machine-exception",
                  "cop-reset",
                  "warning",
                  "race",
                  "observed-race")),
          "What must not happen.");

  private static final List<Key> OF_VECTOR = List.of(LATENCY, DEADLINE, PREEMPTS, NEVER_PREEMPTS);
  private static final List<Key> OF_CHIP = List.of(DEPTH, STACK, STACK_FLOOR, MASKED);

  static final Key CHECKS =
      Key.of(
          "checks",
          new Schema.ListOf(
              new Schema.Section(
                  Stream.of(
                          List.of(NAME, VECTOR),
                          OF_VECTOR,
                          OF_CHIP,
                          List.of(NEVER),
                          ConditionReader.KEYS)
                      .flatMap(List::stream)
                      .toList())),
          "What must hold of interrupts, stacks and shared variables.");

  /** A check, where it was written, and the user's name for it, which may be empty. */
  record Item(String origin, String name, Check check) {}

  private final Chip chip;
  private final InterruptMonitor monitor;
  private final Checks checks;
  private final YamlNode node;
  private final List<Item> items = new ArrayList<>();

  private CheckReader(Chip chip, YamlNode node) {
    this.chip = chip;
    this.node = node;
    monitor = InterruptMonitor.of(chip);
    checks = monitor.checks();
  }

  static List<Item> read(Chip chip, YamlNode node) {
    var reader = new CheckReader(chip, node);
    if (VECTOR.in(node).isPresent()) {
      reader.refuse(OF_CHIP, "is about the whole chip; put it in an item with no \"vector\"");
      reader.refuse(
          ConditionReader.KEYS, "does not go with \"vector\"; use \"on-entry\" or \"on-return\"");
      reader.readVector(reader.vector(VECTOR.in(node).get()));
    } else {
      reader.refuse(OF_VECTOR, "needs a \"vector\" in the same item");
      reader.readChip();
    }
    if (reader.items.isEmpty()) {
      throw node.error(
          "this item checks nothing; give it a limit such as \"deadline\" or \"depth\"");
    }
    return reader.items;
  }

  private void readVector(int vector) {
    each(LATENCY, limit -> checks.latency(vector, limit.as(Quantities::duration)));
    each(DEADLINE, limit -> checks.deadline(vector, limit.as(Quantities::duration)));
    each(PREEMPTS, victim -> checks.preemption(vector, vector(victim), true));
    each(NEVER_PREEMPTS, victim -> checks.preemption(vector, vector(victim), false));
    each(
        NEVER,
        what -> {
          if (!what.text().equalsIgnoreCase("lost")) {
            throw what.error("only \"never: lost\" goes with a \"vector\"");
          }
          return checks.noLost(vector);
        });
  }

  private void readChip() {
    each(DEPTH, limit -> checks.depth((int) limit.integer(0, DEEPEST)));
    each(STACK, this::stack);
    each(STACK_FLOOR, floor -> checks.stackFloor(floor.as(chip::address)));
    each(MASKED, limit -> checks.masked(limit.as(Quantities::duration)));
    each(NEVER, this::never);
    if (Probe.VARIABLE.in(node).isEmpty()) {
      refuse(ConditionReader.KEYS, "needs a \"variable\" in the same item");
    }
    each(Probe.VARIABLE, variable -> ConditionReader.read(chip, node));
  }

  private Check stack(YamlNode limit) {
    if (limit.text().equalsIgnoreCase(LINKER)) {
      return checks.stackFloor(limit.as(text -> Checks.linkedFloor(chip)));
    }
    if (Quantities.integer(limit.text()).isEmpty()) {
      throw limit.isNot("a number of bytes, or \"linker\"");
    }
    return checks.stackBytes((int) limit.integer(0, AddressSpace.ADDRESS_MASK));
  }

  private Check never(YamlNode what) {
    String word = what.text().toLowerCase(Locale.ROOT);
    return switch (word) {
      case "lost" -> checks.noLost();
      case "spurious" -> checks.noSpurious();
      case "machine-exception" -> checks.noMachineException();
      case "cop-reset" -> checks.noCopReset();
      case "warning" -> checks.noWarnings();
      default -> {
        monitor.detectRaces();
        yield checks.noRaces(word.equals("race"));
      }
    };
  }

  private int vector(YamlNode name) {
    return name.as(text -> monitor.names().vector(text));
  }

  private void each(Key key, Function<YamlNode, Check> reader) {
    String name = NAME.in(node).map(YamlNode::text).orElse("");
    for (YamlNode given : key.in(node).stream().toList()) {
      for (YamlNode value : key.repeats() ? Schema.items(given) : List.of(given)) {
        items.add(new Item(value.origin(), name, reader.apply(value)));
      }
    }
  }

  private void refuse(List<Key> keys, String reason) {
    for (Key key : keys) {
      if (key.in(node).isPresent()) {
        throw key.in(node).get().error("\"" + key.name() + "\" " + reason);
      }
    }
  }
}
