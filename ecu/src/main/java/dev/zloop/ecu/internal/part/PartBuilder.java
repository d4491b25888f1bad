package dev.zloop.ecu.internal.part;

import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.bus.internal.text.Quantities;
import dev.zloop.bus.internal.text.Spelling;
import dev.zloop.ecu.internal.part.Part.Connection;
import dev.zloop.ecu.internal.part.Part.MemoryBlock;
import dev.zloop.ecu.internal.part.Part.ModuleInstance;
import dev.zloop.ecu.internal.yaml.YamlMap;
import dev.zloop.ecu.internal.yaml.YamlNode;
import dev.zloop.ecu.internal.yaml.YamlScalar;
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
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Builds a part in layers: its family, then its derivative, then a user's file. */
final class PartBuilder {
  private static final String PIM = "PIM";
  private static final String INT = "INT.";
  private static final String INTERRUPT_CONTROLLER = "int";
  private static final Set<String> ALWAYS_PRESENT = Set.of("CPU", "BUS");
  private static final Pattern NAME = Pattern.compile("[A-Za-z_]\\w{0,63}");
  private static final Pattern WIRE =
      Pattern.compile("(\\w++\\.[\\w.]++)\\s*+->\\s*+(\\w++\\.[\\w.]++)");

  private final String family;
  private final List<String> registerResources = new ArrayList<>();
  private final MemoryLayout memory = new MemoryLayout();

  /** By upper-case name. */
  private final Map<String, ModuleInstance> modules = new LinkedHashMap<>();

  private final List<Connection> wires = new ArrayList<>();
  private final VectorTable vectors = new VectorTable();
  private final Map<String, String> pinAliases = new LinkedHashMap<>();
  private final Set<String> absent = new HashSet<>();

  private Map<String, Object> builtInPins = Map.of();
  private @Nullable RegisterTable namedByUser;

  PartBuilder(String family) {
    this.family = family;
  }

  static int address(YamlNode node) {
    long address = Quantities.integer(node.text()).orElse(-1);
    if (address < 0 || address > AddressSpace.ADDRESS_MASK) {
      throw node.isNot("an address from 0 to 0xFFFFFF");
    }
    return (int) address;
  }

  /** Applies one of zloop's own files, whose wires may lead to modules that the part lacks. */
  void applyBuiltIn(YamlMap layer) {
    layer.list("registerTables").forEach(resource -> registerResources.add(resource.text()));
    builtInPins = PinSettings.merged(builtInPins, layer.section("pins"));
    apply(layer);
  }

  /** Ends the built-in layers, and drops the wires that have nothing at one of their ends. */
  void finishBuiltIn() {
    setPins(builtInPins, Objects.requireNonNull(modules.get(PIM)).origin());
    Set<String> requests = vectors.from(0).keySet();
    wires.removeIf(
        wire ->
            !hasModuleOf(wire.from())
                || !hasModuleOf(wire.to())
                || (wire.to().startsWith(INT)
                    && !requests.contains(wire.to().substring(INT.length()))));
  }

  private boolean hasModuleOf(String port) {
    return modules.containsKey(moduleOf(port)) || ALWAYS_PRESENT.contains(moduleOf(port));
  }

  void applyUsers(YamlMap file) {
    file.list("without").forEach(this::requireModule);
    Map<String, ModuleInstance> before = new LinkedHashMap<>(modules);
    apply(file);
    // A file may repeat a wire that a later release has made a part of the chip.
    Set<String> seen = new HashSet<>();
    wires.removeIf(wire -> !seen.add(upper(spelled(wire))));
    YamlMap pins = file.section("pins");
    if (!pins.entries().isEmpty()) {
      ModuleInstance pim = modules.get(PIM);
      if (pim == null) {
        throw pins.error("\"pins\" needs the module PIM");
      }
      setPins(PinSettings.merged(pim.settings(), pins), pins.origin());
    }
    RegisterTable table = registers();
    for (ModuleInstance module : modules.values()) {
      table = withNamesFor(module, before, table);
    }
    List<String> names = modules.values().stream().map(ModuleInstance::name).toList();
    namedByUser = RegisterSection.apply(file.section("registers"), table, names);
  }

  /** A module that moves takes its names along, and a new one gets those of its type. */
  private static RegisterTable withNamesFor(
      ModuleInstance module, Map<String, ModuleInstance> before, RegisterTable table) {
    ModuleInstance old = before.get(upper(module.name()));
    if (old != null) {
      return old.base() == module.base()
          ? table
          : table.moving(old.name(), module.base() - old.base());
    }
    for (ModuleInstance sibling : before.values()) {
      if (sibling.type().equalsIgnoreCase(module.type())
          && !table.modules().contains(upper(module.name()))) {
        return table.copying(sibling.name(), module.name(), module.base() - sibling.base());
      }
    }
    return table;
  }

