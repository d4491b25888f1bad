package dev.zloop.ecu.internal.part;

import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.bus.internal.text.Quantities;
import dev.zloop.bus.internal.text.Spelling;
import dev.zloop.ecu.internal.part.Part.Connection;
import dev.zloop.ecu.internal.part.Part.MemoryBlock;
import dev.zloop.ecu.internal.part.Part.ModuleInstance;
import dev.zloop.ecu.internal.yaml.YamlMap;
import dev.zloop.ecu.internal.yaml.YamlNode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Builds a part in layers: its family, then its derivative, then a user's file. */
final class PartBuilder {
  private static final int FIRST_MASKABLE_VECTOR = 10;
  private static final int LAST_VECTOR = 123;
  private static final String INTERRUPT_CONTROLLER = "int";
  private static final Set<String> ALWAYS_PRESENT = Set.of("CPU", "BUS");
  private static final Pattern NAME = Pattern.compile("[A-Za-z_]\\w{0,63}");
  private static final Pattern WIRE =
      Pattern.compile("(\\w++\\.[\\w.]++)\\s*+->\\s*+(\\w++\\.[\\w.]++)");

  private final String family;
  private final String registerResource;
  private final MemoryLayout memory = new MemoryLayout();

  /** By upper-case name. */
  private final Map<String, ModuleInstance> modules = new LinkedHashMap<>();

  private final List<Connection> wires = new ArrayList<>();
  private final Map<Integer, String> vectorNames = new TreeMap<>();
  private final Map<String, String> pinAliases = new LinkedHashMap<>();
  private final Set<String> absent = new HashSet<>();

  PartBuilder(String family, String registerResource) {
    this.family = family;
    this.registerResource = registerResource;
  }

  static int address(YamlNode node) {
    long address = Quantities.integer(node.text()).orElse(-1);
    if (address < 0 || address > AddressSpace.ADDRESS_MASK) {
      throw node.isNot("an address from 0 to 0xFFFFFF");
    }
    return (int) address;
  }

  void apply(YamlMap layer) {
    for (YamlNode item : layer.list("without")) {
      if (isWire(item)) {
        removeWire(item);
      } else {
        remove(item.text());
      }
    }
    memory.apply(layer.section("memory"));
    for (YamlMap.Entry entry : layer.section("modules").entries()) {
      addModule(entry);
    }
    for (YamlMap.Entry entry : layer.section("vectors").entries()) {
      addVector(entry);
    }
    for (YamlNode wire : layer.list("wires")) {
      wires.add(wire(wire));
    }
    for (YamlNode node : layer.list("defaultWires")) {
      Connection wire = wire(node);
      wires.add(new Connection(wire.from(), wire.to(), wire.origin(), true));
    }
    for (YamlMap.Entry entry : layer.section("aliases").entries()) {
      pinAliases.put(spellingIn(pinAliases.keySet(), entry.name()), entry.value().text());
    }
  }

  /** Applies a pins file, whose settings are those of the module {@code PIM}. */
  void applyPins(YamlMap pins) {
    pins.allowOnly("settings", "wires", "defaultWires", "aliases");
    ModuleInstance pim = Objects.requireNonNull(modules.get("PIM"));
    Map<String, Object> settings = merged(pim.settings(), pins.section("settings").plain());
    modules.put(
        "PIM", new ModuleInstance(pim.name(), pim.type(), pim.base(), settings, pins.origin()));
    apply(pins);
  }

  /** Refuses a name in a user's {@code without} list that is no module of the chip. */
  void requireModule(YamlNode name) {
    Set<String> known = new LinkedHashSet<>(modules.keySet());
    known.addAll(new RegisterTable(registerResource, Set.of()).modules());
    if (!isWire(name) && !known.contains(upper(name.text()))) {
      throw name.error("no module \"" + name.text() + "\"" + Spelling.hint(name.text(), known));
    }
  }

  Part build(String name, Evidence evidence, YamlNode where) {
    memory.requireComplete(where);
    return new Part(name, evidence, this);
  }

  /** Takes a module away with its registers, its wires and the vectors named after it. */
  private void remove(String name) {
    String module = upper(name);
    absent.add(module);
    modules.remove(module);
    Set<String> goneInputs = new HashSet<>();
    for (int number = FIRST_MASKABLE_VECTOR; number <= LAST_VECTOR; number++) {
      String vector = vectorNames.get(number);
      if (vector != null && upper(vector).startsWith(module)) {
        vectorNames.remove(number);
        goneInputs.add("INT." + upper(vector));
      }
    }
    wires.removeIf(
        wire ->
            moduleOf(wire.from()).equals(module)
                || moduleOf(wire.to()).equals(module)
                || goneInputs.contains(upper(wire.to())));
  }

