package dev.zloop.bench.internal.wiring;

import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bench.internal.config.Value;
import dev.zloop.bridge.internal.sensor.SensorSpec;
import dev.zloop.bridge.internal.sensor.TextSensor;
import dev.zloop.bus.Diagnostic;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Peripheral;
import dev.zloop.bus.Plant;
import dev.zloop.bus.PlantContext;
import dev.zloop.bus.PlantFactory;
import dev.zloop.bus.internal.Slot;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.chip.ModelTypes;
import dev.zloop.ecu.internal.part.Part;
import dev.zloop.ecu.internal.yaml.YamlMap;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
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
                      Stream.concat(ModelEntry.KEYS.stream(), RemoteEntry.KEYS.stream())
                          .toList()))),
          "Models to add, and modules of the part to change or move, by name.");

  private final Map<String, ModelEntry> entries = new LinkedHashMap<>();
  private final ModelTypes types = new ModelTypes();
  private final Peers peers = new Peers();
  private final Map<String, SensorSpec> sensorSpecs = new LinkedHashMap<>();
  private final Map<String, TextSensor> sensors = new LinkedHashMap<>();
  private final Map<String, JavaPlant> javaPlants = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final Wires wires;
  private final Part original;
  private final Part part;

  /** Reads the entries, and starts nothing yet. */
  public Models(Config config, Part original, Wires wires, boolean replayed) {
    this(config, original, wires, replayed, List.of());
  }

  /** As above, with plants from Java beside or in place of the file's models. */
  public Models(
      Config config, Part original, Wires wires, boolean replayed, List<JavaPlant> plants) {
    this.wires = wires;
    for (JavaPlant plant : plants) {
      if (javaPlants.put(plant.name(), plant) != null) {
        throw new InputException("there is already a plant called " + plant.name());
      }
    }
    for (YamlMap.Entry given :
        config.node(KEY).map(node -> node.map().entries()).orElse(List.of())) {
      ModelEntry entry = ModelEntry.read(given, original);
      entries.put(entry.name(), entry);
      if (javaPlants.containsKey(entry.name())) {
        continue;
      }
      SensorEntry.read(entry).ifPresent(sensor -> sensorSpecs.put(entry.name(), sensor));
      if (sensorSpecs.containsKey(entry.name())) {
        continue;
      }
      RemoteEntry.read(entry, wires.means(entry.name()), replayed)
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
  public Chip build(Chip.Options fitting, Consumer<Diagnostic> diagnostics) {
    var chip = new Chip(part, fitting, diagnostics, this::create);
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
    for (JavaPlant plant : javaPlants.values()) {
      if (isNew(plant.name())) {
        chip.attach(
            plant.name(), 0, Map.of(), false, slot -> addPlant(slot, plant.constructor(), 0));
      }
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
    if (peers.has(module.name())) {
      return peers.connect(slot);
    }
    ModelEntry entry = entries.get(module.name());
    if (entry == null) {
      return types.create(module, slot);
    }
    JavaPlant replacement = javaPlants.get(module.name());
    if (replacement != null) {
      // The settings were written for the model that it replaces, so it need not use them all.
      slot.takeSettings();
      return addPlant(slot, replacement.constructor(), entry.step());
    }
    Optional<PlantFactory> plant = types.findPlant(module.type());
    if (plant.isPresent()) {
      return addPlant(slot, plant.get()::create, entry.step());
    }
    Peripheral peripheral = types.create(module, slot);
    if (entry.step() != 0) {
      throw new InputException("\"step\" is for a stepped plant, which " + slot.name() + " is not");
    }
    return peripheral;
  }

  private Peripheral addPlant(Slot slot, Function<PlantContext, Plant> constructor, long step) {
    return peers.addPlant(slot, constructor, step, wires.means(slot.name()));
  }

  /** The names of the models that are not modules of the part. */
  public List<String> added() {
    return Stream.concat(
            entries.values().stream().filter(ModelEntry::isAdded).map(ModelEntry::name),
            javaPlants.keySet().stream().filter(this::isNew))
        .toList();
  }

  private boolean isNew(String name) {
    return entries.keySet().stream().noneMatch(name::equalsIgnoreCase);
  }

  /** The text sensors, by name. */
  public Map<String, TextSensor> sensors() {
    return sensors;
  }

  public Peers peers() {
    return peers;
  }
}
