package dev.zloop.ecu.internal.chip;

import dev.zloop.bus.InputException;
import dev.zloop.bus.Peripheral;
import dev.zloop.bus.PeripheralFactory;
import dev.zloop.bus.PlantFactory;
import dev.zloop.bus.internal.Slot;
import dev.zloop.bus.internal.text.Spelling;
import dev.zloop.ecu.internal.part.Part;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The types of model on the class path, built in or written by the user. */
public final class ModelTypes implements ModelSource {
  private static final String HOW_TO_ADD =
      "; one of your own needs its jar in ZLOOP_CLASSPATH, with the factory listed in"
          + " META-INF/services/"
          + PeripheralFactory.class.getName()
          + " or "
          + PlantFactory.class.getName();

  private final Map<String, PeripheralFactory> factories =
      new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  private @Nullable Map<String, PlantFactory> plants;

  /** Finding more factories than a part needs would open every jar, which slows each start. */
  private final Iterator<PeripheralFactory> unread =
      ServiceLoader.load(PeripheralFactory.class, new LazyResources(loader())).iterator();

  private static ClassLoader loader() {
    return Objects.requireNonNullElse(
        Thread.currentThread().getContextClassLoader(), ClassLoader.getSystemClassLoader());
  }

  private void readUntil(@Nullable String wanted) {
    while ((wanted == null || !factories.containsKey(wanted)) && unread.hasNext()) {
      PeripheralFactory factory = unread.next();
      requireOnly(factory.type(), factory, factories.put(factory.type(), factory));
    }
  }

  private static void requireOnly(String type, Object factory, @Nullable Object other) {
    if (other != null) {
      throw new InputException(
          "both "
              + other.getClass().getName()
              + " and "
              + factory.getClass().getName()
              + " provide the model type \""
              + type
              + "\"");
    }
  }

  /** Looked for only when needed, since most runs have no plant. */
  private Map<String, PlantFactory> plants() {
    if (plants == null) {
      readUntil(null);
      plants = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
      for (PlantFactory factory : ServiceLoader.load(PlantFactory.class)) {
        requireOnly(factory.type(), factory, factories.get(factory.type()));
        requireOnly(factory.type(), factory, plants.put(factory.type(), factory));
      }
    }
    return plants;
  }

  /** Empty if the type is not a plant's. */
  public Optional<PlantFactory> findPlant(String type) {
    return Optional.ofNullable(plants().get(type));
  }

  public PeripheralFactory find(String type) {
    readUntil(type);
    PeripheralFactory factory = factories.get(type);
    if (factory != null) {
      return factory;
    }
    if (findPlant(type).isPresent()) {
      throw new InputException(
          "\"" + type + "\" is a plant, so it goes under \"models\" in a bench file");
    }
    Set<String> types = new TreeSet<>(factories.keySet());
    types.addAll(plants().keySet());
    String hint = Spelling.hint(type, types);
    throw new InputException(
        "no model of type \""
            + type
            + "\"; the types are "
            + String.join(", ", types)
            + (hint.isEmpty() ? HOW_TO_ADD : hint));
  }

  @Override
  public Peripheral create(Part.ModuleInstance module, Slot slot) {
    return find(module.type()).create(slot);
  }
}
