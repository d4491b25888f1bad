package dev.zloop.bridge.internal.host;

import dev.zloop.bus.InputException;
import dev.zloop.bus.PeripheralFactory;
import dev.zloop.bus.PlantFactory;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.TreeMap;
import java.util.function.Function;

/** The types of model that a host offers. If there is only one, a hello need not name it. */
public final class Catalog {
  private final Map<String, Function<Session, HostedModel>> types =
      new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  private Catalog() {}

  /** Every peripheral and plant that {@link ServiceLoader} finds. */
  public static Catalog installed() {
    var catalog = new Catalog();
    ServiceLoader.load(PeripheralFactory.class).forEach(catalog::add);
    ServiceLoader.load(PlantFactory.class).forEach(catalog::add);
    return catalog;
  }

  public static Catalog of(PeripheralFactory factory) {
    var catalog = new Catalog();
    catalog.add(factory);
    return catalog;
  }

  public static Catalog of(PlantFactory factory) {
    var catalog = new Catalog();
    catalog.add(factory);
    return catalog;
  }

  /** A catalog of just that type. */
  public Catalog only(String type) {
    var catalog = new Catalog();
    catalog.add(type, find(type));
    return catalog;
  }

  public List<String> types() {
    return List.copyOf(types.keySet());
  }

  private void add(PeripheralFactory factory) {
    add(factory.type(), session -> new HostedPeripheral(factory, session));
  }

  private void add(PlantFactory factory) {
    add(factory.type(), session -> new HostedPlant(factory));
  }

  private void add(String type, Function<Session, HostedModel> maker) {
    if (types.put(type, maker) != null) {
      throw new InputException("two classes provide the model type \"" + type + "\"");
    }
  }

  Function<Session, HostedModel> find(String type) {
    Function<Session, HostedModel> maker =
        type.isEmpty() && types.size() == 1 ? types.values().iterator().next() : types.get(type);
    if (maker == null) {
      String problem =
          type.isEmpty() ? "a type must be named" : "no model of type \"" + type + "\"";
      throw new InputException(problem + "; this host has " + String.join(", ", types.keySet()));
    }
    return maker;
  }
}