  private void setPins(Map<String, Object> settings, String origin) {
    ModuleInstance pim = Objects.requireNonNull(modules.get(PIM));
    modules.put(PIM, new ModuleInstance(pim.name(), pim.type(), pim.base(), settings, origin));
  }

  private void apply(YamlMap layer) {
    for (YamlNode item : layer.list("without")) {
      if (isWire(item)) {
        wiresOf(item, false).forEach(wire -> removeWire(wire, item));
      } else {
        remove(item.text());
      }
    }
    memory.apply(layer.section("memory"));
    for (YamlMap.Entry entry : layer.section("modules").entries()) {
      addModule(entry);
    }
    vectors.apply(layer.section("vectors")).forEach(this::unwireVector);
    for (YamlNode item : layer.list("wires")) {
      wires.addAll(wiresOf(item, false));
    }
    for (YamlNode item : layer.list("defaultWires")) {
      wires.addAll(wiresOf(item, true));
    }
    for (YamlMap.Entry entry : layer.section("aliases").entries()) {
      List<String> names = Ranges.expand(entry.key());
      for (int i = 0; i < names.size(); i++) {
        pinAliases.put(
            spellingIn(pinAliases.keySet(), upper(names.get(i))),
            Ranges.pick(entry.value(), i, names.size()));
      }
    }
  }

  /** Refuses a name in a user's {@code without} list that is no module of the chip. */
  private void requireModule(YamlNode name) {
    Set<String> known = new LinkedHashSet<>(modules.keySet());
    known.addAll(absent);
    known.addAll(registers().modules());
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
    vectors.removeOf(module).forEach(this::unwireVector);
    wires.removeIf(
        wire -> moduleOf(wire.from()).equals(module) || moduleOf(wire.to()).equals(module));
  }

  private void unwireVector(String name) {
    wires.removeIf(wire -> wire.to().equalsIgnoreCase(INT + name));
  }

  private void addModule(YamlMap.Entry entry) {
    String name = name(entry.name(), entry.key());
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

  private void removeWire(Connection connection, YamlNode node) {
    String unwanted = spelled(connection);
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

  private static List<Connection> wiresOf(YamlNode node, boolean byDefault) {
    List<Connection> all = new ArrayList<>();
    for (String text : Ranges.expand(node)) {
      Matcher match = WIRE.matcher(text.strip());
      if (!match.matches()) {
        throw node.isNot("of the form MODULE.output -> MODULE.input");
      }
      all.add(new Connection(match.group(1), match.group(2), node.origin(), byDefault));
    }
    return all;
  }

  static String name(String name, YamlNode where) {
    if (!NAME.matcher(name).matches()) {
      throw where.isNot("a name of up to 64 letters, digits and underscores");
    }
    return name;
  }

  /** Whether a value takes its key's name away. */
  static boolean isNone(YamlNode value) {
    return value instanceof YamlScalar scalar && scalar.value().equalsIgnoreCase("none");
  }

  private static Map<String, Object> merged(Map<String, Object> old, Map<String, Object> changes) {
    Map<String, Object> merged = new LinkedHashMap<>(old);
    for (Map.Entry<String, Object> change : changes.entrySet()) {
      merged.put(spellingIn(old.keySet(), change.getKey()), change.getValue());
    }
    return Collections.unmodifiableMap(merged);
  }

  static String spellingIn(Set<String> known, String typed) {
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

  boolean isBuiltIn() {
    return namedByUser == null;
  }

  String family() {
    return family;
  }

  List<MemoryBlock> memories() {
    return memory.blocks();
  }

  /** The modules, with the maskable vectors handed to the interrupt controller. */
  List<ModuleInstance> modules() {
    Map<String, Object> maskable = Map.of("vectors", vectors.from(VectorTable.FIRST_MASKABLE));
    List<ModuleInstance> all = new ArrayList<>();
    for (ModuleInstance module : modules.values()) {
      Map<String, Object> settings = module.settings();
      if (module.type().equalsIgnoreCase(INTERRUPT_CONTROLLER)) {
        settings = merged(settings, maskable);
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
    return vectors.from(0);
  }

  Map<String, String> pinAliases() {
    return Collections.unmodifiableMap(new LinkedHashMap<>(pinAliases));
  }

  RegisterTable registers() {
    return namedByUser == null ? new RegisterTable(registerResources, absent) : namedByUser;
  }
}
