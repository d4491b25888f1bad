package dev.zloop.bench.internal.wiring;

import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bench.internal.config.Value;
import dev.zloop.bus.PortType;
import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.bus.internal.Board;
import dev.zloop.bus.internal.text.Spelling;
import dev.zloop.ecu.internal.part.Part;
import dev.zloop.ecu.internal.yaml.YamlMap;
import dev.zloop.ecu.internal.yaml.YamlNode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * One entry under {@code models}: a module of the part that is moved or changed, or a model that is
 * added. An added model's type is empty if only its peer knows it.
 *
 * @param node the entry's value
 * @param isAdded whether the part has no module of this name
 * @param hint a clause that names the module which may have been meant
 */
record ModelEntry(YamlNode node, Part.ModuleInstance module, boolean isAdded, String hint) {
  static final Key TYPE = Key.of("type", Schema.TEXT, "A built-in or user-written type of model.");
  static final Key BASE =
      Key.of("base", Schema.QUANTITY, "The address that its register offsets count from.");
  static final Key SETTINGS = Key.of("settings", Schema.FREE, "Handed to the model.");
  static final Key ON_CHIP =
      Key.of("on-chip", Schema.SWITCH, "Reset it with the chip; true if it has a base.");
  static final Key STEP = Key.of("step", Schema.QUANTITY, "A plant's step, such as 1ms.");
  private static final Key NUMBER =
      Key.of("number", Schema.QUANTITY, "As in CodeWarrior's \"interrupt N\".").required();
  private static final Key PORT = Key.of("port", Schema.TEXT, "The output that requests it.");
  static final Key VECTOR =
      Key.of(
          "vector",
          new Schema.Either(Schema.QUANTITY, Schema.section(NUMBER, PORT)),
          "A reserved vector, which takes the model's name.");

  static final List<Key> KEYS = List.of(TYPE, BASE, SETTINGS, ON_CHIP, VECTOR, SensorEntry.KEY);

  private static final int FIRST_MASKABLE_VECTOR = 10;
  private static final int LAST_VECTOR = 123;

  static ModelEntry read(YamlMap.Entry entry, Part part) {
    YamlNode node = entry.value();
    if (!entry.name().matches("[A-Za-z_][\\w-]*")) {
      throw entry.key().error("a model's name is a letter and then letters, digits, _ or -");
    }
    Optional<Part.ModuleInstance> own =
        part.modules().stream().filter(m -> m.name().equalsIgnoreCase(entry.name())).findFirst();
    if (own.isPresent() && ON_CHIP.in(node).isPresent()) {
      throw node.error(entry.name() + " is a module of the part, so it is always on the chip");
    }
    Optional<String> type = TYPE.in(node).map(YamlNode::text);
    Map<String, Object> settings = new LinkedHashMap<>();
    own.ifPresent(module -> settings.putAll(module.settings()));
    SETTINGS.in(node).ifPresent(given -> settings.putAll(given.map().plain()));
    int base =
        BASE.in(node)
            .map(given -> (int) given.integer(0, AddressSpace.ADDRESS_MASK))
            .orElse(own.map(Part.ModuleInstance::base).orElse(0));
    return new ModelEntry(
        node,
        new Part.ModuleInstance(
            own.map(Part.ModuleInstance::name).orElse(entry.name()),
            type.orElse(own.map(Part.ModuleInstance::type).orElse("")),
            base,
            settings,
            entry.key().origin()),
        own.isEmpty(),
        Spelling.hint(
            entry.name(), part.modules().stream().map(Part.ModuleInstance::name).toList()));
  }

  String name() {
    return module.name();
  }

  /** 0 leaves the choice to the plant. */
  long step() {
    return STEP.in(node).map(Value::period).orElse(0L);
  }

  boolean isOnChip() {
    return ON_CHIP.in(node).map(YamlNode::flag).orElse(BASE.in(node).isPresent());
  }

  /** Adds the model's vector, if it has one, to those of the part. */
  void claimVector(Map<String, Integer> vectors, Map<String, Integer> claimed) {
    YamlNode given = VECTOR.in(node).orElse(null);
    if (given == null) {
      return;
    }
    int number = (int) NUMBER.in(given).orElse(given).integer(FIRST_MASKABLE_VECTOR, LAST_VECTOR);
    vectors.forEach(
        (other, taken) -> {
          if (taken == number || other.equalsIgnoreCase(name())) {
            throw given.error(
                "vector %s is %s, so it is not reserved; to use it, wire a request to INT.%s"
                    .formatted(taken, other, other));
          }
        });
    vectors.put(name(), number);
    claimed.put(name(), number);
  }

  /** Wires the model's request to its vector, if it has one. */
  void connectVector(Board board) {
    YamlNode given = VECTOR.in(node).orElse(null);
    if (given == null) {
      return;
    }
    List<String> levels = new ArrayList<>();
    board
        .slot(name())
        .outputs()
        .forEach(
            (port, wire) -> {
              if (wire.type().equals(PortType.LEVEL)) {
                levels.add(port);
              }
            });
    String usual = levels.size() == 1 ? levels.get(0) : "request";
    if (PORT.in(given).isEmpty() && !levels.contains(usual)) {
      throw given.error(
          "say which output requests the interrupt, as in {number: N, port: NAME}; "
              + name()
              + " has the level outputs "
              + levels);
    }
    String port = PORT.in(given).map(YamlNode::text).orElse(usual);
    Value.from(
        given.origin(),
        () -> {
          board.connect(name() + "." + port, "INT." + name());
          return port;
        });
  }
}