  private void addModule(YamlMap.Entry entry) {
    String name = name(entry);
    if (ALWAYS_PRESENT.contains(upper(name))) {
      throw entry.key().error(upper(name) + " is built in, so no module can take that name");
    }
    YamlMap module = entry.value().map().allowOnly("type", "base", "settings");
    ModuleInstance old = modules.get(upper(name));
    String type = old == null || module.has("type") ? module.get("type").text() : old.type();
    int base = old == null || module.has("base") ? address(module.get("base")) : old.base();
    Map<String, Object> settings = module.section("settings").plain();
    if (old != null && old.type().equalsIgnoreCase(type)) {
      type = old.type();
      settings = merged(old.settings(), settings);
    }
    if (type.equalsIgnoreCase(INTERRUPT_CONTROLLER) && module.section("settings").has("vectors")) {
      throw module.section("settings").error("give vectors under the top-level key \"vectors\"");
    }
    modules.put(
        upper(name),
        new ModuleInstance(
            old == null ? name : old.name(), type, base, settings, entry.key().origin()));
  }

  private void addVector(YamlMap.Entry entry) {
    String name = name(entry);
    int number = (int) entry.value().integer(0, LAST_VECTOR);
    String owner = vectorNames.get(number);
    if (name.equalsIgnoreCase(owner)) {
      return;
    }
    if (owner != null) {
      throw entry.key().error("vector " + number + " is already \"" + owner + "\"");
    }
    for (Map.Entry<Integer, String> vector : vectorNames.entrySet()) {
      if (vector.getValue().equalsIgnoreCase(name)) {
        throw entry.key().error("\"" + name + "\" is already vector " + vector.getKey());
      }
    }
    if (number < FIRST_MASKABLE_VECTOR && vectorNames.containsKey(FIRST_MASKABLE_VECTOR - 1)) {
      throw entry.key().error("vectors 0 to 9 belong to the CPU; a module's is from 10 to 123");
    }
    vectorNames.put(number, name);
  }

  private void removeWire(YamlNode node) {
    String unwanted = spelled(wire(node));
    if (!wires.removeIf(wire -> spelled(wire).equalsIgnoreCase(unwanted))) {
      List<String> known = wires.stream().map(PartBuilder::spelled).toList();
      throw node.error("no wire \"" + unwanted + "\"" + Spelling.hint(unwanted, known));
    }
  }

  private static boolean isWire(YamlNode node) {
    return node.text().contains("->");
  }

  private static String spelled(Connection wire) {
    return wire.from() + " -> " + wire.to();
  }

  private static Connection wire(YamlNode node) {
    Matcher match = WIRE.matcher(node.text().strip());
    if (!match.matches()) {
      throw node.isNot("of the form MODULE.output -> MODULE.input");
    }
    return new Connection(match.group(1), match.group(2), node.origin());
  }

  private static String name(YamlMap.Entry entry) {
    if (!NAME.matcher(entry.name()).matches()) {
      throw entry.key().isNot("a name of up to 64 letters, digits and underscores");
    }
    return entry.name();
  }

  private static Map<String, Object> merged(Map<String, Object> old, Map<String, Object> changes) {
    Map<String, Object> merged = new LinkedHashMap<>(old);
    for (Map.Entry<String, Object> change : changes.entrySet()) {
      merged.put(spellingIn(old.keySet(), change.getKey()), change.getValue());
    }
    return Collections.unmodifiableMap(merged);
  }

  private static String spellingIn(Set<String> known, String typed) {
    for (String name : known) {
      if (name.equalsIgnoreCase(typed)) {
        return name;
      }
    }
    return typed;
  }

  private static String moduleOf(String port) {
    return upper(port.substring(0, port.indexOf('.')));
  }

  private static String upper(String name) {
    return name.toUpperCase(Locale.ROOT);
  }

  String family() {
    return family;
  }

  List<MemoryBlock> memories() {
    return memory.blocks();
  }

  /** The modules, with the maskable vectors handed to the interrupt controller. */
  List<ModuleInstance> modules() {
    Map<String, Integer> maskable = new LinkedHashMap<>(vectors());
    maskable.values().removeIf(number -> number < FIRST_MASKABLE_VECTOR);
    Map<String, Object> vectors = Map.of("vectors", Collections.unmodifiableMap(maskable));
    List<ModuleInstance> all = new ArrayList<>();
    for (ModuleInstance module : modules.values()) {
      Map<String, Object> settings = module.settings();
      if (module.type().equalsIgnoreCase(INTERRUPT_CONTROLLER)) {
        settings = merged(settings, vectors);
      }
      all.add(
          new ModuleInstance(
              module.name(), module.type(), module.base(), settings, module.origin()));
    }
    return List.copyOf(all);
  }

  List<Connection> wires() {
    return List.copyOf(wires);
  }

  Map<String, Integer> vectors() {
    Map<String, Integer> vectors = new LinkedHashMap<>();
    for (Map.Entry<Integer, String> vector : vectorNames.entrySet()) {
      vectors.put(vector.getValue(), vector.getKey());
    }
    return Collections.unmodifiableMap(vectors);
  }

  Map<String, String> pinAliases() {
    return Collections.unmodifiableMap(new LinkedHashMap<>(pinAliases));
  }

  RegisterTable registers() {
    return new RegisterTable(registerResource, absent);
  }
}
