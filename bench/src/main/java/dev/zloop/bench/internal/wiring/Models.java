package dev.zloop.bench.internal.wiring;

import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bench.internal.config.Value;
import dev.zloop.bridge.internal.sensor.SensorSpec;
import dev.zloop.bridge.internal.sensor.TextSensor;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Peripheral;
import dev.zloop.bus.internal.Slot;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.chip.ModelTypes;
import dev.zloop.ecu.internal.part.Part;
import dev.zloop.ecu.internal.yaml.YamlMap;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The models of one ECU as its bench file has them. */
public final class Models {
  public static final Key KEY =
      Key.of(
          "models",
          new Schema.Named(
              new Schema.Either(
                  Schema.choice("remote"),
                  new Schema.Section(
                      Stream.concat(ModelEntry.KEYS.stream(), Placement.KEYS.stream()).toList()))),
          "Models to add, and modules of the part to change or move, by name.");

  private final Map<String, ModelEntry> entries = new LinkedHashMap<>();
  private final ModelTypes types = new ModelTypes();
  private final Peers peers = new Peers();
  private final Map<String, SensorSpec> sensorSpecs = new LinkedHashMap<>();
  private final Map<String, TextSensor> sensors = new LinkedHashMap<>();
  private final Part original;
  private final Part part;

  /** Reads the entries, and starts nothing yet. */
  public Models(Config config, Part original, Wires wires, boolean replayed) {
    for (YamlMap.Entry given :
        config.node(KEY).map(node -> node.map().entries()).orElse(List.of())) {
      ModelEntry entry = ModelEntry.read(given, original);
      entries.put(entry.name(), entry);
      SensorEntry.read(entry).ifPresent(sensor -> sensorSpecs.put(entry.name(), sensor));
      if (sensorSpecs.containsKey(entry.name())) {
        continue;
      }
      Placement.read(entry, wires.means(entry.name()), replayed)
          .ifPresent(place -> peers.add(entry.name(), place));
    }
    this.original = original;
    part = changed();
  }

  private Part changed() {
    Map<String, Integer> vectors = new LinkedHashMap<>(original.vectors());
    Map<String, Integer> claimed = new LinkedHashMap<>();
    entries.values().forEach(entry -> entry.claimVector(vectors, claimed));
    List<Part.ModuleInstance> modules = new ArrayList<>();
    for (Part.ModuleInstance own : original.modules()) {
      ModelEntry entry = entries.get(own.name());
      Part.ModuleInstance module = entry == null ? own : entry.module();
      modules.add(own.name().equals("INT") ? withVectors(module, claimed) : module);
    }
    return original.with(modules, vectors);
  }

  private static Part.ModuleInstance withVectors(
      Part.ModuleInstance controller, Map<String, Integer> more) {
    Map<Object, Object> vectors = new LinkedHashMap<>();
    if (controller.settings().get("vectors") instanceof Map<?, ?> own) {
      vectors.putAll(own);
    }
    vectors.putAll(more);
    Map<String, Object> settings = new LinkedHashMap<>(controller.settings());
    settings.put("vectors", vectors);
    return new Part.ModuleInstance(
        controller.name(), controller.type(), controller.base(), settings, controller.origin());
  }

  /** The part as it is sold. */
  public Part original() {
    return original;
  }

  /** The part with the bench's changes to its modules and vectors. */
  public Part part() {
    return part;
  }

  /** Builds the chip and the models around it. Their peers must have been started. */
  public Chip build(Chip.Options fitting, Consumer<String> messages) {
    var chip = new Chip(part, fitting, messages, this::create);
    for (ModelEntry entry : entries.values()) {
      Part.ModuleInstance module = entry.module();
      if (entry.isAdded()) {
        Value.from(
            module.origin(),
            () ->
                chip.attach(
                    module.name(),
                    module.base(),
                    module.settings(),
                    entry.isOnChip(),
                    slot -> placed(entry, slot)));
      }
      entry.connectVector(chip.board());
    }
    return chip;
  }

  private Peripheral placed(ModelEntry entry, Slot slot) {
    Peripheral model = create(entry.module(), slot);
    if (slot.hasRegisters() && ModelEntry.BASE.in(entry.node()).isEmpty()) {
      throw new InputException(entry.name() + " has registers, so it needs a \"base\" address");
    }
    return model;
  }

  private Peripheral create(Part.ModuleInstance module, Slot slot) {
    SensorSpec sensor = sensorSpecs.get(module.name());
    if (sensor != null) {
      return sensors.computeIfAbsent(module.name(), name -> new TextSensor(slot, sensor));
    }
    return peers.has(module.name()) ? peers.connect(slot) : types.create(module, slot);
  }

  /** The names of the models that are not modules of the part. */
  public List<String> added() {
    return entries.values().stream().filter(ModelEntry::isAdded).map(ModelEntry::name).toList();
  }

  /** The text sensors, by name. */
  public Map<String, TextSensor> sensors() {
    return sensors;
  }

  public Peers peers() {
    return peers;
  }
}
