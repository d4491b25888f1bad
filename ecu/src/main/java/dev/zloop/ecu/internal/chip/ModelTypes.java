package dev.zloop.ecu.internal.chip;

import dev.zloop.bus.InputException;
import dev.zloop.bus.Peripheral;
import dev.zloop.bus.PeripheralFactory;
import dev.zloop.bus.internal.Slot;
import dev.zloop.bus.internal.text.Spelling;
import dev.zloop.ecu.internal.part.Part;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.TreeMap;

/** The types of model on the class path, built in or written by the user. */
public final class ModelTypes implements ModelSource {
  private static final String HOW_TO_ADD =
      "; one of your own needs its jar in ZLOOP_CLASSPATH, with the factory listed in"
          + " META-INF/services/"
          + PeripheralFactory.class.getName();

  private final Map<String, PeripheralFactory> factories =
      new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  public ModelTypes() {
    for (PeripheralFactory factory : ServiceLoader.load(PeripheralFactory.class)) {
      PeripheralFactory other = factories.put(factory.type(), factory);
      if (other != null) {
        throw new InputException(
            "both "
                + other.getClass().getName()
                + " and "
                + factory.getClass().getName()
                + " provide the model type \""
                + factory.type()
                + "\"");
      }
    }
  }

  public PeripheralFactory find(String type) {
    PeripheralFactory factory = factories.get(type);
    if (factory == null) {
      String hint = Spelling.hint(type, factories.keySet());
      throw new InputException(
          "no model of type \""
              + type
              + "\"; the types are "
              + String.join(", ", factories.keySet())
              + (hint.isEmpty() ? HOW_TO_ADD : hint));
    }
    return factory;
  }

  @Override
  public Peripheral create(Part.ModuleInstance module, Slot slot) {
    return find(module.type()).create(slot);
  }
}
